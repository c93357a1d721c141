package gencol

import (
	"math"
	"slices"

	"example.org/gencolbench/internal/engine/pdhg"
)

// A gear says how the first-order phase goes on after a round of pricing.
type gear struct {
	steps int
	// ratio is how far the potentials should move, relative to the masses; see [pdhg.Solver.Balance].
	ratio float64
}

// While children are many, Ω is far from complete. Rounds are then short, and the potentials are held
// back, since they would only move to where other children gain. Once children are few, it pays to converge.
var (
	gathering  = gear{steps: 50, ratio: 0.25}
	completing = gear{steps: 200, ratio: 0.3}
	converging = gear{steps: 800, ratio: 1}
)

const (
	// noiseShare is the least gain of a child that counts, relative to the largest that PDHG has left on Ω.
	noiseShare = 0.3
	// Shares of the rows that count as many children, and as few:
	manyChildren = 0.5
	fewChildren  = 0.03
	// Residuals, relative to the total mass. Above looseResidual a short round cannot keep up with the
	// children. Below finalResidual the masses show the optimal basis but for a few columns.
	looseResidual = 0.1
	finalResidual = 1e-4
	// A pivot costs more the more rows there are. So the residual must also be below the mass of finalRows rows.
	finalRows = 0.4
	// firstWeight is the first ω·N, relative to the largest gain. largestWeight bounds ω·N, relative to the
	// costs: while Ω carries no plan the potentials drift, and an ω that followed them would grow for ever.
	firstWeight   = 0.1
	largestWeight = 0.3
	// Below leastWeight the rounding errors of the reduced costs would move the masses.
	leastWeight = 1e-9
	// minPatience is the least number of rounds without progress that ends the phase.
	minPatience       = 40
	gatheringPatience = 16 // times as many while children are many
	// lagRounds is the number of rounds without progress from which the phase lags.
	lagRounds = 8
	// Potentials at which a child gains more than strayGain, relative to the costs, are of no use to the simplex.
	strayGain = 0.5
	// maxCrowdedRounds is how often the columns with mass may all but fill Ω. Many plans are then nearly
	// optimal, and the simplex tells them apart sooner.
	maxCrowdedRounds = 50
)

// A pace steers the first-order phase by counts alone, so that a run is repeatable.
type pace struct {
	scale, marginals float64
	symmetric        bool
	firstWeight      float64
	round            int
	previous         gear
	// leastError, the residual plus the relative gain, has last been halved in round improvedAt.
	leastError float64
	improvedAt int

	crowdedRounds int
	// astray says that the latest potentials are of no use.
	astray bool
}

func newPace(scale float64, marginals int, symmetric bool) *pace {
	p := &pace{
		scale: scale, marginals: float64(marginals), symmetric: symmetric,
		firstWeight: firstWeight, leastError: math.Inf(1),
	}
	if symmetric { // the first gain is then that of a random start, and says little of the potentials
		p.firstWeight /= p.marginals
	}
	return p
}

// lags reports whether progress has paused while children are still many.
func (p *pace) lags(children, rows int) bool {
	return p.round-p.improvedAt >= lagRounds && float64(children) > manyChildren*float64(rows)
}

// next sets the solver's weight for the coming round, given the gains of the new children and whether the
// columns with mass all but fill Ω. It returns the number of steps, or 0 if the simplex should take over.
func (p *pace) next(solver *pdhg.Solver, gains []float64, crowded bool) int {
	noise := max(0, -slices.Min(solver.ReducedCosts()))
	largestGain, counted := noise, 0
	for _, gain := range gains {
		largestGain = max(largestGain, gain)
		if gain > noiseShare*noise || p.round == 0 {
			counted++
		}
	}
	if p.round == 0 {
		p.scale = max(p.scale, largestGain)
		solver.Weight = p.firstWeight * largestGain / p.marginals
	} else {
		solver.Balance(p.previous.ratio)
	}
	solver.Weight = min(max(solver.Weight, leastWeight*p.scale/p.marginals), largestWeight*p.scale/p.marginals)
	p.round++

	rows := float64(len(solver.Duals()))
	share, residual := float64(counted)/rows, solver.Residual()
	distance := residual + largestGain/p.scale
	if p.round > 1 && distance < p.leastError/2 { // the first plan has no residual
		p.leastError, p.improvedAt = distance, p.round
	}
	next := completing
	switch {
	case share < fewChildren:
		next = converging
	case share > manyChildren && residual < looseResidual:
		next = gathering
	}
	converged := next == converging && p.previous == converging && residual < min(finalResidual, finalRows/rows)
	patience := max(minPatience, p.improvedAt)
	p.astray = !p.symmetric && largestGain > strayGain*p.scale
	alwaysAstray := p.astray && p.leastError > strayGain
	if next == gathering && !alwaysAstray { // the simplex would do far worse
		patience *= gatheringPatience
	}
	stalled := p.round-p.improvedAt > patience
	if crowded {
		p.crowdedRounds++
	}
	p.previous = next
	if converged || stalled || p.crowdedRounds > maxCrowdedRounds {
		return 0
	}
	return next.steps
}
