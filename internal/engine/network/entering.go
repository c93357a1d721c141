package network

import "math"

const (
	// groupSize is the number of consecutive idle arcs that rest together.
	groupSize = 128
	// A group that has had no eligible arc for restAfter sweeps is looked at in one sweep of restingSweeps.
	restAfter, restingSweeps = 2, 4
	// groupsInStep is the number of neighbouring groups that rest in the same sweeps.
	groupsInStep = 8
)

// findEntering goes round the idle arcs, and returns the slot of the best in the
// block that begins with the first eligible one, or −1.
func (n *Network) findEntering() (entering int, reducedCost float64) {
	entering = -1
	if n.settings.Resting {
		entering, reducedCost = n.nextAwake()
	}
	if entering < 0 {
		entering, reducedCost = n.nextEligible()
	}
	if entering < 0 {
		return entering, 0
	}
	if n.settings.Resting {
		n.lastEligible[entering/groupSize] = n.sweeps
	}
	n.cursor = min(entering+n.settings.Block, len(n.idle))
	for {
		better, slack := n.firstEligible(entering+1, n.cursor, reducedCost)
		if better < 0 {
			return entering, reducedCost
		}
		entering, reducedCost = better, slack
	}
}

// nextEligible returns the first eligible slot from the cursor on, going round once, or −1.
func (n *Network) nextEligible() (slot int, reducedCost float64) {
	slot, reducedCost = n.firstEligible(n.cursor, len(n.idle), -n.tolerance)
	if slot < 0 {
		n.sweeps++
		slot, reducedCost = n.firstEligible(0, min(n.cursor, len(n.idle)), -n.tolerance)
	}
	return slot, reducedCost
}

// nextAwake is nextEligible, but passes over the groups that rest. Late pivots follow a few seams of
// the tree, and with arcs sorted by place, most groups are far from those.
func (n *Network) nextAwake() (slot int, reducedCost float64) {
	for range len(n.lastEligible) + 1 {
		if n.cursor >= len(n.idle) {
			n.cursor = 0
			n.sweeps++
		}
		group := n.cursor / groupSize
		end := min((group+1)*groupSize, len(n.idle))
		if n.sweeps-n.lastEligible[group] < restAfter || (n.sweeps+group/groupsInStep)%restingSweeps == 0 {
			slot, reducedCost = n.firstEligible(n.cursor, end, -n.tolerance)
			if slot >= 0 {
				return slot, reducedCost
			}
		}
		n.cursor = end
	}
	return -1, 0
}

// beginSweeps wakes all groups, and sets how often the search may start over.
func (n *Network) beginSweeps(limit int) {
	n.sweeps, n.maxSweeps = 0, limit
	n.lastEligible = resize(n.lastEligible, len(n.idle)/groupSize+1)
	clear(n.lastEligible)
}

// firstEligible returns the first slot from lo to hi whose reduced cost is below bound, or −1.
func (n *Network) firstEligible(lo, hi int, bound float64) (slot int, reducedCost float64) {
	for ; lo < hi; lo++ {
		at, slack := firstBelow(n.idle[lo:hi], &n.tour, n.sources, bound)
		if at < 0 {
			break
		}
		lo += at
		if slack < -n.noise*math.Abs(n.tour.heights[n.idle[lo].Source]) {
			return lo, slack
		}
	}
	return -1, 0
}

// firstBelowPortable returns the index of the first arc whose reduced cost is below bound, or −1.
func firstBelowPortable(arcs []Arc, t *tour, sources int32, bound float64) (at int, reducedCost float64) {
	heights, offsets, shift := t.heights, t.offsets, t.shift&31
	slots := t.slots[:len(heights)]
	for i, arc := range arcs {
		source, sink := arc.Source, sources+arc.Sink
		drop := (heights[source] - heights[sink]) + (offsets[slots[source]>>shift] - offsets[slots[sink]>>shift])
		if slack := arc.Cost - drop; slack < bound {
			return i, slack
		}
	}
	return -1, 0
}
