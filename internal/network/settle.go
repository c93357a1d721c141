package network

import "math"

const (
	// gainShare is the least gain worth a pivot, relative to Σ γ·|c|: a hundredth of the checker's gap.
	gainShare = 1e-11
	// heightNoise is the rounding error of a reduced cost, relative to the heights in it.
	heightNoise = 2e-15
)

// settle recomputes all heights from the tree's costs, which removes the rounding
// that pivots have gathered, and fits the tolerance to the flow. The height of a
// source is u, that of a sink −v.
func (n *Network) settle() {
	n.tour.rebase(n.root, n.meanHeight())
	clear(n.settled)
	n.settled[n.root] = true
	places, path := n.tour.places, n.sourcePath[:0]
	var absoluteCost, magnitude float64
	for start := range n.root {
		for v := start; !n.settled[v]; v = n.nodes[v].parent {
			path = append(path, v)
		}
		for ; len(path) > 0; path = path[:len(path)-1] {
			v := path[len(path)-1]
			n.settled[v] = true
			if n.links[v].arc == artificial { // any cost will do, so the height stays
				continue
			}
			step, mass := n.arcs[n.links[v].arc].Cost, float64(n.nodes[v].flow)*Unit
			if !n.isSource(v) {
				step = -step
			}
			places[v].height = places[n.nodes[v].parent].height + step
			absoluteCost += mass * math.Abs(step)
			magnitude += mass * math.Abs(places[v].height)
		}
	}
	n.sourcePath = path
	n.tolerance = max(gainShare*absoluteCost, n.noise*magnitude)
}

// meanHeight is weighted by flow. Heights are free up to a constant, and most accurate around 0.
func (n *Network) meanHeight() float64 {
	mean := 0.0
	for v := range n.root {
		mean += float64(n.nodes[v].flow) * Unit * n.tour.height(v)
	}
	return mean
}
