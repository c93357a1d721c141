package gencol_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
	"example.org/gencolbench/solvers"
)

// drawSmallBarycenter has marginals of unequal sizes. The seed also picks repeated points,
// a weight of zero, and masses that are equal, zero or of very different sizes.
func drawSmallBarycenter(t *testing.T, seed uint64) *ot.Problem {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 2))
	marginals, dim := 3+random.IntN(2), 1+random.IntN(4)
	points, masses := make([]ot.Points, marginals), make([][]float64, marginals)
	weights := make([]float64, marginals)
	coordinate := []func() float64{random.Float64, func() float64 { return float64(random.IntN(3)) }}[seed%2]
	for k := range points {
		points[k].Dim, weights[k] = dim, float64(min(k, 1)+random.IntN(3))
		for i := range 1 + random.IntN(9) {
			for range dim {
				points[k].Coords = append(points[k].Coords, coordinate())
			}
			choices := []float64{1, float64(1 - i%3/2), math.Pow(10, -20*random.Float64())}
			masses[k] = append(masses[k], choices[seed%3])
		}
	}
	p, err := ot.NewProblem(cost.NewBarycenter(points, weights), masses...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func optimumOfFullProgram(t *testing.T, p *ot.Problem) float64 {
	t.Helper()
	solver, err := solvers.New("clp", solvers.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := ot.Check(t.Context(), p, result.Solution)
	if err != nil || verdict.Status != ot.Optimal {
		t.Fatalf("CLP ends with %+v: %v", verdict, err)
	}
	return verdict.Objective
}

func TestABarycenterFromCoarseToFineMatchesCLP(t *testing.T) {
	requireCLP(t)
	for seed := range uint64(60) {
		p := drawSmallBarycenter(t, seed)
		want := optimumOfFullProgram(t, p)
		for _, options := range []gencol.Options{{Beta: 3}, {Beta: 1.1, Engine: gencol.EngineDense}} {
			options.Start = gencol.StartMultiscale
			result, verdict := solveChecked(t, p, options)
			if verdict.Status != ot.Optimal || math.Abs(verdict.Objective-want) > 2e-9*want+1e-14 {
				t.Errorf("seed %d, β = %v: got %+v, want %v", seed, options.Beta, verdict, want)
			}
			if peak := result.Counters.PeakColumns; float64(peak) > options.Beta*float64(p.Points()) {
				t.Errorf("seed %d, β = %v: %d columns for %d points", seed, options.Beta, peak, p.Points())
			}
		}
	}
}

func TestTheCoarseScalesLeaveABarycenterNearlyOptimal(t *testing.T) {
	requireCLP(t)
	p := familyProblem(t, instances.Spec{Family: "barycenter", Marginals: 4, Size: 260})
	_, want := solveChecked(t, p, gencol.Options{})
	var costs []float64
	_, got := solveChecked(t, p, gencol.Options{
		Start: gencol.StartMultiscale, Trace: func(point ot.TracePoint) { costs = append(costs, point.Cost) },
	})
	if got.Status != ot.Optimal || math.Abs(got.Objective-want.Objective) > 2e-9*want.Objective {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if costs[0] > 1.1*want.Objective {
		t.Errorf("the first plan costs %v, and the optimum is %v", costs[0], want.Objective)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	stopped, err := gencol.Solve(ctx, p, gencol.Options{Start: gencol.StartMultiscale})
	if err != nil {
		t.Fatal(err)
	}
	if verdict, err := ot.Check(t.Context(), p, stopped.Solution); err != nil || verdict.Status != ot.Limit {
		t.Errorf("a stopped run ends with %+v: %v", verdict, err)
	}
}

func TestDistanceTransformsKeepTheOptimumOfPictures(t *testing.T) {
	requireCLP(t)
	p := familyProblem(t, instances.Spec{Family: "grid", Marginals: 6, Size: 121})
	with, got := solveChecked(t, p, gencol.Options{})
	without, want := solveChecked(t, p, gencol.Options{Without: []gencol.Feature{gencol.DistanceTransforms}})
	if got.Status != ot.Optimal || math.Abs(got.Objective-want.Objective) > 2e-9*want.Objective {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if slices.Equal(with.Potentials[0], without.Potentials[0]) {
		t.Error("the feature changes nothing")
	}
}
