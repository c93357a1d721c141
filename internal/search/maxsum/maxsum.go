// Package maxsum prices a cost that is a sum of terms over a few marginals each.
// It maximises the gain Σₖ uₖ(rₖ) − Σₜ cₜ(r) over all configurations r, by
// eliminating one marginal after another where the graph of the terms is sparse
// enough, and by branch and bound where it is not.
//
// That the structure gives exact pricing is from Altschuler and Boix-Adserà,
// "Polynomial-time algorithms for multimarginal optimal transport problems with
// structure", Math. Program. 199, 2023.
//
// The code minimises the slack, which is minus the gain. No result depends on the
// number of threads.
package maxsum

import (
	"context"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/ot"
)

// A Function gives the values of a term: numbers or +Inf. It is called from several
// goroutines at once. Its argument n is the point config[scope[n]].
type Function interface {
	// Line returns len(buffer) values, for the points from first on as argument axis.
	// The result is either buffer or memory that must not be changed.
	Line(config, scope []int, axis, first int, buffer []float64) []float64
}

// A Caching function is faster if it may keep something from one line to the next.
type Caching interface {
	// ForOneThread returns the same function, for one goroutine at a time.
	ForOneThread() Function
}

// A Term is a function of the points of some marginals.
type Term struct {
	// Scope lists those marginals, each once.
	Scope    []int
	Function Function
	// Floor is at most any value; −Inf if nothing is known.
	Floor float64
}

// effort returns roughly what one value takes, in units of reading it from a table.
func (t Term) effort() int {
	if _, stored := t.Function.(*Table); stored {
		return 1
	}
	return 8
}

// A Graph is a sum of terms, with the way to price it.
type Graph struct {
	cost      ot.Cost
	sizes     []int
	terms     []Term
	symmetric bool
	tree      *bucketTree // nil if the terms are too dense to eliminate
	threads   int
}

// New plans the pricing of a cost that is the sum of the terms, on marginals of the given sizes.
func New(cost ot.Cost, sizes []int, terms []Term) *Graph {
	g := &Graph{cost: cost, sizes: sizes, terms: terms, tree: planElimination(sizes, terms)}
	if c, ok := cost.(ot.SymmetricCost); ok {
		g.symmetric = c.Symmetric()
	}
	return g
}

// Price implements [ot.Pricer]. Elimination reports the best configuration through
// each point. If it must fix a marginal to fit in memory, it does so for that
// marginal's points, as branch and bound does for the first that it branches on.
func (g *Graph) Price(ctx context.Context, u ot.Potentials, threshold float64, found func([]int, float64)) float64 {
	ceiling := g.ceiling(u)
	if ceiling <= threshold {
		return threshold
	}
	for _, potentials := range u {
		if !(slices.Max(potentials) < math.Inf(1)) {
			return math.Inf(1)
		}
	}
	q := &query{Graph: g, ctx: ctx, u: u, threshold: threshold, found: found, threads: parallel.Threads(g.threads)}
	var bound float64
	switch {
	case g.tree == nil:
		bound = q.branchAndBound()
	case g.tree.fixed == none:
		bound = q.eliminate()
	default:
		bound = q.eliminateForEachPoint()
	}
	return max(threshold, min(bound, ceiling))
}

// PricesAll reports whether [Graph.Price] eliminates, and so has no budget to run out of.
func (g *Graph) PricesAll() bool { return g.tree != nil }

// ceiling bounds the gain without a search.
func (g *Graph) ceiling(u ot.Potentials) float64 {
	total := 0.0
	for _, potentials := range u {
		total += slices.Max(potentials)
	}
	for _, term := range g.terms {
		total -= term.Floor
	}
	if math.IsNaN(total) {
		return math.Inf(1)
	}
	return total
}

// A query is one call of Price.
type query struct {
	*Graph
	ctx       context.Context
	u         ot.Potentials
	threshold float64
	found     func(config []int, gain float64)
	threads   int
}

// report passes on a configuration if it gains, as judged by the cost itself.
func (q *query) report(config []int) {
	if q.found == nil {
		return
	}
	paid := 0.0
	for k, i := range config {
		paid += q.u[k][i]
	}
	if gain := paid - q.cost.At(config); gain > q.threshold {
		q.found(config, gain)
	}
}

// newConfig returns a configuration that shares no cache line with another thread's.
func newConfig(marginals int) []int { return make([]int, marginals, marginals+16) }
