package gencol

import (
	"context"
	"errors"

	"example.org/gencolbench/internal/engine/network"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/multiscale"
	"example.org/gencolbench/internal/search/pricing"
	"example.org/gencolbench/ot"
)

// nearlyFinest is the share of all points from which a scale is not solved: it would take as long as the finest.
const nearlyFinest = 0.7

func hasScales(p *ot.Problem) bool {
	_, ok := p.Cost.(multiscale.Cost)
	return ok && len(p.Masses) == 2
}

// startCoarseToFine is the start for two marginals with coordinates, and for a barycenter of more.
func (j *job) startCoarseToFine(ctx context.Context, p *ot.Problem) (*run, error) {
	if barycenter, centered := p.Cost.(cost.Centered); centered && len(p.Masses) > 2 {
		return j.startFromCells(ctx, p, barycenter)
	}
	if !hasScales(p) {
		return nil, errors.New(`start "multiscale" needs two marginals whose points have coordinates, or a barycenter`)
	}
	if j.Start == StartAuto {
		return j.startFromGeometry(ctx, p)
	}
	return j.refineScales(ctx, p)
}

// refineScales solves the problem between ever smaller cells of points, each time from the
// refined tree of the scale before; package multiscale has the sources. The run it returns
// has its points in k-d order, which keeps neighbours close in memory.
func (j *job) refineScales(ctx context.Context, p *ot.Problem) (*run, error) {
	pyramid, basis := multiscale.New(p.Cost.(multiscale.Cost), p.Masses, j.Threads)
	j.inOrder = true
	for !pyramid.IsFinest() {
		// After an interruption the plan is only refined, which is quick.
		if !j.interrupted(ctx) && float64(basis.Sources+basis.Sinks) < nearlyFinest*float64(p.Points()) {
			coarse, err := j.solveScale(ctx, pyramid.Problem(), basis, nil)
			if err != nil {
				return nil, err
			}
			basis = coarse.master.(networkMaster).Basis()
		}
		basis = pyramid.Refine(basis)
	}
	finest, labels := pyramid.Problem(), pyramid.Labels
	releaseIfLarge(p)
	r, err := j.runOnBasis(ctx, finest, basis)
	if err == nil {
		r.labels = labels
	}
	releaseIfLarge(p)
	return r, err
}

// solveScale solves a coarse problem nearly; list is nil unless the basis is a greedy one.
func (j *job) solveScale(
	ctx context.Context, p *ot.Problem, basis network.Basis, list *pricing.Shortlist,
) (*run, error) {
	basis, err := j.pricedTree(p, basis)
	if err != nil {
		return nil, err
	}
	scale := j.newJob(j.inBatches(), j.ceiling)
	scale.inOrder = j.inOrder
	r := scale.runOnNetwork(p, basis)
	r.shortlist = list
	search := newPairLadder(r)
	search.rough = list == nil // of a sample only the potentials are used, and they settle last
	_, err = r.loop(ctx, search)
	return r, err
}

// pricedTree prices a refined basis, and drops its spare arcs if β has no room for them.
func (j *job) pricedTree(p *ot.Problem, basis network.Basis) (network.Basis, error) {
	if len(basis.Arcs) > j.capacity(p) {
		basis = network.New(basis, network.Settings{}).Basis()
	}
	return basis, j.priceArcs(p.Cost, basis.Arcs)
}

func (j *job) runOnBasis(ctx context.Context, p *ot.Problem, basis network.Basis) (*run, error) {
	basis, err := j.pricedTree(p, basis)
	if err != nil {
		return nil, err
	}
	if j.engine == EngineNetwork {
		return j.runOnNetwork(p, basis), nil
	}
	configs := make([][]int, len(basis.Arcs))
	for n, arc := range basis.Arcs {
		configs[n] = []int{int(arc.Source), int(arc.Sink)}
	}
	return j.startFrom(ctx, p, configs)
}
