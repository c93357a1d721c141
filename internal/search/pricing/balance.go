package pricing

import (
	"context"
	"math"
	"slices"
)

const (
	// sweepsPerStage is the number of Sinkhorn iterations at one ε.
	sweepsPerStage = 12
	// maxStep and maxFactor bound a column's change in a sweep and in a stage.
	// The listed pairs need not carry a plan, and the factors would then diverge.
	maxStep   = 4
	maxFactor = 1000
	// widestRange is the most that a row counts towards ε, relative to the median. One far point would else set it.
	widestRange = 16
)

// Balance moves the potentials towards the optimal ones of the problem on the listed pairs, whose costs must
// be finite. It runs Sinkhorn's iteration (Cuturi, "Sinkhorn distances", NIPS 2013) in stages, halving ε from
// each to the next. The first ε is given as a share of the mean range of slacks on a row's list.
func (l *Shortlist) Balance(ctx context.Context, masses [][]float64, u [2][]float64, share float64, stages int) {
	epsilon := share * typicalRange(masses[0], l.tighten(u))
	weights := make([]float64, len(l.entries))
	factors, received := make([]float64, len(u[1])), make([]float64, len(u[1]))
	for ; stages > 0 && epsilon > 0 && ctx.Err() == nil; stages-- {
		for i := range l.lengths {
			for n, c := range l.row(i) {
				weights[i*l.width+n] = math.Exp((u[0][i] - (c.Cost - u[1][c.Column])) / epsilon)
			}
		}
		copy(factors, masses[1])
		for range sweepsPerStage {
			l.distribute(masses[0], weights, factors, received)
			for j, mass := range masses[1] {
				step := min(max(mass/(received[j]*factors[j]), 1.0/maxStep), maxStep)
				step *= math.Sqrt(step) // over-relaxation
				factors[j] = min(max(factors[j]*step, mass/maxFactor), mass*maxFactor)
			}
		}
		for j, factor := range factors {
			u[1][j] += epsilon * math.Log(factor/masses[1][j])
		}
		l.tighten(u)
		epsilon /= 2
	}
}

// distribute shares out each row's mass in proportion to weight times factor.
// It sets received to what each column gets, divided by its factor.
func (l *Shortlist) distribute(masses, weights, factors, received []float64) {
	clear(received)
	for i, mass := range masses {
		list := l.row(i)
		rowWeights := weights[i*l.width:][:len(list)]
		total := 0.0
		for n, c := range list {
			total += rowWeights[n] * factors[c.Column]
		}
		scale := mass / total
		for n, c := range list {
			received[c.Column] += scale * rowWeights[n]
		}
	}
}

// tighten sets each row's potential to its least listed slack, and returns the ranges of those slacks.
func (l *Shortlist) tighten(u [2][]float64) (ranges []float64) {
	ranges = make([]float64, len(l.lengths))
	for i := range ranges {
		if l.lengths[i] == 0 {
			continue
		}
		least, most := math.Inf(1), math.Inf(-1)
		for _, c := range l.row(i) {
			least = min(least, c.Cost-u[1][c.Column])
			most = max(most, c.Cost-u[1][c.Column])
		}
		u[0][i] = least
		ranges[i] = most - least
	}
	return ranges
}

// typicalRange is the mean of the ranges, with the outliers among them cut down.
func typicalRange(masses, ranges []float64) (mean float64) {
	limit := widestRange * slices.Sorted(slices.Values(ranges))[len(ranges)/2]
	if limit == 0 { // most lists hold only ties
		limit = math.Inf(1)
	}
	for i, mass := range masses {
		mean += mass * min(ranges[i], limit)
	}
	return mean
}
