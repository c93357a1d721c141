// Package trap searches for plans at which a search rule stalls, and proves them to be traps.
//
// A plan is a trap if it is not optimal, and yet is the only optimum on its support and all their
// children. GenCol then stays there whatever its seed, its β and its simplex method, since its
// working set never leaves those configurations. Both properties depend on the support alone,
// so a trap's atoms may be given any masses, and its marginals are what those add up to.
package trap

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"example.org/gencolbench/internal/engine/lp"
	"example.org/gencolbench/ot"
)

// A Setting is a cost and a rule.
type Setting struct {
	// Cost returns the cost between point sets, one a marginal.
	Cost func(points []ot.Points) (ot.Cost, error)
	// Exact encloses the true cost of a configuration, given as its points. If it is nil, the
	// floating-point values of Cost count as exact.
	Exact func(points [][]float64) Interval
	// Children lists those that the rule has for some parents.
	Children func(p *ot.Problem, parents [][]int) ([][]int, error)
	// EqualMarginals gives all marginals the same points and masses, as electrons have.
	EqualMarginals bool
	// Symmetric takes multisets of equal marginals' points for configurations, as GenCol's symmetric form does.
	Symmetric bool
}

// A Candidate is a plan that uses every point.
type Candidate struct {
	Points  []ot.Points
	Support [][]int
	// Weights are in proportion to the atoms' masses. Nil means equal masses.
	Weights []int
}

func (c Candidate) weight(atom int) int {
	if c.Weights == nil {
		return 1
	}
	return c.Weights[atom]
}

func (c Candidate) totalWeight() (total int) {
	for atom := range c.Support {
		total += c.weight(atom)
	}
	return total
}

// A program is the transport problem of a candidate, in which the atoms' weights are their masses.
type program struct {
	Setting
	Candidate
	problem *ot.Problem
	// masses has one for each row: each point of each marginal, or each site in the symmetric form.
	masses   []float64
	firstRow []int
}

func (s Setting) program(c Candidate) (*program, error) {
	p := &program{Setting: s, Candidate: c, firstRow: make([]int, len(c.Points))}
	for k, points := range c.Points {
		if k == 0 || !s.Symmetric {
			p.firstRow[k] = len(p.masses)
			p.masses = append(p.masses, make([]float64, points.Len())...)
		}
	}
	for atom, config := range c.Support {
		for _, row := range p.rows(config) {
			p.masses[row] += float64(c.weight(atom))
		}
	}
	if slices.Contains(p.masses, 0) {
		return nil, errors.New("a point is in no atom")
	}
	cost, err := s.Cost(c.Points)
	if err != nil {
		return nil, err
	}
	if symmetric, ok := cost.(ot.SymmetricCost); s.Symmetric && (!ok || !symmetric.Symmetric()) {
		return nil, errors.New("the symmetric form needs a symmetric cost")
	}
	marginals := make([][]float64, len(c.Points))
	for k, points := range c.Points {
		marginals[k] = p.masses[p.firstRow[k]:][:points.Len()]
		if s.EqualMarginals && !slices.Equal(marginals[k], marginals[0]) {
			return nil, errors.New("the marginals differ")
		}
	}
	p.problem, err = ot.NewProblem(cost, marginals...)
	return p, err
}

// rows returns those that a configuration has an entry in; in the symmetric form, some more than once.
func (p *program) rows(config []int) []int32 {
	rows := make([]int32, len(config))
	for k, i := range config {
		rows[k] = int32(p.firstRow[k] + i)
	}
	return rows
}

// reach returns a support, and then those of its children that are neither in it nor forbidden.
func (p *program) reach(support [][]int) ([][]int, error) {
	children, err := p.Children(p.problem, support)
	return append(slices.Clone(support), p.others(children, support)...), err
}

// everything returns the support, and then all other configurations that are not forbidden.
func (p *program) everything() [][]int {
	return append(slices.Clone(p.Support), p.others(combin.Cartesian(p.problem.Sizes()), p.Support)...)
}

func (p *program) others(configs, support [][]int) [][]int {
	if p.Symmetric {
		for _, config := range configs {
			slices.Sort(config)
		}
	}
	return slices.DeleteFunc(distinct(configs), func(config []int) bool {
		isAtom := slices.ContainsFunc(support, func(atom []int) bool { return slices.Equal(atom, config) })
		return isAtom || math.IsInf(p.problem.Cost.At(config), 1)
	})
}

func distinct(configs [][]int) [][]int {
	slices.SortFunc(configs, slices.Compare)
	return slices.CompactFunc(configs, slices.Equal)
}

// An optimum is that of the program on some columns, in floating point.
type optimum struct {
	value float64
	// unit is the largest size of a column's cost, or 1 if that is less. Differences far below it are rounding.
	unit          float64
	support       [][]int
	masses, duals []float64
}

// solve takes a discount off the cost of each column beyond the first few.
func (p *program) solve(columns [][]int, undiscounted int, discount float64) (optimum, error) {
	simplex, err := lp.NewDense(p.masses)
	if err != nil {
		return optimum{}, err
	}
	defer simplex.Close()
	costs, largest := make([]float64, len(columns)), 0.0
	for n, config := range columns {
		costs[n] = p.problem.Cost.At(config)
		if math.IsNaN(costs[n]) || math.IsInf(costs[n], 0) {
			return optimum{}, fmt.Errorf("the cost of %v between the points %v is %v", config, p.Points, costs[n])
		}
		largest = max(largest, math.Abs(costs[n]))
		if n >= undiscounted {
			costs[n] -= discount
		}
		simplex.Add(costs[n], p.rows(config))
	}
	if _, err := simplex.Solve(context.Background()); err != nil {
		return optimum{}, err
	}
	best := optimum{unit: min(largest, 1), duals: slices.Clone(simplex.Duals())}
	for n, mass := range simplex.Masses() {
		if mass > resolution {
			best.value += mass * costs[n]
			best.support = append(best.support, columns[n])
			best.masses = append(best.masses, mass)
		}
	}
	return best, nil
}

// resolution is the least mass, and the least relative difference in cost, that the search believes.
const resolution = 1e-9

func (p *program) supportCost() (total float64) {
	for atom, config := range p.Support {
		total += float64(p.weight(atom)) * p.problem.Cost.At(config)
	}
	return total
}

func (o optimum) isBelow(cost float64) bool {
	return o.value < cost-resolution*max(math.Abs(o.value), math.Abs(cost), o.unit)
}
