package prepare

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.org/gencolbench/internal/engine/rational"
	"example.org/gencolbench/ot"
)

const (
	// safeGap is the error, relative to Σ γ·|c|, that is safely within the checker's tolerance.
	safeGap = ot.GapTolerance / 4
	// potentialNoise is the rounding error of a gain, relative to the largest potential.
	potentialNoise = 1e-14
	// solverNoise is what a solver's tolerances can leave of the gap, relative to its largest potential.
	solverNoise = 1e-11
	// solverGap is what they can leave of it, relative to Σ γ·|c|.
	solverGap = 1e-8
	// plainlyInfeasible is a mass on forbidden configurations that float64 has digits enough to prove.
	plainlyInfeasible = 1e-9
)

// needsDigits reports whether rounding may be what keeps the checker from proving a solution right.
func needsDigits(ctx context.Context, p *ot.Problem, s ot.Solution) bool {
	mayBeVertex := len(s.Plan) <= p.Points()
	if s.Stop == ot.Interrupted || !fits(p, s) || !mayBeVertex || !rational.CanSearch(p) || !isSensitive(ctx, p, s) {
		return false
	}
	verdict, err := ot.Check(ctx, p, s) // the caller's own check reports an error
	return err == nil && verdict.Status == ot.Stationary
}

// stoppedShort reports whether an [Inner] solver's gap on its own problem is more than its
// tolerances explain. Such a plan is the solver's result, and is not improved on its behalf.
func stoppedShort(ctx context.Context, p *ot.Problem, s ot.Solution) bool {
	if s.Stop != ot.Converged {
		return false
	}
	verdict, err := ot.Check(ctx, p, s)
	explained := solverGap*measure(p, s.Plan).absoluteCost + solverNoise*largestPotential(p, s.Potentials)
	// Two marginals have no bound only if all pairs of some point are forbidden.
	isolated := verdict.Method == "" && len(p.Masses) == 2
	return err != nil || verdict.Objective-verdict.LowerBound > explained && !isolated
}

// finish solves p in rational arithmetic, from s with its potentials cut to ±reach. If that takes too long, s stands.
func finish(ctx context.Context, p *ot.Problem, s ot.Solution, reach float64, threads int) ot.Solution {
	start := ot.Solution{Plan: s.Plan}
	if s.Stop == ot.Converged {
		for _, potentials := range s.Potentials {
			cut := make([]float64, len(potentials))
			for i, potential := range potentials {
				cut[i] = max(-reach, min(potential, reach))
			}
			start.Potentials = append(start.Potentials, cut)
		}
	}
	finished, err := rational.Finish(ctx, p, start, func(plan ot.Plan, bound float64) bool {
		return encloses(ctx, p, plan, measure(p, plan), bound)
	})
	if err != nil {
		if !errors.Is(err, rational.ErrGaveUp) {
			s.Stop = ot.Interrupted
		}
		return s
	}
	extend(ctx, p, &finished, pointsFrom(p, math.SmallestNonzeroFloat64), threads)
	return finished
}

// isSensitive reports whether rounding may matter to the verdict. It takes time in
// proportion to the plan, where the checker has to search the product space.
func isSensitive(ctx context.Context, p *ot.Problem, s ot.Solution) bool {
	if s.Stop == ot.NoPlan {
		return dualValue(p, s.Potentials) < plainlyInfeasible
	}
	used := measure(p, s.Plan)
	noise := potentialNoise * largestPotential(p, s.Potentials)
	// The checker allows for the noise where the optimum is 0, unless a mass is tiny.
	if noise > safeGap*used.absoluteCost && (used.absoluteCost > 0 || hasMassBelow(p, ot.MarginalTolerance)) {
		return true
	}
	if used.absoluteCost == 0 {
		return !encloses(ctx, p, s.Plan, used, 0)
	}
	return !encloses(ctx, p, s.Plan, used, dualValue(p, s.Potentials))
}

func fits(p *ot.Problem, s ot.Solution) bool {
	return slices.EqualFunc(s.Potentials, p.Masses, func(u, masses []float64) bool { return len(u) == len(masses) })
}

// encloses reports whether a plan's cost is safely near both a lower bound and its own upper bound.
func encloses(ctx context.Context, p *ot.Problem, plan ot.Plan, used usage, bound float64) bool {
	tolerance := safeGap * used.absoluteCost
	return math.Abs(used.cost-bound) <= tolerance && ot.UpperBound(ctx, p, plan)-used.cost <= tolerance
}

func hasMassBelow(p *ot.Problem, limit float64) bool {
	return slices.ContainsFunc(p.Masses, func(masses []float64) bool {
		return slices.ContainsFunc(masses, func(mass float64) bool { return 0 < mass && mass < limit })
	})
}

// largestPotential returns the largest |u| of a point with mass.
func largestPotential(p *ot.Problem, u ot.Potentials) float64 {
	largest := 0.0
	for k, masses := range p.Masses {
		for i, mass := range masses {
			if mass > 0 {
				largest = max(largest, math.Abs(u[k][i]))
			}
		}
	}
	return largest
}

// dualValue returns Σₖ ⟨μₖ, uₖ⟩.
func dualValue(p *ot.Problem, u ot.Potentials) float64 {
	value := 0.0
	for k, masses := range p.Masses {
		for i, mass := range masses {
			if mass > 0 {
				value += mass * u[k][i]
			}
		}
	}
	return value
}
