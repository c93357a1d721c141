package ot

import (
	"context"
	"errors"
	"math"
	"slices"
)

// BoundMethod says how a lower bound was proven.
type BoundMethod string

const (
	// ByEnumeration means that the cost of every configuration was evaluated.
	ByEnumeration BoundMethod = "enumeration"
	// ByPricing means that the cost is a [Transformer] or a [Pricer], and was asked.
	ByPricing BoundMethod = "pricing"
	// BySeparateTerms means the sum of lower bounds on the terms of the cost; see [Relaxation].
	BySeparateTerms BoundMethod = "separate-terms"
	// BySemidefinite means the semidefinite relaxation of a sum over all pairs; see [Relaxation].
	BySemidefinite BoundMethod = "semidefinite"
)

const (
	// preferEnumeration is the work up to which enumeration, which trusts least,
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
	value     float64
	magnitude float64 // of the numbers that value is the sum of
	rounding  float64 // what was taken off value to allow for rounding
	method    BoundMethod
}

var noBound = bound{value: math.Inf(-1)}

// lowerBound returns the dual value of u after its first marginal has been moved
// to make it feasible.
func lowerBound(ctx context.Context, p *Problem, given Potentials, plan planAudit) (bound, error) {
	if ended(ctx) {
		return noBound, nil
	}
	u := onSupport(p, given)
	priced, err := lowerByPricing(ctx, p, u, plan.absoluteCost)
	if priced && err == nil {
		err = crossCheck(ctx, p, u, plan)
	}
	method := ByPricing
	if !priced || errors.Is(err, errWrongPricing) {
		if !canEnumerate(p) {
			return noBound, err
		}
		method = ByEnumeration
		u[0], err = enumeratedTransform(ctx, p, u)
	}
	switch {
	case err == nil:
		return dualValue(p, u, method), nil
	case ended(ctx): // no bound, and no failure
		return noBound, nil
	default:
		return noBound, err
	}
}

func ended(ctx context.Context) bool { return ctx.Err() != nil }

func canEnumerate(p *Problem) bool {
	return len(p.Masses) == 2 || p.Configurations() <= affordEnumeration
}

// lowerByPricing makes u feasible through the cost's own pricing, if it has one
// and the problem is too large to prefer enumeration.
func lowerByPricing(ctx context.Context, p *Problem, u Potentials, scale float64) (priced bool, err error) {
	if p.Configurations()*float64(entryWork(p.Cost)) <= preferEnumeration {
		return false, nil
	}
	if transformer, ok := p.Cost.(Transformer); ok && len(u) == 2 {
		u[0], err = transformer.Transform(ctx, u[1])
		return true, err
	}
	pricer, ok := p.Cost.(Pricer)
	if ok {
		gain := pricer.Price(ctx, u, pricingShare*GapTolerance*scale, nil)
		for i := range u[0] {
			u[0][i] -= gain
		}
	}
	return ok, nil
}

// entryWork returns how many entries in few dimensions take as long as one of c.
func entryWork(c Cost) int {
	const fewDimensions = 4
	if spatial, ok := c.(spatialCost); ok {
		return (spatial.Dimension() + fewDimensions - 1) / fewDimensions
	}
	return 1
}

// forbiddenMass bounds from below the mass that any plan puts on forbidden configurations.
// That is the optimum of another transport problem.
func forbiddenMass(ctx context.Context, p *Problem, s Solution) (bound, error) {
	forbidden := &Problem{Masses: p.Masses, given: p.given, Cost: indicator{p.Cost}}
	if listed, ok := p.Cost.(listedCost); ok {
		forbidden.Cost = listedIndicator{indicator{p.Cost}, listed}
	}
	if b := s.Certificate.lowerBound(ctx, forbidden, 0); b.value > 0 {
		return b, nil
	}
	return lowerBound(ctx, forbidden, s.Potentials, planAudit{})
}

// indicator is 1 where a cost forbids, and 0 elsewhere.
type indicator struct{ cost Cost }

func (c indicator) At(config []int) float64 {
	if math.IsInf(c.cost.At(config), 1) {
		return 1
	}
	return 0
}

// listedIndicator keeps the list of pairs, and so forbids the others in place of charging 1.
// A positive bound still proves that there is no plan, since any plan would cost 0.
type listedIndicator struct {
	indicator
	listedCost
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
// gain is a sum of N+1 terms, and each mass and each product has been rounded.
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
	rounding := float64(len(u)+4) * unitRoundoff * magnitude
	return bound{value: value.value() - rounding, magnitude: magnitude, rounding: rounding, method: method}
}
