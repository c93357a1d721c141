package gencol

import (
	"iter"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/engine/network"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/ot"
)

// startOnLine uses that a convex function of x − y, between sorted points on a line, is a Monge
// matrix. The north-west corner basis is then optimal (Hoffman, "On simple linear programming
// problems", 1963), so the run needs neither a simplex nor a search. It returns nil if it does not apply.
func (j *job) startOnLine(p *ot.Problem) *run {
	c, ok := p.Cost.(cost.Convex)
	if !ok || !c.IsConvex() || c.Sites(0).Dim != 1 || !j.uses(MonotonePlan) {
		return nil
	}
	var orders [2][]int32
	var units [2][]int64
	units[0], units[1] = network.Quantize(p.Masses[0], p.Masses[1])
	parallel.Chunks(j.Threads, len(orders), 1, func(_, k, _ int) {
		orders[k] = geometry.Ascending(c.Sites(k).Coords)
		units[k] = subset.Pick(units[k], orders[k])
	})

	r := j.newRun(p)
	flows := make([]int64, 0, p.Points()-1)
	for arc, flow := range staircase(units[0], units[1]) {
		r.set.add([]int32{orders[0][arc[0]], orders[1][arc[1]]})
		flows = append(flows, flow)
	}
	m := r.newSolvedMaster(flows)
	if m == nil {
		return nil
	}
	r.master = m
	r.climbStaircase(m)
	return r
}

// staircase yields the arcs of the north-west corner basis, with their flows. It uses up supply and demand.
func staircase(supply, demand []int64) iter.Seq2[[2]int, int64] {
	return func(yield func([2]int, int64) bool) {
		for source, sink := 0, 0; sink < len(demand); {
			flow := min(supply[source], demand[sink])
			if !yield([2]int{source, sink}, flow) {
				return
			}
			supply[source] -= flow
			demand[sink] -= flow
			if supply[source] == 0 && source < len(supply)-1 {
				source++
			} else {
				sink++
			}
		}
	}
}

// climbStaircase sets the potentials that make each column tight. It starts in the middle of the mass,
// where they should be small, and goes both ways: each column shares a point with its neighbour.
func (r *run) climbStaircase(m *solvedMaster) {
	middle := 0
	for passed := m.flows[0]; float64(passed)*network.Unit < 0.5; passed += m.flows[middle] {
		middle++
	}
	for _, step := range []int{1, -1} {
		source := r.set.config(middle)[0]
		var u, v float64
		for column := middle; 0 <= column && column < len(m.costs); column += step {
			arc := r.set.config(column)
			if arc[0] == source {
				v = m.costs[column] - u
			} else {
				u = m.costs[column] - v
			}
			source = arc[0]
			r.u[0][arc[0]], r.u[1][arc[1]] = u, v
		}
	}
}
