package solvers_test

import (
	"fmt"
	"testing"

	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
	"example.org/gencolbench/solvers"
)

// Names are key=value pairs, so that benchstat can group by them: benchstat -col /solver.

// measure times solves alone. It fails unless the last is optimal, or a rule that need not be exact has run dry.
func measure(b *testing.B, spec instances.Spec, name string, o solvers.Options) {
	p, solver := build(b, spec), named(b, name, o)
	var result solvers.Result
	b.ReportAllocs()
	for b.Loop() {
		result = solve(b.Context(), b, solver, p)
	}
	if verdict := check(b, p, result); verdict.Status != ot.Optimal && o.Rule != "neighbor" {
		b.Fatalf("%+v", verdict)
	}
	c := result.Counters
	for unit, count := range map[string]int64{
		"peak-columns": c.PeakColumns, "solves/op": c.Solves, "pivots/op": c.Pivots, "costs/op": c.CostEvaluations,
	} {
		if count > 0 { // a solver leaves at zero what it does not count
			b.ReportMetric(float64(count), unit)
		}
	}
}

func BenchmarkBaselines(b *testing.B) {
	for _, size := range []int{256, 1024} {
		for _, name := range []string{"clp", "netsimplex", "gencol"} {
			b.Run(fmt.Sprintf("family=cloud/size=%d/solver=%s", size, name), func(b *testing.B) {
				measure(b, instances.Spec{Family: "cloud", Size: size, Dim: 2}, name, solvers.Options{})
			})
		}
	}
}

func BenchmarkSizes(b *testing.B) {
	for _, family := range []string{"cloud", "grid", "random"} {
		for _, size := range []int{256, 1024, 4096, 16384} {
			b.Run(fmt.Sprintf("family=%s/size=%d", family, size), func(b *testing.B) {
				measure(b, instances.Spec{Family: family, Size: size}, "gencol", solvers.Options{})
			})
		}
	}
}

func BenchmarkRules(b *testing.B) {
	for _, name := range []string{"gencol", "gencol-paper"} {
		for _, rule := range pairRules {
			b.Run(fmt.Sprintf("family=cloud/size=256/solver=%s/rule=%s", name, rule), func(b *testing.B) {
				measure(b, instances.Spec{Family: "cloud", Size: 256}, name, solvers.Options{Rule: rule})
			})
		}
	}
}

func BenchmarkBeta(b *testing.B) {
	for _, family := range []string{"cloud", "random"} {
		for _, beta := range []float64{1.1, 1.5, 2, 3, 10} {
			b.Run(fmt.Sprintf("family=%s/size=1024/beta=%v", family, beta), func(b *testing.B) {
				measure(b, instances.Spec{Family: family, Size: 1024}, "gencol", solvers.Options{Beta: beta})
			})
		}
	}
}

func BenchmarkMarginals(b *testing.B) {
	for _, family := range []string{"barycenter", "spline", "coulomb"} {
		for _, marginals := range []int{3, 5} {
			b.Run(fmt.Sprintf("family=%s/size=20/marginals=%d", family, marginals), func(b *testing.B) {
				measure(b, instances.Spec{Family: family, Size: 20, Marginals: marginals}, "gencol", solvers.Options{})
			})
		}
	}
}
