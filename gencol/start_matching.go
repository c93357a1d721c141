package gencol

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/engine/prepare"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/ot"
)

const (
	maxSweeps = 8
	// sweepShare is the fall in cost, relative to the cost, that makes another sweep worth while.
	sweepShare = 5e-5
)

// startByMatching starts from the plan of matchInTurn, improved by rematch.
func (j *job) startByMatching(ctx context.Context, p *ot.Problem) (*run, error) {
	plan, err := j.matchInTurn(ctx, p)
	if err != nil {
		return nil, err
	}
	return j.startByRematching(ctx, p, plan)
}

// startByRematching improves a plan by rematch, and starts from that.
func (j *job) startByRematching(ctx context.Context, p *ot.Problem, plan ot.Plan) (r *run, err error) {
	if !j.takesFirstOrder(p) || ended(ctx) {
		plan, _, err = j.rematch(ctx, p, plan, maxSweeps)
		if err != nil {
			return nil, err
		}
		return j.startSimplex(ctx, p, plan)
	}
	// A first-order round does more than a sweep, in less time. But the first sweep of a barycenter
	// is quick, and its potentials are close to the optimal ones.
	var u ot.Potentials
	if _, centered := p.Cost.(cost.Centered); centered {
		plan, u, err = j.rematch(ctx, p, plan, 1)
		if err != nil {
			return nil, err
		}
	}
	return j.startByFirstOrder(ctx, p, plan, u)
}

// matchInTurn adds the marginals one at a time, each by a two-marginal solve between
// the atoms so far and its points. Each solve ends on a tree, so there are fewer than Σℓ atoms.
func (j *job) matchInTurn(ctx context.Context, p *ot.Problem) (plan ot.Plan, err error) {
	for i, mass := range p.Masses[0] {
		plan = append(plan, ot.Atom{Config: make([]int, len(p.Masses)), Mass: mass})
		plan[i].Config[0] = i
	}
	for k := 1; k < len(p.Masses); k++ {
		if ended(ctx) {
			return extendByNorthWest(plan, p.Masses, k), nil
		}
		plan, _, err = j.match(ctx, p, plan, k, k)
		if err != nil {
			return nil, err
		}
	}
	return plan, nil
}

// extendByNorthWest chooses the atoms' entries from number known on, without a look at the cost.
func extendByNorthWest(atoms ot.Plan, masses [][]float64, known int) ot.Plan {
	// The atoms stand for the first marginal, and single points hold the places of the other known ones.
	masses = slices.Concat([][]float64{massesOf(atoms)}, slices.Repeat([][]float64{{1}}, known-1), masses[known:])
	plan := prepare.NorthWest(masses)
	for _, atom := range plan {
		copy(atom.Config[:known], atoms[atom.Config[0]].Config)
	}
	return plan
}

func massesOf(plan ot.Plan) []float64 {
	masses := make([]float64, len(plan))
	for n, atom := range plan {
		masses[n] = atom.Mass
	}
	return masses
}

// rematch matches each marginal anew to all the others, in sweeps. That does the work of many
// one-entry children for the price of network pivots. It splits atoms, so it ends before they
// outgrow Ω. Once a sweep is complete, it also returns each marginal's latest potentials.
func (j *job) rematch(ctx context.Context, p *ot.Problem, plan ot.Plan, sweeps int) (ot.Plan, ot.Potentials, error) {
	if ended(ctx) {
		return plan, nil, nil
	}
	var swept ot.Potentials
	before, u := j.planCost(p.Cost, plan), make(ot.Potentials, len(p.Masses))
	for range sweeps {
		for k, masses := range p.Masses {
			if ended(ctx) || len(plan)+len(masses) > min(j.capacity(p), defaultBeta*p.Points()) {
				return plan, swept, nil
			}
			matched, potentials, err := j.match(ctx, p, withoutEntry(plan, k), k, len(p.Masses))
			if err != nil || ended(ctx) { // an unfinished matching may be worse than the last
				return plan, swept, err
			}
			plan, u[k] = matched, potentials
		}
		swept = u
		after := j.planCost(p.Cost, plan)
		if before-after <= sweepShare*math.Abs(after) {
			break
		}
		before = after
	}
	return plan, swept, nil
}

func (j *job) planCost(c ot.Cost, plan ot.Plan) (total float64) {
	for _, atom := range plan {
		total += atom.Mass * min(c.At(atom.Config), j.ceiling)
	}
	j.counters.CostEvaluations += int64(len(plan))
	return total
}

// withoutEntry merges the atoms that differ only in entry k.
func withoutEntry(plan ot.Plan, k int) ot.Plan {
	plan = slices.Clone(plan)
	for n := range plan {
		plan[n].Config = slices.Clone(plan[n].Config)
		plan[n].Config[k] = 0
	}
	return mergeEqual(plan)
}

// mergeEqual sorts the atoms, and merges those of one configuration, in place.
func mergeEqual(plan ot.Plan) ot.Plan {
	slices.SortStableFunc(plan, func(a, b ot.Atom) int { return slices.Compare(a.Config, b.Config) })
	merged := plan[:1]
	for _, atom := range plan[1:] {
		if last := &merged[len(merged)-1]; slices.Equal(last.Config, atom.Config) {
			last.Mass += atom.Mass
		} else {
			merged = append(merged, atom)
		}
	}
	return merged
}

// match chooses entry k of the atoms, and splits those that go to several points. The entries from
// number known on have not been chosen yet. It also returns the potentials of marginal k.
func (j *job) match(ctx context.Context, p *ot.Problem, atoms ot.Plan, k, known int) (ot.Plan, []float64, error) {
	pairs, err := ot.NewProblem(j.matchingCost(p, atoms, k, known), massesOf(atoms), p.Masses[k])
	if err != nil {
		return nil, nil, err
	}
	result, err := Solve(ctx, pairs, Options{Without: j.Without, Seed: j.Seed, Threads: j.Threads})
	if err != nil {
		return nil, nil, err
	}
	j.counters.CostEvaluations += result.Counters.CostEvaluations
	for n, pair := range result.Plan {
		config := slices.Clone(atoms[pair.Config[0]].Config)
		config[k] = pair.Config[1]
		result.Plan[n].Config = config
	}
	potentials := make([]float64, len(p.Masses[k]))
	if result.Potentials != nil {
		potentials = result.Potentials[1]
	}
	// In a barycenter's cost, the squared distance from the others' centroid has the factor λ(1 − λ).
	if barycenter, ok := p.Cost.(cost.Centered); ok {
		weight := barycenter.Weights()[k]
		floats.Scale(weight*(1-weight), potentials)
	}
	return result.Plan, potentials, nil
}

// matchingCost prices an atom and a point of marginal k. Entries not yet known stay
// at their first point: in a sum over pairs of entries they then add terms that
// depend on the atom alone or the point alone, which no matching can change.
func (j *job) matchingCost(p *ot.Problem, atoms ot.Plan, k, known int) ot.Cost {
	barycenter, ok := p.Cost.(cost.Centered)
	if !ok {
		return extension{p.Cost, atoms, k, len(p.Masses[k]), j.ceiling}
	}
	points, weights := barycenter.Sites(k), slices.Clone(barycenter.Weights())
	clear(weights[known:])
	weights[k] = 0
	centroids := ot.Points{Dim: points.Dim, Coords: make([]float64, len(atoms)*points.Dim)}
	total := floats.Sum(weights)
	for n, atom := range atoms {
		for other, weight := range weights {
			if weight > 0 {
				floats.AddScaled(centroids.At(n), weight/total, barycenter.Sites(other).At(atom.Config[other]))
			}
		}
	}
	return cost.NewDistance(geometry.SqEuclidean, centroids, points)
}

// extension is the cost of an atom with entry k set to a point, up to a ceiling.
type extension struct {
	whole   ot.Cost
	atoms   ot.Plan
	k, size int
	ceiling float64
}

func (e extension) At(pair []int) float64 {
	var c [1]float64
	e.Row(pair[0], pair[1], c[:])
	return c[0]
}

func (e extension) Row(atom, first int, out []float64) {
	config := slices.Clone(e.atoms[atom].Config)
	if varier, ok := e.whole.(cost.Varier); ok && len(out) == e.size {
		varier.Vary(config, e.k, out)
	} else {
		for n := range out {
			config[e.k] = first + n
			out[n] = e.whole.At(config)
		}
	}
	for n, c := range out {
		// A cost that is no number is reported by the run, under its own indices.
		if !(c >= -math.MaxFloat64 && c <= e.ceiling) {
			out[n] = e.ceiling
		}
	}
}
