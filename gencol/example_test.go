package gencol_test

import (
	"context"
	"fmt"
	"log"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
)

// A cost is any function of the points' indices. The checker then judges the result.
func ExampleSolve() {
	x, y := []float64{0, 1, 2}, []float64{2.5, 0.5}
	cost := ot.CostFunc(func(r []int) float64 {
		d := x[r[0]] - y[r[1]]
		return d * d
	})
	problem, err := ot.NewProblem(cost, []float64{1, 2, 1}, []float64{1, 1})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	result, err := gencol.Solve(ctx, problem, gencol.Options{})
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := ot.Check(ctx, problem, result.Solution)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: cost %.2f on %d atoms\n", verdict.Status, verdict.Objective, verdict.Support)
	// Output: optimal: cost 0.75 on 4 atoms
}

// The paper's one-entry rule stays in its counterexample, and its all-but-one rule gets out.
func ExampleSolve_counterexample() {
	instance, err := instances.Build(instances.Spec{Family: "counterexample"})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	for _, rule := range []gencol.Rule{gencol.RuleSingle, gencol.RuleMany} {
		result, err := gencol.Solve(ctx, instance.Problem, gencol.Options{Variant: gencol.Paper, Rule: rule})
		if err != nil {
			log.Fatal(err)
		}
		verdict, err := ot.Check(ctx, instance.Problem, result.Solution)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %s at %.2f\n", rule, verdict.Status, verdict.Objective)
	}
	// Output:
	// single: stationary at 1.00
	// many: optimal at 0.00
}

// A trace watches the working set, which stays within β·Σℓ = 400 of the 10,000 pairs.
func ExampleOptions_trace() {
	instance, err := instances.Build(instances.Spec{Family: "random", Size: 100})
	if err != nil {
		log.Fatal(err)
	}
	peak := 0
	options := gencol.Options{Beta: 2, Trace: func(point ot.TracePoint) { peak = max(peak, point.Columns) }}
	if _, err := gencol.Solve(context.Background(), instance.Problem, options); err != nil {
		log.Fatal(err)
	}
	fmt.Println(200 < peak && peak <= 400)
	// Output: true
}
