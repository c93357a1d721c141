package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/gencolbench/internal/record"
	"example.org/gencolbench/internal/table"
)

// A verdict is what the records say of a claim. Of two verdicts on its parts, the greater counts.
type verdict int

const (
	holds verdict = iota
	undecided
	fails
)

func (v verdict) String() string { return [...]string{"holds", "not enough data", "fails"}[v] }

// A finding is a verdict, with what was expected and what was measured.
type finding struct {
	verdict            verdict
	expected, measured string
}

func claimsTable(experiments []*experiment, all sample) (table.Table, Verdicts) {
	t := table.Table{
		Name: "claims", Caption: "Each verdict is computed from the records. Brackets hold 95% confidence intervals.",
		Header: []string{"verdict", "claim", "measured", "experiment"},
	}
	var counts [fails + 1]int
	add := func(claim, where string, f finding) {
		counts[f.verdict]++
		t.Add(table.Text(f.verdict.String()), table.Text(claim), table.Text(f.measured), table.Text(where))
	}
	for _, e := range experiments {
		for _, x := range e.Expect {
			f := e.judge(x)
			if x.Claim == "" {
				x.Claim = joined(": ", joined(", ", x.Solver, wording("rule %s", x.Rule), x.Instance), f.expected)
			} else if x.Exponent != "" || x.Speedup {
				f.measured += "; expected " + bounds(x)
			}
			add(x.Claim, e.Name+parenthesis(e.tag), f)
		}
	}
	if bounded := all.where(func(r *run) bool { return r.clears() && r.PeakColumns > 0 && r.points() > 0 }); len(bounded) > 0 {
		add("With tail clearing, the working set stays within β·Σℓ columns.", "all", judgeWorkingSet(bounded))
	}
	return t, Verdicts{Hold: counts[holds], Fail: counts[fails], Undecided: counts[undecided]}
}

func judgeWorkingSet(runs sample) finding {
	const rounding = 1e-12 // of the product β·Σℓ
	fullest := 0.0
	within := runs.count(func(r *run) bool {
		fill := columnsPerPoint.of(r) / r.Solver.Options.Beta
		fullest = max(fullest, fill)
		return fill <= 1+rounding
	})
	return finding{
		verdict:  failsIf(within < len(runs)),
		measured: fmt.Sprintf("%s within it; the fullest at %.0f%%", outOf(within, len(runs), "run"), 100*fullest),
	}
}

func failsIf(broken bool) verdict {
	if broken {
		return fails
	}
	return holds
}

func outOf(n, total int, noun string) string { return whole(n) + " of " + counted(total, noun) }

// judge never lets a claim hold on part of the runs that it speaks of.
func (e *experiment) judge(x record.Expectation) finding {
	runs := e.runs.where(func(r *run) bool {
		return (x.Solver == "" || r.solverIs(x.Solver)) && (x.Rule == "" || isAny(x.Rule, r.Solver.Options.Rule)) &&
			(x.Instance == "" || isAny(x.Instance, r.Instance.Label, r.Instance.Spec.Family, r.Instance.Spec.Kind))
	})
	if x.Agrees || x.Speedup {
		runs = runs.where(func(r *run) bool { return !e.isBaseline(r) })
	}
	var f finding
	switch {
	case x.Status != "":
		f = judgeEach(runs, "status "+string(x.Status), func(r *run) verdict { return failsIf(r.Status != x.Status) })
	case x.Objective != nil:
		f = judgeObjective(runs, *x.Objective)
	case x.Agrees:
		f = e.judgeAgreement(runs)
	case x.Exponent != "":
		f = judgeExponent(runs, x)
	case x.Speedup:
		f = e.judgeSpeedup(runs, x)
	default:
		f = finding{verdict: undecided, measured: "this version knows no such expectation"}
	}
	switch {
	case len(runs) == 0:
		f.verdict, f.measured = undecided, "no run matches"
	case !slices.ContainsFunc(runs, (*run).tried) && x.Status != record.Skipped:
		f.verdict, f.measured = undecided, runs.tally()
	case e.missing() > 0:
		// A fit or a mean can still move either way; a run that broke a claim stays.
		if f.verdict == holds || x.Exponent != "" || x.Speedup {
			f.verdict = undecided
		}
		f.measured += "; " + counted(e.missing(), "run") + " missing"
	}
	return f
}

// judgeEach asks the same of every run. One that was skipped leaves the claim open.
func judgeEach(runs sample, expected string, test func(*run) verdict) finding {
	f := finding{expected: expected}
	others := runs.where(func(r *run) bool {
		v := test(r)
		if v == fails && !r.tried() {
			v = undecided
		}
		f.verdict = max(f.verdict, v)
		return v != holds
	})
	f.measured = expected + " in " + outOf(len(runs)-len(others), len(runs), "run") + parenthesis(wording("the others: %s", others.tally()))
	return f
}

func judgeObjective(runs sample, want float64) finding {
	reaches := func(r *run) bool { return r.finished() && near(r.objective(), want, r.slack()) }
	f := judgeEach(runs, "objective "+table.Long(want), func(r *run) verdict { return failsIf(!reaches(r)) })
	if off := runs.where(func(r *run) bool { return r.hasPlan() && !reaches(r) }); len(off) > 0 {
		f.measured += "; one gives " + table.Long(off[0].objective())
	}
	return f
}

func (e *experiment) judgeAgreement(runs sample) finding {
	unanswered := 0
	f := judgeEach(runs, "the objective of "+cmp.Or(e.baselineName, e.Baseline, "the baseline"), func(r *run) verdict {
		reference := e.reference(r)
		if reference == nil && r.finished() {
			unanswered++
			return undecided
		}
		return failsIf(!r.finished() || !agree(r, reference))
	})
	if largest := e.largestDifference(runs); !math.IsNaN(largest) {
		f.measured += "; largest relative difference " + table.Short(largest)
	}
	f.measured += nonzero(unanswered, "; the baseline has no answer for "+counted(unanswered, "run"))
	return f
}

// bounds words the range of an expectation.
func bounds(x record.Expectation) string {
	switch {
	case x.Min != nil && x.Max != nil:
		return table.Long(*x.Min) + " to " + table.Long(*x.Max)
	case x.Min != nil:
		return "at least " + table.Long(*x.Min)
	case x.Max != nil:
		return "at most " + table.Long(*x.Max)
	}
	return "any"
}

func judgeRange(value float64, x record.Expectation) verdict {
	if math.IsNaN(value) {
		return undecided
	}
	return failsIf(x.Min != nil && value < *x.Min || x.Max != nil && value > *x.Max)
}

// judgeExponent asks it of each solver on each group of instances.
func judgeExponent(runs sample, x record.Expectation) finding {
	a := sizeAxis
	if isAny(x.Against, string(byMarginals)) {
		a = marginalsAxis
	}
	f := finding{expected: fmt.Sprintf("the exponent of %s against %s is %s", x.Exponent, a.symbol, bounds(x))}
	measures := []measure{columns, memory, seconds}
	place := slices.IndexFunc(measures, func(m measure) bool { return isAny(x.Exponent, m.name) })
	if place < 0 {
		return finding{undecided, f.expected, "this version knows no such measure"}
	}
	groups, several := a.lines(runs), len(runs.bySolver(a.factor)) > 1
	var parts []string
	for _, l := range slices.Concat(groups...) {
		fitted := l.fit(measures[place])
		f.verdict = max(f.verdict, judgeRange(fitted.Value, x))
		named := several || l.first().Solver.StandsInFor != ""
		parts = append(parts, joined(" ", fitted.cell().Text, wording("for %s", nonzero(named, l.solver())), nonzero(len(groups)-1, "on "+l.instance()))+
			parenthesis(wording(a.symbol+" from %s", fitted.span()), wording("left out: %s", slices.Concat(l.samples...).unfinished().tally())))
	}
	f.measured = "exponent " + strings.Join(parts, ", ")
	return f
}

// judgeSpeedup asks it of each solver, over all its instances.
func (e *experiment) judgeSpeedup(runs sample, x record.Expectation) finding {
	baseline := cmp.Or(e.baselineName, e.Baseline, "the baseline")
	f := finding{expected: fmt.Sprintf("the speed-up over %s is %s", baseline, bounds(x))}
	standsIn := slices.ContainsFunc(e.solvers, func(r *run) bool { return e.isBaseline(r) && r.Solver.StandsInFor != "" })
	solvers := runs.bySolver()
	var parts []string
	for _, own := range solvers {
		p := pair(own, e.baseline)
		v := judgeRange(p.speedup().Value, x)
		switch {
		case slices.ContainsFunc(p.ownFault, (*run).tried):
			v = fails
		case len(p.ownFault)+len(p.otherFault) > 0 || standsIn || own[0].Solver.StandsInFor != "":
			v = undecided
		}
		f.verdict = max(f.verdict, v)
		parts = append(parts, joined(" ", p.cell(p.speedup()).Text, nonzero(len(solvers)-1, "for "+own[0].solverName()), "on "+counted(len(p.own), "instance")))
	}
	f.measured = "speed-up over " + baseline + ": " + strings.Join(parts, ", ")
	return f
}
