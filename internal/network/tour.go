package network

import (
	"math"
	"slices"
)

// A token is a node, or one direction of a tree arc.
type token = int32

// tour is the cyclic Euler tour of the tree, cut into blocks of about √n tokens.
// A subtree is one stretch of it, and hanging the subtree from another of its nodes
// rotates the stretch. A height is stored relative to its block's offset. A pivot
// thus moves O(√n) tokens and offsets, however large its subtree is.
type tour struct {
	places   []place // by token
	offsets  []float64
	blocks   []block
	storage  []token // capacity tokens for each block
	capacity int32
	spare    []int32 // unused blocks
}

type place struct {
	height float64
	block  int32
}

type block struct {
	previous, next int32
	length         int32
}

const unused = -1

// TourFactor is for tuning.
var TourFactor = 0.25

func newTour(tokens []token, tokenLimit int) tour {
	capacity := max(8, int(TourFactor*math.Sqrt(float64(len(tokens)))))
	// Two neighbours never fit into one block, so blocks are half full on average.
	expected := 2*len(tokens)/capacity + 8
	t := tour{places: make([]place, tokenLimit), capacity: int32(capacity), storage: make([]token, 0, expected*capacity)}
	count := int32((len(tokens) + capacity - 1) / capacity)
	for piece := range slices.Chunk(tokens, capacity) {
		b := t.newBlock()
		t.blocks[b] = block{previous: (b + count - 1) % count, next: (b + 1) % count}
		for _, item := range piece {
			t.push(b, item)
		}
	}
	return t
}

func (t *tour) height(v token) float64 {
	place := t.places[v]
	return place.height + t.offsets[place.block]
}

// rebase folds the offsets into the heights of the tokens below limit, and measures those from zero.
func (t *tour) rebase(limit token, zero float64) {
	for v := range limit {
		t.places[v].height = t.height(v) - zero
	}
	clear(t.offsets)
}

// A move takes the subtree below the leaving arc and hangs it from the entering arc.
type move struct {
	descent        token // of the leaving arc; the entering arc takes it over
	inner, outer   token // the ends of the entering arc, in the subtree and outside it
	rise           float64
	subtreeIsSmall bool // else it is cheaper to lower the rest than to raise the subtree
}

func (t *tour) apply(m move, eager bool) {
	ascent := m.descent ^ 1
	subtree, rest := t.split(m.descent, 1), t.split(ascent, 1)
	t.crossOver(subtree, rest) // one ring becomes two

	inner, outer := t.split(m.inner, 0), t.split(m.outer, 0)
	ring, rise := inner, m.rise
	if !m.subtreeIsSmall {
		ring, rise = outer, -rise
	}
	if eager {
		t.raiseEach(ring, rise)
	} else {
		t.raise(ring, rise)
	}
	t.push(t.blocks[outer].previous, m.descent)
	t.push(t.blocks[inner].previous, ascent)
	t.crossOver(inner, outer) // two rings become one

	for _, seam := range [...]int32{subtree, rest, inner, outer} {
		t.mend(seam)
	}
}

// raise adds to the height of every token in the ring of block first. It goes round
// in both directions at once, so that the two chains of loads overlap.
func (t *tour) raise(first int32, rise float64) {
	blocks, offsets := t.blocks, t.offsets
	for ahead, behind := first, blocks[first].previous; ; behind = blocks[behind].previous {
		offsets[ahead] += rise
		if ahead == behind {
			return
		}
		offsets[behind] += rise
		if ahead = blocks[ahead].next; ahead == behind {
			return
		}
	}
}

// raiseEach is raise, a token at a time.
func (t *tour) raiseEach(first int32, rise float64) {
	for b := first; ; {
		for _, item := range t.tokens(b) {
			t.places[item].height += rise
		}
		if b = t.blocks[b].next; b == first {
			return
		}
	}
}

// split ends a block just before a token, and returns a new block with the
// remainder, less its first skip tokens.
func (t *tour) split(at token, skip int) int32 {
	left, right := t.places[at].block, t.newBlock()
	tokens := t.tokens(left)
	position := slices.Index(tokens, at)
	moved := tokens[position+skip:]
	next := t.blocks[left].next
	t.blocks[right] = block{previous: left, next: next, length: int32(len(moved))}
	t.blocks[next].previous = right
	t.blocks[left].next, t.blocks[left].length = right, int32(position)
	t.offsets[right] = t.offsets[left]
	copy(t.tokens(right), moved)
	for _, item := range moved {
		t.places[item].block = right
	}
	return right
}

// crossOver exchanges the predecessors of two blocks.
func (t *tour) crossOver(a, b int32) {
	beforeA, beforeB := t.blocks[a].previous, t.blocks[b].previous
	t.blocks[beforeA].next, t.blocks[b].previous = b, beforeA
	t.blocks[beforeB].next, t.blocks[a].previous = a, beforeB
}

// mend merges the blocks around the start of seam as far as they fit.
func (t *tour) mend(seam int32) {
	if t.blocks[seam].length == unused {
		return
	}
	before := t.blocks[seam].previous
	if t.absorbNext(before) {
		seam = before
	}
	t.absorbNext(seam)
	t.absorbNext(t.blocks[before].previous)
}

func (t *tour) absorbNext(left int32) bool {
	right := t.blocks[left].next
	length := t.blocks[left].length
	if right == left || length+t.blocks[right].length > t.capacity {
		return false
	}
	moved, difference := t.tokens(right), t.offsets[right]-t.offsets[left]
	t.blocks[left].length += int32(len(moved))
	copy(t.tokens(left)[length:], moved)
	for _, item := range moved {
		place := &t.places[item]
		place.height, place.block = place.height+difference, left
	}
	next := t.blocks[right].next
	t.blocks[left].next, t.blocks[next].previous = next, left
	t.blocks[right].length = unused
	t.spare = append(t.spare, right)
	return true
}

func (t *tour) push(b int32, item token) {
	t.storage[b*t.capacity+t.blocks[b].length] = item
	t.blocks[b].length++
	t.places[item].block = b
}

func (t *tour) tokens(b int32) []token {
	return t.storage[b*t.capacity:][:t.blocks[b].length]
}

func (t *tour) newBlock() int32 {
	if last := len(t.spare) - 1; last >= 0 {
		b := t.spare[last]
		t.spare = t.spare[:last]
		return b
	}
	t.blocks, t.offsets = append(t.blocks, block{}), append(t.offsets, 0)
	t.storage = append(t.storage, make([]token, t.capacity)...)
	return int32(len(t.blocks) - 1)
}
