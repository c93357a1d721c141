package network

import (
	"slices"

	"example.org/gencolbench/internal/base/subset"
)

const unplanted = -1

// plant builds the tree, its tour and its potentials; see growTree.
func (n *Network) plant(first int, flows []int64, top int32, potentials []float64) {
	order := n.growTree(first, flows, top)
	n.layTour(order)
	n.startHeights(order, potentials)
}

// startHeights takes the nodes with parents before children. A source that hangs from the root gets its guess, or 0.
func (n *Network) startHeights(order []int32, potentials []float64) {
	clear(n.tour.heights)
	copy(n.tour.heights, potentials)
	for _, v := range order {
		n.deriveHeight(v)
	}
	n.settle()
}

// growTree builds a strongly feasible tree from the idle arcs that start at slot first
// and have the given flows. It takes every arc with flow, and an arc without flow
// only if that hangs a source below a sink. What stays unconnected hangs from the root.
// It returns the nodes, parents before children.
func (n *Network) growTree(first int, flows []int64, top int32) []int32 {
	p := planter{
		n: n, arcs: n.idle[first:][:len(flows)], numbers: n.numbers[first:], flows: flows,
		order: slices.Grow(n.order[:0], int(n.root)),
	}
	p.incident.Fill(int(n.root), func(yield func(int32, int32) bool) {
		for index, arc := range p.arcs {
			if !yield(arc.Source, int32(index)) || !yield(n.sources+arc.Sink, int32(index)) {
				return
			}
		}
	})
	for v := range n.nodes {
		n.nodes[v] = node{parent: unplanted}
	}
	p.hangFromRoot(top)
	for source := range n.sources {
		p.hangFromRoot(source)
	}
	n.dropIdle(func(slot int) bool { return n.numbers[slot] == taken })
	n.countSubtrees(p.order)
	n.order = p.order
	return p.order
}

// taken replaces the number of an idle arc that has joined the tree.
const taken = -2

type planter struct {
	n        *Network
	arcs     []Arc
	numbers  []int32
	flows    []int64
	incident subset.Groups
	order    []int32 // parents before children
	dry      []int32 // arcs without flow whose sink is planted
}

func (p *planter) hangFromRoot(source int32) {
	p.hangComponent(source, p.n.root, artificial)
	for len(p.dry) > 0 {
		index := p.dry[len(p.dry)-1]
		p.dry = p.dry[:len(p.dry)-1]
		p.hangComponent(p.arcs[index].Source, p.n.sources+p.arcs[index].Sink, index)
	}
}

// hangComponent plants source below parent, with all that flow connects it to.
func (p *planter) hangComponent(source, parent, through int32) {
	next := len(p.order)
	p.hang(source, parent, through)
	for ; next < len(p.order); next++ {
		v := p.order[next]
		for _, index := range p.incident.Of(v) {
			switch arc, wet := p.arcs[index], p.flows[index] > 0; {
			case wet && p.n.isSource(v):
				p.hang(p.n.sources+arc.Sink, v, index)
			case wet:
				p.hang(arc.Source, v, index)
			case !p.n.isSource(v):
				p.dry = append(p.dry, index)
			}
		}
	}
}

func (p *planter) hang(v, parent, through int32) {
	n := p.n
	if n.nodes[v].parent != unplanted {
		return
	}
	n.nodes[v].parent, p.order = parent, append(p.order, v)
	if through == artificial {
		n.links[v], n.flows[v] = link{number: artificial}, 0
		return
	}
	n.links[v], n.flows[v] = link{cost: p.arcs[through].Cost, number: p.numbers[through]}, p.flows[through]
	p.numbers[through] = taken
}

// layTour writes the Euler tour: a subtree of s nodes takes 3s tokens, which are
// its descent, its top node, its own subtrees and its ascent.
// It keeps the heights, if the offsets are 0.
func (n *Network) layTour(order []int32) {
	t := &n.tour
	firstEdge := (n.root + 2) &^ 1 // even, so that descent^1 is the ascent
	t.reset(3*len(order)+1, len(n.nodes), int(firstEdge+2*n.root))
	free := t.slots // until the end, a node's slot says where its next subtree goes
	t.lay(n.root, 0)
	free[n.root] = 1
	for _, v := range order {
		parent, length := n.nodes[v].parent, 3*n.nodes[v].size
		at, descent := free[parent], firstEdge+2*v
		t.lay(descent, at)
		t.lay(v, at+1)
		t.lay(descent^1, at+length-1)
		free[parent], free[v] = at+length, at+2
		n.links[v].descent = descent
	}
	t.findSlots()
}

// resize returns a slice of the given length and any content, in the old one's memory if that is enough.
func resize[T any](old []T, length int) []T {
	if length <= cap(old) {
		return old[:length]
	}
	return make([]T, length, max(length, 2*cap(old)))
}

// topDown lists the nodes but the root, parents before children. The next call overwrites the list.
func (n *Network) topDown() []int32 {
	order := slices.Grow(n.order[:0], int(n.root))
	clear(n.settled)
	n.settled[n.root] = true
	for start := range n.root {
		first := len(order)
		for v := start; !n.settled[v]; v = n.nodes[v].parent {
			n.settled[v] = true
			order = append(order, v)
		}
		slices.Reverse(order[first:])
	}
	n.order = order
	return order
}

// countSubtrees takes the nodes with parents before children.
func (n *Network) countSubtrees(order []int32) {
	for v := range n.nodes {
		n.nodes[v].size = 1
	}
	for _, v := range slices.Backward(order) {
		n.nodes[n.nodes[v].parent].size += n.nodes[v].size
	}
}
