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
	n.beginSweeps(math.MaxInt)
	if n.settings.Sorted && n.misplaced >= len(n.idle)/sortAtOneIn {
		n.sortIdle()
	}
	if n.gainsFromPieces() {
		pivots = n.pivotInPieces(ctx)
	}
	n.fresh = 0
	for {
		tolerance := n.tolerance
		made, optimal := n.pivotStretch(ctx)
		pivots += made
		if n.stale() {
			n.settle()
		}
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
		slot, reducedCost := n.findEntering()
		if slot < 0 {
			return pivots, true
		}
		if n.sweeps > n.maxSweeps {
			break
		}
		n.pivot(slot, reducedCost)
	}
	return pivots, false
}

// pivot sends flow along an idle arc and back through the tree, and exchanges it
// for an arc that runs dry.
func (n *Network) pivot(slot int, reducedCost float64) {
	c := n.findCycle(n.idle[slot], reducedCost)
	leaving := c.stem[len(c.stem)-1]
	m := move{
		descent: n.links[leaving].descent, inner: c.stem[0], outer: c.outer,
		rise: c.rise, subtreeIsSmall: n.nodes[leaving].size <= n.root/2,
	}
	entering := link{cost: n.idle[slot].Cost, number: n.numbers[slot], descent: m.descent}
	n.retire(leaving, slot)
	n.misplaced++
	n.exchange(&c, entering)
	n.tour.apply(m, n.settings.Eager)
	n.notePivot(c.flow, reducedCost)
}

// A cycle is what an entering arc closes in the tree. Its inner side has the leaving arc.
type cycle struct {
	innerPath, outerPath []int32 // from the entering arc up to, but without, the apex
	stem                 []int32 // the inner path as far as the node below the leaving arc
	outer                int32   // the end of the entering arc that stays where it is
	flow                 int64
	rise                 float64 // of the subtree below the leaving arc
}

// findCycle applies Cunningham's rule: going round from the apex in the
// direction of the entering arc, the last blocking arc leaves.
func (n *Network) findCycle(entering Arc, reducedCost float64) cycle {
	source, sink := entering.Source, n.sources+entering.Sink
	n.traceCycle(source, sink)
	sourceAt, sourceFlow := n.firstLeast(n.sourcePath)
	sinkAt, sinkFlow := n.lastLeast(n.sinkPath)
	if sinkFlow <= sourceFlow {
		return cycle{n.sinkPath, n.sourcePath, n.sinkPath[:sinkAt+1], source, sinkFlow, -reducedCost}
	}
	return cycle{n.sourcePath, n.sinkPath, n.sourcePath[:sourceAt+1], sink, sourceFlow, reducedCost}
}

// exchange sends the flow round a cycle, and puts the entering arc in the tree.
func (n *Network) exchange(c *cycle, entering link) {
	moved := n.nodes[c.stem[len(c.stem)-1]].size
	n.augment(c.innerPath, c.flow, -moved)
	n.augment(c.outerPath, c.flow, moved)
	n.reverseStem(c.stem, node{parent: c.outer, size: moved}, entering, c.flow)
}

// retire gives a slot to the arc above v. An artificial arc is gone for good.
func (n *Network) retire(v int32, slot int) {
	if number := n.links[v].number; number != artificial {
		n.idle[slot], n.numbers[slot] = n.arcAbove(v), number
		return
	}
	last := len(n.idle) - 1
	n.idle[slot], n.numbers[slot] = n.idle[last], n.numbers[last]
	n.idle, n.numbers = n.idle[:last], n.numbers[:last]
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
		if flow := n.flows[path[i]]; flow < least {
			at, least = i, flow
		}
	}
	return at, least
}

func (n *Network) lastLeast(path []int32) (at int, least int64) {
	least = math.MaxInt64
	for i := 0; i < len(path); i += 2 {
		if flow := n.flows[path[i]]; flow <= least {
			at, least = i, flow
		}
	}
	return at, least
}

// augment changes the flows along a path, and the sizes of its subtrees.
func (n *Network) augment(path []int32, flow int64, growth int32) {
	nodes, flows := n.nodes, n.flows
	for _, v := range path {
		flows[v] -= flow
		nodes[v].size += growth
		flow = -flow
	}
}

// reverseStem turns the path from the entering arc to the leaving arc upside
// down; top, above and flow are the new state of its first node. The moved subtree's
// size has already been taken off each node of the stem.
func (n *Network) reverseStem(stem []int32, top node, above link, flow int64) {
	nodes, links, flows := n.nodes, n.links, n.flows
	for _, v := range stem {
		nodes[v], top = top, node{parent: v, size: -nodes[v].size}
		links[v], above = above, links[v]
		flows[v], flow = flow, flows[v]
		above.descent ^= 1
	}
}
