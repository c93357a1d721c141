// Package network is a primal network simplex for the transportation problem.
// It keeps its spanning tree while arcs come and go.
//
// Sources are the nodes 0..m−1 and sinks follow them. One more node, the root,
// holds the tree together through artificial arcs that come from sources. Nothing
// leaves the root, so those arcs never carry flow and need no penalty.
//
// The tree is strongly feasible: each tree arc without flow points to the root.
// Cunningham's leaving rule keeps it so, which rules out cycling.
package network

import (
	"iter"

	"example.org/gencolbench/internal/subset"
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
}

// Settings change the speed of the simplex, not its optimum.
type Settings struct {
	// Block is the number of arcs among which the best one enters.
	Block int
	// Eager rewrites the potential of each node that a pivot moves, as the
	// textbook does, in place of one offset for a block of the tour.
	Eager bool
}

const artificial = -1

// node holds what the walk round a cycle reads and writes, in a quarter of a cache line.
type node struct {
	parent int32
	size   int32 // of the subtree
	flow   int64 // on the arc to the parent
}

// link names the arc between a node and its parent.
type link struct {
	arc     int32 // or artificial
	descent token
}

// A Network is a transportation problem on a set of arcs, with a basic feasible flow.
type Network struct {
	settings Settings
	sources  int32
	root     int32
	arcs     []Arc
	nodes    []node
	links    []link
	tour     tour
	cursor   int // where the search for an entering arc goes on

	tolerance float64 // the least gain worth a pivot
	noise     float64 // the rounding error of a reduced cost, relative to the heights

	sourcePath, sinkPath []int32 // the two sides of the cycle, from the entering arc up
	settled              []bool
}

// New returns the network with the given flow.
func New(basis Basis, settings Settings) *Network {
	count := basis.Sources + basis.Sinks
	n := &Network{
		settings: settings,
		noise:    heightNoise,
		sources:  int32(basis.Sources),
		root:     int32(count),
		arcs:     basis.Arcs,
		nodes:    make([]node, count+1),
		links:    make([]link, count),
		settled:  make([]bool, count+1),
	}
	tree := make([]treeArc, len(basis.Flows))
	for arc, flow := range basis.Flows {
		tree[arc] = treeArc{int32(arc), flow}
	}
	n.plant(tree, basis.Top)
	n.settle() // once more, now that the mean height is known
	return n
}

// Arcs returns the arcs, which the caller must not change.
func (n *Network) Arcs() []Arc { return n.arcs }

// Add appends an arc without flow.
func (n *Network) Add(arc Arc) { n.arcs = append(n.arcs, arc) }

// Remove drops arcs, none of which may carry flow. The others keep their order.
// If tree arcs go, the tree is built anew.
func (n *Network) Remove(dropped *subset.Set) {
	n.arcs = subset.Delete(n.arcs, 1, dropped)
	intact := true
	for v := range n.links {
		if link := &n.links[v]; link.arc != artificial {
			if dropped.Has(int(link.arc)) {
				link.arc, intact = artificial, false
			} else {
				link.arc -= int32(dropped.Below(int(link.arc)))
			}
		}
	}
	if !intact {
		var tree []treeArc
		for arc, flow := range n.Tree() {
			tree = append(tree, treeArc{int32(arc), flow})
		}
		n.plant(tree, n.Top())
	}
}

// Tree yields the index and the flow of each arc of the spanning tree.
func (n *Network) Tree() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		for v, link := range n.links {
			if link.arc != artificial && !yield(int(link.arc), n.nodes[v].flow) {
				return
			}
		}
	}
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
	for arc, flow := range n.Tree() {
		basis.Arcs, basis.Flows = append(basis.Arcs, n.arcs[arc]), append(basis.Flows, flow)
	}
	return basis
}
