// Package geometry measures and organises point sets: metrics, k-d trees,
// neighbours, and exact pricing on a tree.
package geometry

import "math"

// Metric is a cost between two points.
type Metric int

// The metrics.
const (
	SqEuclidean Metric = iota
	Euclidean
	CityBlock
)

// Between returns the cost of moving from x to y.
func (m Metric) Between(x, y []float64) float64 {
	y = y[:len(x)]
	total := 0.0
	if m == CityBlock {
		for axis, coordinate := range x {
			total += math.Abs(coordinate - y[axis])
		}
		return total
	}
	for axis, coordinate := range x {
		difference := coordinate - y[axis]
		// The conversion forbids a fused multiply-add, so that every machine gets the same bits.
		total += float64(difference * difference)
	}
	if m == Euclidean {
		return math.Sqrt(total)
	}
	return total
}
