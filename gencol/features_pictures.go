package gencol

import (
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// DistanceTransforms is the feature for barycenters of pictures; [Features] describes it.
const DistanceTransforms Feature = "distance-transforms"

func pictureFeatures() []Choice[Feature] {
	return []Choice[Feature]{
		{DistanceTransforms, "for a barycenter of points on grids, the first-order phase prices by distance transforms"},
	}
}

// fastestPricer returns the pricing for a cost that has one.
func (o Options) fastestPricer(c ot.Cost) ot.Pricer {
	if gridded, ok := c.(cost.Gridded); ok && o.uses(DistanceTransforms) {
		if pricer := gridded.GridPricer(o.Threads); pricer != nil {
			return pricer
		}
	}
	return c.(ot.Pricer)
}
