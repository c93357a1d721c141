package gencol_test

import (
	"math"
	"testing"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
)

func TestABarycenterOnALineStartsAtItsOptimum(t *testing.T) {
	requireCLP(t)
	for seed := range uint64(4) {
		for _, masses := range []string{"equal", "random"} {
			p := familyProblem(t, instances.Spec{
				Family: "barycenter", Dim: 1, Sizes: []int{12, 8, 12, 6}, Weights: []float64{1, 3, 2, 1},
				Masses: masses, Seed: seed,
			})
			result, verdict := solveChecked(t, p, gencol.Options{})
			_, want := solveChecked(t, p, gencol.Options{Without: []gencol.Feature{gencol.MonotonePlan}})
			if verdict.Status != ot.Optimal || math.Abs(verdict.Objective-want.Objective) > 2e-9*want.Objective {
				t.Errorf("%s masses, seed %d: got %+v, want %+v", masses, seed, verdict, want)
			}
			if result.Counters.Pivots > 0 || result.Counters.Accepted > 0 {
				t.Errorf("%s masses, seed %d: it took %+v", masses, seed, result.Counters)
			}
		}
	}
}
