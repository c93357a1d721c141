package report

import (
	"math"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/figure"
	"example.org/gencolbench/internal/render/stats"
	"example.org/gencolbench/internal/render/table"
)

func suitsStall(e *experiment) bool {
	return slices.ContainsFunc(e.runs.where((*run).isGenCol).byCell(), func(runs sample) bool {
		s := e.stalls(runs)
		return s.stalled > 0 && s.judged >= stats.MinMeanSamples
	})
}

// stalls is how the trials of one rule on one group of instances ended. A trial stalls
// if it ends by itself above the optimum.
type stalls struct {
	// judged counts the trials that finished on an instance with a certified optimum.
	judged, stalled int
	// uncertified counts those that finished on another. A rule that stalls often leaves its
	// instance without a certificate, so the judged trials alone would flatter it.
	uncertified int
	// instances holds those of the judged trials.
	instances map[problemID]bool
	// excesses holds, in per cent, how far above it each stalled trial stopped, unless it is 0.
	excesses []float64
	// leftOut tells of the trials that cannot be judged.
	leftOut string
}

func (e *experiment) stalls(runs sample) stalls {
	s := stalls{instances: map[problemID]bool{}}
	var unfinished sample
	belowBound := 0
	for _, repeats := range runs.byTrial() {
		r := repeats[0] // repeats share their seed, and so their end
		optimum := e.optima[r.id]
		switch {
		case !r.finished():
			unfinished = append(unfinished, r)
		case e.belowBound(r):
			belowBound++
		case optimum == nil || !r.hasPlan():
			s.uncertified++
		default:
			s.judged++
			s.instances[r.id] = true
			if agree(r, optimum) {
				continue
			}
			s.stalled++
			if !optimum.isZero() {
				s.excesses = append(s.excesses, 100*excess(r.objective(), optimum))
			}
		}
	}
	s.leftOut = joined(", ", unfinished.tally(),
		nonzero(s.uncertified, whole(s.uncertified)+" with no certified optimum"),
		nonzero(belowBound, whole(belowBound)+" below the proven bound"))
	return s
}

// share is the part of the trials that stalled, in per cent.
func (s stalls) share() stats.Estimate {
	if s.judged < stats.MinMeanSamples || s.uncertified > 0 {
		return stats.Unknown(s.judged)
	}
	return percentage(s.stalled, s.judged, len(s.instances))
}

func showStall(p *page) {
	runs := p.runs.where((*run).isGenCol)
	if len(runs) == 0 {
		p.warn("The view of stalls needs runs of GenCol.")
		return
	}
	t := table.Table{
		Caption: "How often a search rule stops above the certified optimum, by how much, and at what cost.",
		Header: []string{
			"instance", "solver", "trials", "stalled", "share (%)",
			"median excess (%)", "largest (%)", evaluations.label,
		},
		Notes: []string{"Shares have Wilson's 95% confidence interval, and need three trials. " +
			"Excesses are those of the stalled trials, relative to the optimum; an optimum of 0 gives none. " +
			"Cost evaluations are medians. This is evidence on these instances, and no proof that a rule is safe."},
	}
	rows := figure.Axis{Label: "solver", Categories: solverNames(runs)}
	shares := figure.Figure{
		X: figure.Axis{Label: "trials that stall (%)", Zero: true, Ticks: []float64{0, 25, 50, 75, 100}},
		Y: rows,
	}
	costs := figure.Figure{
		X: figure.Axis{Label: evaluations.label, Log: true}, Y: rows, Hollow: "stalls in some trials",
	}
	for _, group := range runs.byInstance() {
		sharePanel := figure.Panel{Title: group[0].instanceName()}
		costPanel := figure.Panel{Title: group[0].instanceName()}
		for _, own := range group.bySolver() {
			r, s := own[0], p.stalls(own)
			largest := math.NaN()
			if len(s.excesses) > 0 {
				largest = slices.Max(s.excesses)
			}
			t.Add(table.Text(r.instanceName()), table.Text(r.solverName()),
				table.Count(s.judged).Remark(wording("and %s", s.leftOut)),
				table.Count(s.stalled), table.Estimate(s.share(), table.Whole),
				table.Number(stats.Median(s.excesses).Value, table.Short),
				table.Number(largest, table.Short), evaluations.plainCell(own))
			if s.uncertified > 0 {
				t.Note("There is no share where an instance lacks a certified optimum, since its trials " +
					"may be just those that stalled. Add a solver that certifies it.")
				costs.Hollow = "stalls, or is not certified"
			} else if s.judged > 0 {
				p.addNumber(whole(s.stalled)+" of "+whole(s.judged), "stalled", r.instanceName(), r.solverName())
			}

			row := slices.Index(rows.Categories, r.solverName())
			cost := pointInRow(row, evaluations.median(own))
			cost.Hollow = s.stalled+s.uncertified > 0
			sharePanel.Series = append(sharePanel.Series, p.dots(r, pointInRow(row, s.share())))
			costPanel.Series = append(costPanel.Series, p.dots(r, cost))
		}
		shares.Panels = append(shares.Panels, sharePanel)
		costs.Panels = append(costs.Panels, costPanel)
	}
	subject := ""
	if labels := distinct(runs, (*run).solverLabel); len(labels) == 1 { // the rows then need only the rule
		subject = " Solver: " + labels[0] + "."
		for i, name := range rows.Categories {
			rows.Categories[i] = strings.TrimPrefix(name, labels[0]+", ")
		}
	}
	p.addFigure(shares, "The share of trials that stop above the certified optimum."+subject, "stall", "share")
	p.addFigure(costs, "The cost of the search until it stops: medians."+subject, "stall", "cost")
	p.addTable(t, "stall")
}
