package ot

import (
	"context"
	"errors"
	"fmt"
	"math"

	"golang.org/x/sync/errgroup"
)

// Status is the checker's judgement of a solution.
type Status string

const (
	// Optimal means a feasible plan whose cost is proven to be within [GapTolerance] of the optimum.
	Optimal Status = "optimal"
	// Stationary means that the solver converged, and optimality is unproven or disproven.
	Stationary Status = "stationary"
	// Limit means that the solver was interrupted.
	Limit Status = "limit"
	// Infeasible means that forbidden configurations provably leave no plan.
	Infeasible Status = "infeasible"
)

const (
	// GapTolerance is the largest gap between an optimal plan's cost and either
	// bound on the optimum, relative to Σ γ·|c|.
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
// solver says. It recomputes the plan's cost and marginals, and encloses the optimum:
// from below by making the potentials feasible on the whole product space, or by the solution's
// [Relaxation], and from above by [UpperBound]. If ctx ends first, the verdict has a weaker bound or
// none. If even the plan's cost then takes more than another second, it is [Limit] without an objective.
func Check(ctx context.Context, p *Problem, s Solution) (Verdict, error) {
	if err := p.Validate(); err != nil {
		return Verdict{}, err
	}
	malformed := errors.Join(
		validatePotentials(p, s.Potentials), s.Certificate.validate(p, s.Plan), s.Relaxation.validate(p),
	)
	if malformed != nil {
		return Verdict{}, fmt.Errorf("%w: %w", ErrWrongSolution, malformed)
	}
	if len(s.Plan) == 0 {
		return checkWithoutPlan(ctx, p, s)
	}
	plan, err := auditPlan(ctx, p, s.Plan)
	if errors.Is(err, errOutOfTime) {
		return Verdict{Status: Limit, Objective: math.Inf(1), LowerBound: math.Inf(-1)}, nil
	} else if err != nil {
		return Verdict{}, fmt.Errorf("%w: %w", ErrWrongSolution, err)
	}
	lower, err := bestBound(ctx, p, s, plan)
	if err != nil {
		return Verdict{}, err
	}
	verdict := Verdict{
		Status: Stationary, Objective: plan.cost, LowerBound: lower.value, Method: lower.method,
		Support: plan.support, MarginalError: plan.marginalError,
	}
	switch {
	case s.Stop == Interrupted:
		verdict.Status = Limit
	case lower.meets(p, plan):
		upper := s.Certificate.upperBound(ctx, p, s.Plan)
		if math.IsInf(upper, 1) {
			upper = upperBound(ctx, p, plan)
		}
		if upper-plan.cost <= gapAllowed(p, plan, lower) {
			verdict.Status = Optimal
		}
	}
	return verdict, nil
}

// bestBound returns the better of the potentials' bound and the relaxation's. They are
// verified side by side, so that neither can use up the other's time.
func bestBound(ctx context.Context, p *Problem, s Solution, plan planAudit) (bound, error) {
	if s.Relaxation == nil {
		return potentialsBound(ctx, p, s, plan)
	}
	var relaxed bound
	var group errgroup.Group
	group.Go(func() (err error) {
		relaxed, err = s.Relaxation.lowerBound(ctx, p, plan)
		return err
	})
	best, err := potentialsBound(ctx, p, s, plan)
	if err := errors.Join(err, group.Wait()); err != nil {
		return noBound, err
	}
	if relaxed.value > best.value && !best.meets(p, plan) {
		return relaxed, nil
	}
	return best, nil
}

// potentialsBound tries the certificate's potentials, the solver's, and zero potentials. The last
// give the better bound after an early stop, and an exact one for an optimum of 0.
func potentialsBound(ctx context.Context, p *Problem, s Solution, plan planAudit) (bound, error) {
	if plan.absoluteCost == 0 && s.Certificate != nil { // this may spare the certificate's enumeration
		if b, err := lowerBound(ctx, p, zeroPotentials(p), plan); err != nil || b.meets(p, plan) {
			return b, err
		}
	}
	best := s.Certificate.lowerBound(ctx, p, plan.absoluteCost)
	for _, candidate := range []Potentials{s.Potentials, zeroPotentials(p)} {
		if candidate == nil || best.meets(p, plan) {
			continue
		}
		b, err := lowerBound(ctx, p, candidate, plan)
		if err != nil {
			return noBound, err
		}
		if b.value > best.value {
			best = b
		}
	}
	return best, nil
}

// meets reports whether the plan's cost is within tolerance of the bound. The test is
// two-sided: a cost below the bound has been bought with marginal error.
func (b bound) meets(p *Problem, plan planAudit) bool {
	return math.Abs(plan.cost-b.value) <= gapAllowed(p, plan, b)
}

// gapAllowed is relative to Σ γ·|c|. Where that is 0, it is the bound's rounding level,
// held far below the costs in sight so that huge potentials cannot raise it.
func gapAllowed(p *Problem, plan planAudit, b bound) float64 {
	if plan.absoluteCost > 0 || b.rounding == 0 || p.hasTinyMass() {
		return GapTolerance * plan.absoluteCost
	}
	return min(4*b.rounding, GapTolerance*smallestSampledCost(p))
}

func checkWithoutPlan(ctx context.Context, p *Problem, s Solution) (Verdict, error) {
	verdict := Verdict{Status: Stationary, Objective: math.Inf(1), LowerBound: math.Inf(-1)}
	switch {
	case s.Stop == Converged:
		return Verdict{}, fmt.Errorf("%w: the solver converged but gave no plan", ErrWrongSolution)
	case s.Stop == Interrupted:
		verdict.Status = Limit
	case s.Potentials != nil:
		b, err := forbiddenMass(ctx, p, s)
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
