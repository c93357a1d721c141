package cost

import (
	"context"
	"sync"

	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/internal/search/kernel"
	"example.org/gencolbench/internal/search/pricing"
	"example.org/gencolbench/ot"
)

// Distance is the two-marginal cost d(xᵢ, yⱼ).
type Distance struct {
	metric geometry.Metric
	x, y   ot.Points
	yAxes  func() geometry.Axes
}

// NewDistance returns the cost between two point sets of one dimension.
func NewDistance(metric geometry.Metric, x, y ot.Points) *Distance {
	yAxes := sync.OnceValue(func() geometry.Axes { return geometry.NewAxes(y) })
	return &Distance{metric: metric, x: x, y: y, yAxes: yAxes}
}

// NewCosine returns the cost 1 − ⟨x,y⟩/(|x||y|) between vectors that are not zero. Its sites
// are their directions. As half their squared distance, it keeps its digits at small angles.
func NewCosine(x, y ot.Points) *Distance {
	return NewDistance(geometry.HalfSqEuclidean, geometry.Directions(x), geometry.Directions(y))
}

// Metric returns d.
func (d *Distance) Metric() geometry.Metric { return d.metric }

// At implements [ot.Cost].
func (d *Distance) At(config []int) float64 { return d.between(config[0], config[1]) }

func (d *Distance) between(i, j int) float64 { return d.metric.Between(d.x.At(i), d.y.At(j)) }

// Row implements [ot.RowCost].
func (d *Distance) Row(i, first int, out []float64) { d.rowWith(kernel.Fastest(), i, first, out) }

// ExactRow is Row for the checker, which needs the very bits that At gives.
func (d *Distance) ExactRow(i, first int, scratch []float64) []float64 {
	d.Row(i, first, scratch)
	return scratch
}

// Dimension tells the checker what an entry costs.
func (d *Distance) Dimension() int { return d.x.Dim }

func (d *Distance) rowWith(kernels kernel.Set, i, first int, out []float64) {
	d.metric.Row(kernels, d.x.At(i), d.yAxes(), first, out)
}

// Transform implements [ot.Transformer].
func (d *Distance) Transform(ctx context.Context, v []float64) ([]float64, error) {
	return transform(ctx, d, d.x.Len(), v)
}

// Search implements [Searcher], on k-d trees.
func (d *Distance) Search(settings SearchSettings) pricing.Search {
	if !settings.allowTrees(d.x.Dim) {
		return nil
	}
	trees := pricing.NewTrees(d.metric, settings.trees(d.x, d.y), settings.Kernels, settings.Threads)
	return settings.on(trees)
}

func (d *Distance) screen() *pricing.Screen {
	if d.x.Dim < minScreenedDim {
		return nil
	}
	screen := &pricing.Screen{Points: [2]ot.Points{d.x, d.y}, Cost: d.between}
	switch d.metric {
	case geometry.SqEuclidean:
		screen.Quadratic.Square = 1
	case geometry.HalfSqEuclidean:
		screen.Quadratic.Square = 0.5
	case geometry.Euclidean:
		screen.Quadratic.Linear = 1
	case geometry.CityBlock:
		return nil
	default:
		panic(d.metric.Unknown())
	}
	return screen
}

// Sites implements [Located].
func (d *Distance) Sites(k int) ot.Points { return [...]ot.Points{d.x, d.y}[k] }

// ObeysTriangleInequality implements [Triangular].
func (d *Distance) ObeysTriangleInequality() bool {
	return d.metric == geometry.Euclidean || d.metric == geometry.CityBlock
}

// IsConvex implements [Convex].
func (*Distance) IsConvex() bool { return true }

// Relocate implements [Relocater].
func (d *Distance) Relocate(x, y ot.Points) ot.Cost { return NewDistance(d.metric, x, y) }

// Restrict implements [Restricter].
func (d *Distance) Restrict(keep [][]int) ot.Cost {
	return NewDistance(d.metric, Select(d.x, keep[0]), Select(d.y, keep[1]))
}

// Floor implements [Floored].
func (*Distance) Floor() float64 { return 0 }
