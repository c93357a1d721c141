package network

import "math/bits"

// MaxTableSinks bounds the sinks of a [Table], since a bit is kept for each of them and each node.
const MaxTableSinks = 1024

// subtrees stands in for the tour while a small tree is pivoted on. It has the sinks below each node as a
// set of bits, which a pivot changes only on its cycle. A source's potential follows from its parent's.
type subtrees struct {
	// words[w][v] has the sinks from 64w on that are below node v, or are v itself.
	words [][]uint64
	// depths has, for each sink and the root, the negative of its height. That is v for a sink.
	depths []float64
}

// newSubtrees takes the nodes with parents before children.
func (n *Network) newSubtrees(order []int32) *subtrees {
	count, sinks := len(n.nodes), int(n.root-n.sources)
	s := &subtrees{words: make([][]uint64, (sinks+63)/64), depths: make([]float64, sinks+1)}
	room := make([]uint64, count*len(s.words))
	for w := range s.words {
		s.words[w] = room[w*count:][:count]
	}
	for _, v := range order {
		if sink := v - n.sources; sink >= 0 {
			s.depths[sink] = n.links[v].cost - s.potential(n, n.nodes[v].parent)
			s.words[sink/64][v] = 1 << (sink % 64)
		}
	}
	for _, word := range s.words {
		for at := len(order) - 1; at >= 0; at-- {
			word[n.nodes[order[at]].parent] |= word[order[at]]
		}
	}
	return s
}

// potential returns u of a source, which is 0 if it hangs from the root.
func (s *subtrees) potential(n *Network, source int32) float64 {
	return n.links[source].cost - s.depths[n.nodes[source].parent-n.sources]
}

// move follows a pivot round its cycle, and raises the sinks of the subtree that changes places.
func (s *subtrees) move(c *cycle) {
	leaving, rise := c.stem[len(c.stem)-1], c.rise
	for w, word := range s.words {
		moved := word[leaving]
		if moved == 0 {
			continue
		}
		// Turned upside down, a node of the stem has all that moves but what was below the node before it.
		var before uint64
		for _, v := range c.stem {
			word[v], before = moved^before, word[v]
		}
		for _, v := range c.innerPath[len(c.stem):] {
			word[v] ^= moved
		}
		for _, v := range c.outerPath {
			word[v] ^= moved
		}
		depths := s.depths[64*w:]
		for ; moved != 0; moved &= moved - 1 {
			depths[bits.TrailingZeros64(moved)] -= rise
		}
	}
}
