package gencol

// newSingle returns the paper's one-entry rule. For two marginals it has the same
// children as the all-but-one rule.
func newSingle(r *run) (searcher, error) {
	switch {
	case len(r.u) == 2:
		return newMany(r)
	case r.Variant == Paper:
		return &sampler{r, oneEntrySpace{r, uint64(r.problem.Points())}}, nil
	}
	return r.searchLines(newChanges(r, 1)), nil
}

// oneEntrySpace pairs each parent with each point.
type oneEntrySpace struct {
	r      *run
	points uint64
}

func (s oneEntrySpace) size() float64 { return float64(len(s.r.parents)) * float64(s.points) }

func (s oneEntrySpace) child(index uint64, config []int) bool {
	s.r.set.read(int(s.r.parents[index/s.points]), config)
	k, i := 0, int(index%s.points)
	for ; i >= len(s.r.u[k]); k++ {
		i -= len(s.r.u[k])
	}
	changed := config[k] != i
	config[k] = i
	return changed
}
