package cost

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.org/gencolbench/ot"
)

// drawPictures returns marginals on grids of unequal sizes, with empty pixels, repeated points and points
// left out, in any order. The seed also picks shifts, scales, weights, single rows and tied potentials.
func drawPictures(seed uint64) (*Barycenter, ot.Potentials, []int) {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	marginals, dim := 2+random.IntN(3), 2+random.IntN(2)
	points, u := make([]ot.Points, marginals), make(ot.Potentials, marginals)
	sizes, weights := make([]int, marginals), make([]float64, marginals)
	origin, steps := pick(0, -3, 1e4), []float64{pick(1, 0.1), pick(1, 1.0/3), 1}
	for k := range points {
		points[k].Dim, sizes[k], weights[k] = dim, 1+random.IntN(12), 1
		shift, scale := 0.0, 1.0
		switch seed % 4 {
		case 1:
			shift = random.NormFloat64()
		case 2:
			scale = pick(1, 2, -1)
		case 3:
			weights[k] = pick(float64(min(k, 1))*2+1, 2, float64(1-min(k, 1)))
		}
		extents := []int{1 + random.IntN(7), 1 + random.IntN(7), 1 + random.IntN(3)}
		for i := range sizes[k] {
			for axis := range dim {
				x := scale * steps[axis] * float64(random.IntN(extents[axis]))
				points[k].Coords = append(points[k].Coords, origin+shift+x)
			}
			potential := 3 * random.Float64()
			if seed%3 == 0 {
				potential = math.Round(potential)
			}
			if i > 0 && random.IntN(8) == 0 {
				potential = math.Inf(-1)
			}
			u[k] = append(u[k], potential)
		}
	}
	return NewBarycenter(points, weights), u, sizes
}

func enumeratedGain(b *Barycenter, u ot.Potentials, sizes []int) float64 {
	largest, _ := largestGain(b, u, sizes)
	return largest
}

func TestDistanceTransformsMatchEnumeration(t *testing.T) {
	const threshold = 1e-8
	onGrids := 0
	for seed := range uint64(400) {
		b, u, sizes := drawPictures(seed)
		g := b.newGridPricer(1<<20, 0)
		if g == nil {
			continue
		}
		onGrids++
		if noise := g.noise(u); !(noise < threshold/8) {
			t.Fatalf("seed %d: with a noise of %v the box search would answer", seed, noise)
		}
		// The potentials are shifted so that the largest gain is large, just above the threshold, or none.
		shift := []float64{1, 2 * threshold, 0, -1, 0.1}[seed%5] - enumeratedGain(b, u, sizes)
		for i := range u[0] {
			u[0][i] += shift
		}
		want, gain := max(threshold, enumeratedGain(b, u, sizes)), (&tally{cost: b, u: u}).gain
		best, seen := threshold, map[string]bool{}
		bound := g.Price(t.Context(), u, threshold, func(config []int, got float64) {
			if got != gain(config) || got <= threshold || seen[fmt.Sprint(config)] {
				t.Errorf("seed %d: %v is reported again, or with the wrong gain %v", seed, config, got)
			}
			best, seen[fmt.Sprint(config)] = max(best, got), true
		})
		silent := g.Price(t.Context(), u, threshold, nil)
		if math.Abs(best-want) > 1e-12 || bound < want || bound > want+threshold/4 || silent != bound {
			t.Errorf("seed %d: found %v, with the bounds %v and %v; want %v", seed, best, bound, silent, want)
		}
	}
	if onGrids < 390 {
		t.Errorf("only %d of 400 grids were recognised", onGrids)
	}
}

// Points a little off the grid, or a huge potential, leave the transforms less exact than the threshold.
func TestDistanceTransformsBoundWhatRoundingHides(t *testing.T) {
	const threshold = 1e-13
	for seed := range uint64(100) {
		b, u, sizes := drawPictures(4 * seed)
		if seed%2 == 0 {
			for k, sites := range b.sites {
				for n, x := range sites.Coords {
					sites.Coords[n] += 1e-5 * math.Sin(100*x+float64(k))
				}
			}
		} else {
			b.sites[0].Coords = append(b.sites[0].Coords, b.sites[0].At(0)...)
			u[0] = append(u[0], -1e15)
			sizes[0]++
		}
		shift := 1e-12 - enumeratedGain(b, u, sizes)
		for i := range u[1] {
			u[1][i] += shift
		}
		if g := b.newGridPricer(1<<20, 0); g != nil {
			got, want := g.Price(t.Context(), u, threshold, nil), enumeratedGain(b, u, sizes)
			if math.Abs(got-want) > threshold {
				t.Errorf("seed %d: the largest gain is %v, want %v", seed, got, want)
			}
		}
	}
}

func TestDistanceTransformsReportTheSameOnAnyThreads(t *testing.T) {
	b, u := squarePictures(3, 12, 1)
	var reported [2][][]int
	for n, threads := range []int{1, 5} {
		b.GridPricer(threads).Price(t.Context(), u, 1e-9, func(config []int, _ float64) {
			reported[n] = append(reported[n], slices.Clone(config))
		})
	}
	if len(reported[0]) == 0 || !reflect.DeepEqual(reported[0], reported[1]) {
		t.Errorf("%v on one thread, %v on five", reported[0], reported[1])
	}
}

func TestStoppedDistanceTransformsStillBound(t *testing.T) {
	b, u := squarePictures(3, 4, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got, want := b.GridPricer(0).Price(ctx, u, 0, nil), enumeratedGain(b, u, []int{16, 16, 16}); got < want {
		t.Errorf("the bound is %v, and a configuration gains %v", got, want)
	}
}

func TestDistanceTransformsAreOnlyForSmallGrids(t *testing.T) {
	pictures, _ := squarePictures(3, 8, 1)
	sparse, _ := squarePictures(3, 400, 0.001)
	cloud, _, _ := drawBarycenter(4)
	for name, b := range map[string]*Barycenter{
		"sparse": sparse, "cloud": cloud, "uneven weights": NewBarycenter(pictures.sites, []float64{1, math.Pi, 2}),
	} {
		if b.GridPricer(0) != nil {
			t.Errorf("%s: priced by distance transforms", name)
		}
	}
}

// squarePictures keeps a share of the pixels. The potentials are of the size of a pixel's cost.
func squarePictures(marginals, side int, share float64) (*Barycenter, ot.Potentials) {
	random := rand.New(rand.NewPCG(1, 2))
	points, u := make([]ot.Points, marginals), make(ot.Potentials, marginals)
	for k := range points {
		points[k].Dim = 2
		for pixel := range side * side {
			if random.Float64() < share {
				points[k].Coords = append(points[k].Coords, float64(pixel%side), float64(pixel/side))
				u[k] = append(u[k], random.Float64()/share/float64(4*marginals))
			}
		}
	}
	return NewBarycenter(points, nil), u
}

func BenchmarkPricingOfPictures(b *testing.B) {
	for _, c := range []struct {
		marginals, side int
		share           float64
	}{{3, 64, 1}, {10, 28, 1}, {30, 12, 1}, {60, 8, 1}, {3, 256, 0.02}, {10, 60, 0.05}} {
		barycenter, u := squarePictures(c.marginals, c.side, c.share)
		g := barycenter.newGridPricer(1<<30, 0)
		for name, pricer := range map[string]ot.Pricer{"boxes": barycenter, "transforms": g} {
			b.Run(fmt.Sprintf("%v/%s", c, name), func(b *testing.B) {
				for b.Loop() {
					pricer.Price(b.Context(), u, 1e-9, func([]int, float64) {})
				}
				b.ReportMetric(float64(g.work()/c.marginals/len(u[0])), "work/point")
			})
		}
	}
}
