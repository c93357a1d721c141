package trap

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// shrink takes smaller and smaller variants of a trap, for as long as one of them is a trap too.
func (s Setting) shrink(proof *Proof) *Proof {
	for variant := range s.variants(proof.Candidate) {
		if !isSmaller(variant, proof.Candidate) || slices.ContainsFunc(variant.Points, hasTwins) {
			continue
		}
		if smaller, err := s.Prove(variant); err == nil {
			return s.shrink(smaller)
		}
	}
	return proof
}

// isSmaller orders by the number of points, then of atoms, then by the largest coordinate and the sum of all.
func isSmaller(a, b Candidate) bool {
	extent := func(c Candidate) []float64 {
		var all []float64
		for _, points := range c.Points {
			all = append(all, points.Coords...)
		}
		return []float64{float64(len(all)), float64(len(c.Support)), slices.Max(all), floats.Sum(all)}
	}
	return slices.Compare(extent(a), extent(b)) < 0
}

// wideSpan is the coordinate from which steps of 1 alone would take too long.
const wideSpan = 32

// variants yields the candidate without each of its atoms, then at half its size if it is
// wide, and then with some of its coordinates lower by 1.
func (s Setting) variants(c Candidate) iter.Seq[Candidate] {
	return func(yield func(Candidate) bool) {
		for n := range c.Support {
			if len(c.Support) > 1 && !yield(s.withoutAtom(c, n)) {
				return
			}
		}
		isWide := func(points ot.Points) bool { return slices.Max(points.Coords) >= wideSpan }
		if slices.ContainsFunc(c.Points, isWide) && !yield(halved(c)) {
			return
		}
		for k, points := range c.Points {
			for n, from := range points.Coords {
				// One coordinate alone, or all on its axis that are at least as large.
				one := func(m int) bool { return m == n }
				upper := func(m int) bool { return m%points.Dim == n%points.Dim && points.Coords[m] >= from }
				if from > 0 && (!yield(s.lowered(c, k, upper)) || !yield(s.lowered(c, k, one))) {
					return
				}
			}
		}
	}
}

func halved(c Candidate) Candidate {
	c.Points = slices.Clone(c.Points)
	for k, points := range c.Points {
		c.Points[k].Coords = make([]float64, len(points.Coords))
		for n, coordinate := range points.Coords {
			c.Points[k].Coords[n] = math.Floor(coordinate / 2)
		}
	}
	return c
}

func (s Setting) lowered(c Candidate, k int, moves func(coordinate int) bool) Candidate {
	points := ot.Points{Dim: c.Points[k].Dim, Coords: slices.Clone(c.Points[k].Coords)}
	for n := range points.Coords {
		if moves(n) {
			points.Coords[n]--
		}
	}
	c.Points = slices.Clone(c.Points)
	for other := range c.Points {
		if other == k || s.sharesSites() {
			c.Points[other] = points
		}
	}
	return c
}

// withoutAtom also drops the points that no other atom has.
func (s Setting) withoutAtom(c Candidate, dropped int) Candidate {
	atoms := slices.Delete(slices.Clone(c.Support), dropped, dropped+1)
	rest := Candidate{Support: make([][]int, len(atoms))}
	if c.Weights != nil {
		rest.Weights = slices.Delete(slices.Clone(c.Weights), dropped, dropped+1)
	}
	for k, points := range c.Points {
		var kept []int
		for _, config := range atoms {
			if s.sharesSites() {
				kept = append(kept, config...)
			} else {
				kept = append(kept, config[k])
			}
		}
		kept = slices.Compact(slices.Sorted(slices.Values(kept)))
		rest.Points = append(rest.Points, cost.Select(points, kept))
		for n, config := range atoms {
			rest.Support[n] = append(rest.Support[n], slices.Index(kept, config[k]))
		}
	}
	return rest
}
