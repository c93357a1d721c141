package report

import (
	"example.org/gencolbench/internal/render/figure"
	"example.org/gencolbench/internal/render/stats"
	"example.org/gencolbench/internal/render/table"
)

func suitsRatios(e *experiment) bool { return e.baseline != nil && len(e.contenders()) > 0 }

func showRatios(p *page) {
	if !suitsRatios(p.experiment) {
		p.warn("Ratios need a baseline and another solver.")
		return
	}
	t := table.Table{
		Caption: "Speed-up over " + p.baselineName + ", paired by instance.",
		Header:  []string{"instance", "ℓ", "solver", "pairs", seconds.label, p.baselineName + " (s)", "speed-up"},
		Notes:   []string{ratioNote},
	}
	contenders := p.contenders().where(func(r *run) bool { return len(p.baseline[r.id]) > 0 })
	if n := len(p.contenders()) - len(contenders); n > 0 {
		t.Note("Not shown: " + counted(n, "run") + " on instances that " + p.baselineName + " was not given.")
	}
	for _, runs := range contenders.byCell() {
		r, paired := runs[0], pair(runs, p.baseline)
		own, baseline := paired.times()
		t.Add(table.Text(r.instanceName(bySize)), sizeAxis.cell(r), table.Text(r.solverName()),
			table.Count(len(paired.own)), table.Number(own, table.Short), table.Number(baseline, table.Short),
			paired.cell(paired.speedup()))
		if paired.leftOut() == "" {
			p.addEstimate(paired.speedup(), table.Short, "speedup", r.instanceName(), r.solverName())
		}
	}
	p.addTable(t, "ratios")

	if len(t.Rows) > 1 {
		p.drawRatios(contenders)
	}
}

func (p *page) drawRatios(contenders sample) {
	f := figure.Figure{
		X:      figure.Axis{Label: "speed-up over " + p.baselineName, Log: true},
		Hollow: "some instances left out",
	}
	f = p.dotFigure(f, contenders, func(runs sample) (stats.Estimate, bool) {
		paired := pair(runs, p.baseline)
		return paired.speedup(), paired.leftOut() == ""
	})
	for i := range f.Panels {
		f.Panels[i].Series = append(f.Panels[i].Series, verticalLine(p.baselineName, 1))
	}
	p.addFigure(f, "The time of "+p.baselineName+" over that of each solver: geometric means over instances.", "ratios")
}
