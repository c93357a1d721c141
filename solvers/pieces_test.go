package solvers_test

import (
	"reflect"
	"testing"

	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
	"example.org/gencolbench/solvers"
)

// These sizes are past CLP in a quick test.
func TestPiecesAreOptimalAndAlikeOnAnyThreads(t *testing.T) {
	for _, spec := range []instances.Spec{
		{Family: "grid", Size: 5184},
		{Family: "cloud", Size: 5184, Masses: "equal"},
	} {
		p := build(t, spec)
		want, verdict := solveAndCheck(t, "gencol", solvers.Options{Threads: 1, Beta: 2}, p)
		if verdict.Status != ot.Optimal {
			t.Errorf("%s: %+v", spec.Family, verdict)
		}
		got := solve(t.Context(), t, named(t, "gencol", solvers.Options{Threads: 3, Beta: 2}), p)
		if !reflect.DeepEqual(got.Plan, want.Plan) {
			t.Errorf("%s: the plan depends on the threads", spec.Family)
		}
		whole := solve(t.Context(), t, named(t, "gencol", solvers.Options{Without: []string{"tree-pieces"}, Beta: 2}), p)
		if whole.Counters == want.Counters {
			t.Errorf("%s: the tree was not cut", spec.Family)
		}
	}
}

func TestTheShortcutsOfTheTailKeepTheOptimum(t *testing.T) {
	for _, spec := range []instances.Spec{
		{Family: "grid", Size: 15129},
		{Family: "cloud", Sizes: []int{6000, 24000}, Shape: "clustered"},
	} {
		p := build(t, spec)
		want, verdict := solveAndCheck(t, "gencol", solvers.Options{Threads: 1}, p)
		if verdict.Status != ot.Optimal || want.Counters.PeakColumns > 3*int64(p.Points()) {
			t.Errorf("%s: %+v with %d columns", spec.Family, verdict, want.Counters.PeakColumns)
		}
		got := solve(t.Context(), t, named(t, "gencol", solvers.Options{Threads: 3}), p)
		if !reflect.DeepEqual(got.Plan, want.Plan) {
			t.Errorf("%s: the plan depends on the threads", spec.Family)
		}
		for _, feature := range []string{"tight-pairs", "resting-arcs"} {
			without := solve(t.Context(), t, named(t, "gencol", solvers.Options{Without: []string{feature}}), p)
			if without.Counters == want.Counters {
				t.Errorf("%s: %s has done nothing", spec.Family, feature)
			}
		}
	}
}
