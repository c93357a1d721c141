package gencol

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"example.org/gencolbench/internal/network"
	"example.org/gencolbench/internal/pricing"
	"example.org/gencolbench/ot"
)

// startGreedily fills the cheapest pairs first, for two marginals without useful
// coordinates. Cheap is relative to the least costs in the pair's row and column.
func (j *job) startGreedily(ctx context.Context, p *ot.Problem) (*run, error) {
	if len(p.Masses) != 2 {
		return nil, errors.New(`start "greedy" needs two marginals`)
	}
	shortlist := newShortlist(p)
	u := j.reduce(ctx, p, shortlist)
	var arcs []network.Arc
	for i, c := range shortlist.All() {
		arcs = append(arcs, network.Arc{Source: int32(i), Sink: c.Column, Cost: c.Cost - u[1][c.Column] - u[0][i]})
	}
	slices.SortFunc(arcs, func(a, b network.Arc) int { return cmp.Compare(a.Cost, b.Cost) })
	supply, demand := network.Quantize(p.Masses[0], p.Masses[1])
	r, err := j.runOnBasis(ctx, p, network.Greedy(supply, demand, arcs))
	if err == nil {
		r.shortlist = shortlist
	}
	return r, err
}

// reduce returns the least cost of each column, and the least that is then left in
// each row, and fills the shortlist by what is left. If ctx ends, the list stays short.
func (j *job) reduce(ctx context.Context, p *ot.Problem, shortlist *pricing.Shortlist) [2][]float64 {
	scan := j.scan(p)
	u := [2][]float64{make([]float64, scan.Sizes[0]), nil}
	for _, k := range []int{1, 0} {
		var best [2]pricing.Best
		best[k] = pricing.NewBest(scan.Sizes[k])
		evaluations, _ := scan.Lower(ctx, u, best)
		j.counters.CostEvaluations += evaluations
		u[k], scan.Shortlist = best[k].Slack, shortlist
		for i, least := range u[k] {
			if math.IsInf(least, 0) {
				u[k][i] = 0
			}
		}
	}
	return u
}
