package gencol_test

import (
	"math"
	"testing"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
)

func TestABarycenterOfTwoIsSolvedAsADistance(t *testing.T) {
	p := familyProblem(t, instances.Spec{Family: "barycenter", Marginals: 2, Size: 3000, Weights: []float64{1, 3}})
	_, want := solveChecked(t, p, gencol.Options{Rule: gencol.RuleMany})
	var traced, shown float64
	result, verdict := solveChecked(t, p, gencol.Options{
		Trace:    func(point ot.TracePoint) { traced = point.Cost },
		Progress: func(state gencol.Progress) { shown = state.Objective },
	})
	for _, got := range []float64{verdict.Objective, verdict.LowerBound, traced, shown} {
		if verdict.Status != ot.Optimal || math.Abs(got-want.Objective) > 2e-9*want.Objective {
			t.Errorf("got %v and %+v, want %v", got, verdict, want.Objective)
		}
	}
	if float64(result.Counters.CostEvaluations) > p.Configurations() {
		t.Errorf("more cost evaluations than one scan: %+v", result.Counters)
	}
}
