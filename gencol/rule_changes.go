package gencol

import "gonum.org/v1/gonum/stat/combin"

// changeUpTo returns the rule that changes up to count entries of a parent.
func changeUpTo(count int) func(r *run) (searcher, error) {
	return func(r *run) (searcher, error) {
		if len(r.u) == 2 {
			return newMany(r)
		}
		return r.searchLines(newChanges(r, min(count, len(r.u)))), nil
	}
}

// changes has a line for each parent, each set of count entries, and each choice of
// points for all of the set but its last entry.
type changes struct {
	r       *run
	entries []int // the set of the latest line
	sets    uint64
	// radix is the size of the largest marginal. Smaller ones have some lines twice.
	radix uint64
}

func newChanges(r *run, count int) *changes {
	s := &changes{r: r, entries: make([]int, count), sets: uint64(combin.Binomial(len(r.u), count))}
	for _, potentials := range r.u {
		s.radix = max(s.radix, uint64(len(potentials)))
	}
	return s
}

func (s *changes) size() float64 { return float64(len(s.r.parents)) * s.linesPerParent() }

func (s *changes) linesPerParent() float64 {
	lines := float64(s.sets)
	for range s.entries[1:] {
		lines *= float64(s.radix)
	}
	return lines
}

func (s *changes) line(index uint64, config []int) int {
	parents, last := uint64(len(s.r.parents)), len(s.entries)-1
	s.r.set.read(int(s.r.parents[index%parents]), config)
	index /= parents
	combin.IndexToCombination(s.entries, int(index%s.sets), len(config), len(s.entries))
	index /= s.sets
	for _, k := range s.entries[:last] {
		index, config[k] = index/s.radix, int(index%s.radix)%len(s.r.u[k])
	}
	return s.entries[last]
}
