package cost

import (
	"math"
	"slices"

	"example.org/gencolbench/ot"
)

// Coulomb is the repulsion Σ_{j<k} 1/√(ε² + |xⱼ − xₖ|²).
type Coulomb struct {
	sites
	softening float64
	symmetric bool
}

// NewCoulomb returns the cost between point sets of one dimension. A softening ε
// of 0 forbids coincident points.
func NewCoulomb(points []ot.Points, softening float64) *Coulomb {
	differs := func(other ot.Points) bool { return !slices.Equal(other.Coords, points[0].Coords) }
	return &Coulomb{sites: points, softening: softening, symmetric: !slices.ContainsFunc(points, differs)}
}

// Symmetric implements [ot.SymmetricCost]: all marginals have the same sites.
func (c *Coulomb) Symmetric() bool { return c.symmetric }

// At implements [ot.Cost].
func (c *Coulomb) At(config []int) float64 { return c.among(config, noEntry) }

// among sums the repulsion between all entries but skip.
func (c *Coulomb) among(config []int, skip int) float64 {
	total := 0.0
	for k, i := range config {
		if k == skip {
			continue
		}
		x, onEntry := c.sites[k].At(i), 0.0
		for j, other := range config[:k] {
			if j != skip {
				onEntry += c.between(x, c.sites[j].At(other))
			}
		}
		total += onEntry
	}
	return total
}

func (c *Coulomb) between(x, y []float64) float64 {
	squared := c.softening * c.softening
	for axis, coordinate := range x {
		difference := coordinate - y[axis]
		squared += float64(difference * difference)
	}
	return 1 / math.Sqrt(squared)
}

// addField adds to out the repulsion between x and each point of marginal k.
func (c *Coulomb) addField(x []float64, k int, out []float64) {
	for i := range out {
		out[i] += c.between(x, c.sites[k].At(i))
	}
}

// Vary implements [Varier].
func (c *Coulomb) Vary(config []int, k int, out []float64) {
	others := c.among(config, k)
	for i := range out {
		out[i] = others
	}
	for j, other := range config {
		if j != k {
			c.addField(c.sites[j].At(other), k, out)
		}
	}
}

// Restrict implements [Restricter].
func (c *Coulomb) Restrict(keep [][]int) ot.Cost { return NewCoulomb(c.restrict(keep), c.softening) }
