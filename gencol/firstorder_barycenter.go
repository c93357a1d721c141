package gencol

import (
	"slices"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

const (
	// A barycenter's matching start is nearly optimal, so the simplex alone is as quick
	// below minBarycenterEntries in a basis.
	minBarycenterEntries = 1 << 12
	// The start is all but optimal if one weight is over dominantRatio times any other,
	// or if two total over dominantPair.
	dominantRatio = 12
	dominantPair  = 0.9
	// In a marginal below slightWeight times the heaviest, the errors of the first-order potentials outweigh
	// the costs. Its one highest point is then in every child, and the phase crawls.
	slightWeight = 1.0 / 256
	// Pictures have so many ties that from largePictureRows on the simplex is slow even from such a start.
	largePictureRows = 1 << 13
	// The phase hardly sees a point below lightMass times its marginal's mean, and leaves it to the simplex.
	// If over lightShare of the points are such, as in the tails of Gaussians, it pays only from largeLightRows on.
	lightMass, lightShare = 1e-3, 0.2
	largeLightRows        = 1 << 14
)

// suitsFirstOrder reports whether the first-order phase is likely to pay for a barycenter of three or more marginals.
func suitsFirstOrder(barycenter cost.Centered, masses [][]float64, rows int) bool {
	ascending := slices.Sorted(slices.Values(barycenter.Weights()))
	marginals := len(ascending)
	heaviest, second := ascending[marginals-1], ascending[marginals-2]
	switch {
	case ascending[0] < slightWeight*heaviest && marginals > 3: // of three, the start solves the other two exactly
		return false
	case rows < largeLightRows && float64(lightPoints(masses)) > lightShare*float64(rows):
		return false
	case heaviest > dominantRatio*second, heaviest+second > dominantPair:
		return rows >= largePictureRows && isOfPictures(barycenter)
	}
	return marginals*rows >= minBarycenterEntries
}

func lightPoints(masses [][]float64) (count int) {
	for _, marginal := range masses {
		for _, mass := range marginal {
			if mass*float64(len(marginal)) < lightMass {
				count++
			}
		}
	}
	return count
}

// isOfPictures reports whether the marginals lie on grids of one step.
func isOfPictures(barycenter cost.Centered) bool {
	sites := make([]ot.Points, len(barycenter.Weights()))
	for k := range sites {
		sites[k] = barycenter.Sites(k)
	}
	return cost.NewBarycenter(sites, nil).GridPricer(1) != nil
}
