package prepare

import (
	"context"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/pricing"
	"example.org/gencolbench/ot"
)

// lift carries a solution on the kept points over to all of p's.
func lift(ctx context.Context, p *ot.Problem, s ot.Solution, keep [][]int, threads int) ot.Solution {
	lifted := ot.Solution{Plan: slices.Clone(s.Plan), Stop: s.Stop}
	for n, atom := range s.Plan {
		lifted.Plan[n].Config = make([]int, len(keep))
		for k, i := range atom.Config {
			lifted.Plan[n].Config[k] = keep[k][i]
		}
	}
	if s.Potentials == nil {
		return lifted
	}
	for k, kept := range keep {
		potentials := make([]float64, len(p.Masses[k]))
		for n, i := range kept {
			potentials[i] = s.Potentials[k][n]
		}
		lifted.Potentials = append(lifted.Potentials, potentials)
	}
	extend(ctx, p, &lifted, keep, threads)
	return lifted
}

// extend gives feasible potentials to the points that are not kept.
func extend(ctx context.Context, p *ot.Problem, s *ot.Solution, keep [][]int, threads int) {
	dropped := make([][]int, len(keep))
	for k, kept := range keep {
		dropped[k] = slices.DeleteFunc(subset.Indices(len(p.Masses[k])), func(i int) bool {
			_, isKept := slices.BinarySearch(kept, i)
			return isKept
		})
	}
	switch {
	case !slices.ContainsFunc(dropped, func(points []int) bool { return len(points) > 0 }):
	case s.Stop == ot.NoPlan:
		sinkDropped(s.Potentials, dropped, 0)
	case len(keep) > 2:
		sinkDropped(s.Potentials, dropped, floorOf(ctx, p))
	default:
		// One pricing pass is short next to any solve, so it outlasts a time limit.
		ctx = context.WithoutCancel(ctx)
		attach(ctx, p, s, 0, [][]int{dropped[0], keep[1]}, threads)
		attach(ctx, p, s, 1, [][]int{subset.Indices(len(p.Masses[0])), dropped[1]}, threads)
	}
}

// attach gives the points among[k] of side k the c-transform of the potentials on
// among[1−k], and sends what mass they have to the partner that attains it.
func attach(ctx context.Context, p *ot.Problem, s *ot.Solution, k int, among [][]int, threads int) {
	points, others := among[k], among[1-k]
	if len(points) == 0 {
		return
	}
	var u [2][]float64
	var best [2]pricing.Best
	u[1-k], best[k] = subset.Pick(s.Potentials[1-k], others), pricing.NewBest(len(points))
	search := cost.NewSingleSearch(cost.Restrict(p, among), [2]int{len(among[0]), len(among[1])}, threads)
	_, _ = search.Lower(ctx, u, best) // only ctx could stop it
	for n, i := range points {
		partner := best[k].Partner[n]
		if partner == pricing.None { // every pair is forbidden, so any potential is feasible
			continue
		}
		// A far point's potential is huge. Rounded up, it would lower those of all its partners in the check.
		s.Potentials[k][i] = best[k].Slack[n] - potentialNoise*math.Abs(best[k].Slack[n])
		if mass := p.Masses[k][i]; mass > 0 && s.Plan != nil {
			config := make([]int, 2)
			config[k], config[1-k] = i, others[partner]
			s.Plan = append(s.Plan, ot.Atom{Config: config, Mass: mass})
		}
	}
}

// sinkDropped gives the dropped points a potential so low that no configuration
// with one of them is worth more than floor.
func sinkDropped(u ot.Potentials, dropped [][]int, floor float64) {
	low := min(0, floor)
	for _, potentials := range u {
		low -= max(0, slices.Max(potentials))
	}
	for k, points := range dropped {
		for _, i := range points {
			u[k][i] = low
		}
	}
}

// floorOf returns a number below all costs, or 0 if the cost is too large a
// black box to find one; the checker then has no bound to prove either.
func floorOf(ctx context.Context, p *ot.Problem) float64 {
	const affordable = 1 << 30
	if floored, ok := p.Cost.(cost.Floored); ok {
		return floored.Floor()
	}
	if pricer, ok := p.Cost.(ot.Pricer); ok {
		zero := make(ot.Potentials, len(p.Masses))
		for k, masses := range p.Masses {
			zero[k] = make([]float64, len(masses))
		}
		if gain := pricer.Price(ctx, zero, 0, nil); !math.IsInf(gain, 1) {
			return -gain
		}
	}
	floor := 0.0
	if p.Configurations() > affordable {
		return floor
	}
	config := make([]int, len(p.Masses))
	for k := 0; k < len(config) && ctx.Err() == nil; {
		floor = min(floor, p.Cost.At(config))
		for k = 0; k < len(config); k++ {
			config[k] = (config[k] + 1) % len(p.Masses[k])
			if config[k] > 0 {
				break
			}
		}
	}
	return floor
}
