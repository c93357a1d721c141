package gencol

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/engine/network"
	"example.org/gencolbench/internal/engine/prepare"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/pricing"
	"example.org/gencolbench/ot"
)

// maxTablePairs caps the table of costs at 512 KB.
const maxTablePairs = 1 << 16

// spareTables keeps tables between calls, since small problems come by the thousand.
var spareTables = sync.Pool{New: func() any { return new(network.Table) }}

// takesTable reports whether the automatic start is [job.startOnTable]. That as good as solves the
// problem, which would leave nothing to a rule, an engine, a β or a cap that the user has asked for.
func (j *job) takesTable(p *ot.Problem) bool {
	if len(p.Masses) != 2 || p.Configurations() > maxTablePairs || !j.uses(CostTable) {
		return false
	}
	if _, sparse := p.Cost.(cost.Listed); sparse || len(p.Masses[1]) > network.MaxTableSinks {
		return false
	}
	if c, ok := p.Cost.(cost.Convex); ok && c.IsConvex() && c.Sites(0).Dim == 1 { // sorting is faster still
		return false
	}
	return j.Variant == Tuned && j.hasAutoRule() &&
		j.Engine == EngineAuto && j.Beta == defaultBeta && j.MaxSolves == 0
}

// startOnTable is the start for small problems, where setting up scales and trees takes longer than they save.
// It takes one child at a time from a table of all costs, and keeps only the basis. The loop then confirms the end.
func (j *job) startOnTable(ctx context.Context, p *ot.Problem) (*run, error) {
	table := spareTables.Get().(*network.Table)
	if err := j.tabulate(ctx, p, table); err != nil {
		return nil, err
	}
	if ended(ctx) {
		return j.startOnStaircase(ctx, p, subset.Indices)
	}
	if r := j.startByAssignment(p, table); r != nil {
		spareTables.Put(table)
		return r, nil
	}
	supply, demand := network.Quantize(p.Masses[0], p.Masses[1])
	simplex, effort := network.NewOnTable(ctx, *table, supply, demand, j.networkSettings())
	j.counters.Pivots += effort.Pivots
	j.counters.Accepted += effort.Pivots
	j.counters.Proposals += effort.Rows * int64(table.Sinks)

	r := j.newRun(p)
	for arc := range simplex.Tree() {
		r.set.add([]int32{arc.Source, arc.Sink})
	}
	r.master, r.table = tableMaster{networkMaster{simplex}, table}, table
	return r, nil
}

// startByAssignment solves a problem whose masses are all equal, where most pivots would move
// no mass. It returns nil if it does not apply, or if the plan needs a cost at the ceiling.
func (j *job) startByAssignment(p *ot.Problem, table *network.Table) *run {
	mass := p.Masses[0][0]
	differs := func(other float64) bool { return other != mass }
	if !j.uses(AugmentingPaths) || slices.ContainsFunc(p.Masses[0], differs) || !slices.Equal(p.Masses[0], p.Masses[1]) {
		return nil
	}
	assignment, found := table.Assign()
	j.counters.Pivots += assignment.Paths
	j.counters.Proposals += assignment.Rows * int64(table.Sinks)
	if !found {
		return nil
	}
	r := j.newRun(p)
	copy(r.u[1], assignment.V)
	for source, sink := range assignment.Partners {
		r.set.add([]int32{int32(source), sink})
		r.u[0][source] = table.Row(source)[sink] - assignment.V[sink]
	}
	m := r.newSolvedMaster(slices.Repeat([]int64{int64(math.Round(mass / network.Unit))}, table.Sinks))
	if m == nil {
		return nil
	}
	r.master = m
	return r
}

// tabulate fills the table with the costs, unless ctx ends.
func (j *job) tabulate(ctx context.Context, p *ot.Problem, table *network.Table) error {
	sources, sinks := len(p.Masses[0]), len(p.Masses[1])
	table.Sinks, table.Ceiling, table.Kernels = sinks, j.ceiling, j.kernels
	table.Costs = slices.Grow(table.Costs[:0], sources*sinks)[:sources*sinks]
	fill := cost.Rows(p.Cost, j.kernels)
	for source := 0; source < sources && !ended(ctx); source++ {
		row := table.Row(source)
		fill(source, 0, row)
		j.counters.CostEvaluations += int64(sinks)
		if floats.Sum(row) > math.Inf(-1) { // so no cost is NaN or −Inf
			continue
		}
		for sink, c := range row {
			if err := prepare.CheckCost([]int{source, sink}, c); err != nil {
				return err
			}
		}
	}
	return nil
}

// tableMaster hands the table back when the run ends.
type tableMaster struct {
	networkMaster
	table *network.Table
}

func (m tableMaster) close() { spareTables.Put(m.table) }

// tableSearch is the [pricing.Search] on a table. It looks at every pair, but serves only the rows.
type tableSearch struct{ *network.Table }

func (t tableSearch) Lower(ctx context.Context, u [2][]float64, best [2]pricing.Best) (int64, error) {
	rows := best[0]
	for source, bound := range rows.Slack {
		if slack, sink := t.Kernels.Least(t.Row(source), u[1], bound); sink >= 0 {
			rows.Slack[source], rows.Partner[source] = slack, int32(sink)
		}
	}
	return int64(len(t.Costs)), ctx.Err()
}
