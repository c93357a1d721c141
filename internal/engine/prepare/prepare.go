// Package prepare stands between a user's problem and an exact solver, and takes
// care of awkward numbers: empty points, negligible masses, costs that are
// huge or infinite, and answers that need more digits than a float64 has.
package prepare

import (
	"context"
	"errors"
	"slices"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// negligible is the mass below which a point is left out of the linear program.
// It is under the rounding of the marginal's total.
const negligible = 1e-17

// ErrTooLarge is wrapped by the error of a solver that refuses a problem for its size.
var ErrTooLarge = errors.New("the problem is too large for this solver")

// An Inner solver gets a problem whose masses are all at least 1e-17. It gives each
// column the cost min(c, ceiling), which is finite. It may search for columns by
// their true cost. It is called again if the ceiling proves too low or too high.
type Inner func(ctx context.Context, p *ot.Problem, ceiling float64) (ot.Solution, error)

// withinInner marks the context of an [Inner] solver. A problem that such a solver solves
// on its way, as for a start, is never checked, and so needs no extra digits.
type withinInner struct{}

// Solve solves p through inner, using up to threads cores (0: all). The plan has
// p's own indices, and there are potentials for every point, empty ones too.
func Solve(ctx context.Context, p *ot.Problem, threads int, inner Inner) (ot.Solution, error) {
	if err := p.Validate(); err != nil {
		return ot.Solution{}, err
	}
	prepared := p
	var keep [][]int
	if slices.ContainsFunc(p.Masses, func(masses []float64) bool { return slices.Min(masses) < negligible }) {
		keep = Kept(p)
		prepared = restrict(p, keep)
	}
	found, err := solveUnderCeiling(context.WithValue(ctx, withinInner{}, true), prepared, threads, inner)
	if err != nil {
		return ot.Solution{}, err
	}
	solution := found
	if keep != nil {
		solution = lift(ctx, p, found, keep, threads)
	}
	if ctx.Value(withinInner{}) != nil || !needsDigits(ctx, p, solution) || stoppedShort(ctx, prepared, found) {
		return solution, nil
	}
	return finish(ctx, p, solution, largestPotential(prepared, found.Potentials), threads), nil
}

// Kept returns the points of each marginal that an [Inner] solver is given, in their order there.
func Kept(p *ot.Problem) [][]int { return pointsFrom(p, negligible) }

// pointsFrom returns the points of each marginal that have at least the given mass.
func pointsFrom(p *ot.Problem, least float64) [][]int {
	points := make([][]int, len(p.Masses))
	for k, masses := range p.Masses {
		for i, mass := range masses {
			if mass >= least {
				points[k] = append(points[k], i)
			}
		}
	}
	return points
}

func restrict(p *ot.Problem, keep [][]int) *ot.Problem {
	restricted := &ot.Problem{Cost: cost.Restrict(p, keep), Masses: make([][]float64, len(keep))}
	for k, kept := range keep {
		restricted.Masses[k] = subset.Pick(p.Masses[k], kept)
	}
	for _, config := range p.Start {
		renumbered, kept := make([]int, len(config)), true
		for k := 0; kept && k < len(config); k++ {
			renumbered[k], kept = slices.BinarySearch(keep[k], config[k])
		}
		if kept {
			restricted.Start = append(restricted.Start, renumbered)
		}
	}
	return restricted
}
