package trap

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// scaledTrap returns the spline's trap with its coordinates multiplied, and counts the costs that are built.
func scaledTrap(t *testing.T, factor float64, built *int) (Setting, Candidate) {
	instance, err := instances.Build(instances.Spec{Family: "spline-trap"})
	if err != nil {
		t.Fatal(err)
	}
	c := Candidate{Support: instance.Problem.Start}
	for _, points := range instance.Points {
		points.Coords = slices.Clone(points.Coords)
		floats.Scale(factor, points.Coords)
		c.Points = append(c.Points, points)
	}
	return Setting{
		Exact: Spline,
		Cost: func(points []ot.Points) (ot.Cost, error) {
			*built++
			return cost.NewSpline(points), nil
		},
		Children: func(p *ot.Problem, parents [][]int) ([][]int, error) {
			return gencol.Children(t.Context(), p, gencol.Options{}, parents)
		},
	}, c
}

func TestATrapIsOneInAnyUnitOfCost(t *testing.T) {
	for _, factor := range []float64{0x1p-40, 0x1p-20, 1, 0x1p20} {
		s, c := scaledTrap(t, factor, new(int))
		if stall, err := s.descend(c); stall == nil {
			t.Errorf("factor %v: no stall (%v)", factor, err)
		}
		proof, err := s.Prove(c)
		if err != nil {
			t.Fatalf("factor %v: %v", factor, err)
		}
		if got, _ := proof.Cost.Lo.Float64(); got != 5.0/3*factor*factor {
			t.Errorf("factor %v: the trap costs %v", factor, got)
		}
	}
}

func TestAWideTrapShrinksInFewSteps(t *testing.T) {
	built := 0
	s, c := scaledTrap(t, 1<<12, &built)
	proof, err := s.Prove(c)
	if err != nil {
		t.Fatal(err)
	}
	for _, points := range s.shrink(proof).Points {
		if slices.Max(points.Coords) >= wideSpan || built > 2000 {
			t.Errorf("after %d variants a marginal is %v", built, points.Coords)
		}
	}
	if (Space{Marginals: 3, Size: 3, Dim: 2, Span: math.MaxInt}).Validate() == nil {
		t.Error("a span that overflows is taken")
	}
}
