package network

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/internal/search/kernel"
)

const (
	// rowsPerPivot is the number of rows among whose pairs the best one enters.
	rowsPerPivot = 3
	// rowsPerCheck is how often the context is looked at.
	rowsPerCheck = 256
)

// A Table holds the costs of all pairs of a small problem, row after row.
type Table struct {
	Sinks   int
	Costs   []float64
	Ceiling float64 // what an arc costs at most; pairs are searched by their true costs
	Kernels kernel.Set
}

// Row returns the costs of a source's pairs.
func (t Table) Row(source int) []float64 { return t.Costs[source*t.Sinks:][:t.Sinks] }

func (t Table) arc(source, sink int) Arc {
	return Arc{Source: int32(source), Sink: int32(sink), Cost: min(t.Row(source)[sink], t.Ceiling)}
}

// dearestFirst returns the sources in falling order of their rows' sums.
// Those on the rim have the fewest good partners, so they choose first.
func (t Table) dearestFirst(sources int) []int32 {
	negatedSums := make([]float64, sources)
	for source := range negatedSums {
		negatedSums[source] = -max(-math.MaxFloat64, min(floats.Sum(t.Row(source)), math.MaxFloat64))
	}
	return geometry.Ascending(negatedSums)
}

// columnMinima returns each sink's least cost, or the ceiling if that is less.
func (t Table) columnMinima(sources int) []float64 {
	least, partners := slices.Repeat([]float64{t.Ceiling}, t.Sinks), make([]int32, t.Sinks)
	for source := range sources {
		t.Kernels.Lower(t.Row(source), 0, 0, least, partners)
	}
	return least
}

// rowMinima returns the basis in which each source in turn fills the sinks that are cheapest for it,
// measured from their least costs. Each arc exhausts one of its ends, so they form a forest.
// It uses up demand.
func (t Table) rowMinima(supply, demand []int64) Basis {
	nodes := len(supply) + len(demand)
	basis := Basis{Sources: len(supply), Sinks: len(demand), Arcs: make([]Arc, 0, nodes), Flows: make([]int64, 0, nodes)}
	open := t.columnMinima(len(supply)) // −Inf for a sink that is full
	for _, source := range t.dearestFirst(len(supply)) {
		row, left := t.Row(int(source)), supply[source]
		for left > 0 {
			_, sink := t.Kernels.Least(row, open, math.Inf(1))
			if sink < 0 { // all that are left are forbidden
				sink = slices.IndexFunc(demand, func(room int64) bool { return room > 0 })
			}
			flow := min(left, demand[sink])
			basis.Arcs = append(basis.Arcs, t.arc(int(source), sink))
			basis.Flows = append(basis.Flows, flow)
			left -= flow
			demand[sink] -= flow
			if demand[sink] == 0 {
				open[sink] = math.Inf(-1)
			}
		}
	}
	return basis
}

// NewOnTable returns a network whose tree is optimal for a table, up to rounding, unless ctx ends. It has no
// other arcs, and those of the tree are numbered in the order of [Network.Tree]. It uses up demand.
func NewOnTable(ctx context.Context, table Table, supply, demand []int64, settings Settings) (*Network, Effort) {
	basis := table.rowMinima(supply, demand)
	n := newUnplanted(basis, settings)
	tree := n.newSubtrees(n.growTree(0, basis.Flows, basis.Top))
	for v, flow := range n.flows {
		n.tolerance += gainShare * float64(flow) * Unit * math.Abs(n.links[v].cost)
	}
	effort := n.pivotOnTable(ctx, table, tree)
	n.numberTree()
	order := n.topDown()
	n.layTour(order)
	n.startHeights(order, nil)
	return n, effort
}

// Effort counts the work on a table.
type Effort struct{ Pivots, Rows int64 }

// pivotOnTable goes round the rows until none gains. The best pair of every few rows
// enters the tree at once, and the arc that leaves is forgotten.
func (n *Network) pivotOnTable(ctx context.Context, table Table, tree *subtrees) Effort {
	var pivots, rows int64
	v := tree.depths[:table.Sinks]
	best, bestSlack := Arc{}, -n.tolerance
	var quiet, compared int32 // rows since the last pivot, and since the first of them that gains
	stride := scatteringStride(n.sources)
	for source := int32(0); quiet < n.sources && pivots < pivotsPerNode*int64(n.root); source += stride {
		if source >= n.sources {
			source -= n.sources
		}
		if rows%rowsPerCheck == 0 && ctx.Err() != nil {
			break
		}
		row, u := table.Row(int(source)), tree.potential(n, source)
		least, sink := table.Kernels.Least(row, v, u+bestSlack-n.noise*math.Abs(u))
		rows++
		if sink >= 0 {
			best, bestSlack = table.arc(int(source), sink), least-u
		} else if compared == 0 {
			quiet++
			continue
		}
		compared++
		if compared == min(rowsPerPivot, n.sources) {
			c := n.findCycle(best, best.Cost-tree.potential(n, best.Source)-v[best.Sink])
			tree.move(&c)
			n.exchange(&c, link{cost: best.Cost})
			pivots++
			quiet, compared, bestSlack = 0, 0, -n.tolerance
		}
	}
	return Effort{Pivots: pivots, Rows: rows}
}

// scatteringStride returns a step that passes through all of count rows, near their golden section. Rows
// that follow each other are often neighbours, whose best pairs would do much the same.
func scatteringStride(count int32) int32 {
	stride := max(1, int32(float64(count)/math.Phi/math.Phi))
	for !coprime(stride, count) {
		stride++
	}
	return stride
}

func coprime(a, b int32) bool {
	for b > 0 {
		a, b = b, a%b
	}
	return a == 1
}

// numberTree numbers the tree's arcs in the order of [Network.Tree].
func (n *Network) numberTree() {
	n.count = 0
	for v := range n.links {
		if n.links[v].number != artificial {
			n.links[v].number = n.count
			n.count++
		}
	}
}
