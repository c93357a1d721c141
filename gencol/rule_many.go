package gencol

import "context"

// newMany returns the paper's all-but-one rule. Every point is an entry of some
// parent, so its children are the whole product space.
func newMany(r *run) (searcher, error) {
	if r.pricesPairs() {
		return newPairSearch(r, r.exactPairs()), nil
	}
	return &sampler{r, productSpace{r}}, nil
}

type productSpace struct{ r *run }

func (s productSpace) size() float64 { return s.r.problem.Configurations() }

func (s productSpace) child(index uint64, config []int) bool {
	for k, potentials := range s.r.u {
		size := uint64(len(potentials))
		index, config[k] = index/size, int(index%size)
	}
	return true
}

// uniform draws configurations independently. Draws never prove that none gains,
// so as many failures as there are configurations are followed by one full sweep.
type uniform struct{ sweep sampler }

func newUniform(r *run) (searcher, error) { return &uniform{sampler{r, productSpace{r}}}, nil }

func (u *uniform) search(ctx context.Context, children *batch) {
	u.sweep.r.drawUniformly(ctx, children, u.sweep.space.size())
	if children.len() == 0 && !children.full() {
		u.sweep.search(ctx, children)
	}
}

func (r *run) drawUniformly(ctx context.Context, children *batch, draws float64) {
	config := make([]int, len(r.u))
	for tried := 1; float64(tried) <= draws; tried++ {
		for k, potentials := range r.u {
			config[k] = r.random.IntN(len(potentials))
		}
		if children.propose(config); children.enough(ctx, tried) {
			return
		}
	}
}
