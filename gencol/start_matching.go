package gencol

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/cost"
	"example.org/gencolbench/internal/geometry"
	"example.org/gencolbench/ot"
)

// startByMatching adds the marginals one at a time, each by a two-marginal solve
// between the atoms so far and its points. Each solve ends on a tree, so there are
// fewer than Σℓ atoms.
func (j *job) startByMatching(ctx context.Context, p *ot.Problem) (*run, error) {
	var plan ot.Plan
	for i, mass := range p.Masses[0] {
		plan = append(plan, ot.Atom{Config: make([]int, len(p.Masses)), Mass: mass})
		plan[i].Config[0] = i
	}
	for k := 1; k < len(p.Masses); k++ {
		var err error
		if plan, err = j.match(ctx, p, plan, k); err != nil {
			return nil, err
		}
	}
	configs := make([][]int, len(plan))
	for n, atom := range plan {
		configs[n] = atom.Config
	}
	return j.startFrom(ctx, p, configs)
}

// match chooses entry k of the atoms, and splits those that go to several points.
func (j *job) match(ctx context.Context, p *ot.Problem, atoms ot.Plan, k int) (ot.Plan, error) {
	masses := make([]float64, len(atoms))
	for n, atom := range atoms {
		masses[n] = atom.Mass
	}
	pairs, err := ot.NewProblem(j.matchingCost(p.Cost, atoms, k), masses, p.Masses[k])
	if err != nil {
		return nil, err
	}
	result, err := Solve(ctx, pairs, Options{Without: j.Without, Seed: j.Seed, Threads: j.Threads})
	if err != nil {
		return nil, err
	}
	j.counters.CostEvaluations += result.Counters.CostEvaluations
	for n, pair := range result.Plan {
		config := slices.Clone(atoms[pair.Config[0]].Config)
		config[k] = pair.Config[1]
		result.Plan[n].Config = config
	}
	return result.Plan, nil
}

// matchingCost prices an atom and a point of marginal k. The entries after k stay
// at their first point: in a sum over pairs of entries they then add terms that
// depend on the atom alone or the point alone, which no matching can change.
func (j *job) matchingCost(c ot.Cost, atoms ot.Plan, k int) ot.Cost {
	barycenter, ok := c.(*cost.Barycenter)
	if !ok {
		return extension{c, atoms, k, j.ceiling}
	}
	points, weights := barycenter.Sites(k), barycenter.Weights()[:k]
	centroids := ot.Points{Dim: points.Dim, Coords: make([]float64, len(atoms)*points.Dim)}
	total := floats.Sum(weights)
	for n, atom := range atoms {
		for earlier, weight := range weights {
			if weight > 0 {
				floats.AddScaled(centroids.At(n), weight/total, barycenter.Sites(earlier).At(atom.Config[earlier]))
			}
		}
	}
	return cost.NewDistance(geometry.SqEuclidean, centroids, points)
}

// extension is the cost of an atom with entry k set to a point, up to a ceiling.
type extension struct {
	whole   ot.Cost
	atoms   ot.Plan
	k       int
	ceiling float64
}

func (e extension) At(pair []int) float64 {
	var c [1]float64
	e.Row(pair[0], pair[1], c[:])
	return c[0]
}

func (e extension) Row(atom, first int, out []float64) {
	config := slices.Clone(e.atoms[atom].Config)
	for n := range out {
		config[e.k] = first + n
		// A cost that is no number is reported by the run, under its own indices.
		if out[n] = e.whole.At(config); !(math.Abs(out[n]) <= math.MaxFloat64) || out[n] > e.ceiling {
			out[n] = e.ceiling
		}
	}
}
