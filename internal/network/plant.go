package network

import "example.org/gencolbench/internal/subset"

type treeArc struct {
	arc  int32
	flow int64
}

const unplanted = -1

// plant builds a strongly feasible tree. It takes every arc with flow, and an arc
// without flow only if that hangs a source below a sink. What stays unconnected
// hangs from the root.
func (n *Network) plant(candidates []treeArc, top int32) {
	var incident subset.Groups
	incident.Fill(int(n.root), func(yield func(int32, int32) bool) {
		for index, candidate := range candidates {
			arc := n.arcs[candidate.arc]
			if !yield(arc.Source, int32(index)) || !yield(n.sources+arc.Sink, int32(index)) {
				return
			}
		}
	})
	for v := range n.nodes {
		n.nodes[v] = node{parent: unplanted, size: 1}
	}
	p := planter{n: n, candidates: candidates, incident: &incident, order: make([]int32, 0, n.root)}
	p.hangFromRoot(top)
	for source := range n.sources {
		p.hangFromRoot(source)
	}
	for i := len(p.order) - 1; i >= 0; i-- {
		child := n.nodes[p.order[i]]
		n.nodes[child.parent].size += child.size
	}
	n.layTour(p.order)
	n.settle()
}

type planter struct {
	n          *Network
	candidates []treeArc
	incident   *subset.Groups
	order      []int32 // parents before children
	dry        []int32 // candidates without flow whose sink is planted
}

func (p *planter) hangFromRoot(source int32) {
	p.hangComponent(source, p.n.root, treeArc{arc: artificial})
	for len(p.dry) > 0 {
		candidate := p.candidates[p.dry[len(p.dry)-1]]
		p.dry = p.dry[:len(p.dry)-1]
		arc := p.n.arcs[candidate.arc]
		p.hangComponent(arc.Source, p.n.sources+arc.Sink, candidate)
	}
}

// hangComponent plants source below parent, with all that flow connects it to.
func (p *planter) hangComponent(source, parent int32, through treeArc) {
	next := len(p.order)
	p.hang(source, parent, through)
	for ; next < len(p.order); next++ {
		v := p.order[next]
		for _, index := range p.incident.Of(v) {
			candidate := p.candidates[index]
			arc := p.n.arcs[candidate.arc]
			switch {
			case candidate.flow > 0 && p.n.isSource(v):
				p.hang(p.n.sources+arc.Sink, v, candidate)
			case candidate.flow > 0:
				p.hang(arc.Source, v, candidate)
			case !p.n.isSource(v):
				p.dry = append(p.dry, index)
			}
		}
	}
}

func (p *planter) hang(v, parent int32, through treeArc) {
	if p.n.nodes[v].parent == unplanted {
		p.n.nodes[v].parent, p.n.nodes[v].flow = parent, through.flow
		p.n.links[v].arc = through.arc
		p.order = append(p.order, v)
	}
}

// layTour writes the Euler tour: a subtree of s nodes takes 3s tokens, which are
// its descent, its top node, its own subtrees and its ascent.
func (n *Network) layTour(order []int32) {
	tokens := make([]token, 3*len(order)+1)
	free := make([]int32, len(n.nodes)) // where a node's next subtree goes
	tokens[0], free[n.root] = n.root, 1
	firstEdge := (n.root + 2) &^ 1 // even, so that descent^1 is the ascent
	for _, v := range order {
		parent, length := n.nodes[v].parent, 3*n.nodes[v].size
		at, descent := free[parent], firstEdge+2*v
		tokens[at], tokens[at+1], tokens[at+length-1] = descent, v, descent^1
		free[parent], free[v] = at+length, at+2
		n.links[v].descent = descent
	}
	n.tour = newTour(tokens, int(firstEdge+2*n.root))
}
