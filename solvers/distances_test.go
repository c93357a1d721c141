package solvers_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/base/benchname"
	"example.org/gencolbench/internal/rival/outside"
	"example.org/gencolbench/ot"
	"example.org/gencolbench/solvers"
)

// onGlobe draws latitudes and longitudes evenly over the sphere.
func onGlobe(random *rand.Rand, n int) ot.Points {
	places := ot.Points{Dim: 2}
	for range n {
		places.Coords = append(places.Coords, math.Asin(2*random.Float64()-1)*180/math.Pi, 360*random.Float64()-180)
	}
	return places
}

func betweenPoints(t testing.TB, spec instances.Spec, x, y ot.Points, masses ...[]float64) *ot.Problem {
	t.Helper()
	c, err := instances.PointCost(spec, x, y)
	if err != nil {
		t.Fatal(err)
	}
	if masses == nil {
		masses = [][]float64{ot.EqualMasses(x.Len()), ot.EqualMasses(y.Len())}
	}
	p, err := ot.NewProblem(c, masses...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

var curvedCosts = []instances.Spec{
	{Cost: "euclidean", Power: 0.2}, {Cost: "euclidean", Power: 1.5}, {Cost: "euclidean", Power: 4},
	{Cost: "cityblock", Power: 0.7}, {Cost: "cityblock", Power: 2}, {Cost: "haversine"}, {Cost: "cosine"},
}

func TestCurvedCostsAgreeWithCLP(t *testing.T) {
	for seed := range 2 * len(curvedCosts) {
		spec := curvedCosts[seed/2]
		t.Run(fmt.Sprintf("%s/p=%v/seed=%d", spec.Cost, spec.Power, seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			x, y := onGlobe(random, 70), onGlobe(random, 90)
			if seed%2 == 1 { // both marginals share places
				copy(y.Coords, x.Coords[40:])
			}
			masses := [][]float64{make([]float64, x.Len()), make([]float64, y.Len())}
			for _, marginal := range masses {
				for i := range marginal {
					marginal[i] = float64(random.IntN(9))
				}
			}
			p := betweenPoints(t, spec, x, y, masses...)
			reference, want := solveAndCheck(t, "clp", solvers.Options{}, p)
			for _, o := range []solvers.Options{{}, {Start: "multiscale"}, {Without: []string{"tree-pricing"}}} {
				_, got := solveAndCheck(t, "gencol", o, p)
				if got.Status != ot.Optimal || math.Abs(got.Objective-want.Objective) > tolerance(p, reference.Plan) {
					t.Errorf("%+v: got %+v, want %v", o, got, want.Objective)
				}
			}
		})
	}
}

func TestOutsideSolversGetCurvedCostsAsTables(t *testing.T) {
	places := onGlobe(rand.New(rand.NewPCG(0, 0)), 3)
	for _, spec := range curvedCosts {
		if !outside.NeedsTable(betweenPoints(t, spec, places, places)) {
			t.Errorf("%s to the power %v passes for a metric of the protocol", spec.Cost, spec.Power)
		}
	}
}

// defaultName is the name of a solve by the default solver. The family is empty for other data.
func defaultName(b *testing.B, family string, size int) benchname.Name {
	_, o, err := solvers.Resolve("gencol", solvers.Options{})
	if err != nil {
		b.Fatal(err)
	}
	return benchname.Name{Family: family, Marginals: 2, Size: size, Solver: "gencol", Rule: o.Rule, Beta: o.Beta}
}

// benchmarkProblem times solves, and fails unless the last is optimal.
func benchmarkProblem(b *testing.B, p *ot.Problem) {
	solver := named(b, "gencol", solvers.Options{})
	var result solvers.Result
	for b.Loop() {
		result = solve(b.Context(), b, solver, p)
	}
	if verdict := check(b, p, result); verdict.Status != ot.Optimal {
		b.Fatalf("%+v", verdict)
	}
}

func BenchmarkGlobe(b *testing.B) {
	const size = 50_000
	random := rand.New(rand.NewPCG(1, 1))
	x, y := onGlobe(random, size), onGlobe(random, size)
	for _, name := range []string{"euclidean", "haversine"} {
		b.Run(fmt.Sprintf("cost=%s/%s", name, defaultName(b, "", size)), func(b *testing.B) {
			benchmarkProblem(b, betweenPoints(b, instances.Spec{Cost: name}, x, y))
		})
	}
}

// BenchmarkPowers takes 128² grids, and DOTmark's of that size if GENCOL_DATA has them.
func BenchmarkPowers(b *testing.B) {
	const size = 128 * 128
	specs := map[string]instances.Spec{"smooth": {Family: "grid", Size: size}}
	classes, _ := filepath.Glob(filepath.Join(os.Getenv("GENCOL_DATA"), "dotmark", "*"))
	for _, class := range classes {
		if files, _ := filepath.Glob(filepath.Join(class, "data128_100[12].csv*")); len(files) == 2 {
			specs[filepath.Base(class)] = instances.Spec{Kind: "images", Files: files}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(specs)) {
		common := defaultName(b, specs[name].Family, size)
		for _, power := range []float64{0.5, 1, 1.5} {
			b.Run(fmt.Sprintf("instance=%s/power=%v/%s", name, power, common), func(b *testing.B) {
				spec := specs[name]
				spec.Cost, spec.Power = "euclidean", power
				benchmarkProblem(b, build(b, spec))
			})
		}
	}
}
