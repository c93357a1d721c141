package ot

import (
	"context"
	"fmt"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// enumeratedTransform returns, for each point i of the first marginal, the least
// c(r) − Σ_{k>0} uₖ(rₖ) over all configurations with r₀ = i. It asks the cost
// for nothing but single entries.
func enumeratedTransform(ctx context.Context, p *Problem, u Potentials) ([]float64, error) {
	transform := make([]float64, len(u[0]))
	workers := runtime.GOMAXPROCS(0)
	group, ctx := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() (err error) {
			// The spare capacity keeps two workers' configurations off one cache line.
			e := enumerator{cost: p.Cost, u: u, config: make([]int, len(u), len(u)+16)}
			for i := worker; i < len(transform) && err == nil; i += workers {
				if p.Masses[0][i] > 0 {
					e.config[0] = i
					transform[i], err = e.least(ctx, 1, 0)
				}
			}
			return err
		})
	}
	return transform, group.Wait()
}

type enumerator struct {
	cost   Cost
	u      Potentials
	config []int
}

// least minimises over the entries from k on; paid is the potential of entries 1 to k−1.
func (e *enumerator) least(ctx context.Context, k int, paid float64) (float64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	least, last := math.Inf(1), k == len(e.u)-1
	for i, potential := range e.u[k] {
		if math.IsInf(potential, -1) {
			continue
		}
		e.config[k] = i
		var slack float64
		if last {
			c := e.cost.At(e.config)
			if !(c >= -math.MaxFloat64) {
				return 0, fmt.Errorf("the cost of %v is %v", e.config, c)
			}
			slack = c - (paid + potential)
		} else {
			var err error
			if slack, err = e.least(ctx, k+1, paid+potential); err != nil {
				return 0, err
			}
		}
		if slack < least {
			least = slack
		}
	}
	return least, nil
}
