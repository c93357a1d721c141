package report

import (
	"fmt"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/figure"
	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/internal/run/record"
)

// An ablation is a variant of GenCol beside the whole solver, which has all its features.
type ablation struct{ variant, whole sample }

// ablations sets each variant of a solver beside the one that has every feature, and the same
// rule, β and own parameters.
func (e *experiment) ablations() []ablation {
	type kind struct {
		name, rule, params string
		beta               float64
	}
	kindOf := func(r *run) kind {
		options := r.Solver.Options
		return kind{r.Solver.Name, options.Rule, fmt.Sprint(options.Params), options.Beta}
	}
	usesAllThreads := func(s sample) bool { return s[0].Solver.Options.Threads == 0 }
	var list []ablation
	for _, group := range e.runs.where((*run).isGenCol).byInstance() {
		for _, runs := range split(group, kindOf) {
			variants := runs.bySolver()
			whole := slices.IndexFunc(variants, func(s sample) bool { return e.isBaseline(s[0]) })
			if whole < 0 {
				whole = max(slices.IndexFunc(variants, usesAllThreads), 0)
			}
			for i, variant := range variants {
				if i != whole && len(variants[whole][0].Solver.Options.Without) == 0 {
					list = append(list, ablation{variant, variants[whole]})
				}
			}
		}
	}
	return list
}

// name leaves out the whole solver's name, where the variant's starts with it.
func (a ablation) name() string {
	return strings.TrimPrefix(a.variant[0].solverName(), a.whole[0].solverName()+", ")
}

func suitsAblation(e *experiment) bool {
	return slices.ContainsFunc(e.ablations(), func(a ablation) bool {
		return a.variant[0].clears() && len(a.variant[0].Solver.Options.Without) > 0
	})
}

func showAblation(p *page) {
	ablations := p.ablations()
	if len(ablations) == 0 {
		p.warn("An ablation needs GenCol with all its features, and variants of it on the same instances.")
		return
	}
	t := table.Table{
		Caption: "What each variant costs, as a multiple of the whole solver.",
		Header: []string{
			"instance", "variant", "pairs", "whole (s)", "variant (s)", "time ratio", "pivot ratio", "evaluation ratio",
		},
		Notes: []string{ratioNote},
	}
	for _, a := range ablations {
		r, paired := a.variant[0], pair(a.variant, a.whole.byProblem())
		slowdown := paired.ratio(seconds)
		variantTime, wholeTime := paired.times()
		t.Add(table.Text(r.instanceName()), table.Text(a.name()), table.Count(len(paired.own)),
			table.Number(wholeTime, table.Short), table.Number(variantTime, table.Short), paired.cell(slowdown),
			table.Number(paired.ratio(pivots).Value, table.Short),
			table.Number(paired.ratio(evaluations).Value, table.Short))
		if paired.leftOut() == "" {
			p.addEstimate(slowdown, table.Short, "slowdown", r.instanceName(), a.name())
		}
	}
	p.drawSlowdowns(ablations)
	p.addTable(t, "ablation")
	p.tabulateEndings(ablations)
}

// drawSlowdowns gives each instance a panel, and each variant a row in all of them. If that would leave
// half the rows empty, there is one panel, whose rows name their instances.
func (p *page) drawSlowdowns(ablations []ablation) {
	variants, instances, labels := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, a := range ablations {
		variants[a.name()] = true
		instances[a.variant[0].instanceName()] = true
		labels[a.variant[0].Instance.Label] = true
	}
	onePanel := 2*len(ablations) <= len(variants)*len(instances)
	f := figure.Figure{
		X:      figure.Axis{Label: "time over that of the whole solver", Log: true},
		Y:      figure.Axis{Label: "variant"},
		Hollow: "some instances left out",
	}
	for _, a := range ablations {
		r, paired := a.variant[0], pair(a.variant, a.whole.byProblem())
		title, row := r.instanceName(), a.name()
		if onePanel {
			if len(labels) == len(instances) { // the labels alone tell them apart
				title = r.Instance.Label
			}
			title, row = "", title+": "+row
		}
		if !slices.Contains(f.Y.Categories, row) {
			f.Y.Categories = append(f.Y.Categories, row)
		}
		if n := len(f.Panels); n == 0 || f.Panels[n-1].Title != title {
			whole := verticalLine("whole solver", 1)
			f.Panels = append(f.Panels, figure.Panel{Title: title, Series: []figure.Series{whole}})
		}
		point := pointInRow(slices.Index(f.Y.Categories, row), paired.ratio(seconds))
		point.Hollow = paired.leftOut() != ""
		panel := &f.Panels[len(f.Panels)-1]
		panel.Series = append(panel.Series, p.dots(r, point))
	}
	p.addFigure(f, "The slowdown of each variant: geometric means over instances.", "ablation")
}

// tabulateEndings shows what a ratio of times cannot: where a variant loses the optimum or its proof.
func (p *page) tabulateEndings(ablations []ablation) {
	t := table.Table{
		Caption: "Where a variant or the whole solver does not end at a proven optimum.",
		Header: []string{
			"instance", "variant", "outcomes", "cost difference", "proven gap", "whole solver's gap", "stopped at (s)",
		},
		Notes: []string{costNote + " Gaps are to a run's own lower bound. They and the times at a limit are medians. " +
			intervalNote},
	}
	medianGap := func(s sample) table.Cell { return table.Number(medianOf(s, provenGaps).Value, table.Short) }
	for _, a := range ablations {
		if a.variant.remark() == "" && a.whole.remark() == "" {
			continue
		}
		stopped := table.Text("")
		if atLimit := a.variant.where(func(r *run) bool { return r.Status == record.Limit }); len(atLimit) > 0 {
			stopped = table.Number(medianOf(atLimit, each(seconds.of)).Value, table.Short)
		}
		planned := pairWhere(a.variant, a.whole.byProblem(), (*run).hasFeasiblePlan)
		t.Add(table.Text(a.variant[0].instanceName()), table.Text(a.name()), table.Text(a.variant.tally()),
			table.Estimate(planned.costDifference(), table.Short).Remark(planned.lacking("without a plan")),
			medianGap(a.variant), medianGap(a.whole), stopped)
	}
	p.addTable(t, "ablation", "endings")
}
