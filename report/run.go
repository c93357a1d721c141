package report

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"example.org/gencolbench/internal/run/record"
	"example.org/gencolbench/ot"
)

// A run is a record with what its experiment adds to it.
type run struct {
	*record.Record
	id problemID
	// sizes holds ℓₖ, or is empty if no run of the instance knows them.
	sizes []int
	// solverTraits and instanceTraits tell it from other runs with its labels.
	solverTraits, instanceTraits []trait
	// best has the certified optimum of its instance, or else the lowest cost that any run
	// of the experiment found. It is nil if none has a plan.
	best *run
}

// A problemID is equal for two runs exactly if they solved the same problem.
type problemID string

func newRun(r *record.Record) *run {
	spec := r.Instance.Spec
	if r.Instance.Digest != "" {
		spec = spec.WithPaths(func(string) string { return "" }) // the contents count, not the paths
	}
	if r.Instance.Digest != "" && spec.Family == "" {
		spec.Files, spec.Seed = nil, 0 // a seed is only the solver's
	}
	text, _ := json.Marshal(spec) // it was read from JSON
	sizes := spec.Sizes
	if spec.Size > 0 {
		sizes = slices.Repeat([]int{spec.Size}, max(spec.Marginals, 2))
	}
	return &run{Record: r, id: problemID(string(text) + r.Instance.Digest), sizes: sizes}
}

func (r *run) problem() problemID { return r.id }

func (r *run) setup() setup { return setup(r.Setup()) }

// program names what ran, whatever its options.
func (r *run) program() string {
	if len(r.Solver.Command) > 0 {
		return r.Solver.Label
	}
	return r.Solver.Name
}

// isGenCol reports whether the solver has a working set.
func (r *run) isGenCol() bool { return r.Solver.IsGenCol() }

// clears reports whether the working set is bounded by β·Σℓ.
func (r *run) clears() bool {
	return r.isGenCol() && !slices.Contains(r.Solver.Options.Without, "clearing")
}

// size is ℓ: the number of points in the first marginal, or 0 if that is unknown.
func (r *run) size() int {
	if len(r.sizes) == 0 {
		return 0
	}
	return r.sizes[0]
}

func (r *run) marginals() int { return cmp.Or(len(r.sizes), r.Instance.Spec.Marginals) }

// points is Σℓ.
func (r *run) points() float64 {
	total := 0
	for _, size := range r.sizes {
		total += size
	}
	return float64(total)
}

func (r *run) tried() bool { return r.Status != record.Skipped }

// finished reports whether the solver ended by itself, with an answer that the checker accepted.
func (r *run) finished() bool {
	return r.Status == record.Optimal || r.Status == record.Stationary || r.Status == record.Infeasible
}

// completed is true too for a run that stopped at the gap that it was asked to prove.
func (r *run) completed() bool { return r.finished() || r.Limit == record.GapLimit }

// outcome is the status, with the limit that was reached.
func (r *run) outcome() string {
	if r.Status == record.Limit && r.Limit != "" {
		return string(r.Limit) + " limit"
	}
	return string(r.Status)
}

// hasPlan reports whether the solver gave a plan that the checker accepted.
func (r *run) hasPlan() bool { return r.Objective != nil && r.Status != record.Wrong && !r.killed() }

// killed reports whether a limit ended an outside solver. Its record then has the cost of a stand-in plan.
func (r *run) killed() bool {
	return r.Solver.IsOutside() && r.Status == record.Limit &&
		(r.Limit == record.TimeLimit || r.Limit == record.MemoryLimit)
}

// objective is NaN without a plan.
func (r *run) objective() float64 {
	if !r.hasPlan() {
		return math.NaN()
	}
	return *r.Objective
}

// lowerBound is the proven bound on the optimum, or NaN.
func (r *run) lowerBound() float64 {
	if r.LowerBound == nil || r.killed() {
		return math.NaN()
	}
	return *r.LowerBound
}

// isBelow reports whether the objective is less than a bound, by more than the checker's tolerance.
func (r *run) isBelow(bound float64) bool {
	return r.objective() < bound && !near(r.objective(), bound, 0)
}

// slack is how far an optimal run's objective may be above the optimum, by its own
// certificate. It decides where the optimum is near 0 and a relative tolerance cannot.
// An objective below its bound certifies nothing, and gets none.
func (r *run) slack() float64 {
	if r.Status != record.Optimal || r.LowerBound == nil {
		return 0
	}
	return max(r.objective()-*r.LowerBound, 0)
}

// near reports whether two objectives are equal within the checker's tolerance.
func near(a, b, slack float64) bool {
	return math.Abs(a-b) <= ot.GapTolerance*max(math.Abs(a), math.Abs(b))+slack
}

// agree reports whether two runs have the same objective, or both found that there is no plan.
func agree(a, b *run) bool {
	return a.Status == record.Infeasible && b.Status == record.Infeasible ||
		near(a.objective(), b.objective(), a.slack()+b.slack())
}

// isZero reports whether the objective is 0, as far as its certificate can tell.
func (r *run) isZero() bool { return math.Abs(r.objective()) <= r.slack() }

// excess is cost less the objective of reference: relative to that objective, unless it is 0.
func excess(cost float64, reference *run) float64 {
	target := reference.objective()
	if reference.isZero() {
		return cost - target
	}
	return (cost - target) / math.Abs(target)
}

// excessOf is the excess of a cost over the best value of r's instance: 0 within the checker's tolerance.
// It is +Inf if r has no plan that counts, so that such a run cannot lower a median.
func (r *run) excessOf(cost float64) float64 {
	switch {
	case r.best == nil || r.Status == record.Wrong || math.IsNaN(cost):
		return math.Inf(1)
	case near(cost, r.best.objective(), r.best.slack()+r.slack()):
		return 0
	case r.objective() < r.best.objective() && !agree(r, r.best): // below a proven bound
		return math.Inf(1)
	}
	return excess(cost, r.best)
}

// finalExcess is that of the plan that r ended with, at a limit too.
func (r *run) finalExcess() float64 { return r.excessOf(r.objective()) }

// uncertified reports whether the best value of r's instance is only the lowest cost found.
func (r *run) uncertified() bool { return r.best != nil && r.best.Status != record.Optimal }

// hasFeasiblePlan is false too for a cost below a proven bound.
func (r *run) hasFeasiblePlan() bool { return isFinite(r.finalExcess()) }
