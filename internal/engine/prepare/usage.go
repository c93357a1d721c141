package prepare

import (
	"math"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/ot"
)

// usage sums up the true costs on a plan's support.
type usage struct {
	cost, absoluteCost, largest, largestMagnitude float64
	// forbidden is the mass on forbidden configurations, and largestAllowed the largest cost of the others.
	forbidden, largestAllowed float64
}

func measure(p *ot.Problem, plan ot.Plan) usage {
	used := usage{largest: math.Inf(-1)}
	for _, atom := range plan {
		c := p.Cost.At(atom.Config)
		if math.IsInf(c, 1) {
			used.forbidden += atom.Mass
		} else {
			used.largestAllowed = max(used.largestAllowed, c)
		}
		used.cost += atom.Mass * c
		used.absoluteCost += atom.Mass * math.Abs(c)
		used.largest, used.largestMagnitude = max(used.largest, c), max(used.largestMagnitude, math.Abs(c))
	}
	return used
}

// measureOn is measure on some threads, whose number does not change the result.
func measureOn(threads int, p *ot.Problem, plan ot.Plan) usage {
	const atomsPerChunk = 1 << 16
	parts := make([]usage, (len(plan)+atomsPerChunk-1)/atomsPerChunk)
	parallel.Chunks(parallel.Threads(threads), len(plan), atomsPerChunk, func(_, lo, hi int) {
		parts[lo/atomsPerChunk] = measure(p, plan[lo:hi])
	})
	used := measure(p, nil)
	for _, part := range parts {
		used.cost += part.cost
		used.absoluteCost += part.absoluteCost
		used.forbidden += part.forbidden
		used.largest = max(used.largest, part.largest)
		used.largestMagnitude = max(used.largestMagnitude, part.largestMagnitude)
		used.largestAllowed = max(used.largestAllowed, part.largestAllowed)
	}
	return used
}
