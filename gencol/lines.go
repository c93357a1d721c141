package gencol

import (
	"context"
	"slices"

	"example.org/gencolbench/internal/cost"
	"example.org/gencolbench/internal/shuffle"
)

// A lineSpace numbers a rule's children by lines: sets of configurations that differ
// in one free entry, which a cost can price together.
type lineSpace interface {
	size() float64
	// line writes a configuration on line number index, and returns its free entry.
	line(index uint64, config []int) (free int)
}

// A lineSearch takes lines in random order without repeats, and proposes the best child on each.
type lineSearch struct {
	r     *run
	space lineSpace
	costs []float64
}

func (r *run) searchLines(space lineSpace) *lineSearch {
	return &lineSearch{r: r, space: space, costs: make([]float64, slices.Max(r.problem.Sizes()))}
}

func (s *lineSearch) search(ctx context.Context, children *batch) {
	r := s.r
	config, kernels := make([]int, len(r.u)), r.searchSettings().Kernels
	tried := 0
	for index := range shuffle.Order(uint64(min(s.space.size(), shuffle.MaxLength)), r.random) {
		k := s.space.line(index, config)
		costs := s.costs[:len(r.u[k])]
		s.vary(config, k, costs)
		others := 0.0
		for j, i := range config {
			if j != k {
				others += r.u[j][i]
			}
		}
		if _, best := kernels.Least(costs, r.u[k], others-r.tolerance); best >= 0 {
			config[k] = best
			children.propose(config)
		}
		tried += len(costs)
		if children.full() || ctx.Err() != nil || children.len() > 0 && tried >= patience*len(costs)*children.limit {
			return
		}
	}
}

// vary sets costs[i] to the cost of config with entry k replaced by i.
func (s *lineSearch) vary(config []int, k int, costs []float64) {
	s.r.counters.Proposals += int64(len(costs))
	s.r.counters.CostEvaluations += int64(len(costs))
	if varier, ok := s.r.problem.Cost.(cost.Varier); ok {
		varier.Vary(config, k, costs)
		return
	}
	for i := range costs {
		config[k] = i
		costs[i] = s.r.problem.Cost.At(config)
	}
}
