package instances

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/gencolbench/ot"
)

var counterexampleFamily = family{
	name: "counterexample", help: "the paper's trap for the one-entry rule, from its start of cost 1; the optimum is 0",
	marginals: 3,
	adjust:    adjustCounterexample,
	generate:  generateCounterexample,
}

// The paper has ℓ = N = 3. Its argument holds for all ℓ ≥ N ≥ 3: one change to a
// configuration of distinct points never makes them all equal.
func adjustCounterexample(s *Spec) error {
	s.Marginals = cmp.Or(s.Marginals, 3)
	if err := needEqualSizes(s); err != nil {
		return err
	}
	s.Size = cmp.Or(s.Size, s.Marginals)
	if s.Marginals < 3 || s.Size < s.Marginals {
		return fmt.Errorf("it needs size ≥ marginals ≥ 3, got size %d and %d marginals", s.Size, s.Marginals)
	}
	return nil
}

func generateCounterexample(s Spec) data {
	d := data{cost: trapCost{}, masses: slices.Repeat([][]float64{ot.EqualMasses(s.Size)}, s.Marginals)}
	for first := range s.Size {
		config := make([]int, s.Marginals)
		for k := range config {
			config[k] = (first + k) % s.Size
		}
		d.start = append(d.start, config)
	}
	return d
}

// trapCost is 0 for equal points, 1 for distinct points and 2 otherwise. It does
// not declare its symmetry, so that solvers meet the problem as the paper states it.
type trapCost struct{}

func (trapCost) At(config []int) float64 {
	if slices.Min(config) == slices.Max(config) {
		return 0
	}
	for k, point := range config {
		if slices.Contains(config[:k], point) {
			return 2
		}
	}
	return 1
}

// Floor lets the checker prove an optimum of 0 where enumeration is out of reach.
func (trapCost) Floor() float64 { return 0 }
