package ot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
)

const (
	// sampledPairs is about the number of entries that test the pricing of two marginals in few dimensions.
	sampledPairs = 1 << 19
	// fewestLines is the least number of points of each of the two whose pairs are all tested.
	fewestLines = 8
	// sampledTerms is the work spent on more marginals, where one cost may take N² terms.
	sampledTerms = 1 << 22
	// pricingNoise is the rounding error allowed to a cost's pricing, relative to the numbers in a gain.
	pricingNoise = 1e-13
)

var errWrongPricing = errors.New("the cost's pricing is wrong")

// crossCheck tests potentials that a cost's own pricing has called feasible against a
// fixed sample of the cost's entries.
func crossCheck(ctx context.Context, p *Problem, u Potentials, plan planAudit) error {
	s := sampler{
		cost: p.Cost, u: u, points: occupied(p), random: rand.New(rand.NewPCG(0, 0)),
		config: make([]int, len(u)), tolerance: overlookedShare * GapTolerance * plan.absoluteCost,
	}
	if len(u) == 2 {
		return s.testPairs(ctx)
	}
	budget := max(costSamples, sampledTerms/(len(u)*len(u)))
	if err := s.testDraws(ctx, budget/4); err != nil {
		return err
	}
	return s.testNeighbors(ctx, plan.atoms, budget)
}

type sampler struct {
	cost      Cost
	u         Potentials
	points    [][]int // those with mass
	random    *rand.Rand
	config    []int
	tolerance float64
}

// testPairs tests all pairs of some points of each marginal, the two marginals side by side.
func (s *sampler) testPairs(ctx context.Context) error {
	var faults [2]error
	var sides sync.WaitGroup
	for k, points := range s.points {
		lines := min(len(points), max(fewestLines, sampledPairs/entryWork(s.cost)/2/len(s.points[1-k])))
		chosen := slices.Clone(s.random.Perm(len(points))[:lines])
		side := *s
		side.config = make([]int, 2, 8) // a cache line of its own
		sides.Go(func() { faults[k] = side.testLines(ctx, k, chosen) })
	}
	sides.Wait()
	return cmp.Or(faults[:]...)
}

// testLines tests all pairs of the chosen ones among the points of marginal k.
func (s *sampler) testLines(ctx context.Context, k int, chosen []int) error {
	for _, n := range chosen {
		s.config[k] = s.points[k][n]
		for _, j := range s.points[1-k] {
			s.config[1-k] = j
			if err := s.test(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// testDraws tests configurations drawn uniformly.
func (s *sampler) testDraws(ctx context.Context, count int) error {
	for range count {
		for k := range s.config {
			s.redraw(k)
		}
		if err := s.test(ctx); err != nil {
			return err
		}
	}
	return nil
}

// testNeighbors tests configurations near the support, where slack is least: in turn an atom
// with one entry drawn anew, and one that has about half of its entries from another atom.
func (s *sampler) testNeighbors(ctx context.Context, atoms Plan, count int) error {
	for n := 0; n < count && len(atoms) > 0; n++ {
		copy(s.config, atoms[s.random.IntN(len(atoms))].Config)
		if n%2 == 0 {
			s.redraw(s.random.IntN(len(s.config)))
		} else {
			for k, i := range atoms[s.random.IntN(len(atoms))].Config {
				if s.random.IntN(2) == 0 {
					s.config[k] = i
				}
			}
		}
		if err := s.test(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (s *sampler) redraw(k int) { s.config[k] = s.points[k][s.random.IntN(len(s.points[k]))] }

// test returns an error if the potentials exceed the cost of the present configuration.
func (s *sampler) test(ctx context.Context) error {
	c := s.cost.At(s.config)
	gain, magnitude := -c, math.Abs(c)
	for k, i := range s.config {
		gain += s.u[k][i]
		magnitude += math.Abs(s.u[k][i])
	}
	switch {
	case !(c >= -math.MaxFloat64):
		return fmt.Errorf("the cost of %v is %v", s.config, c)
	case gain > s.tolerance+pricingNoise*magnitude || math.IsInf(gain, 1):
		return fmt.Errorf("%w: it missed the gain %.3g of configuration %v", errWrongPricing, gain, s.config)
	}
	return ctx.Err()
}
