package instances

import "math/rand/v2"

var cloudFamily = family{
	name: "cloud", help: "random points in and around the unit cube",
	size: 1024, marginals: 2, dim: 2,
	masses:   []string{randomMasses, equalMasses},
	shapes:   []string{"uniform", "clustered", "gaussian"},
	generate: generateCloud,
}

func generateCloud(s Spec) data {
	return s.drawClouds(func(marginal int) func(*rand.Rand, []float64) {
		switch s.Shape {
		case "clustered":
			return mixture(s.random(shapeStream, marginal), s.Dim, 8, 0.03)
		case "gaussian":
			return mixture(s.random(shapeStream, marginal), s.Dim, 1, 0.15)
		}
		return func(random *rand.Rand, point []float64) {
			for axis := range point {
				point[axis] = random.Float64()
			}
		}
	})
}

// mixture returns a sampler of equally likely Gaussians with random centres.
func mixture(shape *rand.Rand, dim, clusters int, deviation float64) func(*rand.Rand, []float64) {
	centres := make([][]float64, clusters)
	for c := range centres {
		centres[c] = inCube(shape, dim, 0.1, 0.9)
	}
	return func(random *rand.Rand, point []float64) {
		scatter(random, point, centres[random.IntN(clusters)], deviation)
	}
}
