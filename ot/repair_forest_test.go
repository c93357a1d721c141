package ot

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The plans are north-west corners whose masses are off by far more than rounding.
func TestTheForestsRepairAgreesWithTheExactOne(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		sizes := []int{1, 1}
		plan := Plan{{Config: []int{0, 0}, Mass: 1}}
		for range random.IntN(30) {
			sizes[random.IntN(2)]++
			plan = append(plan, Atom{Config: []int{sizes[0] - 1, sizes[1] - 1}, Mass: float64(1 + random.IntN(1e9))})
		}
		masses, total := [][]float64{make([]float64, sizes[0]), make([]float64, sizes[1])}, 0.0
		for _, atom := range plan {
			masses[0][atom.Config[0]] += atom.Mass
			masses[1][atom.Config[1]] += atom.Mass
			total += atom.Mass
		}
		for n := range plan {
			plan[n].Mass *= (1 + 1e-11*random.NormFloat64()) / total
		}
		p, _ := NewProblem(CostFunc(func(r []int) float64 { return 2 + math.Sin(float64(7*r[0]+r[1])) }), masses...)
		audit, err := auditPlan(t.Context(), p, plan)
		if err != nil {
			t.Fatal(err)
		}
		got, want := repairOnForest(p, audit), repairOnSupport(t.Context(), p, audit)
		if !(math.Abs(got-want) <= 4e-15) {
			t.Errorf("seed %d: the bound is %v, and the exact one %v", seed, got, want)
		}
	}
}
