package gencol

import (
	"context"
	"slices"

	"example.org/gencolbench/internal/cost"
	"example.org/gencolbench/internal/shuffle"
)

// newSingle returns the paper's one-entry rule. For two marginals it has the same
// children as the all-but-one rule.
func newSingle(r *run) (searcher, error) {
	switch {
	case len(r.u) == 2:
		return newMany(r)
	case r.Variant == Paper:
		return &sampler{r, oneEntrySpace{r, uint64(r.problem.Points())}}, nil
	}
	return &bestEntry{r: r, costs: make([]float64, slices.Max(r.problem.Sizes()))}, nil
}

// oneEntrySpace pairs each parent with each point.
type oneEntrySpace struct {
	r      *run
	points uint64
}

func (s oneEntrySpace) size() float64 { return float64(len(s.r.parents)) * float64(s.points) }

func (s oneEntrySpace) child(index uint64, config []int) bool {
	s.r.set.read(int(s.r.parents[index/s.points]), config)
	k, i := 0, int(index%s.points)
	for ; i >= len(s.r.u[k]); k++ {
		i -= len(s.r.u[k])
	}
	changed := config[k] != i
	config[k] = i
	return changed
}

// bestEntry takes the entries of the parents in random order, and proposes the best
// replacement for each.
type bestEntry struct {
	r     *run
	costs []float64
}

func (s *bestEntry) search(ctx context.Context, children *batch) {
	r, marginals := s.r, uint64(len(s.r.u))
	config, kernels := make([]int, marginals), r.searchSettings().Kernels
	for index := range shuffle.Order(uint64(len(r.parents))*marginals, r.random) {
		r.set.read(int(r.parents[index/marginals]), config)
		k := int(index % marginals)
		costs := s.costs[:len(r.u[k])]
		s.vary(config, k, costs)
		// The parent's gain is 0, so a child gains what it has less slack than the parent.
		parentSlack := min(costs[config[k]], r.ceiling) - r.u[k][config[k]]
		if _, best := kernels.Least(costs, r.u[k], parentSlack-r.tolerance); best >= 0 {
			config[k] = best
			children.propose(config)
		}
		if children.full() || ctx.Err() != nil {
			return
		}
	}
}

// vary sets costs[i] to the cost of config with entry k replaced by i.
func (s *bestEntry) vary(config []int, k int, costs []float64) {
	s.r.counters.Proposals += int64(len(costs))
	s.r.counters.CostEvaluations += int64(len(costs))
	if varier, ok := s.r.problem.Cost.(cost.Varier); ok {
		varier.Vary(config, k, costs)
		return
	}
	own := config[k]
	for i := range costs {
		config[k] = i
		costs[i] = s.r.problem.Cost.At(config)
	}
	config[k] = own
}
