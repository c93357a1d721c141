package cost

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/ot"
)

const (
	// maxTabulated is the most sites whose pair terms are kept in a table, of 512 KB.
	maxTabulated = 256
	// fewEntries is the length of a configuration up to which a sum over its pairs is always quick.
	fewEntries = 32
)

// Coulomb is the repulsion Σ_{j<k} 1/√(ε² + |xⱼ − xₖ|²).
type Coulomb struct {
	sites
	softening float64
	symmetric bool
	table     [][]float64 // nil unless the marginals share a few sites
}

// NewCoulomb returns the cost between point sets of one dimension. A softening ε
// of 0 forbids coincident points.
func NewCoulomb(points []ot.Points, softening float64) *Coulomb {
	differs := func(other ot.Points) bool { return !slices.Equal(other.Coords, points[0].Coords) }
	c := &Coulomb{sites: points, softening: math.Abs(softening), symmetric: !slices.ContainsFunc(points, differs)}
	if size := points[0].Len(); c.symmetric && size <= maxTabulated {
		table := make([][]float64, size)
		for i := range table {
			table[i] = make([]float64, size)
			c.addPairs(0, i, 0, table[i])
		}
		c.table = table
	}
	return c
}

// Symmetric implements [ot.SymmetricCost]: all marginals have the same sites.
func (c *Coulomb) Symmetric() bool { return c.symmetric }

// RepelsOnLine implements [Repulsive].
func (c *Coulomb) RepelsOnLine() bool { return c.dim() == 1 }

// At implements [ot.Cost].
func (c *Coulomb) At(config []int) float64 { return c.among(config, noEntry) }

// among sums the repulsion between all entries but skip.
func (c *Coulomb) among(config []int, skip int) float64 {
	if c.symmetric && len(config) > max(c.sites[0].Len(), fewEntries) {
		return c.byOccupation(config, skip)
	}
	total := 0.0
	for k := range config {
		if k == skip {
			continue
		}
		if 0 <= skip && skip < k {
			total += c.addRepulsion(c.addRepulsion(0, config, k, 0, skip), config, k, skip+1, k)
		} else {
			total += c.addRepulsion(0, config, k, 0, k)
		}
	}
	return total
}

// addRepulsion adds to total the repulsion between entry k and the entries from first up to end.
func (c *Coulomb) addRepulsion(total float64, config []int, k, first, end int) float64 {
	if c.table != nil {
		row := c.table[config[k]]
		for _, other := range config[first:end] {
			total += row[other]
		}
		return total
	}
	for j := first; j < end; j++ {
		total += c.between(c.sites[k].At(config[k]), c.sites[j].At(config[j]))
	}
	return total
}

// byOccupation is among for more entries than sites. It sums over pairs of sites, each weighted by
// the number of pairs of entries on them.
func (c *Coulomb) byOccupation(config []int, skip int) float64 {
	sites := c.sites[0]
	occupation := make([]float64, sites.Len())
	for k, i := range config {
		if k != skip {
			occupation[i]++
		}
	}
	total := 0.0
	for i, here := range occupation {
		if here == 0 {
			continue
		}
		if here > 1 {
			total += float64(here * (here - 1) / 2 * c.between(sites.At(i), sites.At(i)))
		}
		for j, there := range occupation[:i] {
			switch {
			case there == 0:
			case c.table != nil:
				total += float64(here * there * c.table[i][j])
			default:
				total += float64(here * there * c.between(sites.At(i), sites.At(j)))
			}
		}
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

// addPairs implements pairwise.
func (c *Coulomb) addPairs(j, i, k int, out []float64) {
	if c.table != nil {
		floats.Add(out, c.table[i])
		return
	}
	x := c.sites[j].At(i)
	for n := range out {
		out[n] += c.between(x, c.sites[k].At(n))
	}
}

// Vary implements [Varier].
func (c *Coulomb) Vary(config []int, k int, out []float64) {
	clear(out)
	for j, other := range config {
		if j != k {
			c.addPairs(j, other, k, out)
		}
	}
	floats.AddConst(c.among(config, k), out)
}

// Restrict implements [Restricter].
func (c *Coulomb) Restrict(keep [][]int) ot.Cost { return NewCoulomb(c.restrict(keep), c.softening) }
