package relax_test

import (
	"context"
	"math"
	"testing"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/engine/relax"
	"example.org/gencolbench/ot"
)

var trees = map[string]kind{
	"chain":        {spec: withTerms("chain: dist(a, b)")},
	"equal links":  {withTerms("chain: sin(9*a[0] + 4*b[1])"), true},
	"star":         {spec: withTerms("2,0: dist(a, b)", "1,2: -a[0]*b[1]", "2,3: dist(a, b)", "3,2: a[0]*b[0]")},
	"out of order": {spec: withTerms("0,1: dist(a, b)", "2,3: dist(a, b)", "3,1: dist(a, b)")},
	"two trees":    {spec: withTerms("0,2: dist(a, b)", "3,1: dist(a, b)")},
	"free":         {spec: withTerms("1,3: dist(a, b)", "0: a[1]")},
	"triple":       {spec: withTerms("3,0,1: sin(9*a[0]*b[0] + 5*c[1])", "1,2: dist(a, b)")},
	"forbidden":    {withTerms("chain: 1/dist(a, b)"), true},
}

func TestGluedPlansAreOptimalVertices(t *testing.T) {
	for name, k := range trees {
		for seed := range uint64(6) {
			p := k.problem(seed)
			_, best := optimum(t, p)
			if relax.NewTree(p) == nil {
				t.Fatalf("%s is no tree", name)
			}
			result := must(gencol.Solve(t.Context(), p, gencol.Options{}))
			verdict := must(ot.Check(t.Context(), p, result.Solution))
			if verdict.Status != ot.Optimal || math.Abs(verdict.Objective-best) > 1e-9 || verdict.Support > p.Points()-3 {
				t.Errorf("%s, seed %d: %+v, and the optimum is %v", name, seed, verdict, best)
			}
		}
	}
}

// An optimum of 0 leaves the checker no tolerance for a mass that has been rounded.
func TestAChainOfEqualMarginalsKeepsTheirMasses(t *testing.T) {
	for seed := range uint64(6) {
		p := kind{withTerms("chain: dist(a, b)^2"), true}.problem(seed)
		s, _ := relax.NewTree(p).Solve(t.Context(), func(_ context.Context, term *ot.Problem) (ot.Solution, error) {
			zeros := make([]float64, len(term.Masses[0]))
			diagonal := ot.Solution{Potentials: ot.Potentials{zeros, zeros}}
			for i, mass := range term.Masses[0] {
				diagonal.Plan = append(diagonal.Plan, ot.Atom{Config: []int{i, i}, Mass: mass})
			}
			return diagonal, nil
		})
		if len(s.Plan) != len(p.Masses[0]) {
			t.Fatalf("seed %d: %d atoms for %d points", seed, len(s.Plan), len(p.Masses[0]))
		}
		for _, atom := range s.Plan {
			if want := p.Masses[0][atom.Config[0]]; atom.Mass != want {
				t.Errorf("seed %d: %v has the mass %v, want %v", seed, atom.Config, atom.Mass, want)
			}
		}
	}
}

func TestCyclesAreNoTrees(t *testing.T) {
	for _, spec := range []instances.Spec{
		withTerms("chain: dist(a, b)", "3,0: dist(a, b)"),
		withTerms("0,1: dist(a, b)", "1,2: dist(a, b)", "0,2: dist(a, b)"), // few terms, since marginal 3 is free
		{Cost: "spline"},
	} {
		if relax.NewTree(kind{spec: spec}.problem(1)) != nil {
			t.Errorf("%+v is taken for a tree", spec)
		}
	}
}

func TestATreeWithoutAPlanIsInfeasible(t *testing.T) {
	p := kind{withTerms("chain: dist(a, b) > 0 ? inf : 0"), true}.problem(3)
	result := must(gencol.Solve(t.Context(), p, gencol.Options{}))
	if verdict := must(ot.Check(t.Context(), p, result.Solution)); verdict.Status != ot.Infeasible {
		t.Errorf("verdict %+v", verdict)
	}
}

func TestAnInterruptedTreeHasAPlan(t *testing.T) {
	p := trees["chain"].problem(3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, ok := relax.NewTree(p).Solve(ctx, func(ctx context.Context, term *ot.Problem) (ot.Solution, error) {
		defer cancel()
		return solve(ctx, term)
	})
	if verdict := must(ot.Check(t.Context(), p, s)); !ok || verdict.Status != ot.Limit || verdict.Support == 0 {
		t.Errorf("verdict %+v", verdict)
	}
}

func TestALongChainNeedsNoGeneralEngine(t *testing.T) {
	spec := instances.Spec{Family: "barycenter", Marginals: 100, Size: 20, Terms: []string{"chain: dist(a, b)^2"}}
	p := must(instances.Build(spec)).Problem
	result := must(gencol.Solve(t.Context(), p, gencol.Options{}))
	verdict := must(ot.Check(t.Context(), p, result.Solution))
	if verdict.Status != ot.Optimal || result.Engine != gencol.EngineNetwork {
		t.Errorf("verdict %+v, by the engine %s", verdict, result.Engine)
	}
}
