package gencol

import (
	"context"
	"slices"
)

// maxSweep is the most children that a dearer rule may have for the automatic one to
// climb to it. It makes a search without exact pricing end in reasonable time.
const maxSweep = 1 << 22

func newAuto(r *run) (searcher, error) {
	if r.pricesPairs() {
		return newPairLadder(r), nil
	}
	single, err := newSingle(r)
	if err != nil || len(r.u) == 2 {
		return single, err
	}
	var rules ladder
	if proof, ok := newLineProof(r); ok {
		rules = append(rules, proof)
	}
	if r.symmetric {
		rules = append(rules, newSmoothedSingle(r))
	}
	rules = append(rules, single)
	if r.symmetric {
		rules = append(rules, &sampler{r, slides{r}})
	}
	rules = append(rules, r.exactRules()...)
	// The rest is reached only where nothing proves the plan optimal.
	if centroid, err := newCentroid(r); err == nil {
		rules = append(rules, centroid)
	}
	parents, lineLength := float64(r.rows(r.problem)), float64(slices.Max(r.problem.Sizes()))
	if parents*parents*float64(len(r.u)) <= maxSweep {
		rules = append(rules, &sampler{r, crossings{r}})
	}
	for count := 2; count <= 3; count++ {
		if space := newChanges(r, count); parents*space.linesPerParent()*lineLength <= maxSweep {
			rules = append(rules, r.searchLines(space))
		}
	}
	return rules, nil
}

// A ladder tries its rules in turn, cheapest first, until one has children or has
// proved that there are none.
type ladder []searcher

// A prover is a rule that can cover the whole product space.
type prover interface {
	// proved reports whether the latest search, if it found nothing, left nothing out.
	proved() bool
}

func (l ladder) search(ctx context.Context, children *batch) {
	for _, rule := range l {
		rule.search(ctx, children)
		if exact, ok := rule.(prover); ok && exact.proved() || children.len() > 0 || children.full() || ctx.Err() != nil {
			return
		}
	}
}
