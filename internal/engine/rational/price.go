package rational

import (
	"context"
	"math"
	"math/big"
	"slices"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/kernel"
	"example.org/gencolbench/ot"
)

const (
	// maxEnumerated is the largest product space that is searched whole, as it is by the checker.
	maxEnumerated = 1 << 30
	// alwaysEnumerated is the size up to which enumeration is preferred to a cost's own pricing.
	alwaysEnumerated = 1 << 24
)

// A child is a configuration that gains.
type child struct {
	rows       []int32
	cost, gain float64
}

// price adds the best configuration through each point that has one that gains, and reports
// whether there was any. If costless, all allowed configurations count as free.
func (f *finisher) price(ctx context.Context, y *prices, costless bool) (found bool, err error) {
	best := make([]*child, len(f.b))
	offer := func(rows []int32, c float64) {
		charged := c
		if costless {
			charged = 0
		}
		gain, doubt := y.estimate(rows, charged)
		if gain+doubt < y.tolerance {
			return
		}
		if !(gain-doubt > y.tolerance) {
			gain = rounded(f.exactGain(y, rows, one, new(big.Rat).SetFloat64(charged)))
		}
		var kept *child
		for _, row := range rows {
			if gain > y.tolerance && (best[row] == nil || gain > best[row].gain) {
				if kept == nil {
					kept = &child{slices.Clone(rows), c, gain}
				}
				best[row] = kept
			}
		}
	}
	if err := f.search(ctx, y, offer); err != nil {
		return false, err
	}
	for _, c := range best {
		if c != nil && c.rows != nil {
			f.columns = append(f.columns, column{rows: c.rows, cost: c.cost})
			c.rows, found = nil, true
		}
	}
	return found, nil
}

// CanSearch reports whether [Finish] has a way to search p's configurations. If not, it gives up at once.
func CanSearch(p *ot.Problem) bool {
	_, prices := p.Cost.(ot.Pricer)
	return prices || enumerates(p)
}

// enumerates reports whether search goes through all allowed configurations.
func enumerates(p *ot.Problem) bool {
	_, sparse := p.Cost.(*cost.Sparse)
	_, prices := p.Cost.(ot.Pricer)
	size := p.Configurations()
	return sparse || size <= alwaysEnumerated || size <= maxEnumerated && !prices
}

// search offers allowed configurations of points with mass: all, or those that the cost's
// own pricing finds at the rounded potentials.
func (f *finisher) search(ctx context.Context, y *prices, offer func(rows []int32, c float64)) error {
	rows := make([]int32, len(f.rowOf))
	visit := func(config []int, c float64) {
		if f.toRows(config, rows) && math.Abs(c) <= math.MaxFloat64 {
			offer(rows, c)
		}
	}
	p := f.problem
	if enumerates(p) {
		return f.enumerate(ctx, visit)
	}
	pricer := p.Cost.(ot.Pricer) // Finish has given up on any other
	// Its work cannot be counted, so it is given a fixed number of calls.
	const calls = 256
	f.work += maxWork / calls
	const threshold = 1e-10 / gainShare // a tenth of the checker's gap, in units of the tolerance
	pricer.Price(ctx, f.byPoint(y.rounded, math.Inf(-1)), threshold*y.tolerance, func(config []int, _ float64) {
		visit(config, p.Cost.At(config))
	})
	return f.exhausted(ctx)
}

// enumerate goes through the product space, a line along the last marginal at a time.
func (f *finisher) enumerate(ctx context.Context, visit func(config []int, c float64)) error {
	sizes := f.problem.Sizes()
	last := len(sizes) - 1
	config, costs := make([]int, len(sizes)), make([]float64, sizes[last])
	sparse, isSparse := f.problem.Cost.(*cost.Sparse)
	row := cost.Rows(f.problem.Cost, kernel.Fastest())
	for more := true; more; more = advance(config[:last], sizes) {
		var partners []int32
		switch {
		case isSparse:
			partners, costs = sparse.Allowed(config[0])
		case last == 1:
			row(config[0], 0, costs)
		default:
			for i := range costs {
				config[last] = i
				costs[i] = f.problem.Cost.At(config)
			}
		}
		for n, c := range costs {
			config[last] = n
			if isSparse {
				config[last] = int(partners[n])
			}
			visit(config, c)
		}
		f.work += int64(1 + len(costs)/skipsPerWord)
		if err := f.exhausted(ctx); err != nil {
			return err
		}
	}
	return nil
}

// advance steps to the next configuration, and reports whether there is one.
func advance(config, sizes []int) bool {
	for k := len(config) - 1; k >= 0; k-- {
		config[k]++
		if config[k] < sizes[k] {
			return true
		}
		config[k] = 0
	}
	return false
}
