// Package pdhg solves min cᵀx subject to Ax = b, x ≥ 0 roughly, and without a factorisation, by
// the primal-dual hybrid gradient method (Chambolle and Pock, J. Math. Imaging Vis. 40, 2011) with
// reflected Halpern steps and restarts (Lu and Yang, arXiv:2407.16144). Each column of A is a sum
// of the same number of unit vectors, and b > 0. Columns come and go between restarts.
//
// The result does not depend on the number of threads, nor on the use of vector instructions.
package pdhg

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/base/subset"
)

// Settings choose how a [Solver] works, not what it finds.
type Settings struct {
	Threads int
	// SIMD allows vector instructions, where the processor has them.
	SIMD bool
}

// A Solver holds a program and the current point (x, y). Columns are numbered in order from 0.
type Solver struct {
	Settings
	// Weight is ω, which lengthens the steps in y and shortens those in x. It has the units of a cost.
	Weight float64

	b, y     []float64
	width    int     // the number of entries in a column
	rows     []int32 // one column after another
	costs, x []float64
	reduced  []float64 // c − Aᵀy

	primal, dual side
	place        []int32 // of each row in dual
}

// New returns a program without columns, whose dual point starts at y. It keeps b and y.
func New(b, y []float64, width int, settings Settings) *Solver {
	return &Solver{Settings: settings, Weight: 1, b: b, y: y, width: width}
}

// Add appends a column with its first mass. A row named m times has coefficient m. It does not keep rows.
func (s *Solver) Add(cost float64, rows []int32, mass float64) {
	s.rows = append(s.rows, rows...)
	s.costs = append(s.costs, cost)
	s.x = append(s.x, mass)
	s.reduced = append(s.reduced, s.reducedCost(len(s.x)-1))
}

// Remove deletes columns; the others keep their order.
func (s *Solver) Remove(dropped *subset.Set) {
	s.rows = subset.Delete(s.rows, s.width, dropped)
	s.costs = subset.Delete(s.costs, 1, dropped)
	s.x = subset.Delete(s.x, 1, dropped)
	s.reduced = subset.Delete(s.reduced, 1, dropped)
}

// Masses returns x ≥ 0, which meets the rows only roughly. Like the other slices, it is the solver's own.
func (s *Solver) Masses() []float64 { return s.x }

// Duals returns y.
func (s *Solver) Duals() []float64 { return s.y }

// Costs returns c.
func (s *Solver) Costs() []float64 { return s.costs }

// ReducedCosts returns c − Aᵀy.
func (s *Solver) ReducedCosts() []float64 { return s.reduced }

// Residual returns ‖Ax − b‖₁ relative to Σb.
func (s *Solver) Residual() float64 {
	return floats.Distance(s.Carried(s.x), s.b, 1) / floats.Sum(s.b)
}

// Carried returns A times some masses.
func (s *Solver) Carried(masses []float64) []float64 {
	carried := make([]float64, len(s.b))
	for j, mass := range masses {
		if mass > 0 {
			for _, i := range s.column(j) {
				carried[i] += mass
			}
		}
	}
	return carried
}

// Shares returns each column's mass over the most that it could have, that of its lightest row.
func (s *Solver) Shares() []float64 {
	shares := make([]float64, len(s.x))
	for j, mass := range s.x {
		if mass > 0 {
			for _, i := range s.column(j) {
				shares[j] = max(shares[j], mass/s.b[i])
			}
		}
	}
	return shares
}

// Shrunk returns a copy of x in which each column is scaled down until none of its rows carries too much.
func (s *Solver) Shrunk() []float64 {
	carried, shrunk := s.Carried(s.x), slices.Clone(s.x)
	for j, mass := range s.x {
		for _, i := range s.column(j) {
			if carried[i] > s.b[i] {
				shrunk[j] = min(shrunk[j], mass*(s.b[i]/carried[i]))
			}
		}
	}
	return shrunk
}

func (s *Solver) column(j int) []int32 { return s.rows[j*s.width:][:s.width] }

func (s *Solver) reducedCost(j int) float64 {
	reduced := s.costs[j]
	for _, i := range s.column(j) {
		reduced -= s.y[i]
	}
	return reduced
}

// These limit how far one Iterate moves a dual, relative to ω. Where the columns cannot meet a row, its dual
// would move by some ω·N in every step, far past any optimal value. A rise does more harm: it makes columns gain.
const largestRise, largestFall = 8, 32

// Iterate restarts from the current point and takes a number of steps, or fewer if ctx ends.
// With T for one step of PDHG, z₀ for the start and a = (k+1)/(k+2), step k is
//
//	z ← a·(2T(z) − z) + (1 − a)·z₀.
//
// The last step is z ← T(z), which leaves x ≥ 0.
func (s *Solver) Iterate(ctx context.Context, steps int) {
	s.layOut()
	for k := 0; k < steps-1 && ctx.Err() == nil; k++ {
		a := float64(k+1) / float64(k+2)
		s.step(mix{next: 2 * a, current: -a, start: 1 - a})
	}
	s.step(mix{next: 1})
	copy(s.x, s.primal.value)
	for i, place := range s.place {
		s.y[i] = min(max(s.dual.value[place], s.y[i]-largestFall*s.Weight), s.y[i]+largestRise*s.Weight)
	}
	for j := range s.reduced {
		s.reduced[j] = s.reducedCost(j)
	}
}

// step is x⁺ = max(0, x + τ(Aᵀy − c)), and then y⁺ = y − σ(A(2x⁺ − x) − b).
func (s *Solver) step(m mix) {
	m.floor = 0
	s.primal.update(s.dual.value, m, s.Settings)
	m.floor = math.Inf(-1)
	s.dual.update(s.primal.reflected, m, s.Settings)
}

// Balance moves ω towards the value at which the latest Iterate would have moved y by ratio times
// as much as x, each in the norm that its steps define (after Applegate et al., NeurIPS 34, 2021).
func (s *Solver) Balance(ratio float64) {
	const damping, largestFactor = 0.2, 4
	factor := math.Pow(ratio*s.dual.distanceMoved()/s.primal.distanceMoved(), damping)
	if !math.IsNaN(factor) {
		s.Weight *= min(max(factor, 1.0/largestFactor), largestFactor)
	}
}

// idleShare is the weight wⱼ of a column without mass, relative to 1/Σᵢ(Aᵢⱼ/bᵢ).
const idleShare = 0.1

// layOut sets the step sizes and copies the program into the two sides.
//
// For any wⱼ > 0, the steps τⱼ = wⱼ/(ωN) and σᵢ = ω/Σⱼ Aᵢⱼwⱼ converge (Pock and Chambolle, ICCV 2011).
// Here wⱼ is the column's mass, plus a little of what its rows could give it. So light and heavy
// points settle equally fast, and columns without mass hardly shorten the steps of their rows.
func (s *Solver) layOut() {
	columns, rows := len(s.x), len(s.y)
	inverse, rowWeights, degrees := make([]float64, rows), make([]float64, rows), make([]int32, rows)
	for i, mass := range s.b {
		inverse[i] = 1 / mass
	}
	s.primal.resize(columns)
	for j, mass := range s.x {
		sum := 0.0
		for _, i := range s.column(j) {
			sum += inverse[i]
		}
		w := mass + idleShare/sum
		for _, i := range s.column(j) {
			rowWeights[i] += w
			degrees[i]++
		}
		s.primal.set(j, mass, s.costs[j], w/(s.Weight*float64(s.width)))
	}

	// Rows of like degree share a block, so that little of it is padding.
	order := subset.Indices(rows)
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(int(degrees[j]-degrees[i]), i-j) })
	s.place = slices.Grow(s.place[:0], rows)[:rows]
	s.dual.resize(rows)
	for place, i := range order {
		s.place[i] = int32(place)
		s.dual.set(place, s.y[i], s.b[i], -s.Weight/max(rowWeights[i], idleShare*s.b[i]/float64(s.width)))
	}

	s.primal.allot(func(int) int { return s.width }, int32(rows))
	s.dual.allot(func(first int) int { return int(degrees[order[first]]) }, int32(columns))
	clear(degrees)
	for j := range columns {
		for n, i := range s.column(j) {
			s.primal.link(j, n, s.place[i])
			s.dual.link(int(s.place[i]), int(degrees[i]), int32(j))
			degrees[i]++
		}
	}
}
