package gencol

func newCrossover(r *run) (searcher, error) { return &sampler{r, crossings{r}}, nil }

// crossings pairs each two parents with each cut between entries.
type crossings struct{ r *run }

func (s crossings) size() float64 {
	parents := float64(len(s.r.parents))
	return parents * parents * float64(len(s.r.u)-1)
}

func (s crossings) child(index uint64, config []int) bool {
	parents := uint64(len(s.r.parents))
	head, tail, cut := index%parents, index/parents%parents, 1+int(index/parents/parents)
	s.r.set.read(int(s.r.parents[head]), config)
	for k, i := range s.r.set.config(int(s.r.parents[tail]))[cut:] {
		config[cut+k] = int(i)
	}
	return head != tail
}
