package ot

import (
	"context"
	"math"
	"slices"
)

// BoundMethod says how potentials were made feasible on the whole product space.
type BoundMethod string

const (
	// ByEnumeration means that the cost of every configuration was evaluated.
	ByEnumeration BoundMethod = "enumeration"
	// ByPricing means that the cost is a [Transformer] or a [Pricer], and was asked.
	ByPricing BoundMethod = "pricing"
)

const (
	// preferEnumeration is the size up to which enumeration, which trusts least,
	// is used even if the cost has exact pricing: a fraction of a second.
	preferEnumeration = 1 << 24
	// affordEnumeration is the size up to which more than two marginals are
	// enumerated for want of exact pricing: some seconds. Two marginals always are.
	affordEnumeration = 1 << 30
	// pricingShare is the part of the allowed gap below which a Pricer need not resolve gains.
	pricingShare = 0.25

	unitRoundoff = 0x1p-53
)

type bound struct {
	value    float64
	rounding float64 // what was taken off value to allow for rounding
	method   BoundMethod
}

var noBound = bound{value: math.Inf(-1)}

// lowerBound returns the dual value of u after its first marginal has been moved
// to make it feasible. scale is the size of the objective.
func lowerBound(ctx context.Context, p *Problem, given Potentials, scale float64) (bound, error) {
	u := onSupport(p, given)
	transformer, canTransform := p.Cost.(Transformer)
	pricer, canPrice := p.Cost.(Pricer)
	size, twoMarginals := p.Configurations(), len(u) == 2

	var err error
	method := ByPricing
	switch {
	case size > preferEnumeration && canTransform && twoMarginals:
		u[0], err = transformer.Transform(ctx, u[1])
	case size > preferEnumeration && canPrice:
		gain := pricer.Price(ctx, u, pricingShare*GapTolerance*scale, nil)
		for i := range u[0] {
			u[0][i] -= gain
		}
	case size <= affordEnumeration || twoMarginals:
		method = ByEnumeration
		u[0], err = enumeratedTransform(ctx, p, u)
	default:
		return noBound, nil
	}
	switch {
	case err == nil:
		return dualValue(p, u, method), nil
	case ctx.Err() != nil:
		return noBound, nil //nolint:nilerr // out of time: no bound, and no failure
	default:
		return noBound, err
	}
}

// onSupport copies u with −Inf at points without mass, which no plan can use.
func onSupport(p *Problem, u Potentials) Potentials {
	masked := make(Potentials, len(u))
	for k, masses := range p.Masses {
		masked[k] = slices.Clone(u[k])
		for i, mass := range masses {
			if mass == 0 {
				masked[k][i] = math.Inf(-1)
			}
		}
	}
	return masked
}

// dualValue returns Σₖ ⟨μₖ, uₖ⟩, less what rounding can have added to it: each
// gain is a sum of N+1 terms, and each product rounds once more.
func dualValue(p *Problem, u Potentials, method BoundMethod) bound {
	var value sum
	magnitude := 0.0
	for k, masses := range p.Masses {
		for i, mass := range masses {
			if mass > 0 {
				value.add(mass * u[k][i])
				magnitude += mass * math.Abs(u[k][i])
			}
		}
	}
	if math.IsNaN(magnitude) || math.IsInf(magnitude, 0) {
		return noBound
	}
	rounding := float64(len(u)+2) * unitRoundoff * magnitude
	return bound{value: value.value() - rounding, rounding: rounding, method: method}
}
