package gencol

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/engine/prepare"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/pricing"
	"example.org/gencolbench/ot"
)

// Progress is the state of a run. Its figures are the solver's own, and have not been checked.
type Progress struct {
	// Seconds is the time since [Solve] was called.
	Seconds float64
	// Objective is the cost of the best feasible plan so far, or +Inf.
	Objective float64
	// LowerBound is the best bound on the optimum so far, or −Inf.
	LowerBound float64
	// Columns is |Ω|.
	Columns int
}

// A bestBound is the highest lower bound that a run has met, with the potentials that prove it.
type bestBound struct {
	value      float64
	potentials ot.Potentials // nil until there is a bound
	// latest is the bound from the last pricing of all configurations, which followed solve number pricedAt.
	latest   float64
	pricedAt int64
	// dueAt is the count of cost evaluations before which two marginals get no new bound.
	dueAt int64
}

// meetBound takes note of potentials at which no configuration gains more than gain.
func (r *run) meetBound(u ot.Potentials, gain float64) {
	r.bound.pricedAt = r.counters.Solves
	value := -gain
	for k, masses := range r.problem.Masses {
		value += floats.Dot(masses, u[k])
	}
	r.bound.latest = value
	if !(value > r.bound.value) || math.IsInf(value, 0) {
		return
	}
	if r.bound.potentials == nil {
		r.bound.potentials = make(ot.Potentials, len(u))
	}
	r.bound.value = value
	for k := range u {
		r.bound.potentials[k] = append(r.bound.potentials[k][:0], u[k]...)
	}
}

// seekBound prices all configurations for the sake of the bound alone, which most rules never do. It does
// so whenever the run's solves have grown by some share, and changes nothing of the search.
func (r *run) seekBound(ctx context.Context) {
	growth := 1.0 / 8
	if len(r.u) > 2 && hasBudget(r.problem.Cost) {
		growth = 3 // a search within a budget takes seconds, and may prove little
	}
	if float64(r.counters.Solves-r.bound.pricedAt) <= growth*float64(r.bound.pricedAt-r.startSolves) {
		return
	}
	pricer, canPrice := r.problem.Cost.(ot.Pricer)
	switch {
	case len(r.u) == 2:
		r.boundByTransform(ctx)
	case canPrice:
		r.meetBound(r.u, pricer.Price(ctx, r.u, r.tolerance, nil))
	case r.problem.Configurations() <= maxEnumerated:
		r.boundByEnumeration(ctx)
	}
}

// hasBudget reports whether a cost's pricing is known to give up on some potentials.
func hasBudget(c ot.Cost) bool {
	summed, ok := c.(cost.Summed)
	return ok && !summed.PricesAll()
}

// boundByTransform takes the c-transform of the second marginal's potentials, and then the c-transform of that.
// Two scans can outweigh many rounds of local search, so they get a third of the cost evaluations at most.
func (r *run) boundByTransform(ctx context.Context) {
	before := r.counters.CostEvaluations
	if before < r.bound.dueAt {
		return
	}
	search, u := r.exactPairs(), [2][]float64{1: r.u[1]}
	for k := range u {
		var best [2]pricing.Best
		best[k] = pricing.NewBest(len(r.u[k]))
		evaluations, err := search.Lower(ctx, u, best)
		r.counters.CostEvaluations += evaluations
		if err != nil || math.IsInf(slices.Max(best[k].Slack), 1) {
			return
		}
		u[k] = best[k].Slack
	}
	r.meetBound(u[:], 0)
	if _, scans := search.(pricing.Scan); scans {
		r.bound.dueAt = r.counters.CostEvaluations + 2*(r.counters.CostEvaluations-before)
	}
}

// boundByEnumeration replaces the first marginal's potentials by the c-transform of the others.
func (r *run) boundByEnumeration(ctx context.Context) {
	last, transform := len(r.u)-1, slices.Repeat([]float64{math.Inf(1)}, len(r.u[0]))
	err := prepare.Rows(ctx, r.problem, math.Inf(1), func(config []int, costs []float64) error {
		least, _ := r.kernels.Least(costs, r.u[last], math.Inf(1))
		for k := 1; k < last; k++ {
			least -= r.u[k][config[k]]
		}
		transform[config[0]] = min(transform[config[0]], least)
		r.counters.CostEvaluations += int64(len(costs))
		return nil
	})
	if err == nil {
		r.meetBound(append(ot.Potentials{transform}, r.u[1:]...), 0)
	}
}

// relativeGap is the gap over the larger size of its two ends; NaN if one of them is not known.
func relativeGap(objective, bound float64) float64 {
	return (objective - bound) / max(math.Abs(objective), math.Abs(bound), math.SmallestNonzeroFloat64)
}

// reachedGap reports whether [Options.Gap] ends the run. It leaves the checker room for its rounding.
// A gap that the checker would call none is left to the loop, which ends with the proof.
func (r *run) reachedGap() bool {
	gap := relativeGap(r.bestCost(), r.bound.value)
	return ot.GapTolerance < gap && gap <= r.Gap-ot.GapTolerance
}

// report tells the caller of the state after a solve.
func (r *run) report() {
	if r.Trace == nil && r.Progress == nil {
		return
	}
	seconds, cost := time.Since(r.began).Seconds(), r.bestCost()
	if r.Trace != nil && !math.IsInf(cost, 1) && cost <= r.earlierCost {
		support := len(r.parents)
		if r.prefersSpare() {
			support = r.spare.support()
		}
		r.Trace(ot.TracePoint{
			Seconds: seconds, Cost: cost, Accepted: r.counters.Accepted, Columns: r.set.len(), Support: support,
		})
	}
	if r.Progress != nil {
		r.Progress(Progress{
			Seconds: seconds, Objective: min(cost, r.earlierCost), LowerBound: r.bound.value, Columns: r.set.len(),
		})
	}
}
