package trap

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/ot"
)

// A Space is what a search draws from: Size different points a marginal, whose coordinates
// are whole numbers from 0 to Span, and a random plan on them of Size to 2·Size atoms.
type Space struct{ Marginals, Size, Dim, Span int }

// maxConfigurations keeps the full program, which each stall is compared with, small.
const maxConfigurations = 1 << 16

// maxSpan leaves the costs digits enough to tell neighbouring points apart.
const maxSpan = 1_000_000

// Validate reports what makes the space empty or too large.
func (s Space) Validate() error {
	switch {
	case s.Marginals < 2 || s.Size < 1 || s.Dim < 1 || s.Span < 1 || s.Dim > 100:
		return errors.New("a search needs at least 2 marginals, a positive size and span, and a dim from 1 to 100")
	case math.Pow(float64(s.Size), float64(s.Marginals)) > maxConfigurations || s.Marginals > 16:
		return fmt.Errorf("a search takes at most 16 marginals and %d configurations", maxConfigurations)
	case s.Span > maxSpan:
		return fmt.Errorf("the span is %d; a search takes at most %d", s.Span, maxSpan)
	case math.Pow(float64(s.Span)+1, float64(s.Dim)) < float64(s.Size):
		return fmt.Errorf("coordinates from 0 to %d give fewer than %d points", s.Span, s.Size)
	}
	return nil
}

// An Outcome is what a search has met.
type Outcome struct {
	Tries int
	// Stalls counts the tries that ended above the optimum, and Traps those of them that were proved.
	// The others have a second optimum among their children, by which GenCol may get away.
	Stalls, Traps int
	// Smallest is nil if there was no trap.
	Smallest *Proof
}

// Search follows the rule down from random plans, and shrinks each trap that it ends in.
// When ctx ends, it returns what it has.
func (s Setting) Search(ctx context.Context, space Space, tries int, seed uint64) (Outcome, error) {
	var outcome Outcome
	random := rand.New(rand.NewPCG(seed, 0))
	for ; outcome.Tries < tries && ctx.Err() == nil; outcome.Tries++ {
		stall, err := s.descend(s.draw(space, random))
		if err != nil {
			return outcome, err
		}
		if stall == nil {
			continue
		}
		outcome.Stalls++
		proof, err := s.Prove(*stall)
		if err != nil {
			continue
		}
		outcome.Traps++
		proof = s.shrink(proof)
		if outcome.Smallest == nil || isSmaller(proof.Candidate, outcome.Smallest.Candidate) {
			outcome.Smallest = proof
		}
	}
	return outcome, nil
}

// draw returns a plan whose atoms may repeat.
func (s Setting) draw(space Space, random *rand.Rand) Candidate {
	c := Candidate{Support: make([][]int, space.Size+random.IntN(space.Size+1))}
	var points ot.Points
	indices := subset.Indices(len(c.Support))
	for k := range space.Marginals {
		if k == 0 || !s.sharesSites() {
			points = drawPoints(space, random)
			for n := space.Size; n < len(indices); n++ {
				indices[n] = random.IntN(space.Size)
			}
		}
		c.Points = append(c.Points, points)
		for n, at := range random.Perm(len(indices)) {
			c.Support[n] = append(c.Support[n], indices[at])
		}
	}
	if s.Symmetric {
		for _, config := range c.Support {
			slices.Sort(config)
		}
	}
	return c
}

func (s Setting) sharesSites() bool { return s.EqualMarginals || s.Symmetric }

func drawPoints(space Space, random *rand.Rand) ot.Points {
	points := ot.Points{Dim: space.Dim}
	for points.Len() < space.Size {
		for range space.Dim {
			points.Coords = append(points.Coords, float64(random.IntN(space.Span+1)))
		}
		if hasTwins(points) {
			points.Coords = points.Coords[:len(points.Coords)-space.Dim]
		}
	}
	return points
}

func hasTwins(points ot.Points) bool {
	for i := range points.Len() {
		for j := range i {
			if slices.Equal(points.At(i), points.At(j)) {
				return true
			}
		}
	}
	return false
}

// descend solves on the support and its children until the cost stops falling. It returns
// the plan at which it ends, or nil if that is optimal or the first plan was forbidden.
func (s Setting) descend(c Candidate) (*Candidate, error) {
	p, err := s.program(c)
	if err != nil || math.IsInf(p.supportCost(), 1) {
		return nil, err
	}
	current := optimum{value: math.Inf(1), support: c.Support}
	for falls := true; falls; {
		columns, err := p.reach(current.support)
		if err != nil {
			return nil, err
		}
		next, err := p.solve(columns, 0, 0)
		if err != nil {
			return nil, err
		}
		falls = math.IsInf(current.value, 1) || next.isBelow(current.value)
		current = next
	}
	best, err := p.solve(p.everything(), 0, 0)
	if err != nil || !best.isBelow(current.value) {
		return nil, err
	}
	stall := &Candidate{Points: c.Points, Support: current.support}
	if s.EqualMarginals && !s.Symmetric { // equal masses on the atoms might make them differ
		stall.Weights = wholeMultiples(current.masses)
	}
	return stall, nil
}

// wholeMultiples returns the least whole numbers in proportion to the masses of a vertex, or nil if they are large.
func wholeMultiples(masses []float64) []int {
	const largestDenominator = 1000
	for factor := 1.0; factor <= largestDenominator; factor++ {
		var weights []int
		for _, mass := range masses {
			if whole := math.Round(factor * mass); math.Abs(factor*mass-whole) < 1e3*resolution {
				weights = append(weights, int(whole))
			}
		}
		if len(weights) == len(masses) {
			return weights
		}
	}
	return nil
}
