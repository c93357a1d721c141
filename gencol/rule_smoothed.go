package gencol

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// inertia is the weight of the past in the running average of the potentials.
const inertia = 0.98

// smoothedSingle is the one-entry rule of the symmetric form. A few multisets can carry
// the whole plan, and then the potentials swing wildly from solve to solve. So each
// line's child is chosen by their running average, and accepted by its true gain.
type smoothedSingle struct {
	*lineSearch
	average []float64
}

func newSmoothedSingle(r *run) smoothedSingle {
	s := smoothedSingle{r.searchLines(newChanges(r, 1)), make([]float64, len(r.u[0]))}
	s.guide = slices.Repeat([][]float64{s.average}, len(r.u))
	return s
}

func (s smoothedSingle) search(ctx context.Context, children *batch) {
	floats.Scale(inertia, s.average)
	floats.AddScaled(s.average, 1-inertia, s.r.u[0])
	s.lineSearch.search(ctx, children)
}
