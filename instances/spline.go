package instances

import (
	"math"
	"math/rand/v2"
)

var splineFamily = family{
	name: "spline", help: "the smoothest paths through snapshots of a Gaussian cloud that moves along a wave",
	size: 20, marginals: 5, dim: 2,
	masses:   []string{randomMasses, equalMasses},
	cost:     splineName,
	generate: generateSpline,
}

// The cloud's centre moves evenly along the first axis and swings along the others.
func generateSpline(s Spec) data {
	phases := inCube(s.random(shapeStream, 0), s.Dim, 0, 2*math.Pi)
	return s.drawClouds(func(marginal int) func(*rand.Rand, []float64) {
		time := float64(marginal) / float64(s.Marginals-1)
		centre := make([]float64, s.Dim)
		for axis, phase := range phases {
			centre[axis] = 0.5 + 0.25*math.Sin(phase+2*math.Pi*time)
		}
		if s.Dim > 1 {
			centre[0] = time
		}
		return func(random *rand.Rand, point []float64) { scatter(random, point, centre, 0.06) }
	})
}
