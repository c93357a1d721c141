// Package cost holds the built-in costs, and the optional interfaces through
// which they offer a solver more than single entries.
package cost

import (
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/internal/search/kernel"
	"example.org/gencolbench/ot"
)

// A Varier prices all one-entry changes of a configuration, for less than
// evaluating each of them whole.
type Varier interface {
	// Vary sets out[i] to the cost of config with entry k replaced by i, up to rounding.
	Vary(config []int, k int, out []float64)
}

// Vary is [Varier.Vary] for any cost. It may change config[k].
func Vary(c ot.Cost, config []int, k int, out []float64) {
	if varier, ok := c.(Varier); ok {
		varier.Vary(config, k, out)
		return
	}
	for i := range out {
		config[k] = i
		out[i] = c.At(config)
	}
}

// A Located cost has coordinates for its points.
type Located interface {
	Sites(k int) ot.Points
}

// A Relocater is a two-marginal cost that is defined between any two places.
type Relocater interface {
	// Relocate returns the same cost between other sites, each a mean of some of its own.
	Relocate(x, y ot.Points) ot.Cost
}

// A Triangular cost is a two-marginal one that can say whether it is a metric between its sites.
type Triangular interface {
	Located
	ObeysTriangleInequality() bool
}

// A Convex cost is a two-marginal one that can say whether it is a convex function of x − y.
type Convex interface {
	Located
	IsConvex() bool
}

// A Centered cost is the least Σₖ λₖ|xₖ − z|² over all places z, which the centroid attains.
type Centered interface {
	ot.Cost
	Located
	// Weights returns λ, which totals 1 and must not be changed.
	Weights() []float64
	// Centroid sets out to Σₖ λₖxₖ.
	Centroid(config []int, out []float64)
	// Gather sets each entry of config to the point of least λₖ|x − place|² − uₖ(x).
	Gather(place []float64, u ot.Potentials, config []int)
}

// A Gridded cost has a faster pricing where its sites lie on grids.
type Gridded interface {
	// GridPricer returns that pricing on some threads (0: all), or nil if it does not apply.
	GridPricer(threads int) ot.Pricer
}

// A Repulsive cost is a sum, over all pairs of entries, of a function that falls with their distance.
type Repulsive interface {
	ot.Pricer
	Located
	// RepelsOnLine reports whether the sites lie on a line.
	RepelsOnLine() bool
}

// A Descender has a local search for configurations that gain.
type Descender interface {
	// NewDescents returns one search for each thread.
	NewDescents(threads int, kernels kernel.Set) []*Descent
}

// A Measured cost is exactly a metric between its two marginals' sites. A function of a
// metric, such as a power of it, must not have this ability.
type Measured interface {
	Located
	Metric() geometry.Metric
}

// A Listed cost has a list of its allowed pairs, and forbids all others.
type Listed interface {
	ot.Cost
	// Pairs returns their number.
	Pairs() int
	// Table returns them by row: those of row i are from starts[i] up to starts[i+1].
	Table() (starts []int, columns []int32, costs []float64)
}

// A Floored cost knows a number that none of its values is below.
type Floored interface {
	Floor() float64
}

// A Restricter can drop points and keep its optional interfaces.
type Restricter interface {
	// Restrict returns the cost whose point i of marginal k is this one's keep[k][i].
	Restrict(keep [][]int) ot.Cost
}

// Restrict returns the cost whose point i of marginal k is p's point keep[k][i].
// Each keep[k] is ascending.
func Restrict(p *ot.Problem, keep [][]int) ot.Cost {
	switch c := p.Cost.(type) {
	case Restricter:
		return c.Restrict(keep)
	case ot.Pricer:
		return restrictedPricer{newRestricted(c, keep), c, p.Sizes()}
	default:
		return newRestricted(c, keep)
	}
}

// Select returns the points with the given indices, in that order.
func Select(points ot.Points, indices []int) ot.Points {
	selected := ot.Points{Dim: points.Dim, Coords: make([]float64, 0, len(indices)*points.Dim)}
	for _, i := range indices {
		selected.Coords = append(selected.Coords, points.At(i)...)
	}
	return selected
}
