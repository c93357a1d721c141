package maxsum

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An input is a term or a message in a bucket, read along the bucket's marginal.
type input struct {
	function Function
	scope    []int
	axis     int
}

// A cursor is one thread's walk over the entries of a bucket's separator. At each it
// has a line: the slack of every point of the bucket's marginal.
type cursor struct {
	config []int
	bucket *bucket
	// The inner inputs depend on the marginal that runs fastest, and the outer ones do not.
	inner, outer []input
	potentials   []float64

	step  int  // the place in the walk
	stale bool // paid is that of an earlier step
	// paid is the potentials less the outer inputs.
	paid, sum, buffer []float64
}

// enter prepares for a walk over a bucket.
func (c *cursor) enter(e *elimination, b *bucket) {
	c.bucket, c.potentials, c.step = b, e.u[b.marginal], none
	c.inner, c.outer = c.inner[:0], c.outer[:0]
	for _, term := range b.terms {
		c.add(term.Function, term.Scope)
	}
	for _, child := range b.children {
		c.add(e.messages[child], e.tree.buckets[child].separator)
	}
	size := len(c.potentials)
	c.paid = slices.Grow(c.paid[:0], size)[:size]
	c.sum = slices.Grow(c.sum[:0], size)[:size]
	c.buffer = slices.Grow(c.buffer[:0], size)[:size]
}

func (c *cursor) add(function Function, scope []int) {
	if caching, ok := function.(Caching); ok {
		function = caching.ForOneThread()
	}
	in := input{function, scope, slices.Index(scope, c.bucket.marginal)}
	if walk := c.bucket.walk; len(walk) > 0 && slices.Contains(scope, walk[len(walk)-1]) {
		c.inner = append(c.inner, in)
	} else {
		c.outer = append(c.outer, in)
	}
}

// seek moves to a step of the walk, and returns its entry in the bucket's message.
func (c *cursor) seek(step int) int {
	b := c.bucket
	last := len(b.walk) - 1
	if c.step != none && step == c.step+1 && c.config[b.walk[last]]+1 < b.walkShape[last] {
		c.config[b.walk[last]]++
	} else {
		SetEntry(step, b.walkShape, c.config, b.walk)
		c.stale = true
	}
	c.step = step
	return entryOf(b.shape, c.config, b.separator)
}

// line returns the slacks at the current step, as costs[i] − paid[i].
func (c *cursor) line() (costs, paid []float64) {
	if c.stale {
		copy(c.paid, c.potentials)
		for _, in := range c.outer {
			floats.Sub(c.paid, c.read(in, c.buffer))
		}
		c.stale = false
	}
	if len(c.inner) == 0 {
		clear(c.sum)
		return c.sum, c.paid
	}
	costs = c.read(c.inner[0], c.sum)
	for _, in := range c.inner[1:] {
		costs = floats.AddTo(c.sum, costs, c.read(in, c.buffer))
	}
	return costs, c.paid
}

func (c *cursor) read(in input, buffer []float64) []float64 {
	return in.function.Line(c.config, in.scope, in.axis, 0, buffer)
}
