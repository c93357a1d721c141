package ot_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/gencolbench/ot"
)

func TestNewProblemScalesCopiesOfTheMasses(t *testing.T) {
	given := []float64{1, 0, 3}
	huge := []float64{math.MaxFloat64, math.MaxFloat64}
	p, err := ot.NewProblem(flat{}, given, huge, []float64{math.SmallestNonzeroFloat64})
	if err != nil {
		t.Fatal(err)
	}
	if want := [][]float64{{0.25, 0, 0.75}, {0.5, 0.5}, {1}}; !reflect.DeepEqual(p.Masses, want) || given[0] != 1 {
		t.Errorf("got %v from %v, want %v", p.Masses, given, want)
	}
	if !slices.Equal(p.Sizes(), []int{3, 2, 1}) || p.Points() != 6 || p.Configurations() != 6 {
		t.Errorf("sizes %v, %d points, %v configurations", p.Sizes(), p.Points(), p.Configurations())
	}
}

func TestValidateNamesTheCause(t *testing.T) {
	one := []float64{1}
	with := func(masses ...float64) *ot.Problem {
		return &ot.Problem{Cost: flat{}, Masses: [][]float64{one, masses}}
	}
	for cause, p := range map[string]*ot.Problem{
		"no cost":                         nil,
		"at least 2 marginals":            {Cost: flat{}, Masses: [][]float64{one}},
		"marginal 1: no points":           with(),
		"marginal 1: all masses are zero": with(0, 0),
		"point 1 has mass -1":             with(2, -1),
		"point 0 has mass NaN":            with(math.NaN()),
		"point 0 has mass +Inf":           with(inf),
		"masses total 3":                  with(1, 2),
		"start configuration 0: index 1":  {Cost: flat{}, Masses: [][]float64{one, one}, Start: [][]int{{0, 1}}},
	} {
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if err := with(ot.EqualMasses(999_983)...).Validate(); err != nil {
		t.Errorf("a million equal masses: %v", err)
	}
}

func TestNewProblemScalesMassesOfAnyMagnitude(t *testing.T) {
	for _, unit := range []float64{math.SmallestNonzeroFloat64, 1e-300, 1, math.MaxFloat64 / 3.5} {
		masses := []float64{unit, 0, 3 * unit}
		p, err := ot.NewProblem(ot.CostFunc(func([]int) float64 { return 0 }), masses, masses)
		if err != nil || math.Abs(p.Masses[0][0]-0.25) > 1e-16 || math.Abs(p.Masses[0][2]-0.75) > 2e-16 {
			t.Errorf("masses %v: got %v, %v", masses, p, err)
		}
	}
}
