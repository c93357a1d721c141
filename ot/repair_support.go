package ot

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
)

// repairOnSupport returns the cost of a two-marginal plan with exact marginals that uses only
// the given plan's pairs, or +Inf. On a forest the marginals decide all masses: a leaf's
// atom carries what the leaf still needs. So it takes a spanning forest of the heaviest
// atoms, and works from the leaves to the heaviest point of each tree, in exact arithmetic.
func repairOnSupport(ctx context.Context, p *Problem, plan planAudit) float64 {
	f := newForest(p)
	var cost sum
	for _, n := range f.span(plan.atoms) { // these close cycles, and keep their mass
		carried := newExact().Mul(big.NewFloat(plan.atoms[n].Mass), f.unit)
		for _, point := range f.ends(plan.atoms[n]) {
			f.give(point, carried)
		}
		cost.add(plan.atoms[n].Mass * plan.costs[n])
	}
	allowance := p.roundingAllowance(plan.weights)
	for start := range f.degree {
		if ended(ctx) {
			return math.Inf(1)
		}
		for leaf := start; f.degree[leaf] == 1 && f.top[leaf] != int32(leaf); {
			n := f.atomSum[leaf]
			ends := f.ends(plan.atoms[n])
			parent := ends[0] + ends[1] - leaf
			// An atom that would be negative is left empty, and the leaf keeps its need.
			if need := f.need(leaf); need.Sign() > 0 {
				cost.add(f.mass(need) * plan.costs[n])
				f.give(parent, need)
				f.below[parent] += f.below[leaf]
				f.needs[leaf] = f.none
			}
			f.degree[leaf] = 0
			f.degree[parent]--
			f.atomSum[parent] -= n
			leaf = parent
		}
	}
	for point := range f.needs {
		if f.need(point).Sign() == 0 {
			continue
		}
		imbalance := math.Abs(f.mass(f.need(point)))
		if !(imbalance < min(allowance, massRounding*f.below[point])) {
			return math.Inf(1)
		}
		cost.add(imbalance * plan.largestCost)
	}
	return cost.value()
}

// A forest is on the points of both marginals, those of the second numbered after the first's.
type forest struct {
	sources int
	// needs is the mass that a point has yet to get, times unit, which is the product of the totals.
	// It is nil until it is asked for, and none once it is met, so that few are stored at a time.
	needs   []*big.Float
	none    *big.Float
	weights [2][]float64
	totals  [2]*big.Float
	unit    *big.Float
	below   []float64 // the mass of a point, and of those whose needs it has taken on

	top     []int32 // leads to the heaviest point of the tree, as in union-find
	degree  []int32
	atomSum []int // of the numbers of a point's atoms, which names the atom of a leaf

	unitMantissa float64
	unitExponent int
	scratch      big.Float
}

func newForest(p *Problem) *forest {
	points := p.Points()
	f := &forest{
		sources: len(p.Masses[0]), needs: make([]*big.Float, points), none: new(big.Float),
		below: slices.Concat(p.Masses...),
		top:   make([]int32, points), degree: make([]int32, points), atomSum: make([]int, points),
	}
	for k := range f.weights {
		f.weights[k] = p.weights(k)
		f.totals[k] = exactSum(f.weights[k])
	}
	f.unit = newExact().Mul(f.totals[0], f.totals[1])
	f.unitExponent = f.unit.MantExp(&f.scratch)
	f.unitMantissa, _ = f.scratch.Float64()
	for point := range f.top {
		f.top[point] = int32(point)
	}
	return f
}

func (f *forest) need(point int) *big.Float {
	if f.needs[point] == nil {
		k, i := 0, point
		if point >= f.sources {
			k, i = 1, point-f.sources
		}
		f.needs[point] = newExact().Mul(f.scratch.SetFloat64(f.weights[k][i]), f.totals[1-k])
	}
	return f.needs[point]
}

func (f *forest) give(point int, amount *big.Float) {
	f.needs[point] = newExact().Sub(f.need(point), amount)
}

func (f *forest) ends(atom Atom) [2]int { return [2]int{atom.Config[0], f.sources + atom.Config[1]} }

// mass rounds a need to a float64.
func (f *forest) mass(need *big.Float) float64 {
	scaled, _ := f.scratch.SetMantExp(need, -f.unitExponent).Float64()
	return scaled / f.unitMantissa
}

// span takes the atoms into the forest, heaviest first (Kruskal's method), and returns those left over.
func (f *forest) span(atoms Plan) (left []int) {
	order := make([]int, 0, len(atoms))
	for n, atom := range atoms {
		if atom.Mass > 0 {
			order = append(order, n)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(atoms[b].Mass, atoms[a].Mass) })
	for _, n := range order {
		ends := f.ends(atoms[n])
		light, heavy := f.findTop(ends[0]), f.findTop(ends[1])
		if light == heavy {
			left = append(left, n)
			continue
		}
		if f.below[light] > f.below[heavy] {
			light, heavy = heavy, light
		}
		f.top[light] = heavy
		for _, point := range ends {
			f.degree[point]++
			f.atomSum[point] += n
		}
	}
	return left
}

func (f *forest) findTop(point int) int32 {
	at := int32(point)
	for f.top[at] != at {
		f.top[at] = f.top[f.top[at]]
		at = f.top[at]
	}
	return at
}
