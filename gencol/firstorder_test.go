package gencol_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
)

// firstOrderSpecs are just large enough for the first-order phase.
var firstOrderSpecs = []instances.Spec{
	{Family: "barycenter", Marginals: 14, Size: 21},
	{Family: "barycenter", Marginals: 21, Size: 10, Masses: "equal"},
	{Family: "grid", Marginals: 11, Size: 36},
	{Family: "spline", Marginals: 7, Size: 16, Dim: 1},
	{Family: "spline", Marginals: 7, Size: 15, Masses: "equal"},
	{Family: "coulomb", Marginals: 3, Size: 100, Dim: 2, Masses: "random"},
}

var simplexOnly = []gencol.Feature{gencol.FirstOrder, gencol.CrashBasis}

func optimumBySimplex(t *testing.T, p *ot.Problem) float64 {
	t.Helper()
	_, verdict := solveChecked(t, p, gencol.Options{Without: simplexOnly})
	if verdict.Status != ot.Optimal {
		t.Fatalf("the simplex alone ends with %+v", verdict)
	}
	return verdict.Objective
}

func TestTheFirstOrderPhaseEndsOnAnOptimalVertex(t *testing.T) {
	requireCLP(t)
	for _, spec := range firstOrderSpecs {
		p := familyProblem(t, spec)
		want := optimumBySimplex(t, p)
		for _, options := range []gencol.Options{
			{}, {Beta: 2}, {Start: gencol.StartRandom},
			{Without: []gencol.Feature{gencol.Box}},
			{Without: []gencol.Feature{gencol.CrashBasis}},
			{Without: []gencol.Feature{gencol.Clearing}},
		} {
			last := math.Inf(1)
			options.Trace = func(point ot.TracePoint) {
				if point.Cost > last*(1+1e-12) || point.Cost < want*(1-1e-9) {
					t.Errorf("%+v: the cost went from %v to %v, and the optimum is %v", spec, last, point.Cost, want)
				}
				last = point.Cost
			}
			result, verdict := solveChecked(t, p, options)
			if verdict.Status != ot.Optimal || math.Abs(verdict.Objective-want) > 2e-9*want {
				t.Errorf("%+v, %+v: got %+v, want %v", spec, options, verdict, want)
			}
			capacity := int64(max(options.Beta, 3-options.Beta)) * int64(p.Points())
			bounded := result.Counters.PeakColumns <= capacity || slices.Contains(options.Without, gencol.Clearing)
			if !bounded || verdict.Support > p.Points() {
				t.Errorf("%+v, %+v: %+v and %d atoms", spec, options, result.Counters, verdict.Support)
			}
		}
	}
}

func TestTheFirstOrderPhaseTakesABarycenterOnALine(t *testing.T) {
	requireCLP(t)
	p := familyProblem(t, instances.Spec{Family: "barycenter", Marginals: 21, Size: 10, Dim: 1, Masses: "equal"})
	want := optimumBySimplex(t, p)
	for _, start := range []gencol.Start{gencol.StartMatching, gencol.StartRandom} {
		_, verdict := solveChecked(t, p, gencol.Options{Start: start})
		if verdict.Status != ot.Optimal || math.Abs(verdict.Objective-want) > 2e-9*want || verdict.Support > p.Points() {
			t.Errorf("start %s: got %+v, want %v", start, verdict, want)
		}
	}
}

func TestTheFirstOrderPhaseAndTheCrashBasisSavePivots(t *testing.T) {
	requireCLP(t)
	p := familyProblem(t, instances.Spec{Family: "barycenter", Marginals: 12, Size: 30, Seed: 1})
	pivots := func(variant gencol.Variant, without ...gencol.Feature) int64 {
		options := gencol.Options{Variant: variant, Without: without}
		if variant == gencol.Paper {
			options.MaxSolves = 20
		}
		result, _ := solveChecked(t, p, options)
		return result.Counters.Pivots
	}
	both, crash := pivots(gencol.Tuned), pivots(gencol.Tuned, gencol.FirstOrder)
	if neither := pivots(gencol.Tuned, simplexOnly...); 2*both > crash || crash >= neither {
		t.Errorf("%d pivots with both, %d with the crash basis, %d with neither", both, crash, neither)
	}
	if with, without := pivots(gencol.Paper), pivots(gencol.Paper, simplexOnly...); with != without {
		t.Errorf("the paper's variant takes %d pivots with the features and %d without", with, without)
	}
}

func TestTheFirstOrderPhaseTakesMassesOfAnySize(t *testing.T) {
	requireCLP(t)
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		spec := firstOrderSpecs[seed%2*3]
		spec.Seed = seed
		given := familyProblem(t, spec)
		for _, masses := range given.Masses {
			for i := range masses {
				masses[i] = math.Pow(10, -float64(3+seed)*random.Float64())
			}
		}
		p, err := ot.NewProblem(given.Cost, given.Masses...)
		if err != nil {
			t.Fatal(err)
		}
		if _, verdict := solveChecked(t, p, gencol.Options{}); verdict.Status != ot.Optimal {
			t.Errorf("seed %d: %+v", seed, verdict)
		}
	}
}

// Light points' potentials can run away, and leave the simplex far worse off than a plain start does.
func TestUnevenMassesDoNotLeadTheFirstOrderPhaseAstray(t *testing.T) {
	requireCLP(t)
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		spec := instances.Spec{Family: "spline", Marginals: 8, Size: 30, Dim: 1, Seed: seed}
		if seed >= 8 { // here the phase gives up
			spec.Marginals, spec.Size = 12, 25
		}
		given := familyProblem(t, spec)
		for _, masses := range given.Masses {
			for i := range masses {
				masses[i] = math.Exp(float64(3+seed) * random.NormFloat64())
			}
		}
		p, err := ot.NewProblem(given.Cost, given.Masses...)
		if err != nil {
			t.Fatal(err)
		}
		last := math.Inf(1)
		result, verdict := solveChecked(t, p, gencol.Options{MaxSolves: 500, Trace: func(point ot.TracePoint) {
			if point.Cost > last*(1+1e-12) {
				t.Errorf("seed %d: the cost rose from %v to %v", seed, last, point.Cost)
			}
			last = point.Cost
		}})
		want := optimumBySimplex(t, p)
		if verdict.Status != ot.Optimal || math.Abs(verdict.Objective-want) > 2e-9*want {
			t.Errorf("seed %d: got %+v after %+v, want %v", seed, verdict, result.Counters, want)
		}
	}
}

func TestTheFirstOrderPhaseHasOnePlanOnAnyThreads(t *testing.T) {
	requireCLP(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, spec := range firstOrderSpecs[:4] {
		p := familyProblem(t, spec)
		runtime.GOMAXPROCS(1)
		want, _ := solveChecked(t, p, gencol.Options{Without: []gencol.Feature{gencol.SIMD}})
		runtime.GOMAXPROCS(5)
		if got, _ := solveChecked(t, p, gencol.Options{}); !reflect.DeepEqual(got.Solution, want.Solution) {
			t.Errorf("%+v: the solution on five threads differs from that on one", spec)
		}
	}
}

// The checker must confirm the figures of the last progress report, or better ones.
func TestAStoppedRunReturnsItsBestPlanAndBound(t *testing.T) {
	requireCLP(t)
	for _, spec := range []instances.Spec{firstOrderSpecs[0], firstOrderSpecs[3]} {
		p := familyProblem(t, spec)
		whole, _ := solveChecked(t, p, gencol.Options{})
		solves := whole.Counters.Solves
		for _, stop := range []int64{1, solves / 2, solves - 2, solves - 1} {
			ctx, cancel := context.WithCancel(t.Context())
			var reports []gencol.Progress
			result, err := gencol.Solve(ctx, p, gencol.Options{Progress: func(progress gencol.Progress) {
				reports = append(reports, progress)
				if int64(len(reports)) >= stop {
					cancel()
				}
			}})
			cancel()
			if err != nil {
				t.Fatal(err)
			}
			verdict, err := ot.Check(t.Context(), p, result.Solution)
			last := reports[len(reports)-1]
			slack := 1e-9 * last.Objective
			confirmed := verdict.Objective <= last.Objective+slack && verdict.LowerBound >= last.LowerBound-slack
			if err != nil || !confirmed || math.IsInf(last.Objective-last.LowerBound, 0) {
				t.Errorf("%+v, stopped at solve %d of %d: %+v after %+v: %v", spec, stop, solves, verdict, last, err)
			}
		}
	}
}

func TestAGapEndsTheRunOnceItIsProven(t *testing.T) {
	requireCLP(t)
	for _, c := range []struct {
		spec    instances.Spec
		options gencol.Options
	}{
		{firstOrderSpecs[0], gencol.Options{Gap: 0.01}},
		{firstOrderSpecs[3], gencol.Options{Gap: 0.01}},
		{firstOrderSpecs[3], gencol.Options{Gap: 0.05, Without: simplexOnly}},
		{firstOrderSpecs[5], gencol.Options{Gap: 0.05}},
		{instances.Spec{Family: "random", Marginals: 3, Size: 70}, gencol.Options{Gap: 0.9}},
		{instances.Spec{Family: "cloud", Size: 1000}, gencol.Options{Gap: 0.5, Start: gencol.StartNorthWest}},
		{instances.Spec{Family: "cloud", Size: 40}, gencol.Options{Gap: 0.5, Variant: gencol.Paper}},
	} {
		p := familyProblem(t, c.spec)
		name := fmt.Sprintf("%s, %+v", c.spec.Family, c.options)
		result, verdict := solveChecked(t, p, c.options)
		if gap := 1 - verdict.LowerBound/verdict.Objective; !(gap <= c.options.Gap) || verdict.Status != ot.Limit {
			t.Errorf("%s: %+v has the gap %v", name, verdict, gap)
		}
		c.options.Gap = 1e-12
		whole, verdict := solveChecked(t, p, c.options)
		if verdict.Status != ot.Optimal || whole.Counters.Solves <= result.Counters.Solves {
			t.Errorf("%s: %d solves, and %d to reach %+v", name, result.Counters.Solves, whole.Counters.Solves, verdict)
		}
	}
}

func TestAGapAddsFewScansForTwoMarginals(t *testing.T) {
	p := familyProblem(t, instances.Spec{Family: "cloud", Size: 1500, Terms: []string{"0,1: dist(a, b)^2"}})
	plain, _ := solveChecked(t, p, gencol.Options{})
	gapped, verdict := solveChecked(t, p, gencol.Options{Gap: 1e-8})
	most := 3*plain.Counters.CostEvaluations/2 + 2*int64(p.Configurations())
	if got := gapped.Counters.CostEvaluations; got > most || verdict.LowerBound < (1-1e-8)*verdict.Objective {
		t.Errorf("%+v after %d cost evaluations, want at most %d", verdict, got, most)
	}
}

func TestElectronsOnALineAreProvenWithoutTheKnownPotentials(t *testing.T) {
	p := familyProblem(t, instances.Spec{Family: "coulomb", Marginals: 8, Size: 32})
	with, want := solveChecked(t, p, gencol.Options{})
	without, got := solveChecked(t, p, gencol.Options{Without: []gencol.Feature{gencol.KnownPotentials}})
	if got.Status != ot.Optimal || math.Abs(got.Objective-want.Objective) > 1e-9*want.Objective {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if reflect.DeepEqual(with.Potentials, without.Potentials) {
		t.Error("the known potentials were used")
	}
}

func TestVeryUnevenWeightsAreLeftToTheSimplex(t *testing.T) {
	requireCLP(t)
	spec := firstOrderSpecs[0]
	for _, c := range []struct {
		first      float64
		firstOrder bool
	}{{0, false}, {1e-6, false}, {0.1, true}, {5, true}, {100, false}} {
		spec.Weights = slices.Repeat([]float64{1}, spec.Marginals)
		spec.Weights[0] = c.first
		p := familyProblem(t, spec)
		with, _ := solveChecked(t, p, gencol.Options{MaxSolves: 1})
		if firstOrder := with.Counters.Pivots == 0; firstOrder != c.firstOrder {
			t.Errorf("with a first weight of %v, the first solve took %d pivots", c.first, with.Counters.Pivots)
		}
	}
}

func TestABarycenterOfManyLightPointsIsLeftToTheSimplex(t *testing.T) {
	requireCLP(t)
	for light, want := range map[int]bool{2: true, 7: false} {
		given := familyProblem(t, firstOrderSpecs[0])
		for _, masses := range given.Masses {
			for i := range light {
				masses[i] = 1e-7
			}
		}
		p, err := ot.NewProblem(given.Cost, given.Masses...)
		if err != nil {
			t.Fatal(err)
		}
		with, _ := solveChecked(t, p, gencol.Options{MaxSolves: 1})
		if firstOrder := with.Counters.Pivots == 0; firstOrder != want {
			t.Errorf("with %d light points a marginal, the first solve took %d pivots", light, with.Counters.Pivots)
		}
	}
}
