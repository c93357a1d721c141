package report

import (
	"fmt"
	"slices"

	"example.org/gencolbench/internal/render/stats"
	"example.org/gencolbench/internal/render/table"
)

// A pairing sets one solver's runs beside another's, instance by instance.
type pairing struct {
	// own and other hold the instances that count, in one order.
	own, other []sample
	// ownExcluded and otherExcluded hold, for each instance that is left out, the run that is the cause.
	ownExcluded, otherExcluded sample
	// unpaired counts the instances that the other solver was not given.
	unpaired int
}

// pair matches the instances on which both solvers finished every run with the same objective.
func pair(own sample, others map[problemID]sample) pairing {
	finished := pairWhere(own, others, (*run).finished)
	p := finished
	p.own, p.other = nil, nil
	for i := range finished.own {
		p.addFinished(finished.own[i], finished.other[i])
	}
	return p
}

// pairWhere matches the instances on which every run of both solvers counts.
func pairWhere(own sample, others map[problemID]sample, counts func(*run) bool) pairing {
	var p pairing
	lacks := func(r *run) bool { return !counts(r) }
	for _, runs := range split(own, (*run).problem) {
		other := others[runs[0].id]
		switch {
		case len(other) == 0:
			p.unpaired++
		case !runs.all(counts):
			p.ownExcluded = append(p.ownExcluded, runs.where(lacks)[0])
		case !other.all(counts):
			p.otherExcluded = append(p.otherExcluded, other.where(lacks)[0])
		default:
			p.own = append(p.own, runs)
			p.other = append(p.other, other)
		}
	}
	return p
}

func (p *pairing) addFinished(own, other sample) {
	for _, a := range own {
		for _, b := range other {
			switch {
			case agree(a, b):
				continue
			case a.objective() < b.objective():
				p.otherExcluded = append(p.otherExcluded, b)
			default:
				p.ownExcluded = append(p.ownExcluded, a)
			}
			return
		}
	}
	p.own = append(p.own, own)
	p.other = append(p.other, other)
}

// ratio is the geometric mean over the instances of own median over other median.
// For a lone instance it is over the seeds or repeats, if they are enough for an interval.
func (p pairing) ratio(m measure) stats.Estimate {
	if own, other := p.loneSamples(m); own != nil {
		return stats.Ratio(own, other)
	}
	ratios := make([]float64, len(p.own))
	for i := range ratios {
		ratios[i] = m.median(p.own[i]).Value / positive(m.median(p.other[i]).Value)
	}
	return stats.GeometricMean(ratios)
}

// loneSamples returns the independent values of both solvers on a lone instance, or nil if they give no interval.
func (p pairing) loneSamples(m measure) (own, other []float64) {
	if len(p.own) != 1 {
		return nil, nil
	}
	own, other = independent(p.own[0], m.values), independent(p.other[0], m.values)
	if !stats.Ratio(own, other).HasInterval() {
		return nil, nil
	}
	return own, other
}

// times returns the two means that the ratio of times is made of.
func (p pairing) times() (own, other float64) {
	if own, other := p.loneSamples(seconds); own != nil {
		return stats.GeometricMean(own).Value, stats.GeometricMean(other).Value
	}
	return meanTime(p.own, 0), meanTime(p.other, 0)
}

// workRatio is that of the cost evaluations. Repeats all do the same work, and so give no interval.
func (p pairing) workRatio() stats.Estimate {
	if len(p.own) == 1 && len(p.own[0].byTrial()) < stats.MinMeanSamples {
		return withoutInterval(p.ratio(evaluations))
	}
	return p.ratio(evaluations)
}

// costDifference is the mean over the instances of own cost less other cost, each relative to the
// best value there. Costs within the checker's tolerance count as equal.
func (p pairing) costDifference() stats.Estimate {
	differences := make([]float64, len(p.own))
	for i, own := range p.own {
		// In a comparison of two folders, each side has its own best value.
		lowest := slices.MinFunc(sample{own[0].best, p.other[i][0].best}, compareObjectives)
		above := each(func(r *run) float64 {
			if agree(r, lowest) {
				return 0
			}
			return excess(r.objective(), lowest)
		})
		d := stats.Difference(ofSeeds(own, above), ofSeeds(p.other[i], above))
		if len(p.own) == 1 { // the interval is then that of its seeds
			return withoutEmptyInterval(d)
		}
		differences[i] = d.Value
	}
	return withoutEmptyInterval(stats.Mean(differences))
}

// ofSeeds returns the median of each seed's repeats.
func ofSeeds(s sample, values func(sample) []float64) []float64 {
	var medians []float64
	for _, repeats := range s.byTrial() {
		medians = append(medians, stats.Median(values(repeats)).Value)
	}
	return medians
}

func withoutEmptyInterval(e stats.Estimate) stats.Estimate {
	if e.Low == e.High {
		return withoutInterval(e)
	}
	return e
}

// complete reports whether every instance of the own solver counts.
func (p pairing) complete() bool { return len(p.ownExcluded)+len(p.otherExcluded)+p.unpaired == 0 }

// lacking counts the instances that are left out.
func (p pairing) lacking(reason string) string {
	n := len(p.ownExcluded) + len(p.otherExcluded)
	return joined(", ", nonzero(n, whole(n)+" "+reason), nonzero(p.unpaired, whole(p.unpaired)+" unpaired"))
}

// speedup is how many times as fast the own solver is as the other.
func (p pairing) speedup() stats.Estimate {
	return pairing{own: p.other, other: p.own}.ratio(seconds)
}

// leftOut says why some instances have no ratio; it is empty if all have one.
func (p pairing) leftOut() string {
	reasons := func(excluded sample) string {
		if len(excluded) == 0 {
			return ""
		}
		worse := excluded.count((*run).finished)
		unfinished := excluded.unfinished()
		return joined(", ", nonzero(worse, whole(worse)+" at a higher cost"), unfinished.tally())
	}
	var other string
	if len(p.otherExcluded) > 0 {
		other = fmt.Sprintf("%s: %s", p.otherExcluded[0].solverName(), reasons(p.otherExcluded))
	}
	return joined("; ", reasons(p.ownExcluded), other, nonzero(p.unpaired, whole(p.unpaired)+" unpaired"))
}

func (p pairing) cell(ratio stats.Estimate) table.Cell {
	return table.Estimate(ratio, table.Short).Remark(p.leftOut())
}

// meanTime is the shifted geometric mean of each instance's median time.
func meanTime(instances []sample, shift float64) float64 {
	times := make([]float64, len(instances))
	for i, runs := range instances {
		times[i] = seconds.median(runs).Value
	}
	return stats.ShiftedGeometricMean(times, shift).Value
}

const (
	intervalNote = "Brackets hold 95% confidence intervals, " +
		"which need three instances, or three seeds or repeats of a lone one."
	ratioNote = "Times and ratios are geometric means over the instances that both finished " +
		"with one objective; others are counted in parentheses. " + intervalNote
	costNote = "The cost difference is a mean over instances, each relative to its best value; " +
		"below 0 is cheaper."
)
