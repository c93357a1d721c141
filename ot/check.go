package ot

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// Status is the checker's judgement of a solution.
type Status string

const (
	// Optimal means a feasible plan whose cost is within [GapTolerance] of a lower bound.
	Optimal Status = "optimal"
	// Stationary means that the solver converged, and optimality is unproven or disproven.
	Stationary Status = "stationary"
	// Limit means that the solver was interrupted.
	Limit Status = "limit"
	// Infeasible means that forbidden configurations provably leave no plan.
	Infeasible Status = "infeasible"
)

const (
	// GapTolerance is the largest gap between an optimal plan's cost and the
	// lower bound, relative to Σ γ·|c|.
	GapTolerance = 1e-9
	// MarginalTolerance is the largest L¹ distance between a marginal of a
	// feasible plan and the problem's. It leaves room for rounding in a million atoms.
	MarginalTolerance = 1e-10
)

// ErrWrongSolution is wrapped by the error that [Check] returns for a plan that
// is not feasible, or for potentials that are malformed.
var ErrWrongSolution = errors.New("wrong solution")

// A Verdict is what [Check] found.
type Verdict struct {
	Status Status
	// Objective is the plan's cost, recomputed; +Inf without a plan.
	Objective float64
	// LowerBound is a proven bound on the optimum; −Inf if none is known.
	LowerBound float64
	// Method says how the bound was proven; empty if none is known.
	Method BoundMethod
	// Support is the number of atoms with positive mass.
	Support int
	// MarginalError is the largest L¹ error among the plan's marginals.
	MarginalError float64
}

// Check judges a solution from the problem's own data, trusting nothing that the
// solver says. It recomputes the plan's cost and marginals, and gets a lower
// bound by making the potentials feasible on the whole product space. If ctx
// ends first, the verdict has a weaker bound or none.
func Check(ctx context.Context, p *Problem, s Solution) (Verdict, error) {
	if err := p.Validate(); err != nil {
		return Verdict{}, err
	}
	if err := validatePotentials(p, s.Potentials); err != nil {
		return Verdict{}, fmt.Errorf("%w: %w", ErrWrongSolution, err)
	}
	if len(s.Plan) == 0 {
		return checkWithoutPlan(ctx, p, s)
	}
	plan, err := auditPlan(p, s.Plan)
	if err != nil {
		return Verdict{}, fmt.Errorf("%w: %w", ErrWrongSolution, err)
	}
	best, proven, err := bestBound(ctx, p, s.Potentials, plan)
	if err != nil {
		return Verdict{}, err
	}
	verdict := Verdict{
		Status: Stationary, Objective: plan.cost, LowerBound: best.value, Method: best.method,
		Support: plan.support, MarginalError: plan.marginalError,
	}
	switch {
	case s.Stop == Interrupted:
		verdict.Status = Limit
	case proven:
		verdict.Status = Optimal
	}
	return verdict, nil
}

// bestBound tries the solver's potentials and then zero potentials. Those give
// the better bound after an early stop, and an exact one for an optimum of 0.
func bestBound(ctx context.Context, p *Problem, u Potentials, plan planAudit) (best bound, proven bool, err error) {
	best = noBound
	for _, candidate := range []Potentials{u, zeroPotentials(p)} {
		if candidate == nil {
			continue
		}
		b, err := lowerBound(ctx, p, candidate, plan.absoluteCost)
		if err != nil {
			return noBound, false, err
		}
		if b.value > best.value {
			best = b
			// The test is two-sided: a cost below the bound has been bought with marginal error.
			if math.Abs(plan.cost-b.value) <= gapAllowed(p, plan, b) {
				return best, true, nil
			}
		}
	}
	return best, false, nil
}

// gapAllowed has a floor at the bound's rounding level, for optima near 0. The
// floor is held far below the costs in sight, so that huge potentials cannot raise it.
func gapAllowed(p *Problem, plan planAudit, b bound) float64 {
	floor := min(4*b.rounding, GapTolerance*min(plan.smallestCost, smallestSampledCost(p)))
	return max(GapTolerance*plan.absoluteCost, floor)
}

func checkWithoutPlan(ctx context.Context, p *Problem, s Solution) (Verdict, error) {
	verdict := Verdict{Status: Stationary, Objective: math.Inf(1), LowerBound: math.Inf(-1)}
	switch {
	case s.Stop == Converged:
		return Verdict{}, fmt.Errorf("%w: the solver converged but gave no plan", ErrWrongSolution)
	case s.Stop == Interrupted:
		verdict.Status = Limit
	case s.Potentials != nil:
		// The least mass that any plan puts on forbidden configurations is itself a transport problem.
		forbidden := &Problem{Masses: p.Masses, Cost: CostFunc(func(config []int) float64 {
			if math.IsInf(p.Cost.At(config), 1) {
				return 1
			}
			return 0
		})}
		b, err := lowerBound(ctx, forbidden, s.Potentials, 1)
		if err != nil {
			return Verdict{}, err
		}
		if b.value > 0 {
			verdict.Status, verdict.Method = Infeasible, b.method
		}
	}
	return verdict, nil
}

func validatePotentials(p *Problem, u Potentials) error {
	if u == nil {
		return nil
	}
	if len(u) != len(p.Masses) {
		return fmt.Errorf("potentials for %d marginals, want %d", len(u), len(p.Masses))
	}
	for k, masses := range p.Masses {
		if len(u[k]) != len(masses) {
			return fmt.Errorf("marginal %d has %d potentials for %d points", k, len(u[k]), len(masses))
		}
		for i, value := range u[k] {
			if masses[i] > 0 && (math.IsNaN(value) || math.IsInf(value, 0)) {
				return fmt.Errorf("point %d of marginal %d has potential %v", i, k, value)
			}
		}
	}
	return nil
}

func zeroPotentials(p *Problem) Potentials {
	u := make(Potentials, len(p.Masses))
	for k, masses := range p.Masses {
		u[k] = make([]float64, len(masses))
	}
	return u
}
