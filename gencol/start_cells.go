package gencol

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/engine/prepare"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/ot"
)

const (
	// halvingsPerScale is how often the cells are halved from one scale to the next.
	halvingsPerScale = 2
	// coarseSweeps is the most sweeps that a coarse scale gets.
	coarseSweeps = 2
)

// startFromCells starts a barycenter from coarse to fine, after Friesecke and Penka (arXiv:2209.09081). The
// points of a coarse scale are the centroids of k-d cells. Its plan is improved by sweeps of matchings,
// and then shared out among the cells' parts. The sweep on the finest scale also gives the first potentials.
func (j *job) startFromCells(ctx context.Context, p *ot.Problem, barycenter cost.Centered) (*run, error) {
	cells := newCellPlan(barycenter, p.Masses)
	for halvings := cells.depth(); halvings > 0; halvings-- {
		if halvings%halvingsPerScale == 0 {
			plan, _, err := j.rematch(ctx, cells.problem(), cells.plan, coarseSweeps)
			if err != nil {
				return nil, err
			}
			cells.plan = plan
		}
		for k := range p.Masses {
			if ended(ctx) {
				return j.startSimplex(ctx, p, prepare.NorthWest(p.Masses))
			}
			j.counters.CostEvaluations += 2 * int64(len(cells.plan))
			cells.halve(k)
		}
	}
	return j.startByRematching(ctx, p, cells.finest())
}

// A cellPlan is a plan between the cells of each marginal.
type cellPlan struct {
	weights   []float64
	marginals []cellMarginal
	plan      ot.Plan
}

// A cellMarginal is a marginal whose points are grouped in cells.
type cellMarginal struct {
	sites  ot.Points
	masses []float64
	order  []int32 // the points in k-d order

	cells      []geometry.Cell
	cellMasses []float64
	centroids  ot.Points
}

// newCellPlan returns the only plan between marginals of one cell each.
func newCellPlan(barycenter cost.Centered, masses [][]float64) *cellPlan {
	c := &cellPlan{weights: barycenter.Weights(), plan: ot.Plan{{Config: make([]int, len(masses)), Mass: 1}}}
	for k := range masses {
		m := cellMarginal{sites: barycenter.Sites(k), masses: masses[k], order: geometry.Order(barycenter.Sites(k), 1)}
		m.setCells([]geometry.Cell{{Hi: int32(len(m.order))}})
		c.marginals = append(c.marginals, m)
	}
	return c
}

// depth returns the number of halvings after which all cells are single points.
func (c *cellPlan) depth() (halvings int) {
	for _, m := range c.marginals {
		for 1<<halvings < len(m.order) {
			halvings++
		}
	}
	return halvings
}

func (m *cellMarginal) setCells(cells []geometry.Cell) {
	m.cells, m.cellMasses = cells, make([]float64, len(cells))
	m.centroids = ot.Points{Dim: m.sites.Dim, Coords: make([]float64, len(cells)*m.sites.Dim)}
	for n, cell := range cells {
		points := m.order[cell.Lo:cell.Hi]
		for _, i := range points {
			m.cellMasses[n] += m.masses[i]
		}
		for _, i := range points {
			floats.AddScaled(m.centroids.At(n), m.masses[i]/m.cellMasses[n], m.sites.At(int(i)))
		}
	}
}

// halves are the two cells that a cell has become. For a single point they are the same.
type halves struct{ light, heavy int }

func (m *cellMarginal) halve() []halves {
	parts, cells := make([]halves, len(m.cells)), make([]geometry.Cell, 0, 2*len(m.cells))
	for n, cell := range m.cells {
		parts[n].light = len(cells)
		if cell.Len() == 1 {
			cells = append(cells, cell)
		} else {
			lower, upper := cell.Halves()
			cells = append(cells, lower, upper)
		}
		parts[n].heavy = len(cells) - 1
	}
	m.setCells(cells)
	for n, h := range parts {
		if m.cellMasses[h.light] > m.cellMasses[h.heavy] {
			parts[n] = halves{h.heavy, h.light}
		}
	}
	return parts
}

// problem returns the barycenter of the cells.
func (c *cellPlan) problem() *ot.Problem {
	centroids, masses := make([]ot.Points, len(c.marginals)), make([][]float64, len(c.marginals))
	for k, m := range c.marginals {
		centroids[k], masses[k] = m.centroids, m.cellMasses
	}
	return &ot.Problem{Cost: cost.NewBarycenter(centroids, c.weights), Masses: masses}
}

// halve splits the cells of marginal k. The lighter half of each takes the atoms that it serves most
// cheaply, against the heavier, until it is full. So rounding errors go to the heavier half.
// At most one atom is cut for each new cell, which keeps the plan within β·Σℓ.
func (c *cellPlan) halve(k int) {
	parts := c.marginals[k].halve()
	finer, extra := c.problem().Cost, make([]float64, len(c.plan))
	config := make([]int, len(c.marginals))
	for n, atom := range c.plan {
		copy(config, atom.Config)
		config[k] = parts[atom.Config[k]].light
		extra[n] = finer.At(config)
		config[k] = parts[atom.Config[k]].heavy
		extra[n] -= finer.At(config)
	}
	ranked := subset.Indices(len(c.plan))
	slices.SortFunc(ranked, func(m, n int) int { return cmp.Or(cmp.Compare(extra[m], extra[n]), m-n) })
	room := slices.Clone(c.marginals[k].cellMasses)
	for _, n := range ranked {
		atom := c.plan[n]
		h := parts[atom.Config[k]]
		if h.light == h.heavy || room[h.light] <= 0 {
			atom.Config[k] = h.heavy
			continue
		}
		atom.Config[k] = h.light
		if atom.Mass > room[h.light] {
			rest := ot.Atom{Config: slices.Clone(atom.Config), Mass: atom.Mass - room[h.light]}
			rest.Config[k] = h.heavy
			c.plan[n].Mass = room[h.light]
			c.plan = append(c.plan, rest)
		}
		room[h.light] -= atom.Mass
	}
}

// finest returns the plan under the points' own indices, once all cells are single points.
func (c *cellPlan) finest() ot.Plan {
	for _, atom := range c.plan {
		for k, m := range c.marginals {
			atom.Config[k] = int(m.order[atom.Config[k]])
		}
	}
	return c.plan
}
