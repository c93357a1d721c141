package gencol

import (
	"context"
	"math"

	"example.org/gencolbench/internal/engine/network"
	"example.org/gencolbench/internal/engine/prepare"
	"example.org/gencolbench/internal/search/pricing"
	"example.org/gencolbench/ot"
)

const (
	// gainShare is the least gain worth accepting, relative to Σ γ·|c|: a tenth
	// of the checker's gap, and ten times what the engines leave.
	gainShare = 1e-10
	// gainNoise is the rounding error of a gain, relative to the potentials in it.
	gainNoise = 1e-14
	// fallShare is the least change, relative to Σ γ·|c|, that counts as a fall in cost.
	fallShare = 1e-13
)

// A run is the GenCol loop on one problem.
type run struct {
	*job
	problem *ot.Problem
	// labels, if set, give the index in the prepared problem of each point of problem.
	labels      [][]int
	shortlist   *pricing.Shortlist // if the start has made one
	table       *network.Table     // likewise
	set         workingSet
	master      master
	spare       sparePlan
	bound       bestBound
	startSolves int64 // the solves that came before this run
	// nearOptimum says that a first-order phase has made the working set and the box.
	nearOptimum bool
	// pricesAll says that exact pricing has been complete throughout that phase.
	pricesAll bool

	// The solution of the last reduced problem:
	feasible  bool    // its masses are a plan
	parents   []int32 // the columns of positive mass
	u         ot.Potentials
	objective float64
	tolerance float64 // the least gain worth accepting
	clipped   bool    // some mass is on a column at the ceiling, so objective is too low

	plateau int64 // children accepted since the cost last fell
}

// loop is Algorithm 1 of Friesecke and Penka, with a batch in place of one child.
func (r *run) loop(ctx context.Context, rule SearchRule) (ot.Stop, error) {
	if r.nearOptimum && (r.interrupted(ctx) || r.reachedGap()) {
		return ot.Interrupted, nil
	}
	search := r.newSearch(ctx)
	children, sameBasis := search.children, false
	for {
		pivots, err := r.solveReduced(ctx)
		switch {
		case err != nil:
			return 0, err
		case r.interrupted(ctx):
			return ot.Interrupted, nil
		case pivots == 0 && sameBasis && r.ignored(children):
			children.reset()
		default:
			search.round(rule)
		}
		if r.Gap > 0 && children.len() > 0 {
			r.seekBound(ctx)
		}
		switch {
		case children.err != nil:
			return 0, children.err
		case ended(ctx):
			return ot.Interrupted, nil
		}
		widened := r.widenBox(children.len())
		switch {
		case children.len() == 0 && !widened:
			return ot.Converged, nil
		case r.reachedGap():
			return ot.Interrupted, nil
		}
		if r.wantsTightPairs(children) {
			r.renewByTightPairs(children)
			sameBasis = true
			continue
		}
		cleared := r.accept(children)
		sameBasis = !widened && (!cleared || r.uses(BasisProtection))
	}
}

// ignored reports whether a solve without pivots has taken the children's gains for rounding errors.
// CLP can also price children out by mending its basis, which it counts as no pivot.
func (r *run) ignored(children *batch) bool {
	if _, general := r.master.(*lpMaster); !general {
		return true
	}
	for n := range children.len() {
		gain := -children.costs[n]
		for k, i := range children.config(n) {
			gain += r.u[k][i]
		}
		if gain > children.gains[n]/2 {
			return true
		}
	}
	return children.len() == 0
}

// ended reports whether ctx has ended, which is no error: the plan so far is returned.
func ended(ctx context.Context) bool { return ctx.Err() != nil }

func (j *job) interrupted(ctx context.Context) bool {
	return ended(ctx) || j.MaxSolves > 0 && j.counters.Solves >= j.MaxSolves
}

// solveReduced solves the problem on Ω and reads the solution. The end of ctx is no error.
func (r *run) solveReduced(ctx context.Context) (pivots int64, err error) {
	pivots, err = r.master.solve(ctx)
	if err != nil && !ended(ctx) {
		return pivots, err
	}
	r.counters.Pivots += pivots
	general, isGeneral := r.master.(*lpMaster)
	r.feasible = !isGeneral || general.program.Feasible()
	if err != nil && !r.feasible {
		return pivots, nil
	}
	r.countSolve()
	r.readSolution()
	switch {
	case !isGeneral || general.box == nil:
		r.spare.plan = nil // from now on the master has a plan
	case r.masterCost() < r.spare.cost:
		r.keepSpare(r.masterPlan(), r.objective)
	}
	r.report()
	return pivots, nil
}

func (r *run) countSolve() {
	r.counters.Solves++
	r.counters.PeakColumns = max(r.counters.PeakColumns, int64(r.set.len()))
}

func (r *run) readSolution() {
	r.set.now++
	r.parents, r.clipped = r.parents[:0], false
	protect := r.uses(BasisProtection)
	var objective, absoluteCost float64
	for b := range r.master.basis() {
		if b.mass > 0 || protect {
			r.set.markActive(b.column)
		}
		if b.mass > 0 {
			r.parents = append(r.parents, int32(b.column))
			r.clipped = r.clipped || b.cost >= r.ceiling
			objective += b.mass * b.cost
			absoluteCost += b.mass * math.Abs(b.cost)
		}
	}
	if r.feasible && r.plateau > 0 && objective < r.objective-fallShare*absoluteCost {
		r.counters.Falls++
		r.counters.LongestPlateau = max(r.counters.LongestPlateau, r.plateau)
		r.plateau = 0
	}
	r.objective = objective

	r.master.potentials(r.u)
	r.tolerance = max(gainShare*absoluteCost, gainNoise*prepare.Magnitude(r.problem, r.u))
}

// accept adds the children to Ω, after clearing its tail if they do not fit. If
// they still do not, the best of them are taken.
func (r *run) accept(children *batch) (cleared bool) {
	children.keepBest(children.limit)
	cleared = r.set.len()+children.len() > r.set.capacity
	if cleared {
		r.clearTail()
		children.keepBest(r.set.capacity - r.set.len())
	}
	for n := range children.len() {
		r.add(children.config(n), children.costs[n])
	}
	r.counters.Accepted += int64(children.len())
	r.plateau += int64(children.len())
	return cleared
}

// clearTail leaves room for a child at least. A basis has fewer columns than Ω can hold, but among
// plans of equal cost the master keeps the earliest, whose support may have left the basis. If the
// two together fill Ω, the plan of the basis takes over.
func (r *run) clearTail() {
	if general, ok := r.master.(*lpMaster); ok && r.set.active() >= r.set.capacity {
		general.program.TakeBasicPlan()
		r.readSolution()
	}
	r.master.remove(r.set.clearTail(r.rows(r.problem)))
	r.counters.Clearings++
}

func (r *run) add(config []int32, cost float64) {
	r.set.add(config)
	r.master.add(config, min(cost, r.ceiling))
}
