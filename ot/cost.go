package ot

import "context"

// A Cost prices configurations. It is a function, so that a problem takes no
// more memory than its marginals.
type Cost interface {
	// At returns the cost of a configuration, or +Inf to forbid it; never NaN or
	// −Inf. It is called from several goroutines at once, and must neither keep
	// nor change config.
	At(config []int) float64
}

// CostFunc makes a [Cost] of a function.
type CostFunc func(config []int) float64

// At calls f.
func (f CostFunc) At(config []int) float64 { return f(config) }

// A RowCost is a two-marginal cost that is faster by the row than by the entry.
type RowCost interface {
	Cost
	// Row sets out[n] to the cost of (i, first+n).
	Row(i, first int, out []float64)
}

// A SymmetricCost can say that reordering a configuration leaves its cost unchanged.
type SymmetricCost interface {
	Cost
	Symmetric() bool
}

// A Transformer is a two-marginal cost with exact pricing.
type Transformer interface {
	Cost
	// Transform returns the c-transform u(i) = minⱼ c(i,j) − v(j), exact up to
	// rounding. Points with v(j) = −Inf are left out.
	Transform(ctx context.Context, v []float64) ([]float64, error)
}

// A Pricer is a cost that can search its whole product space without enumerating it.
type Pricer interface {
	Cost
	// Price returns an upper bound on the gain Σₖ uₖ(rₖ) − c(r) over all
	// configurations r. Points whose potential is −Inf are left out.
	//
	// Gains up to threshold are of no interest: the bound is max(threshold,
	// largest gain) when the search is complete, and may be higher when a budget or
	// ctx ends it early. Unless found is nil, it receives configurations whose gain
	// exceeds threshold: a best one after a complete search, and any others met on
	// the way. It is called from one goroutine at a time, and must not keep config.
	Price(ctx context.Context, u Potentials, threshold float64, found func(config []int, gain float64)) (bound float64)
}

// A listedCost is a two-marginal cost that forbids all pairs but those that it lists.
type listedCost interface {
	// Allowed returns the partners of point i of the first marginal, and their costs.
	Allowed(i int) (partners []int32, costs []float64)
}

// A rowedCost is a two-marginal cost whose rows have the very bits of its entries.
type rowedCost interface {
	// ExactRow returns the costs from (i, first) on, as many as scratch holds. They must not be changed.
	ExactRow(i, first int, scratch []float64) []float64
}

// A spatialCost reads so many coordinates of a point for one entry.
type spatialCost interface {
	Dimension() int
}

// A summedCost is a sum of terms, each on some of the marginals.
type summedCost interface {
	// EachTerm visits the terms in a fixed order, until visit returns false. A term is weight ≥ 0 times
	// a cost of the entries in scope. Terms that are the same function have the same pointer as their cost.
	EachTerm(visit func(scope []int, weight float64, cost Cost) bool)
}

// Points are coordinates in Dim dimensions, one point after another.
type Points struct {
	Dim    int
	Coords []float64
}

// Len returns the number of points.
func (p Points) Len() int {
	if p.Dim == 0 {
		return 0
	}
	return len(p.Coords) / p.Dim
}

// At returns the coordinates of point i, without copying them.
func (p Points) At(i int) []float64 { return p.Coords[i*p.Dim : (i+1)*p.Dim] }
