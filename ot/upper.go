package ot

import (
	"context"
	"math"
)

// repairShare is the part of the allowed gap that a repair may cost without another being tried.
const repairShare = 0.125

// UpperBound returns a bound on the optimum from above. A plan's cost is none, because its
// marginals are rounded, and a mass of 1e-14 left out at a cost of 1e12 is worth 0.01. So the
// plan is repaired until its marginals are [Problem.ExactMasses], and that plan's cost is
// returned. An error that the rounding of the given masses accounts for needs no repair,
// and is priced at the plan's own largest cost.
// The bound is +Inf if the plan is not feasible, if no repair is found, or if ctx ends.
func UpperBound(ctx context.Context, p *Problem, plan Plan) float64 {
	if p.Validate() != nil {
		return math.Inf(1)
	}
	audit, err := auditPlan(ctx, p, plan)
	if err != nil {
		return math.Inf(1)
	}
	return upperBound(ctx, p, audit)
}

func upperBound(ctx context.Context, p *Problem, plan planAudit) float64 {
	if _, listed := p.Cost.(listedCost); listed { // among few allowed pairs a move is nearly always forbidden
		return repairOnSupport(ctx, p, plan)
	}
	budget := repairShare * GapTolerance * plan.absoluteCost
	if len(p.Masses) > 2 {
		if distance, within := withinRounding(p, plan); within && distance*plan.largestCost <= budget {
			return plan.cost + distance*plan.largestCost
		}
	}
	if len(p.Masses) == 2 && !p.hasTinyMass() {
		if upper := repairOnForest(p, plan); math.Abs(upper-plan.cost) <= budget {
			return upper
		}
	}
	upper := repairByMoves(ctx, p, plan, budget)
	if len(p.Masses) == 2 && upper-plan.cost > budget && !ended(ctx) {
		upper = min(upper, repairOnSupport(ctx, p, plan))
	}
	return upper
}

// totalDistance returns the sum of the marginals' L¹ errors.
func totalDistance(missing [][]float64) (distance float64) {
	for _, masses := range missing {
		for _, mass := range masses {
			distance += math.Abs(mass)
		}
	}
	return distance
}

// unresolvedMass is what a repair's own arithmetic leaves unaccounted for. That is far within
// the rounding of the given masses, unless they are meant to the last digit.
func unresolvedMass(distance float64) float64 { return 0x1p-48*distance + 0x1p-98 }

// withinRounding reports whether the rounding of the given masses accounts for what is missing,
// and returns the largest L¹ error of a marginal.
func withinRounding(p *Problem, plan planAudit) (largest float64, within bool) {
	const gathered = 8 // points whose rounding errors may have come together in one
	for k, masses := range p.Masses {
		distance := 0.0
		for i, mass := range masses {
			if math.Abs(plan.missing[k][i]) > gathered*massRounding*mass {
				return 0, false
			}
			distance += math.Abs(plan.missing[k][i])
		}
		largest = max(largest, distance)
	}
	return largest, largest < p.roundingAllowance(plan.weights)
}
