// Package network is a primal network simplex for the transportation problem.
// It keeps its spanning tree while arcs come and go.
//
// Sources are the nodes 0..m−1 and sinks follow them. One more node, the root,
// holds the tree together through artificial arcs that come from sources. Nothing
// leaves the root, so those arcs never carry flow and need no penalty.
//
// A node's height is its potential, u for a source and −v for a sink, so that an arc is
// tight when its cost is the drop in height along it.
//
// The tree is strongly feasible: each tree arc without flow points to the root.
// Cunningham's leaving rule keeps it so, which rules out cycling.
package network

import (
	"iter"

	"example.org/gencolbench/internal/base/subset"
)

// An Arc leads from a source to a sink, each numbered from zero on its own side.
type Arc struct {
	Source, Sink int32
	Cost         float64
}

// A Basis is a feasible flow to start from.
type Basis struct {
	Sources, Sinks int
	// Arcs are all the arcs; the network takes them over.
	Arcs []Arc
	// Flows belong to the first len(Flows) arcs, from which the tree is built. The
	// positive ones form a forest that touches every node.
	Flows []int64
	// Top is the source to hang from the root first.
	Top int32
	// Potentials, if set, has a guess for each source. A tree of the forest begins at that of its top.
	Potentials []float64
}

// Settings change the speed of the simplex, not its optimum.
type Settings struct {
	// Block is the number of arcs among which the best one enters.
	Block int
	// Sorted keeps the arcs outside the tree roughly in the order of their sources.
	Sorted bool
	// Resting looks less often at the sorted arcs among which none has entered lately.
	Resting bool
	// Eager rewrites the potential of each node that a pivot moves, as the
	// textbook does, in place of one offset for a block of the tour.
	Eager bool
	// Pieces begins a solve with many new arcs by pivoting within pieces of the tree, on so many Threads.
	Pieces  bool
	Threads int
}

const artificial = -1

// node is all that the walk round a cycle has to wait for.
type node struct {
	parent int32
	size   int32 // of the subtree
}

// link is the arc between a node and its parent.
type link struct {
	cost    float64
	number  int32 // or artificial
	descent token
}

// A Network is a transportation problem on a set of arcs, with a basic feasible flow.
// Arcs are numbered in the order in which they came.
type Network struct {
	settings Settings
	sources  int32
	root     int32

	// The tree, by node:
	nodes []node
	links []link
	flows []int64
	tour  tour

	// The other arcs:
	idle      []Arc
	numbers   []int32
	cursor    int   // where the search for an entering arc goes on
	misplaced int   // how many came, new or from the tree, since the last sort
	fresh     int32 // how many were added since the last solve

	// The search for entering arcs, since the solve began:
	sweeps, maxSweeps int
	lastEligible      []int // by group of idle arcs: the last sweep that has taken one

	count int32 // of all arcs
	accuracy

	sourcePath, sinkPath []int32 // the two sides of the cycle, from the entering arc up
	settled              []bool
	order                []int32
	partition            *partition
}

// New returns the network with the given flow.
func New(basis Basis, settings Settings) *Network {
	n := newUnplanted(basis, settings)
	n.plant(0, basis.Flows, basis.Top, basis.Potentials)
	return n
}

// newUnplanted returns a network whose arcs are all idle.
func newUnplanted(basis Basis, settings Settings) *Network {
	nodes := basis.Sources + basis.Sinks
	n := &Network{
		settings: settings,
		sources:  int32(basis.Sources),
		root:     int32(nodes),
		nodes:    make([]node, nodes+1),
		links:    make([]link, nodes),
		flows:    make([]int64, nodes),
		idle:     basis.Arcs,
		numbers:  make([]int32, len(basis.Arcs), cap(basis.Arcs)),
		count:    int32(len(basis.Arcs)),
		accuracy: accuracy{noise: heightNoise},
		settled:  make([]bool, nodes+1),
	}
	for number := range n.count {
		n.numbers[number] = number
	}
	return n
}

// Add appends an arc without flow.
func (n *Network) Add(arc Arc) {
	n.idle, n.numbers = append(n.idle, arc), append(n.numbers, n.count)
	n.count++
	n.fresh++
	n.misplaced++
}

// Remove drops arcs, none of which may carry flow. The others keep their order.
// If tree arcs go, the tree is built anew.
func (n *Network) Remove(dropped *subset.Set) {
	n.dropIdle(func(slot int) bool { return dropped.Has(int(n.numbers[slot])) })
	for slot, number := range n.numbers {
		n.numbers[slot] -= int32(dropped.Below(int(number)))
	}
	n.count -= int32(dropped.Below(int(n.count)))
	intact := true
	for v := range n.links {
		if link := &n.links[v]; link.number != artificial {
			if dropped.Has(int(link.number)) {
				link.number, intact = artificial, false
			} else {
				link.number -= int32(dropped.Below(int(link.number)))
			}
		}
	}
	if !intact {
		first := len(n.idle)
		var flows []int64
		for arc := range n.Tree() {
			n.idle, n.numbers, flows = append(n.idle, arc.Arc), append(n.numbers, arc.Number), append(flows, arc.Flow)
		}
		n.plant(first, flows, n.Top(), nil)
	}
}

func (n *Network) dropIdle(goes func(slot int) bool) {
	kept := 0
	for slot := range n.idle {
		if !goes(slot) {
			n.idle[kept], n.numbers[kept] = n.idle[slot], n.numbers[slot]
			kept++
		}
	}
	n.idle, n.numbers = n.idle[:kept], n.numbers[:kept]
}

// A TreeArc is an arc of the spanning tree.
type TreeArc struct {
	Arc
	Number int32
	Flow   int64
}

// Tree yields the arcs of the spanning tree.
func (n *Network) Tree() iter.Seq[TreeArc] {
	return func(yield func(TreeArc) bool) {
		for v := range n.root {
			if number := n.links[v].number; number != artificial && !yield(TreeArc{n.arcAbove(v), number, n.flows[v]}) {
				return
			}
		}
	}
}

func (n *Network) arcAbove(v int32) Arc {
	parent := n.nodes[v].parent
	return Arc{Source: min(v, parent), Sink: max(v, parent) - n.sources, Cost: n.links[v].cost}
}

// Top returns a source that hangs from the root.
func (n *Network) Top() int32 {
	v := int32(0)
	for n.nodes[v].parent != n.root {
		v = n.nodes[v].parent
	}
	return v
}

// Potentials writes dual variables that are tight on the tree: u(i) + v(j) = c(i,j).
func (n *Network) Potentials(u, v []float64) {
	for i := range u {
		u[i] = n.tour.height(int32(i))
	}
	for j := range v {
		v[j] = -n.tour.height(n.sources + int32(j))
	}
}

func (n *Network) isSource(v int32) bool { return v < n.sources }

// Basis returns the spanning tree alone, with its flow.
func (n *Network) Basis() Basis {
	basis := Basis{
		Sources: int(n.sources), Sinks: int(n.root - n.sources), Top: n.Top(),
		Arcs: make([]Arc, 0, n.root), Flows: make([]int64, 0, n.root),
	}
	for arc := range n.Tree() {
		basis.Arcs, basis.Flows = append(basis.Arcs, arc.Arc), append(basis.Flows, arc.Flow)
	}
	return basis
}
