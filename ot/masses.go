package ot

import (
	"math"
	"math/big"
	"slices"
)

const (
	// tinyMass is the mass below which a point shows that its problem is meant to the last digit.
	tinyMass = 1e-12
	// massRounding is the relative error that a few roundings leave in a given mass.
	massRounding = 5 * unitRoundoff
	// smallCount is a total so small that sums of whole masses cannot nearly agree by chance.
	smallCount = 1e6
	// exactBits is enough for any sum of products of two float64s.
	exactBits = 4400
)

// ExactMasses returns marginal k without rounding, with a total of exactly 1. The masses
// have the proportions of those given to [NewProblem], or else those of Masses[k].
// [Optimal] refers to the optimum for these.
func (p *Problem) ExactMasses(k int) []*big.Rat {
	weights := p.weights(k)
	total, _ := exactSum(weights).Rat(nil)
	masses := make([]*big.Rat, len(weights))
	for i, weight := range weights {
		masses[i] = new(big.Rat).SetFloat64(weight)
		masses[i].Quo(masses[i], total)
	}
	return masses
}

// weights returns numbers in the exact proportions of marginal k. They are the given masses,
// unless Masses has been changed since, or scaling has rounded one of them to 0.
func (p *Problem) weights(k int) []float64 {
	if k >= len(p.given) || len(p.given[k]) != len(p.Masses[k]) {
		return p.Masses[k]
	}
	given := p.given[k]
	scale, total := scaledTotal(given)
	for i, mass := range p.Masses[k] {
		if mass != scale.times(given[i])/total.value() || mass == 0 && given[i] > 0 {
			return p.Masses[k]
		}
	}
	return given
}

func (p *Problem) hasTinyMass() bool {
	for _, masses := range p.Masses {
		if slices.ContainsFunc(masses, func(mass float64) bool { return 0 < mass && mass < tinyMass }) {
			return true
		}
	}
	return false
}

// roundingAllowance returns how much mass the rounding of the given numbers can account for.
// With it 0.1 + 0.2 fills 0.3, as its author meant. Whole numbers have not been rounded.
func (p *Problem) roundingAllowance(allWeights [][]float64) float64 {
	if p.hasTinyMass() {
		return 0
	}
	rounded, largestTotal := 0.0, 0.0
	for k, masses := range p.Masses {
		weights := allWeights[k]
		largestTotal = max(largestTotal, sumOf(weights))
		for i, weight := range weights {
			if weight != math.Trunc(weight) || weight > 1/unitRoundoff {
				rounded += masses[i]
			}
		}
	}
	if rounded == 0 && largestTotal <= smallCount {
		rounded = 2 // a difference this small is the plan's rounding, and none of the problem's
	}
	return massRounding * min(2, rounded)
}

func scaleToOne(masses []float64) []float64 {
	scale, total := scaledTotal(masses)
	scaled := make([]float64, len(masses))
	for i, mass := range masses {
		scaled[i] = scale.times(mass) / total.value()
	}
	return scaled
}

// A powerOfTwo is the product of two factors, since it may be beyond the range of one float64.
type powerOfTwo struct{ first, second float64 }

func (p powerOfTwo) times(x float64) float64 { return float64(x * p.first * p.second) }

// scaledTotal sums the masses times a power of two that takes them below 1. That is exact, and cannot overflow.
func scaledTotal(masses []float64) (scale powerOfTwo, total sum) {
	const largestExponent = 1023
	largest := 0.0
	for _, mass := range masses {
		if mass > largest {
			largest = mass
		}
	}
	_, exponent := math.Frexp(largest)
	first := min(-exponent, largestExponent)
	scale = powerOfTwo{math.Ldexp(1, first), math.Ldexp(1, -exponent-first)}
	for _, mass := range masses {
		total.add(scale.times(mass))
	}
	return scale, total
}

func newExact() *big.Float { return new(big.Float).SetPrec(exactBits) }

func exactSum(terms []float64) *big.Float {
	total, next, term := newExact(), newExact(), new(big.Float)
	for _, value := range terms {
		total, next = next.Add(total, term.SetFloat64(value)), total // a sum in place would allocate
	}
	return total
}
