// This program is built as a module of its own. It shifts 200 points on a circle by 3 places.
package main

import (
	"context"
	"fmt"
	"log"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/ot"
)

type circle struct{ points int }

func (c circle) At(r []int) float64 {
	return 1 + float64((r[1]-r[0]-3+2*c.points)%c.points)
}

func main() {
	cost := circle{200}
	problem, err := ot.NewProblem(cost, ot.EqualMasses(cost.points), ot.EqualMasses(cost.points))
	if err != nil {
		log.Fatal(err)
	}
	result, err := gencol.Solve(context.Background(), problem, gencol.Options{})
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := ot.Check(context.Background(), problem, result.Solution)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.9f\n", verdict.Status, verdict.Objective)
}
