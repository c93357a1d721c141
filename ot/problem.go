// Package ot is the vocabulary of discrete optimal transport with two or more
// marginals: problems, costs, sparse plans and potentials. It also holds the
// checker, [Check], which alone grants [Optimal].
//
// The checker calls no solver. Up to 2²⁴ configurations, or fewer for a distance in many
// dimensions, it asks a cost only for its entries. Beyond that it relies on the cost's own
// pricing where there is one (see [Transformer] and [Pricer]). Solvers use that pricing too,
// so the checker tests it against a sample of the entries.
package ot

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// totalTolerance is how far from 1 a marginal's total may be: some thousand roundings.
const totalTolerance = 1e-12

// A Problem asks for the plan γ ≥ 0 of least cost Σ γ(r)·c(r) whose k-th
// marginal is Masses[k]. A configuration r names one point of each marginal by
// its zero-based index.
type Problem struct {
	// Masses holds one vector a marginal, each with total 1. Zeros are allowed.
	Masses [][]float64
	Cost   Cost
	// Start is optional: configurations that carry a feasible plan, for solvers
	// that begin from one.
	Start [][]int

	given [][]float64 // the masses that NewProblem was given
}

// NewProblem copies the masses and scales each marginal to total 1. That rounds
// them; [Problem.ExactMasses] keeps the proportions that were given.
func NewProblem(cost Cost, masses ...[]float64) (*Problem, error) {
	p := &Problem{Cost: cost, Masses: make([][]float64, len(masses))}
	for k, given := range masses {
		if err := validateMasses(given); err != nil {
			return nil, fmt.Errorf("marginal %d: %w", k, err)
		}
		p.Masses[k] = scaleToOne(given)
		p.given = append(p.given, slices.Clone(given))
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return p, nil
}

// EqualMasses returns n masses of 1/n.
func EqualMasses(n int) []float64 {
	return slices.Repeat([]float64{1 / float64(n)}, n)
}

// Validate reports the first thing that makes p no transport problem.
func (p *Problem) Validate() error {
	if p == nil || p.Cost == nil {
		return errors.New("the problem has no cost")
	}
	if len(p.Masses) < 2 {
		return fmt.Errorf("a problem needs at least 2 marginals, got %d", len(p.Masses))
	}
	for k, masses := range p.Masses {
		if err := validateMasses(masses); err != nil {
			return fmt.Errorf("marginal %d: %w", k, err)
		}
		if total := sumOf(masses); !(math.Abs(total-1) <= totalTolerance) {
			return fmt.Errorf("marginal %d: masses total %v, not 1", k, total)
		}
	}
	for n, config := range p.Start {
		if err := p.validateConfig(config); err != nil {
			return fmt.Errorf("start configuration %d: %w", n, err)
		}
	}
	return nil
}

// Sizes returns ℓₖ, the number of points in each marginal.
func (p *Problem) Sizes() []int {
	sizes := make([]int, len(p.Masses))
	for k, masses := range p.Masses {
		sizes[k] = len(masses)
	}
	return sizes
}

// Points returns Σ ℓₖ, the number of rows of the full linear program.
func (p *Problem) Points() int {
	total := 0
	for _, masses := range p.Masses {
		total += len(masses)
	}
	return total
}

// Configurations returns Π ℓₖ, the number of its columns. It is a float because
// it overflows 64-bit integers in ordinary use.
func (p *Problem) Configurations() float64 {
	product := 1.0
	for _, masses := range p.Masses {
		product *= float64(len(masses))
	}
	return product
}

func (p *Problem) validateConfig(config []int) error {
	if len(config) != len(p.Masses) {
		return fmt.Errorf("%d indices for %d marginals", len(config), len(p.Masses))
	}
	for k, i := range config {
		if i < 0 || i >= len(p.Masses[k]) {
			return fmt.Errorf("index %d is outside marginal %d, which has %d points", i, k, len(p.Masses[k]))
		}
	}
	return nil
}

func validateMasses(masses []float64) error {
	if len(masses) == 0 {
		return errors.New("no points")
	}
	for i, mass := range masses {
		if !(mass >= 0) || math.IsInf(mass, 1) {
			return fmt.Errorf("point %d has mass %v; masses must be finite and not negative", i, mass)
		}
	}
	if slices.Max(masses) == 0 {
		return errors.New("all masses are zero")
	}
	return nil
}
