package report

import (
	"fmt"
	"math"
	"slices"

	"example.org/gencolbench/internal/render/escape"
	"example.org/gencolbench/internal/render/figure"
	"example.org/gencolbench/internal/render/stats"
	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/ot"
)

// A gap is the relative excess 10ᵖ over the best value, by its power p.
type gap int

var gaps = []gap{-3, -6, -9}

func (g gap) String() string { return "10" + escape.Superscript(int(g)) }

func (g gap) key() string { return fmt.Sprintf("1e%d", int(g)) }

// endsWithin reports whether r's last cost, the only one that the checker has seen, is within the gap.
func (r *run) endsWithin(g gap) bool { return r.finalExcess() <= math.Pow10(int(g)) }

// crossing returns the first known state of r within the gap: a traced one, or else its end.
// The numbers of a run that never gets there are +Inf, and the work of other solvers than GenCol is NaN.
func (r *run) crossing(g gap) (time, work float64) {
	within := func(t ot.TracePoint) bool { return r.excessOf(t.Cost) <= math.Pow10(int(g)) }
	if !r.endsWithin(g) {
		return math.Inf(1), math.Inf(1)
	}
	if first := slices.IndexFunc(r.Trace, within); first >= 0 {
		return r.Trace[first].Seconds, float64(r.Trace[first].Accepted)
	}
	return r.Seconds, accepted.of(r)
}

func (g gap) times() func(sample) []float64 {
	return each(func(r *run) float64 {
		time, _ := r.crossing(g)
		return time
	})
}

func (g gap) work() func(sample) []float64 {
	return each(func(r *run) float64 {
		_, work := r.crossing(g)
		return work
	})
}

// hasCoarseCrossings reports whether the first solve within some gap may be missing from r's trace.
// A trace keeps those that are measured from its own last cost.
func (r *run) hasCoarseCrossings() bool {
	complete := int64(len(r.Trace)) == r.Solves
	kept := r.TraceCrossings && r.atBest() && !r.best.isZero()
	return r.isGenCol() && r.endsWithin(gaps[0]) && !complete && !kept
}

func showGaps(p *page) {
	runs := p.runs.where(func(r *run) bool { return r.best != nil })
	if len(runs) == 0 {
		p.warn("The view of gaps needs a run with a plan.")
		return
	}
	p.tabulateGaps(runs, "time", "Seconds", table.Short, gap.times)
	p.tabulateGaps(runs.where((*run).isGenCol), "work", "Accepted children", table.Whole, gap.work)
	p.drawGapProfiles()
}

func (p *page) tabulateGaps(
	runs sample, name, subject string, format table.Format, values func(gap) func(sample) []float64,
) {
	t := table.Table{
		Caption: subject + " until the cost is within a gap of " + runs.bestName() + ".",
		Header:  []string{"instance", "solver", "runs"},
		Notes: []string{runs.bestNote(), "Medians, in which a run that never gets there counts as the largest; " +
			"parentheses count those that do. Brackets hold 95% confidence intervals, from six samples on."},
	}
	for _, g := range gaps {
		t.Header = append(t.Header, "to "+g.String())
	}
	for _, own := range runs.byCell() {
		instance, solver := own[0].instanceName(), own[0].solverName()
		row := []table.Cell{table.Text(instance), table.Text(solver), table.Count(len(own))}
		for _, g := range gaps {
			median := medianOf(own, values(g))
			reached := own.count(func(r *run) bool { return r.endsWithin(g) })
			share := whole(reached) + " of " + whole(len(own))
			row = append(row, table.Estimate(median, format).Remark(nonzero(len(own)-reached, share)))
			p.addEstimate(median, format, name, "to", g.key(), instance, solver)
			if name == "time" {
				p.addNumber(share, "reach", g.key(), instance, solver)
			}
		}
		t.Add(row...)
	}
	if name == "work" {
		t.Note("Only accepted children count as work here: not those that were tried and refused, nor pivots.")
	}
	if !runs.all((*run).isGenCol) {
		t.Note("Only GenCol has a trace: other solvers count with their whole time.")
	}
	if n := runs.count((*run).hasCoarseCrossings); n > 0 {
		t.Note("In " + counted(n, "run") + " a crossing may be late by up to 1/32 of the run's solves, " +
			"since a trace keeps only some.")
	}
	if slices.ContainsFunc(runs, func(r *run) bool { return r.Solves >= wholeTrace }) {
		t.Note("From 4,096 solves on, any crossing may be late by 1/2,048 of them.")
	}
	p.addTable(t, "gaps", name)
}

// wholeTrace is the number of solves from which a solver thins its trace while it runs.
const wholeTrace = 4096

// drawGapProfiles gives each gap a panel of performance profiles.
func (p *page) drawGapProfiles() {
	c := p.race()
	if len(c.runs) < 2 || c.instances < leastProfiled {
		return
	}
	f := profileFigure()
	f.X.Label, f.Shared = "time over the least, τ", true
	ratios := make([][][]float64, len(gaps))
	for n, g := range gaps {
		times := c.times(func(runs sample) float64 { return medianOf(runs, g.times()).Value })
		ratios[n] = stats.PerformanceRatios(times)
	}
	end := profileEnd(slices.Concat(ratios...))
	for n, g := range gaps {
		f.Panels = append(f.Panels, figure.Panel{Title: "gap " + g.String(), Series: p.profiles(c, ratios[n], end)})
		for s, own := range ratios[n] {
			solved, fastest := countProfile(own)
			solver := c.runs[s][0][0].solverName()
			p.addNumber(whole(solved)+" of "+whole(c.instances), "profile", g.key(), "solved", solver)
			p.addNumber(whole(fastest)+" of "+whole(c.instances), "profile", g.key(), "fastest", solver)
		}
	}
	p.addFigure(f, "Performance profiles (Dolan and Moré): the share of the "+whole(c.instances)+" instances on which "+
		"a solver comes within a gap of "+p.runs.bestName()+", in τ times the time of the first to get there.",
		"gaps", "profile")
}
