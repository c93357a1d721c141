package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/internal/run/record"
)

// A verdict is what the records say of an expectation. Of two verdicts on its parts, the greater counts.
type verdict int

const (
	holds verdict = iota
	undecided
	fails
)

// A judgement is a verdict, with what was expected and what was measured.
type judgement struct {
	verdict            verdict
	expected, measured string
}

func judgeWorkingSet(runs sample) judgement {
	const rounding = 1e-12 // of the product β·Σℓ
	fullest := 0.0
	within := runs.count(func(r *run) bool {
		fill := columnsPerPoint.of(r) / r.Solver.Options.Beta
		fullest = max(fullest, fill)
		return fill <= 1+rounding
	})
	return judgement{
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

// covered returns the runs that an expectation is about. A solver named with its
// settings is the one that a report calls so, and not one with another label.
func (e *experiment) covered(x record.Expectation) sample {
	runs := e.runs.where(func(r *run) bool { return x.Covers(r.Record) })
	isLabel := func(r *run) bool { return strings.EqualFold(r.Solver.Label, x.Solver) }
	if !strings.Contains(x.Solver, ",") || slices.ContainsFunc(runs, isLabel) {
		return runs
	}
	meant := e.named(x.Solver)
	return runs.where(func(r *run) bool { return slices.ContainsFunc(meant, r.Solver.SameAs) })
}

// judge gives the verdict on a claim. It never holds while some of its runs are missing.
func (e *experiment) judge(x record.Expectation) judgement {
	runs := e.covered(x)
	if x.Agrees || x.Speedup {
		runs = runs.where(func(r *run) bool { return !e.isBaseline(r) })
	}
	f := e.judgeRuns(runs, x)
	if x.Finding && f.verdict == fails {
		// That this machine ran out of time or memory is no evidence against anything.
		inTime := runs.where(func(r *run) bool { return r.Limit != record.TimeLimit && r.Limit != record.MemoryLimit })
		if len(inTime) < len(runs) && (len(inTime) == 0 || e.judgeRuns(inTime, x).verdict != fails) {
			f.verdict = undecided
		}
	}
	switch {
	case len(runs) == 0:
		f.verdict, f.measured = undecided, "no run matches"
	case !slices.ContainsFunc(runs, (*run).tried) && x.Status != record.Skipped:
		f.verdict, f.measured = undecided, runs.tally()
	case e.missing() > 0:
		// A fit or a mean can still move either way; a run that broke a claim stays.
		if f.verdict == holds || x.HasRange() && x.Each == "" || x.Decreasing != "" {
			f.verdict = undecided
		}
		f.measured += "; " + counted(e.missing(), "run") + " missing"
	}
	return f
}

func (e *experiment) judgeRuns(runs sample, x record.Expectation) judgement {
	switch {
	case x.Status != "":
		hasStatus := func(r *run) verdict { return failsIf(r.Status != x.Status) }
		return judgeEach(runs, "status "+string(x.Status), hasStatus)
	case x.Objective != nil:
		return judgeObjective(runs, *x.Objective)
	case x.Agrees:
		return e.judgeAgreement(runs)
	case x.Exponent != "":
		return judgeExponent(runs, x)
	case x.Growth != "":
		return judgeGrowth(runs, x)
	case x.Each != "":
		return judgeEachValue(runs, x)
	case x.Median != "":
		return judgeMedian(runs, x)
	case x.Decreasing != "":
		return judgePlateaus(runs)
	case x.Speedup:
		return e.judgeSpeedup(runs, x)
	}
	return judgement{verdict: undecided, measured: "this version knows no such expectation"}
}

// judgeEach asks the same of every run. One that was skipped leaves the claim open.
func judgeEach(runs sample, expected string, test func(*run) verdict) judgement {
	f := judgement{expected: expected}
	others := runs.where(func(r *run) bool {
		v := test(r)
		if v == fails && !r.tried() {
			v = undecided
		}
		f.verdict = max(f.verdict, v)
		return v != holds
	})
	f.measured = expected + " in " + outOf(len(runs)-len(others), len(runs), "run") +
		parenthesis(wording("the others: %s", others.tally()))
	return f
}

func judgeObjective(runs sample, want float64) judgement {
	reaches := func(r *run) bool { return r.finished() && near(r.objective(), want, r.slack()) }
	f := judgeEach(runs, "objective "+table.Long(want), func(r *run) verdict { return failsIf(!reaches(r)) })
	if off := runs.where(func(r *run) bool { return r.hasPlan() && !reaches(r) }); len(off) > 0 {
		f.measured += "; one gives " + table.Long(off[0].objective())
	}
	return f
}

func (e *experiment) judgeAgreement(runs sample) judgement {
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
