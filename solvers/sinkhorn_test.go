package solvers_test

import (
	"math/rand/v2"
	"testing"

	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
	"example.org/gencolbench/solvers"
)

func TestSinkhornBracketsTheOptimum(t *testing.T) {
	forSamples(t, 60, 10, func(t *testing.T, _ *rand.Rand, s sample) {
		_, got := solveAndCheck(t, "sinkhorn", solvers.Options{Epsilon: 0.01}, s.Problem)
		want := optimumOf(t, s.Problem)
		if want.bracket(t, got); want.Status == ot.Optimal && got.Support == 0 {
			t.Errorf("no plan: %+v", got)
		}
	})
}

func TestSinkhornsGapShrinksWithEpsilon(t *testing.T) {
	for _, spec := range []instances.Spec{{Family: "cloud", Size: 30}, {Family: "random", Size: 8, Marginals: 3}} {
		p := build(t, spec)
		want := optimumOf(t, p)
		for _, epsilon := range []float64{0.1, 0.01, 0.001} {
			_, got := solveAndCheck(t, "sinkhorn", solvers.Options{Epsilon: epsilon}, p)
			want.bracket(t, got)
			// The gap is at most ε times an entropy, log(30²) < 7, times a mean cost that is below 1.
			if gap := got.Objective - got.LowerBound; got.Status != ot.Stationary || gap > 7*epsilon {
				t.Errorf("%s, ε = %v: %+v", spec.Family, epsilon, got)
			}
		}
	}
}
