package gencol

// slides has, for the symmetric form, the children in which a stretch of a parent's
// entries all move to the next point, or all to the one before. On a line this keeps the
// spacing within the stretch, which changes of single entries would have to break.
type slides struct{ r *run }

func (s slides) size() float64 { return float64(2 * len(s.r.parents) * len(s.r.u) * len(s.r.u)) }

func (s slides) child(index uint64, config []int) bool {
	entries := uint64(len(config))
	step, first, last := 2*int(index%2)-1, index/2%entries, index/2/entries%entries
	if first >= last {
		return false
	}
	s.r.set.read(int(s.r.parents[index/2/entries/entries]), config)
	for k := first; k <= last; k++ {
		config[k] += step
	}
	return config[first] >= 0 && config[last] < len(s.r.u[0])
}
