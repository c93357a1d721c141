package network

import (
	"context"
	"math"
)

const (
	// pivotsPerCheck is how often the context is looked at.
	pivotsPerCheck = 64
	// pivotsPerNode is the length of a stretch of pivots, after which the heights are recomputed.
	pivotsPerNode = 16
)

// Solve pivots to an optimal flow, and returns the number of pivots. If ctx ends
// first it returns its error; the flow is feasible at all times.
func (n *Network) Solve(ctx context.Context) (pivots int64, err error) {
	n.noise = heightNoise
	for {
		tolerance := n.tolerance
		made, optimal := n.pivotStretch(ctx)
		pivots += made
		n.settle()
		switch {
		case optimal && n.tolerance >= tolerance/2:
			return pivots, nil
		case !optimal && ctx.Err() != nil:
			return pivots, ctx.Err()
		case !optimal:
			n.noise *= 1.25 // so that pivots on rounding errors cannot go on for ever
		}
	}
}

func (n *Network) pivotStretch(ctx context.Context) (pivots int64, optimal bool) {
	for ; pivots < pivotsPerNode*int64(n.root); pivots++ {
		if pivots%pivotsPerCheck == 0 && ctx.Err() != nil {
			break
		}
		arc, reducedCost := n.findEntering()
		if arc < 0 {
			return pivots, true
		}
		n.pivot(int32(arc), reducedCost)
	}
	return pivots, false
}

// findEntering goes round the arcs a block at a time, and returns the best arc of
// the first block that has an eligible one, or −1.
func (n *Network) findEntering() (entering int, reducedCost float64) {
	sources, sinks, offsets := n.tour.places, n.tour.places[n.sources:], n.tour.offsets
	entering, reducedCost = -1, -n.tolerance
	for seen := 0; entering < 0 && seen < len(n.arcs); {
		if n.cursor >= len(n.arcs) {
			n.cursor = 0
		}
		block := n.arcs[n.cursor:min(n.cursor+n.settings.Block, len(n.arcs))]
		for i, arc := range block {
			source, sink := sources[arc.Source], sinks[arc.Sink]
			drop := (source.height - sink.height) + (offsets[source.block] - offsets[sink.block])
			if slack := arc.Cost - drop; slack < reducedCost && slack < -n.noise*math.Abs(source.height) {
				entering, reducedCost = n.cursor+i, slack
			}
		}
		n.cursor += len(block)
		seen += len(block)
	}
	return entering, reducedCost
}

// pivot sends flow along the entering arc and back through the tree, and
// exchanges it for an arc that runs dry.
func (n *Network) pivot(entering int32, reducedCost float64) {
	source, sink := n.arcs[entering].Source, n.sources+n.arcs[entering].Sink
	n.traceCycle(source, sink)

	// Cunningham's rule: going round from the apex in the direction of the
	// entering arc, the last blocking arc leaves.
	sourceAt, sourceFlow := n.firstLeast(n.sourcePath)
	sinkAt, sinkFlow := n.lastLeast(n.sinkPath)
	flow := min(sourceFlow, sinkFlow)
	m := move{inner: source, outer: sink, rise: reducedCost}
	innerPath, outerPath, leavingAt := n.sourcePath, n.sinkPath, sourceAt
	if sinkFlow <= sourceFlow {
		m = move{inner: sink, outer: source, rise: -reducedCost}
		innerPath, outerPath, leavingAt = n.sinkPath, n.sourcePath, sinkAt
	}

	leaving := innerPath[leavingAt]
	moved := n.nodes[leaving].size
	m.descent, m.subtreeIsSmall = n.links[leaving].descent, moved <= n.root/2
	n.augment(innerPath, flow, -moved)
	n.augment(outerPath, flow, moved)
	n.reverseStem(innerPath[:leavingAt+1], node{parent: m.outer, size: moved, flow: flow}, link{entering, m.descent})
	n.tour.apply(m, n.settings.Eager)
}

// traceCycle lists the nodes from each end of the entering arc up to, but without,
// their common ancestor. Of two nodes, the one with the smaller subtree is not it.
func (n *Network) traceCycle(a, b int32) {
	nodes, pathA, pathB := n.nodes, n.sourcePath[:0], n.sinkPath[:0]
	for a != b {
		if nodes[a].size < nodes[b].size {
			pathA, a = append(pathA, a), nodes[a].parent
		} else {
			pathB, b = append(pathB, b), nodes[b].parent
		}
	}
	n.sourcePath, n.sinkPath = pathA, pathB
}

// Sources and sinks alternate along a path, so its arcs lose and gain flow in
// turn, and the first one loses.

func (n *Network) firstLeast(path []int32) (at int, least int64) {
	least = math.MaxInt64
	for i := 0; i < len(path); i += 2 {
		if flow := n.nodes[path[i]].flow; flow < least {
			at, least = i, flow
		}
	}
	return at, least
}

func (n *Network) lastLeast(path []int32) (at int, least int64) {
	least = math.MaxInt64
	for i := 0; i < len(path); i += 2 {
		if flow := n.nodes[path[i]].flow; flow <= least {
			at, least = i, flow
		}
	}
	return at, least
}

// augment changes the flows along a path, and the sizes of its subtrees.
func (n *Network) augment(path []int32, flow int64, growth int32) {
	for _, v := range path {
		node := &n.nodes[v]
		node.flow -= flow
		node.size += growth
		flow = -flow
	}
}

// reverseStem turns the path from the entering arc to the leaving arc upside
// down; top and topLink are the new state of its first node. The moved subtree's
// size has already been taken off each node of the stem.
func (n *Network) reverseStem(stem []int32, top node, topLink link) {
	for _, v := range stem {
		old, oldLink := n.nodes[v], n.links[v]
		n.nodes[v], n.links[v] = top, topLink
		top = node{parent: v, size: -old.size, flow: old.flow}
		topLink = link{arc: oldLink.arc, descent: oldLink.descent ^ 1}
	}
}
