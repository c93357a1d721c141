package gencol_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
)

func TestOneFarPointDoesNotSpoilBalancing(t *testing.T) {
	const size, dim = 400, 64
	random := rand.New(rand.NewPCG(1, 0))
	cloud := func() ot.Points {
		points := ot.Points{Dim: dim, Coords: make([]float64, size*dim)}
		for n := range points.Coords {
			points.Coords[n] = random.NormFloat64()
		}
		return points
	}
	x, y := cloud(), cloud()
	floats.AddConst(1e5, x.At(0))
	c, err := instances.PointCost(instances.Spec{Cost: "sqeuclidean"}, x, y)
	if err != nil {
		t.Fatal(err)
	}
	p, err := ot.NewProblem(c, ot.EqualMasses(size), ot.EqualMasses(size))
	if err != nil {
		t.Fatal(err)
	}
	plain, want := solveChecked(t, p, gencol.Options{Without: []gencol.Feature{gencol.Balancing}})
	balanced, got := solveChecked(t, p, gencol.Options{})
	if got.Status != ot.Optimal || math.Abs(got.Objective-want.Objective) > 2e-9*want.Objective {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if balanced.Counters.Pivots > plain.Counters.Pivots {
		t.Errorf("%d pivots with balancing, %d without", balanced.Counters.Pivots, plain.Counters.Pivots)
	}
}
