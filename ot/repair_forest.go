package ot

import "math"

// A forestPoint is a point while leaves are taken off the support.
type forestPoint struct {
	need   sum     // the mass that it has yet to get
	below  float64 // its mass and that of the leaves that it has taken on
	degree int32
	// atoms is the exclusive or of the numbers of its remaining atoms, which names the atom of a leaf.
	atoms int32
}

// repairOnForest is [repairOnSupport] for the usual case, at twice the digits of a float64 in place
// of exact numbers: the support is a forest, and no mass is tiny. Each leaf hands what it is missing
// to its one atom, and so to its neighbour. It returns +Inf where that does not do.
func repairOnForest(p *Problem, plan planAudit) float64 {
	points := make([]forestPoint, 0, p.Points())
	for k, masses := range p.Masses {
		for i, mass := range masses {
			points = append(points, forestPoint{need: sum{high: plan.missing[k][i]}, below: mass})
		}
	}
	sources, sinks := points[:len(p.Masses[0])], points[len(p.Masses[0]):]
	for n, atom := range plan.atoms {
		if atom.Mass > 0 {
			sources[atom.Config[0]].join(int32(n), 1)
			sinks[atom.Config[1]].join(int32(n), 1)
		}
	}
	// Atoms are taken in order, which is quick for memory. One that has been passed is taken once it has a leaf.
	var rise sum
	for reached := range int32(len(plan.atoms)) {
		for n := reached; n <= reached && plan.atoms[n].Mass > 0; {
			atom := plan.atoms[n]
			leaf, neighbor := &sources[atom.Config[0]], &sinks[atom.Config[1]]
			if leaf.degree != 1 {
				leaf, neighbor = neighbor, leaf
			}
			if leaf.degree != 1 {
				break
			}
			if leaf.need.value() < -atom.Mass/2 {
				return math.Inf(1)
			}
			rise.add(leaf.need.value() * plan.costs[n])
			neighbor.takeOn(leaf, n)
			if neighbor.degree != 1 {
				break
			}
			n = neighbor.atoms
		}
	}
	// What is left at the last point of each tree is the imbalance of that tree's given masses.
	allowance, unresolved := p.roundingAllowance(plan.weights), unresolvedMass(totalDistance(plan.missing))
	for _, point := range points {
		imbalance := math.Abs(point.need.value())
		rounded := imbalance <= unresolved || imbalance < min(allowance, massRounding*point.below)
		if point.degree > 0 || !rounded {
			return math.Inf(1)
		}
		rise.add(imbalance * plan.largestCost)
	}
	return plan.cost/plan.total.value() + rise.value()
}

// join adds an atom to the point, or with a change of −1 takes it away.
func (p *forestPoint) join(atom, change int32) {
	p.degree += change
	p.atoms ^= atom
}

// takeOn removes a leaf that hangs from p by an atom.
func (p *forestPoint) takeOn(leaf *forestPoint, atom int32) {
	p.need.add(-leaf.need.high)
	p.need.add(-leaf.need.low)
	p.below += leaf.below
	p.join(atom, -1)
	*leaf = forestPoint{}
}
