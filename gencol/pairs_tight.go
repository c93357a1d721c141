package gencol

import (
	"slices"
	"sync/atomic"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/internal/base/subset"
)

const (
	// Ω is renewed after a round that has found between these shares of a full batch. With more children
	// the potentials are still far from their optimum, and with fewer the end is near.
	minRenewalShare, maxRenewalShare = 0.01, 0.1
	// minRenewalPoints is the size from which the last rounds take longer than a renewal.
	minRenewalPoints = 30_000
	// maxFollowed is the number of a point's columns that a path may go on by, so that no heavy point costs much.
	maxFollowed = 8
	// maxTight is the most pairs that are kept for one row.
	maxTight = 32
)

// wantsTightPairs is for the finest scale of the default solver, whose rule and β the user has left alone.
func (r *run) wantsTightPairs(children *batch) bool {
	if _, onNetwork := r.master.(networkMaster); !onNetwork || r.labels == nil || children.limit < minRenewalPoints {
		return false
	}
	share := float64(children.len()) / float64(children.limit)
	return minRenewalShare < share && share < maxRenewalShare &&
		r.hasAutoRule() && r.Beta == defaultBeta &&
		r.uses(TightPairs) && r.uses(Clearing) && r.uses(BasisProtection)
}

// renewByTightPairs fills Ω anew: with the basis, the children, and the pairs that come nearest to gaining.
// Late pivots shift the potentials by little, so those pairs are the children of the rounds to come.
func (r *run) renewByTightPairs(children *batch) {
	// What the early rounds have needed makes room for the search.
	children.trim()
	r.master.(networkMaster).FreePieces()
	releaseIfLarge(r.problem)
	defer collectIfLarge(r.problem)

	t := r.newTightPairs(children)
	t.choose()
	r.master.remove(r.set.clearTail(r.set.len()))
	r.counters.Clearings++
	r.accept(children)
	config := make([]int, 2)
	for i := range int32(len(r.u[0])) {
		for _, j := range t.chosenFor(i) {
			if j != noPartner && r.set.len() < r.set.capacity {
				config[0], config[1] = int(i), int(j)
				r.add([]int32{i, j}, r.problem.Cost.At(config))
				r.counters.CostEvaluations++
			}
		}
	}
}

const noPartner = -1

func noPartners(count int) []int32 { return slices.Repeat([]int32{noPartner}, count) }

// tightPairs looks for pairs of low reduced cost at the ends of short paths in Ω, which needs no coordinates.
type tightPairs struct {
	r *run
	// partners[k] has the partners in Ω of each point of side k.
	partners    [2]subset.Groups
	basic, born subset.Groups // each row's partners in the basis, and among the children
	// chosen has, from starts[i] on, the pairs for row i: one more than it has in the basis.
	starts, chosen []int32
}

func (r *run) newTightPairs(children *batch) *tightPairs {
	t := &tightPairs{r: r}
	parallel.Chunks(r.Threads, 2, 1, func(_, k, _ int) {
		t.partners[k].Fill(len(r.u[k]), r.set.pairs(k, false))
	})
	t.basic.Fill(len(r.u[0]), r.set.pairs(0, true))
	t.born.Fill(len(r.u[0]), func(yield func(int32, int32) bool) {
		for n := range children.len() {
			if child := children.config(n); !yield(child[0], child[1]) {
				return
			}
		}
	})
	t.starts = make([]int32, len(r.u[0])+1)
	for i := range int32(len(r.u[0])) {
		t.starts[i+1] = t.starts[i] + int32(min(len(t.basic.Of(i))+1, maxTight))
	}
	t.chosen = noPartners(int(t.starts[len(r.u[0])]))
	return t
}

func (t *tightPairs) chosenFor(i int32) []int32 { return t.chosen[t.starts[i]:t.starts[i+1]] }

func (t *tightPairs) choose() {
	var evaluations atomic.Int64
	rows := make([]*tightRow, t.r.Threads)
	parallel.Chunks(len(rows), len(t.r.u[0]), pointsPerChunk, func(worker, lo, hi int) {
		if rows[worker] == nil {
			rows[worker] = &tightRow{tightPairs: t, seenBy: noPartners(len(t.r.u[1])), siblingOf: noPartners(len(t.r.u[0]))}
		}
		count := 0
		for i := lo; i < hi; i++ {
			count += rows[worker].choose(int32(i))
		}
		evaluations.Add(int64(count))
	})
	t.r.counters.CostEvaluations += evaluations.Load()
}

// A tightRow is a worker's state for one row at a time.
type tightRow struct {
	*tightPairs
	// seenBy has the last row that has met each point of the other side, and siblingOf each of its own.
	seenBy, siblingOf []int32
	candidates        []int32
	config            [2]int
	slacks            [maxTight]float64 // of the pairs chosen so far, ascending
}

// choose returns the number of costs that it has computed.
func (w *tightRow) choose(i int32) int {
	w.gather(i)
	chosen, count := w.chosenFor(i), 0
	w.config[0] = int(i)
	for _, j := range w.candidates {
		w.config[1] = int(j)
		c := w.r.problem.Cost.At(w.config[:])
		slack := c - w.r.u[1][j]
		if !(c < w.r.ceiling) || count == len(chosen) && slack >= w.slacks[count-1] {
			continue
		}
		count = min(count+1, len(chosen))
		at := count - 1
		for ; at > 0 && slack < w.slacks[at-1]; at-- {
			w.slacks[at], chosen[at] = w.slacks[at-1], chosen[at-1]
		}
		w.slacks[at], chosen[at] = slack, j
	}
	return len(w.candidates)
}

// gather lists the points that one or three columns lead to from row i, but for its basic partners and children.
func (w *tightRow) gather(i int32) {
	w.meet(i, w.basic.Of(i))
	w.meet(i, w.born.Of(i))
	w.candidates = w.candidates[:0]
	w.meet(i, w.partners[0].Of(i))
	for _, j := range w.followed(0, i) {
		for _, sibling := range w.followed(1, j) {
			if w.siblingOf[sibling] != i {
				w.siblingOf[sibling] = i
				w.meet(i, w.followed(0, sibling))
			}
		}
	}
}

func (w *tightRow) meet(i int32, points []int32) {
	for _, j := range points {
		if w.seenBy[j] != i {
			w.seenBy[j], w.candidates = i, append(w.candidates, j)
		}
	}
}

func (t *tightPairs) followed(k int, point int32) []int32 {
	all := t.partners[k].Of(point)
	return all[:min(len(all), maxFollowed)]
}
