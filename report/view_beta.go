package report

func suitsBeta(e *experiment) bool { return betaAxis.variesIn(e.runs) }

func showBeta(p *page) {
	runs := p.runs.where((*run).isGenCol)
	if !betaAxis.variesIn(runs) {
		p.warn("The view of β needs GenCol with several values of β.")
		return
	}
	for _, plot := range []struct {
		measure measure
		subject string
	}{{seconds, "Solve time"}, {accepted, "Accepted children"}} {
		f := p.sweepFigure(runs, betaAxis, plot.measure, func(s sample) bool { return s.all(p.solved) })
		f.Hollow = "not all optimal"
		for i := range f.Panels {
			f.Panels[i].Series = append(f.Panels[i].Series, verticalLine("β = 2", 2))
		}
		p.addFigure(f, plot.subject+" against β: medians. Convergence is proven for β ≥ 2.", "beta", plot.measure.name)
	}
	t := sweepTable(runs, betaAxis, seconds, columnsPerPoint, accepted, solves, clearings)
	t.Caption = "Time and work against β."
	p.addTable(t, "beta")
}
