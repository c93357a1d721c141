package relax

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// sliver is the difference between two masses, relative to their point's, that is put down to rounding.
const sliver = 1e-15

// A Tree is a list of terms of which each shares at most one marginal with those before it, as in a chain
// or a star of pair terms. Plans for the terms then glue together to one plan (the gluing lemma),
// so the sum of their separate optima is the optimum.
type Tree struct {
	problem *ot.Problem
	terms   []Term
}

// NewTree returns nil unless p's terms form a tree, or several.
func NewTree(p *ot.Problem) *Tree {
	summed, ok := p.Cost.(cost.Summed)
	if !ok || !summed.PricesAll() {
		return nil
	}
	edges := 0
	summed.EachTerm(func(scope []int, _ float64, _ ot.Cost) bool {
		edges += len(scope) - 1
		return edges < len(p.Masses)
	})
	if edges >= len(p.Masses) {
		return nil
	}
	left := Terms(p)
	if left == nil {
		return nil
	}
	tree, reached := &Tree{problem: p}, make([]bool, len(p.Masses))
	isReached := func(k int) bool { return reached[k] }
	for len(left) > 0 {
		// A term that touches none of the earlier ones begins another tree.
		n := max(0, slices.IndexFunc(left, func(t Term) bool { return slices.ContainsFunc(t.Scope, isReached) }))
		shared := 0
		for _, k := range left[n].Scope {
			if reached[k] {
				shared++
			}
			reached[k] = true
		}
		if shared > 1 {
			return nil
		}
		tree.terms = append(tree.terms, left[n])
		left = slices.Delete(left, n, n+1)
	}
	for k, masses := range p.Masses {
		if !reached[k] {
			tree.terms = append(tree.terms, Term{&ot.Problem{Masses: [][]float64{masses}, Cost: free{}}, []int{k}, 1})
		}
	}
	return tree
}

// free is the term of a marginal that is in no other.
type free struct{}

func (free) At([]int) float64 { return 0 }

// Solve glues the terms' plans, and adds up their potentials. It reports false if a term has no plan, or
// if two plans disagree on whether a point has mass. When ctx ends, it glues the plans that solve then gives.
func (tree *Tree) Solve(ctx context.Context, solve Solver) (ot.Solution, bool) {
	masses := tree.problem.Masses
	var glued ot.Solution
	for _, marginal := range masses {
		glued.Potentials = append(glued.Potentials, make([]float64, len(marginal)))
	}
	reached := make([]bool, len(masses))
	var s ot.Solution
	var optimal bool
	for n, t := range tree.terms {
		if !repeats(tree.terms, n) {
			s, optimal = t.solve(ctx, solve)
		}
		switch {
		case optimal:
			for axis, k := range t.Scope {
				floats.AddScaled(glued.Potentials[k], t.Weight, s.Potentials[axis])
			}
		case s.Stop == ot.Interrupted:
			glued.Stop = ot.Interrupted
		default:
			return ot.Solution{}, false
		}
		if n == 0 {
			glued.Plan = embed(s.Plan, t.Scope, len(masses))
		} else {
			glued.Plan = glue(glued.Plan, s.Plan, t, slices.IndexFunc(t.Scope, func(k int) bool { return reached[k] }))
		}
		if glued.Plan == nil {
			return ot.Solution{}, false
		}
		for _, k := range t.Scope {
			reached[k] = true
		}
	}
	return glued, true
}

// embed gives a term's atoms an entry for every marginal. Their masses stay as they are, to the last digit.
func embed(plan ot.Plan, scope []int, marginals int) ot.Plan {
	var atoms ot.Plan
	for _, atom := range plan {
		config := make([]int, marginals)
		for axis, k := range scope {
			config[k] = atom.Config[axis]
		}
		atoms = append(atoms, ot.Atom{Config: config, Mass: atom.Mass})
	}
	return atoms
}

// glue sets the atoms' entries in a term's scope by that term's plan. The two agree on the term's
// marginal number shared, or on none if that is −1. Among the atoms with one point there, it follows
// the north-west corner rule, so vertices glue to a vertex. It returns nil if an atom finds no partner.
func glue(atoms, plan ot.Plan, t Term, shared int) ot.Plan {
	pointMasses, partners := []float64{1}, []ot.Plan{slices.Clone(plan)}
	if shared >= 0 {
		pointMasses = t.Masses[shared]
		partners = make([]ot.Plan, len(pointMasses))
		for _, atom := range plan {
			partners[atom.Config[shared]] = append(partners[atom.Config[shared]], atom)
		}
	}
	glued := make(ot.Plan, 0, len(atoms)+len(plan))
	take := func(config []int, partner ot.Atom, mass float64) {
		for axis, k := range t.Scope {
			config[k] = partner.Config[axis]
		}
		glued = append(glued, ot.Atom{Config: config, Mass: mass})
	}
	for _, atom := range atoms {
		point := 0
		if shared >= 0 {
			point = atom.Config[t.Scope[shared]]
		}
		queue, rounding := partners[point], sliver*pointMasses[point]
		if len(queue) == 0 {
			return nil
		}
		// The last partner takes whatever is left.
		for len(queue) > 1 && queue[0].Mass < atom.Mass-rounding {
			take(slices.Clone(atom.Config), queue[0], queue[0].Mass)
			atom.Mass -= queue[0].Mass
			queue = queue[1:]
		}
		take(atom.Config, queue[0], atom.Mass)
		queue[0].Mass -= atom.Mass
		if len(queue) > 1 && queue[0].Mass <= rounding {
			queue = queue[1:]
		}
		partners[point] = queue
	}
	return glued
}
