package ot

import "math"

// sum is a running total with the rounding errors of its additions, which Knuth's
// TwoSum finds exactly and without a branch. Its error does not grow with the number of terms.
type sum struct{ high, low float64 }

func (s *sum) add(term float64) {
	next := s.high + term
	taken := next - s.high
	s.low += (s.high - (next - taken)) + (term - taken)
	s.high = next
}

func (s *sum) value() float64 { return s.high + s.low }

// over returns s/divisor, to twice the digits of a float64.
func (s *sum) over(divisor sum) sum {
	rounded := divisor.value()
	high := s.value() / rounded
	remainder := math.FMA(-high, divisor.high, s.high) + (s.low - high*divisor.low)
	return sum{high, remainder / rounded}
}

func sumOf(terms []float64) float64 {
	var total sum
	for _, term := range terms {
		total.add(term)
	}
	return total.value()
}
