package gencol

import (
	"context"

	"example.org/gencolbench/internal/cost"
	"example.org/gencolbench/internal/pricing"
)

// pairSearch proposes, for two marginals, the best child of each row and each column.
type pairSearch struct {
	r *run
	// stages are tried in turn until one has found enough.
	stages []pricing.Search
	best   [2]pricing.Best
}

func newPairSearch(r *run, stages ...pricing.Search) *pairSearch {
	return &pairSearch{r: r, stages: stages, best: [2]pricing.Best{pricing.NewBest(len(r.u[0])), pricing.NewBest(len(r.u[1]))}}
}

func (r *run) exactPairs() pricing.Search {
	settings := r.searchSettings()
	settings.InOrder = r.inOrder
	return cost.NewSearch(r.problem.Cost, [2]int{len(r.u[0]), len(r.u[1])}, settings)
}

// newPairLadder looks at local children first where sites have few neighbours, and ends in exact pricing.
func newPairLadder(r *run) *pairSearch {
	if located, ok := r.problem.Cost.(cost.Located); ok && r.uses(LocalSearch) && located.Sites(0).Dim <= maxLocalDim {
		return newPairSearch(r, newLocalPairs(r), r.exactPairs())
	}
	return newPairSearch(r, r.exactPairs())
}

// Enough is for tuning.
var Enough = 0.02

func (s *pairSearch) search(ctx context.Context, children *batch) {
	r := s.r
	for k, best := range s.best {
		for i, potential := range r.u[k] {
			best.Slack[i], best.Partner[i] = potential-r.tolerance, pricing.None
		}
	}
	for _, stage := range s.stages {
		evaluations, err := stage.Lower(ctx, [2][]float64{r.u[0], r.u[1]}, s.best)
		r.counters.Proposals += evaluations
		r.counters.CostEvaluations += evaluations
		if err != nil {
			return
		}
		children.reset()
		if s.collect(children); float64(children.len()) > Enough*float64(children.limit) {
			return
		}
	}
}

func (s *pairSearch) collect(children *batch) {
	config := make([]int, 2)
	rows, columns := s.best[0].Partner, s.best[1].Partner
	for i, j := range rows {
		if j != pricing.None {
			config[0], config[1] = i, int(j)
			children.take(config)
		}
	}
	for j, i := range columns {
		if i != pricing.None && int(rows[i]) != j {
			config[0], config[1] = int(i), j
			children.take(config)
		}
	}
}
