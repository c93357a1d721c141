package instances

import (
	"fmt"
	"slices"

	"example.org/gencolbench/ot"
)

var coulombFamily = family{
	name: "coulomb", help: "electrons that repel each other on sites 1..L, or on a grid in 2 or 3 dimensions",
	size: 20, marginals: 5, dim: 1,
	masses:   []string{equalMasses, randomMasses},
	cost:     coulombName,
	adjust:   adjustCoulomb,
	generate: generateCoulomb,
}

func adjustCoulomb(s *Spec) error {
	if s.Dim > 3 {
		return fmt.Errorf("dim is %d; sites have 1 to 3 dimensions", s.Dim)
	}
	return needEqualSizes(s)
}

// Electrons cannot be told apart, so all marginals are the same.
func generateCoulomb(s Spec) data {
	sites := lattice(s.Size, gridSides(s.Size, s.Dim))
	for i := range sites.Coords {
		sites.Coords[i]++
	}
	return data{
		points: slices.Repeat([]ot.Points{sites}, s.Marginals),
		masses: slices.Repeat([][]float64{s.drawMasses(0, s.Size)}, s.Marginals),
	}
}
