package ot

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// choosyPasses is the number of passes over the plan in which dear moves are turned down.
	choosyPasses = 8
	// triesPerMove is the number of destinations that such a pass tries.
	triesPerMove = 4
)

// A piece is an atom of the plan under repair: one of the plan's own, or a part of
// an earlier piece in which one entry has been changed.
type piece struct {
	base       []int // the configuration of the plan's atom that it comes from
	parent     int   // the earlier piece, or noParent
	k, point   int32 // the change
	mass, cost float64
}

const noParent = -1

// A mover repairs one marginal after another. It moves mass from a point with too much to
// one with too little by changing that entry in part of an atom, which leaves all other marginals as they are.
type mover struct {
	cost   Cost
	pieces []piece
	rise   sum // in cost, by all moves
	// cheap is the rise per unit of mass at which all moves together stay within the budget.
	cheap  float64
	random *rand.Rand
	config []int

	// The marginal under repair:
	k       int
	missing []float64
	lacking []int // the points whose missing mass is positive
}

// repairByMoves returns the cost of the plan after such a repair, or +Inf. It uses up plan.missing.
func repairByMoves(ctx context.Context, p *Problem, plan planAudit, budget float64) float64 {
	distance := totalDistance(plan.missing)
	unresolved := unresolvedMass(distance)
	m := mover{
		cost: p.Cost, cheap: budget / (distance + unresolved), random: rand.New(rand.NewPCG(0, 0)),
		pieces: make([]piece, 0, len(plan.atoms)), config: make([]int, len(p.Masses)),
	}
	if p.hasTinyMass() {
		m.rise.add(unresolved * largestSampledCost(ctx, p))
	}
	for n, atom := range plan.atoms {
		m.pieces = append(m.pieces, piece{base: atom.Config, parent: noParent, mass: atom.Mass, cost: plan.costs[n]})
	}
	for k, missing := range plan.missing {
		m.k, m.missing = k, missing
		if !m.repairMarginal(ctx, unresolved) {
			return math.Inf(1)
		}
	}
	if upper := plan.cost/plan.total.value() + m.rise.value(); !math.IsNaN(upper) {
		return upper
	}
	return math.Inf(1)
}

func (m *mover) repairMarginal(ctx context.Context, unresolved float64) (repaired bool) {
	m.lacking = m.lacking[:0]
	for i, mass := range m.missing {
		if mass > 0 {
			m.lacking = append(m.lacking, i)
		}
	}
	passes := choosyPasses
	if len(m.config) == 2 { // repairOnSupport is the better way round dear moves
		passes = 0
	}
	pieces := len(m.pieces)
	for pass := 0; pass <= passes && m.unrepaired() > 0; pass++ {
		for n := range pieces {
			for m.canGive(n) {
				if ended(ctx) {
					return false
				}
				if pass < passes && !m.moveCheaply(n) {
					break
				}
				if pass == passes && !m.move(n, m.lacking[len(m.lacking)-1], math.MaxFloat64) {
					return false
				}
			}
		}
	}
	return m.unrepaired() <= unresolved
}

// unrepaired returns the mass that is still to be moved.
func (m *mover) unrepaired() float64 {
	var lack, surplus float64
	for _, mass := range m.missing {
		lack += max(0, mass)
		surplus += max(0, -mass)
	}
	return min(lack, surplus)
}

func (m *mover) canGive(n int) bool {
	return m.missing[m.pieces[n].base[m.k]] < 0 && m.pieces[n].mass > 0 && len(m.lacking) > 0
}

// moveCheaply tries a few points that lack mass. Failing that it hands the surplus to
// some other point, whose atoms may have a cheap move.
func (m *mover) moveCheaply(n int) (moved bool) {
	last := len(m.lacking) - 1
	for range min(triesPerMove, len(m.lacking)) {
		if m.move(n, m.lacking[last], m.cheap) {
			return true
		}
		other := m.random.IntN(last + 1)
		m.lacking[last], m.lacking[other] = m.lacking[other], m.lacking[last]
	}
	for range triesPerMove {
		other := m.pieces[m.random.IntN(len(m.pieces))].base[m.k]
		if other != m.pieces[n].base[m.k] && m.missing[other] <= 0 && m.move(n, other, m.cheap) {
			return true
		}
	}
	return false
}

// move takes surplus from piece n to a point, unless the cost rises by more than limit. If
// the point lacks mass, it must be the last of those that do.
func (m *mover) move(n, to int, limit float64) (moved bool) {
	from := m.pieces[n]
	copy(m.config, from.base)
	for changed := from; changed.parent != noParent; changed = m.pieces[changed.parent] {
		m.config[changed.k] = int(changed.point)
	}
	m.config[m.k] = to
	c := m.cost.At(m.config)
	if !(c-from.cost <= limit) || math.IsInf(c, -1) {
		return false
	}
	mass := min(from.mass, -m.missing[from.base[m.k]])
	if lack := m.missing[to]; lack > 0 && lack <= mass {
		mass = lack
		m.lacking = slices.Delete(m.lacking, len(m.lacking)-1, len(m.lacking))
	}
	m.missing[to] -= mass
	m.missing[from.base[m.k]] += mass
	m.pieces[n].mass -= mass
	m.pieces = append(m.pieces, piece{from.base, n, int32(m.k), int32(to), mass, c})
	m.rise.add(mass * (c - from.cost))
	return true
}
