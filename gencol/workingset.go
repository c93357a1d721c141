package gencol

import (
	"iter"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/ot"
)

// workingSet is Ω. Its columns are numbered as the master's are.
type workingSet struct {
	marginals int
	capacity  int
	entries   []int32 // one configuration after another
	// lastActive is the solve in which a column last carried mass, was protected, or
	// was accepted. The clock may wrap, since only differences are used.
	lastActive []uint32
	now        uint32
}

// capacity returns ⌊β·Σℓ⌋, or ⌊β·ℓ⌋ in the symmetric form, within what 32-bit column numbers allow.
func (j *job) capacity(p *ot.Problem) int {
	if !j.uses(Clearing) {
		return math.MaxInt32
	}
	columns := j.Beta * float64(j.rows(p))
	if j.symmetric { // all ℓ rows are independent, and a basis must leave room for a child
		columns = max(columns, float64(j.rows(p)+1))
	}
	return int(min(columns, math.MaxInt32))
}

// reserve returns the number of columns to allocate at once: all that may come,
// unless β is so large that they probably will not.
func (j *job) reserve(p *ot.Problem) int { return min(j.capacity(p), 6*j.rows(p)) }

func (j *job) newWorkingSet(p *ot.Problem) workingSet {
	return workingSet{
		marginals: len(p.Masses), capacity: j.capacity(p),
		entries: make([]int32, 0, len(p.Masses)*j.reserve(p)), lastActive: make([]uint32, 0, j.reserve(p)),
	}
}

func (w *workingSet) len() int { return len(w.lastActive) }

func (w *workingSet) config(column int) []int32 {
	return w.entries[column*w.marginals:][:w.marginals]
}

// read copies a column's configuration.
func (w *workingSet) read(column int, config []int) {
	for k, i := range w.config(column) {
		config[k] = int(i)
	}
}

func (w *workingSet) add(config []int32) {
	w.entries, w.lastActive = append(w.entries, config...), append(w.lastActive, w.now)
}

func (w *workingSet) markActive(column int) { w.lastActive[column] = w.now }

// pairs yields the two entries of each column, or of each active one, with entry k first.
func (w *workingSet) pairs(k int, onlyActive bool) iter.Seq2[int32, int32] {
	return func(yield func(int32, int32) bool) {
		for column, last := range w.lastActive {
			if (last == w.now || !onlyActive) && !yield(w.entries[2*column+k], w.entries[2*column+1-k]) {
				return
			}
		}
	}
}

// active returns the number of columns that clearing must spare.
func (w *workingSet) active() (count int) {
	for _, last := range w.lastActive {
		if last == w.now {
			count++
		}
	}
	return count
}

// clearTail drops the count longest-inactive columns, or as many as are inactive,
// and returns which.
func (w *workingSet) clearTail(count int) *subset.Set {
	var ofAge []int
	for _, last := range w.lastActive {
		age := int(w.now - last)
		if age >= len(ofAge) {
			ofAge = slices.Grow(ofAge, age+1-len(ofAge))[:age+1]
		}
		ofAge[age]++
	}
	// All columns older than the threshold go, and the first count of that very age.
	threshold := max(1, len(ofAge)-1)
	for ; threshold > 1 && ofAge[threshold] < count; threshold-- {
		count -= ofAge[threshold]
	}
	dropped := subset.Where(w.len(), func(column int) bool {
		age := int(w.now - w.lastActive[column])
		if age == threshold {
			count--
			return count >= 0
		}
		return age > threshold
	})
	w.remove(dropped)
	return dropped
}

func (w *workingSet) remove(dropped *subset.Set) {
	w.entries = subset.Delete(w.entries, w.marginals, dropped)
	w.lastActive = subset.Delete(w.lastActive, 1, dropped)
}
