package network

import (
	"context"
	"slices"
	"sync/atomic"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/internal/base/subset"
)

const (
	// The tree is cut into about piecesWanted pieces, of maxPieceSize nodes or so at most.
	piecesWanted = 10
	maxPieceSize = 16384
	// minCutSize is the number of nodes from which cutting saves more than it takes.
	minCutSize = 10_000
	// The tree is cut once there is a new arc for one node in cutAtOneIn.
	cutAtOneIn = 32
	// pieceSweeps limits the work on a piece, which the pivots between pieces will partly undo.
	pieceSweeps = 10
)

// A partition cuts the tree into connected pieces. An arc with both ends in one piece closes
// its cycle there, so pivots in different pieces do not meet.
type partition struct {
	pieces []int32 // by node
	places []int32 // by node: its number within its piece
	nodes  subset.Groups
	slots  subset.Groups // of the idle arcs within each piece
	// workers each hold one piece at a time, as a network of its own that fits the cache.
	workers []Network
}

// FreePieces gives up the memory for pieces until it is next needed.
func (n *Network) FreePieces() { n.partition = nil }

func (n *Network) gainsFromPieces() bool {
	return n.settings.Pieces && n.root >= minCutSize && n.fresh >= n.root/cutAtOneIn
}

// pivotInPieces improves each piece on its own, and returns the number of pivots.
func (n *Network) pivotInPieces(ctx context.Context) int64 {
	if n.partition == nil {
		n.partition = &partition{
			pieces: make([]int32, n.root), places: make([]int32, n.root),
			workers: make([]Network, max(1, n.settings.Threads)),
		}
	}
	p := n.partition
	count := p.cut(n, min(n.root/piecesWanted, maxPieceSize))
	var pivots atomic.Int64
	parallel.Chunks(len(p.workers), count, 1, func(worker, piece, _ int) {
		nodes, slots := p.nodes.Of(int32(piece)), p.slots.Of(int32(piece))
		if len(slots) == 0 {
			return
		}
		w := &p.workers[worker]
		n.copyPiece(w, nodes, slots)
		made, _ := w.pivotStretch(ctx)
		pivots.Add(made)
		n.takeBackPiece(w, nodes, slots)
	})
	n.misplaced += int(pivots.Load())
	order := n.topDown()
	n.countSubtrees(order)
	n.tour.rebase(n.root, n.meanHeight())
	n.layTour(order)
	n.deriveHeights(order)
	return pivots.Load()
}

// cut goes up the tree, and ends a piece as soon as it has the given size. It returns their number.
func (p *partition) cut(n *Network, size int32) int {
	order := n.topDown()
	below := p.places // the nodes of a subtree that are in no piece yet
	clear(below)
	count := int32(0)
	for _, v := range slices.Backward(order) {
		below[v]++
		if parent := n.nodes[v].parent; parent != n.root && below[v] < size {
			below[parent] += below[v]
			p.pieces[v] = unused
		} else {
			p.pieces[v] = count
			count++
		}
	}
	for _, v := range order {
		if p.pieces[v] == unused {
			p.pieces[v] = p.pieces[n.nodes[v].parent]
		}
	}
	p.nodes.Fill(int(count), func(yield func(int32, int32) bool) {
		for v, piece := range p.pieces {
			if !yield(piece, int32(v)) {
				return
			}
		}
	})
	p.slots.Fill(int(count), func(yield func(int32, int32) bool) {
		for slot, arc := range n.idle {
			if piece := p.pieces[arc.Source]; piece == p.pieces[n.sources+arc.Sink] && !yield(piece, int32(slot)) {
				return
			}
		}
	})
	return int(count)
}

// copyPiece makes w the network of some nodes of n, in ascending order, and of the idle arcs in some slots.
func (n *Network) copyPiece(w *Network, nodes, slots []int32) {
	pieces, places := n.partition.pieces, n.partition.places
	for place, v := range nodes {
		places[v] = int32(place)
	}
	sources, _ := slices.BinarySearch(nodes, n.sources)
	w.settings, w.accuracy, w.cursor = n.settings, n.accuracy, 0
	w.sources, w.root = int32(sources), int32(len(nodes))
	w.nodes, w.settled = resize(w.nodes, len(nodes)+1), resize(w.settled, len(nodes)+1)
	w.links, w.flows = resize(w.links, len(nodes)), resize(w.flows, len(nodes))
	for place, v := range nodes {
		if parent := n.nodes[v].parent; parent != n.root && pieces[parent] == pieces[v] {
			w.nodes[place].parent, w.links[place], w.flows[place] = places[parent], n.links[v], n.flows[v]
		} else {
			w.nodes[place].parent, w.links[place] = w.root, link{number: artificial}
		}
	}
	w.idle, w.numbers = resize(w.idle, len(slots)), resize(w.numbers, len(slots))
	w.beginSweeps(pieceSweeps)
	for place, slot := range slots {
		arc := n.idle[slot]
		w.idle[place] = Arc{Source: places[arc.Source], Sink: places[n.sources+arc.Sink] - w.sources, Cost: arc.Cost}
		w.numbers[place] = n.numbers[slot]
	}
	order := w.topDown()
	w.countSubtrees(order)
	w.layTour(order)
	for place, v := range nodes {
		w.tour.heights[place] = n.tour.height(v)
	}
}

// takeBackPiece copies the tree and the idle arcs of w, but for the sizes of subtrees.
func (n *Network) takeBackPiece(w *Network, nodes, slots []int32) {
	for place, v := range nodes {
		if parent := w.nodes[place].parent; parent != w.root {
			n.nodes[v].parent, n.links[v], n.flows[v] = nodes[parent], w.links[place], w.flows[place]
		}
	}
	for place, slot := range slots {
		arc := w.idle[place]
		n.idle[slot] = Arc{Source: nodes[arc.Source], Sink: nodes[w.sources+arc.Sink] - n.sources, Cost: arc.Cost}
		n.numbers[slot] = w.numbers[place]
	}
}
