package ot_test

import (
	"math"
	"strings"
	"testing"

	"example.org/gencolbench/ot"
)

// byRows gives any two-marginal cost the rows that the checker looks for.
type byRows struct{ ot.CostFunc }

func (c byRows) ExactRow(i, first int, scratch []float64) []float64 {
	for n := range scratch {
		scratch[n] = c.At([]int{i, first + n})
	}
	return scratch
}

// oddOne is 1 on the diagonal and 2 off it, but for one pair.
func oddOne(i, j int, odd float64) byRows {
	return byRows{func(config []int) float64 {
		switch {
		case config[0] == i && config[1] == j:
			return odd
		case config[0] == config[1]:
			return 1
		}
		return 2
	}}
}

func TestRowsShowOneOddPairAnywhere(t *testing.T) {
	const size = 11
	for i := range size {
		for j := range size {
			if i == j {
				continue
			}
			p, s := diagonal(oddOne(i, j, 0), 2, size)
			if got, want := check(t, p, s).LowerBound, 1-1.0/size; math.Abs(got-want) > 1e-14 {
				t.Fatalf("a free pair (%d, %d): the bound is %v, want %v", i, j, got, want)
			}
			for _, odd := range []float64{math.NaN(), math.Inf(-1)} {
				p, s = diagonal(oddOne(i, j, odd), 2, size)
				if _, err := ot.Check(t.Context(), p, s); err == nil || !strings.Contains(err.Error(), "the cost of") {
					t.Fatalf("%v at (%d, %d): got %v", odd, i, j, err)
				}
			}
		}
	}
}
