package cost

import (
	"example.org/gencolbench/internal/geometry"
	"example.org/gencolbench/ot"
)

// Distance is the two-marginal cost d(xᵢ, yⱼ).
type Distance struct {
	metric geometry.Metric
	x, y   ot.Points
}

// NewDistance returns the cost between two point sets of one dimension.
func NewDistance(metric geometry.Metric, x, y ot.Points) *Distance {
	return &Distance{metric: metric, x: x, y: y}
}

// At implements [ot.Cost].
func (d *Distance) At(config []int) float64 {
	return d.metric.Between(d.x.At(config[0]), d.y.At(config[1]))
}

// Sites implements [Located].
func (d *Distance) Sites(k int) ot.Points { return [...]ot.Points{d.x, d.y}[k] }
