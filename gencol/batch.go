package gencol

import (
	"cmp"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/engine/prepare"
)

// A batch holds the children that wait to join Ω.
type batch struct {
	r       *run
	limit   int // a search that goes child by child may stop at this many
	entries []int32
	costs   []float64
	gains   []float64
	seen    map[uint64]struct{} // by hash: a collision only puts a child off until the next round
	sorted  []int               // the latest child as a multiset
	err     error
}

func (r *run) newBatch() *batch {
	b := &batch{r: r, limit: r.rows(r.problem), seen: map[uint64]struct{}{}}
	if r.Variant == Paper {
		b.limit = 1
	}
	b.entries = make([]int32, 0, b.limit*r.set.marginals)
	b.costs, b.gains = make([]float64, 0, b.limit), make([]float64, 0, b.limit)
	return b
}

func (b *batch) len() int { return len(b.costs) }

func (b *batch) full() bool { return b.len() >= b.limit || b.err != nil }

// fail ends the run with its first error; nil is none.
func (b *batch) fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *batch) config(n int) []int32 {
	return b.entries[n*b.r.set.marginals:][:b.r.set.marginals]
}

func (b *batch) reset() {
	b.entries, b.costs, b.gains = b.entries[:0], b.costs[:0], b.gains[:0]
	clear(b.seen)
}

// trim gives up the room that the batch does not use.
func (b *batch) trim() {
	b.entries, b.costs, b.gains = slices.Clone(b.entries), slices.Clone(b.costs), slices.Clone(b.gains)
}

// propose takes a child if it gains and is not in the batch yet. A child that gains
// is not in Ω either, if the potentials are feasible there; else see exclude.
func (b *batch) propose(config []int) {
	b.r.counters.Proposals++
	if b.r.symmetric {
		b.sorted = append(b.sorted[:0], config...)
		config = b.sorted
		slices.Sort(config)
	}
	c, gain, gains := b.price(config)
	if gains && b.isNew(config) {
		b.append(config, c, gain)
	}
}

// take is propose for a child that a search has already counted, and knows to be new.
func (b *batch) take(config []int) {
	c, gain, gains := b.price(config)
	if gains {
		b.append(config, c, gain)
	}
}

// price applies the acceptance criterion Σₖ uₖ(rₖ) − c(r) > 0, beyond rounding.
func (b *batch) price(config []int) (c, gain float64, gains bool) {
	b.r.counters.CostEvaluations++
	c = b.r.problem.Cost.At(config)
	magnitude := 0.0
	for k, i := range config {
		potential := b.r.u[k][i]
		gain += potential
		magnitude += math.Abs(potential)
	}
	gain -= c
	if gain <= b.r.tolerance || gain <= gainNoise*magnitude {
		return c, gain, false
	}
	b.fail(prepare.CheckCost(config, c))
	return c, gain, b.err == nil
}

func (b *batch) isNew(config []int) bool {
	hash := hashOf(config)
	_, seen := b.seen[hash]
	b.seen[hash] = struct{}{}
	return !seen
}

// exclude keeps a configuration out of the batch until the next reset.
func (b *batch) exclude(config []int32) { b.seen[hashOf(config)] = struct{}{} }

func hashOf[Index int | int32](config []Index) (hash uint64) {
	const multiplier = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
	for _, i := range config {
		hash = (hash ^ hash>>32 + uint64(i) + 1) * multiplier
	}
	return hash
}

func (b *batch) append(config []int, c, gain float64) {
	for _, i := range config {
		b.entries = append(b.entries, int32(i))
	}
	b.costs, b.gains = append(b.costs, c), append(b.gains, gain)
}

// keepBest drops all but the count children of highest gain.
func (b *batch) keepBest(count int) {
	if b.len() <= count {
		return
	}
	ranked := subset.Indices(b.len())
	slices.SortFunc(ranked, func(m, n int) int { return cmp.Or(cmp.Compare(b.gains[n], b.gains[m]), m-n) })
	kept := make([]bool, b.len())
	for _, n := range ranked[:count] {
		kept[n] = true
	}
	dropped := subset.Where(b.len(), func(n int) bool { return !kept[n] })
	b.entries = subset.Delete(b.entries, b.r.set.marginals, dropped)
	b.costs, b.gains = subset.Delete(b.costs, 1, dropped), subset.Delete(b.gains, 1, dropped)
}
