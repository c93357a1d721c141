package ot_test

import (
	"context"
	"fmt"
	"log"

	"example.org/gencolbench/ot"
)

// The checker judges plans from anywhere. Here it gets both matchings of two points with two.
func ExampleCheck() {
	costs := [][]float64{{1, 2}, {3, 5}}
	cost := ot.CostFunc(func(r []int) float64 { return costs[r[0]][r[1]] })
	problem, err := ot.NewProblem(cost, ot.EqualMasses(2), ot.EqualMasses(2))
	if err != nil {
		log.Fatal(err)
	}
	for _, plan := range []ot.Plan{
		{{Config: []int{0, 0}, Mass: 0.5}, {Config: []int{1, 1}, Mass: 0.5}},
		{{Config: []int{0, 1}, Mass: 0.5}, {Config: []int{1, 0}, Mass: 0.5}},
	} {
		solution := ot.Solution{Plan: plan, Potentials: ot.Potentials{{0, 2}, {1, 2}}}
		verdict, err := ot.Check(context.Background(), problem, solution)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: cost %.2f, lower bound %.2f\n", verdict.Status, verdict.Objective, verdict.LowerBound)
	}
	// Output:
	// stationary: cost 3.00, lower bound 2.50
	// optimal: cost 2.50, lower bound 2.50
}
