package ot

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

const (
	// entriesPerCheck is how often, within one line of costs, the context is looked at.
	entriesPerCheck = 1024
	// entriesPerWorker is the least work that repays the start of a thread, for a cost with rows.
	entriesPerWorker = 1 << 18
)

// enumeratedTransform returns, for each point i of the first marginal, the least
// c(r) − Σ_{k>0} uₖ(rₖ) over all configurations with r₀ = i. It asks the cost
// for nothing but its entries, and for its list of pairs if it has one.
func enumeratedTransform(ctx context.Context, p *Problem, u Potentials) ([]float64, error) {
	transform := make([]float64, len(u[0]))
	_, seeksProof := p.Cost.(listedIndicator)
	workers := runtime.GOMAXPROCS(0)
	if _, rowed := p.Cost.(rowedCost); rowed {
		workers = min(workers, 1+len(u[0])*len(u[1])/entriesPerWorker)
	}
	work := func(ctx context.Context, worker int) (err error) {
		e := newEnumerator(p, u)
		for i := worker; i < len(transform) && err == nil; i += workers {
			if p.Masses[0][i] > 0 {
				transform[i], err = e.leastThrough(ctx, i)
			}
			if seeksProof && math.IsInf(transform[i], 1) { // a point without partners: any potential is feasible
				transform[i] = u[0][i]
			}
		}
		return err
	}
	if workers == 1 {
		return transform, work(ctx, 0)
	}
	group, ctx := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() error { return work(ctx, worker) })
	}
	return transform, group.Wait()
}

// An enumerator goes through the configurations whose points all have a potential above −Inf.
type enumerator struct {
	cost   Cost
	u      Potentials
	config []int
	row    []float64 // scratch for a rowedCost
	// visit, if set, is shown the cost of each configuration.
	visit func(config []int, c float64)
}

func newEnumerator(p *Problem, u Potentials) *enumerator {
	// The spare capacity keeps two workers' configurations off one cache line.
	return &enumerator{cost: p.Cost, u: u, config: make([]int, len(u), len(u)+16)}
}

// leastThrough minimises over the configurations with r₀ = i.
func (e *enumerator) leastThrough(ctx context.Context, i int) (float64, error) {
	e.config[0] = i
	listed, ok := e.cost.(listedCost)
	if !ok {
		return e.least(ctx, 1, 0)
	}
	least := math.Inf(1)
	partners, _ := listed.Allowed(i)
	for _, j := range partners {
		slack, err := e.leastInLine(int(j), int(j)+1, 0)
		if err != nil {
			return 0, err
		}
		least = min(least, slack)
	}
	return least, ctx.Err()
}

// least minimises over the entries from k on; paid is the potential of entries 1 to k−1.
func (e *enumerator) least(ctx context.Context, k int, paid float64) (float64, error) {
	least, size := math.Inf(1), len(e.u[k])
	if k == len(e.u)-1 {
		for first := 0; first < size; first += entriesPerCheck {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			slack, err := e.leastInLine(first, min(first+entriesPerCheck, size), paid)
			if err != nil {
				return 0, err
			}
			least = min(least, slack)
		}
		return least, nil
	}
	for i, potential := range e.u[k] {
		if math.IsInf(potential, -1) {
			continue
		}
		e.config[k] = i
		slack, err := e.least(ctx, k+1, paid+potential)
		if err != nil {
			return 0, err
		}
		least = min(least, slack)
	}
	return least, nil
}

// leastInLine minimises over the last entry, from first up to end.
func (e *enumerator) leastInLine(first, end int, paid float64) (float64, error) {
	if least, ok := e.leastInRow(first, end); ok {
		return least, nil
	}
	least, last := math.Inf(1), len(e.u)-1
	for n, potential := range e.u[last][first:end] {
		if potential < -math.MaxFloat64 {
			continue
		}
		e.config[last] = first + n
		c := e.cost.At(e.config)
		if !(c >= -math.MaxFloat64) {
			return 0, fmt.Errorf("the cost of %v is %v", e.config, c)
		}
		if e.visit != nil {
			e.visit(e.config, c)
		}
		if slack := c - (paid + potential); slack < least {
			least = slack
		}
	}
	return least, nil
}

// leastInRow is leastInLine for a rowedCost. It fails on a cost that is NaN or −Inf, for leastInLine to name it.
func (e *enumerator) leastInRow(first, end int) (least float64, ok bool) {
	rowed, ok := e.cost.(rowedCost)
	if !ok || e.visit != nil {
		return 0, false
	}
	e.row = slices.Grow(e.row[:0], end-first)[:end-first]
	least = leastDifference(rowed.ExactRow(e.config[0], first, e.row), e.u[1][first:end])
	return least, least >= -math.MaxFloat64
}

// leastDifference returns the least costs[j] − v[j], or NaN if one is.
func leastDifference(costs, v []float64) float64 {
	least, j := math.Inf(1), 0
	v = v[:len(costs)]
	for ; j+4 <= len(costs); j += 4 { // four at a time take half as long
		c, w := costs[j:j+4:j+4], v[j:j+4:j+4]
		if c[0]-w[0] >= least && c[1]-w[1] >= least && c[2]-w[2] >= least && c[3]-w[3] >= least {
			continue
		}
		least = min(least, c[0]-w[0], c[1]-w[1], c[2]-w[2], c[3]-w[3])
	}
	for ; j < len(costs); j++ {
		least = min(least, costs[j]-v[j])
	}
	return least
}
