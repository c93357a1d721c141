package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/stats"
	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/internal/run/record"
)

// bounds words the range of an expectation.
func bounds(x record.Expectation) string {
	number, unit := table.Long, ""
	if m, scale, known := measureNamed(x.Each + x.Median); known { // in the unit in which its values are shown
		number = func(value float64) string { return table.Long(value / scale) }
		unit = wording(" %s", m.unit)
	}
	switch {
	case x.Min != nil && x.Max != nil:
		return number(*x.Min) + " to " + number(*x.Max) + unit
	case x.Min != nil:
		return "at least " + number(*x.Min) + unit
	case x.Max != nil:
		return "at most " + number(*x.Max) + unit
	}
	return "any"
}

func judgeRange(value float64, x record.Expectation) verdict {
	if math.IsNaN(value) {
		return undecided
	}
	return failsIf(x.Min != nil && value < *x.Min || x.Max != nil && value > *x.Max)
}

// judgeEstimate tests the value. A finding also needs its interval, if it has one, on one side of each bound.
func judgeEstimate(e stats.Estimate, x record.Expectation) verdict {
	inside := func(bound *float64) bool { return bound != nil && e.Low < *bound && *bound < e.High }
	if x.Finding && (inside(x.Min) || inside(x.Max)) {
		return undecided
	}
	return judgeRange(e.Value, x)
}

// measureNamed returns a measure, and the factor from its unit to that of an expectation.
func measureNamed(name string) (m measure, scale float64, known bool) {
	switch strings.ToLower(name) {
	case "bytes":
		return memory, megabyte, true
	case "process_bytes":
		return processMemory, megabyte, true
	}
	for _, m := range []measure{
		columns, seconds, accepted, evaluations, proposals, proposalsPerSolve,
		finalExcess, supportShare, plateauShare, rate, rateFit, rateRatio,
	} {
		if strings.EqualFold(m.name, name) {
			return m, 1, true
		}
	}
	return measure{}, 0, false
}

const unknownMeasure = "this version knows no such measure"

func judgeExponent(runs sample, x record.Expectation) judgement {
	return judgeLines(runs, x, "exponent", x.Exponent, func(l line, m measure) (stats.Estimate, string) {
		fitted := l.fit(m)
		return fitted.Estimate, fitted.cell().Text +
			parenthesis(wording(l.axis.symbol+" from %s", fitted.span()),
				wording("left out: %s", slices.Concat(l.samples...).unfinished().tally()))
	})
}

func judgeGrowth(runs sample, x record.Expectation) judgement {
	return judgeLines(runs, x, "growth", x.Growth, func(l line, m measure) (stats.Estimate, string) {
		first, last := l.samples[0], l.samples[len(l.samples)-1]
		from, to := m.median(first).Value, m.median(last).Value
		unfinished := wording("not finished: %s", slices.Concat(l.samples...).unfinished().tally())
		if len(l.samples) < 2 || !(from > 0 && to > 0) {
			return stats.Unknown(0), "unknown" + parenthesis(unfinished)
		}
		ends := fmt.Sprintf("from %s at %s = %s to %s at %s",
			m.withUnit(from), l.axis.symbol, l.axis.cell(first[0]).Text, m.withUnit(to), l.axis.cell(last[0]).Text)
		return stats.Bare(to / from), table.Short(to/from) + "×" + parenthesis(ends, unfinished)
	})
}

// judgeLines asks for a statistic of each solver on each group of instances to be in range.
func judgeLines(
	runs sample, x record.Expectation, statistic, name string, of func(line, measure) (stats.Estimate, string),
) judgement {
	a := sizeAxis
	for _, other := range []axis{marginalsAxis, betaAxis} {
		if strings.EqualFold(x.Against, string(other.factor)) {
			a = other
		}
	}
	f := judgement{expected: fmt.Sprintf("the %s of %s against %s is %s", statistic, name, a.symbol, bounds(x))}
	m, _, known := measureNamed(name)
	if !known {
		return judgement{undecided, f.expected, unknownMeasure}
	}
	groups := a.lines(runs)
	several := len(runs.bySolver(a.factor)) > 1
	var parts []string
	for _, l := range slices.Concat(groups...) {
		value, text := of(l, m)
		f.verdict = max(f.verdict, judgeEstimate(value, x))
		named := several || l.first().Solver.StandsInFor != ""
		parts = append(parts, joined(" ", text, wording("for %s", nonzero(named, l.solver())),
			nonzero(len(groups)-1, "on "+l.instance())))
	}
	f.measured = statistic + " " + strings.Join(parts, ", ")
	return f
}

func judgeEachValue(runs sample, x record.Expectation) judgement {
	expected := x.Each + " " + bounds(x)
	m, scale, known := measureNamed(x.Each)
	if !known {
		return judgement{undecided, expected, unknownMeasure}
	}
	f := judgeEach(runs, "within range", func(r *run) verdict {
		return max(failsIf(!r.completed()), judgeRange(scale*m.of(r), x))
	})
	if values := each(m.of)(runs.where((*run).completed)); len(values) > 0 {
		least, most := slices.Min(values), slices.Max(values)
		if m.format(least) == m.format(most) {
			f.measured += ", at " + m.withUnit(most)
		} else {
			f.measured += fmt.Sprintf(", from %s to %s", m.format(least), m.withUnit(most))
		}
	}
	f.expected = expected
	return f
}

// judgeMedian asks for the median of each solver on each group of instances to be in range.
func judgeMedian(runs sample, x record.Expectation) judgement {
	f := judgement{expected: "the median of " + x.Median + " is " + bounds(x)}
	m, scale, known := measureNamed(x.Median)
	if !known {
		return judgement{undecided, f.expected, unknownMeasure}
	}
	f.measured = "median " + m.label + ": " + f.ofCells(runs, func(cell sample) (verdict, string) {
		median := m.median(cell)
		text := table.Estimate(median, m.format).Remark(cell.unfinished().tally()).Text
		if !cell.all((*run).finished) {
			return undecided, text
		}
		if x.Finding && median.Samples < stats.MinMedianSamples {
			return undecided, text + parenthesis("only "+counted(median.Samples, "sample"))
		}
		return judgeEstimate(median.Times(scale), x), text
	})
	return f
}

// ofCells judges each solver on each group of instances, and lists what was measured.
func (f *judgement) ofCells(runs sample, judge func(sample) (verdict, string)) string {
	severalSolvers, severalGroups := len(runs.bySolver()) > 1, len(runs.byInstance()) > 1
	var parts []string
	for _, cell := range runs.byCell() {
		v, text := judge(cell)
		f.verdict = max(f.verdict, v)
		parts = append(parts, joined(" ", text, nonzero(severalSolvers, "for "+cell[0].solverName()),
			nonzero(severalGroups, "on "+cell[0].instanceName())))
	}
	return listed(parts)
}

// judgeSpeedup asks for each solver's speed-up, over all its instances, to be in range.
func (e *experiment) judgeSpeedup(runs sample, x record.Expectation) judgement {
	baseline := cmp.Or(e.baselineName, e.Baseline, "the baseline")
	f := judgement{expected: fmt.Sprintf("the speed-up over %s is %s", baseline, bounds(x))}
	standsIn := slices.ContainsFunc(e.solvers, func(r *run) bool {
		return e.isBaseline(r) && r.Solver.StandsInFor != ""
	})
	solvers := runs.bySolver()
	var parts []string
	for _, own := range solvers {
		p := pair(own, e.baseline)
		v := judgeEstimate(p.speedup(), x)
		switch {
		case slices.ContainsFunc(p.ownExcluded, (*run).tried):
			v = fails
		case len(p.ownExcluded)+len(p.otherExcluded) > 0 || standsIn || own[0].Solver.StandsInFor != "":
			v = undecided
		}
		f.verdict = max(f.verdict, v)
		parts = append(parts, joined(" ", p.cell(p.speedup()).Text,
			nonzero(len(solvers)-1, "for "+own[0].solverName()), "on "+counted(len(p.own), "instance")))
	}
	f.measured = "speed-up over " + baseline + ": " + strings.Join(parts, ", ")
	return f
}
