package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.org/gencolbench/internal/run/record"
)

// A setup is where and with what code runs were made.
type setup record.Setup

// An experiment is the runs of one experiment on one setup, in an order that does
// not depend on that of the records.
type experiment struct {
	record.Experiment
	setup setup
	// updated is when its newest record was made or stored.
	updated time.Time
	// superseded says that the same machine has since run it with another build.
	superseded bool
	// tag names the setup, in a report that has several for this experiment.
	tag  string
	runs sample
	// solvers holds one run of each solver with its options.
	solvers sample
	// baseline holds the runs that others are compared with, and baselineName their solver.
	baseline     map[problemID]sample
	baselineName string
	// optima holds a run that the checker found optimal, for each instance that has one.
	optima map[problemID]*run
	// bounds holds the highest lower bound that any run proved, for each instance that has one.
	bounds map[problemID]float64
	// looks holds the colour and marker of each program.
	looks map[string]int
	// styles remembers the result of [experiment.stylesWithout].
	styles map[factorName]styles
}

// gather sorts records into experiments, and lists their setups from the oldest.
func gather(records []record.Record) ([]*experiment, []setup) {
	all := make(sample, len(records))
	for i := range records {
		all[i] = newRun(&records[i])
	}
	slices.SortFunc(all, func(a, b *run) int {
		if order := cmp.Or(a.Origin.Time.Compare(b.Origin.Time), cmp.Compare(a.Key, b.Key)); order != 0 {
			return order
		}
		return cmp.Compare(fmt.Sprint(a.setup()), fmt.Sprint(b.setup()))
	})
	setups := distinct(all, (*run).setup)
	looks := assignLooks(all)
	var experiments []*experiment
	for _, named := range split(all, func(r *run) string { return r.Experiment.Name }) {
		parts := split(named, (*run).setup)
		for _, runs := range parts {
			e := newExperiment(runs)
			e.looks = looks
			e.styles = map[factorName]styles{}
			if len(parts) > 1 {
				e.tag = setupTag(slices.Index(setups, e.setup))
			}
			experiments = append(experiments, e)
		}
	}
	for _, e := range experiments {
		e.superseded = slices.ContainsFunc(experiments, func(other *experiment) bool {
			return other.Name == e.Name && other.setup.Machine == e.setup.Machine && other.updated.After(e.updated)
		})
	}
	slices.SortStableFunc(experiments, func(a, b *experiment) int {
		return cmp.Or(cmp.Compare(a.Order, b.Order), cmp.Compare(a.Name, b.Name))
	})
	return experiments, setups
}

func setupTag(index int) string { return fmt.Sprintf("setup %d", index+1) }

// newExperiment takes runs from the oldest to the newest, whose definition of the experiment counts.
func newExperiment(runs sample) *experiment {
	newest := runs[len(runs)-1]
	e := &experiment{Experiment: newest.Experiment, setup: newest.setup(), updated: newest.Origin.Time, runs: runs}
	for _, r := range runs {
		if r.Stored.After(e.updated) {
			e.updated = r.Stored
		}
	}
	for _, same := range split(runs, (*run).problem) {
		// A run that never started may not know the size of an instance from files.
		if known := same.where(func(r *run) bool { return len(r.Instance.Sizes) > 0 }); len(known) > 0 {
			for _, r := range same {
				r.sizes = known[0].Instance.Sizes
			}
		}
	}
	describe(runs)
	slices.SortStableFunc(runs, func(a, b *run) int {
		return cmp.Or(compareInstances(a, b), compareSolvers(a, b), compareTrials(a, b))
	})
	e.solvers = firsts(runs.bySolver())
	e.findBaseline()
	e.findCertificates()
	e.findBest()
	return e
}

// findBest gives each run the one that its cost is measured from.
func (e *experiment) findBest() {
	for id, runs := range e.runs.byProblem() {
		best := e.optima[id]
		planned := runs.where(func(r *run) bool { return r.hasPlan() && !e.belowBound(r) })
		if best == nil && len(planned) > 0 {
			best = slices.MinFunc(planned, compareObjectives)
		}
		for _, r := range runs {
			r.best = best
		}
	}
}

func (e *experiment) findCertificates() {
	e.optima = map[problemID]*run{}
	e.bounds = map[problemID]float64{}
	for _, r := range e.runs {
		bound := r.lowerBound()
		if highest, known := e.bounds[r.id]; !math.IsNaN(bound) && (!known || bound > highest) {
			e.bounds[r.id] = bound
		}
		certified := r.Status == record.Optimal && r.Objective != nil && !r.isBelow(bound)
		if certified && (e.optima[r.id] == nil || e.isBaseline(r)) {
			e.optima[r.id] = r
		}
	}
}

// belowBound reports whether r's objective is less than any feasible plan can cost.
func (e *experiment) belowBound(r *run) bool {
	bound, known := e.bounds[r.id]
	return known && r.isBelow(bound)
}

func (e *experiment) findBaseline() {
	names := record.DefaultBaselines
	if e.Baseline != "" {
		names = []string{e.Baseline}
	}
	for _, name := range names {
		if runs := e.runsOf(name); len(runs) > 0 {
			first := runs.bySolver()[0]
			e.baselineName, e.baseline = first[0].solverName(), first.byProblem()
			return
		}
	}
}

func (e *experiment) named(name string) []record.Solver {
	solvers := make([]record.Solver, len(e.solvers))
	for i, r := range e.solvers {
		solvers[i] = r.Solver
	}
	return record.Named(name, solvers)
}

// runsOf returns the runs of the solver that a name means. Stored records may have a name that
// means several: it then stands for all with that label, or else for all that can be called so.
func (e *experiment) runsOf(name string) sample {
	if meant := e.named(name); len(meant) == 1 {
		return e.runs.where(func(r *run) bool { return r.Solver.SameAs(meant[0]) })
	}
	if labelled := e.runs.where(func(r *run) bool { return strings.EqualFold(r.Solver.Label, name) }); labelled != nil {
		return labelled
	}
	return e.runs.where(func(r *run) bool { return r.Solver.Is(name) })
}

func (e *experiment) isBaseline(r *run) bool { return r.solverName() == e.baselineName }

// contenders returns the runs of the solvers that are compared with the baseline: all others.
func (e *experiment) contenders() sample {
	return e.runs.where(func(r *run) bool { return !e.isBaseline(r) })
}

// reference returns the baseline's answer to the instance of r, the best of its seeds, or nil if it has none.
func (e *experiment) reference(r *run) *run {
	var best *run
	for _, answer := range e.baseline[r.id].where((*run).finished) {
		if best == nil || answer.objective() < best.objective() && !agree(answer, best) {
			best = answer
		}
	}
	return best
}

// solved reports whether r ended by itself at a certified optimum, whichever run certified it.
func (e *experiment) solved(r *run) bool {
	if e.belowBound(r) {
		return false
	}
	optimum := e.optima[r.id]
	return r.Status == record.Optimal || r.Status == record.Infeasible ||
		r.finished() && optimum != nil && agree(r, optimum)
}

// contradicts reports whether r and the certified optimum of its instance cannot both be right.
func (e *experiment) contradicts(r *run) bool {
	optimum := e.optima[r.id]
	return optimum != nil && r.hasPlan() && !agree(r, optimum) &&
		(r.Status == record.Optimal || r.objective() < optimum.objective())
}

// missing is the number of runs that the config asks for and that have no record.
func (e *experiment) missing() int { return max(e.Runs-len(e.runs), 0) }

func (e *experiment) title() string {
	return cmp.Or(e.Title, e.Name) + parenthesis(e.tag)
}
