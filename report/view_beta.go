package report

import (
	"math"
	"slices"

	"example.org/gencolbench/internal/figure"
)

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
		f.Prune()
		for i := range f.Panels {
			markProvenBeta(&f.Panels[i])
		}
		p.addFigure(f, plot.subject+" against β: medians. Convergence is proven for β ≥ 2."+unplotted(runs), "beta", plot.measure.name)
	}
	t := sweepTable(runs, betaAxis, seconds, columnsPerPoint, accepted, solves, clearings)
	t.Caption = "Time and work against β."
	p.addTable(t, "beta")
}

// markProvenBeta draws the line β = 2 through a panel that has data below it.
func markProvenBeta(panel *figure.Panel) {
	const provenBeta = 2
	low, high, below := math.Inf(1), 0.0, false
	for _, series := range panel.Series {
		for _, point := range series.Points {
			low, high, below = min(low, point.Y), max(high, point.Y), below || point.X < provenBeta
		}
	}
	if below {
		panel.Series = slices.Insert(panel.Series, 0, figure.Series{
			Label: "β = 2", Kind: figure.Reference, Points: []figure.Point{{X: provenBeta, Y: low}, {X: provenBeta, Y: high}},
		})
	}
}
