package cost

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/gencolbench/ot"
)

func TestSplineReportsTheBestPathThroughEachPoint(t *testing.T) {
	straddling := layout{"around 2³⁰", func(r *rand.Rand) float64 { return 1<<30 + r.Float64() - 0.5 }}
	for _, place := range append(slices.Clone(layouts), straddling) {
		for seed := range uint64(120) {
			random := rand.New(rand.NewPCG(seed, 6))
			c, sizes := drawCost(random, "spline", place)
			u := drawPotentials(random, c, sizes)
			_, noise := largestGain(c, u, sizes)
			want, got := map[[2]int]float64{}, map[[2]int]float64{}
			keep := func(best map[[2]int]float64, config []int, gain float64) {
				for k, i := range config {
					best[[2]int{k, i}] = max(best[[2]int{k, i}], gain+10)
				}
			}
			forEachConfig(sizes, func(config []int) { keep(want, config, gainOf(c, u, config)) })
			c.(ot.Pricer).Price(t.Context(), u, -10, func(config []int, gain float64) { keep(got, config, gain) })
			for point, gain := range want {
				if !near(got[point], gain, 1e3*noise) {
					t.Fatalf("%s, seed %d: through %v the best gain is %v, want %v", place.name, seed, point, got[point]-10, gain-10)
				}
			}
		}
	}
}

// Each marginal is far ahead of the last, so that a step has digits which a bend lacks.
func TestSplinePricingRoundsAsTheCostDoes(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 7))
		dim, speed := 1+random.IntN(2), []float64{1.37e6, 1.37e10}[random.IntN(2)]
		points := make([]ot.Points, 3+random.IntN(2))
		sizes, u := make([]int, len(points)), make(ot.Potentials, len(points))
		for k := range points {
			points[k].Dim, sizes[k] = dim, 2+random.IntN(9)
			for range dim * sizes[k] {
				points[k].Coords = append(points[k].Coords, float64(k)*speed+random.Float64())
			}
			for range sizes[k] {
				u[k] = append(u[k], random.Float64())
			}
		}
		c := NewSpline(points)
		want, noise := largestGain(c, u, sizes)
		for _, found := range []func([]int, float64){nil, func([]int, float64) {}} {
			if got := c.Price(t.Context(), u, math.Inf(-1), found); !near(got, want, noise) {
				t.Fatalf("seed %d: the bound is %v, want %v", seed, got, want)
			}
		}
	}
}

// The potentials are nearly feasible and tight at every point, as they are for most of a solve.
func BenchmarkSplinePricing(b *testing.B) {
	for _, c := range []struct{ marginals, size, dim int }{{10, 100, 1}, {10, 100, 2}, {5, 20, 2}, {6, 300, 2}} {
		random := rand.New(rand.NewPCG(1, 1))
		points, u := make([]ot.Points, c.marginals), make(ot.Potentials, c.marginals)
		for k := range points {
			points[k].Dim = c.dim
			slope := math.Sin(float64(k)) / 4
			for i := range c.size {
				for range c.dim {
					points[k].Coords = append(points[k].Coords, random.NormFloat64()/16)
				}
				u[k] = append(u[k], slope*points[k].At(i)[0]+random.Float64()/1e4)
			}
		}
		spline := NewSpline(points)
		threshold := spline.Price(b.Context(), u, math.Inf(-1), nil) - 1e-2
		b.Run(fmt.Sprintf("%dx%d/dim=%d", c.marginals, c.size, c.dim), func(b *testing.B) {
			for b.Loop() {
				spline.Price(b.Context(), u, threshold, func([]int, float64) {})
			}
		})
	}
}
