package gencol

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/ot"
)

// asDistance returns the squared distance between the two marginals of a barycenter, whose cost is
// that times factor = λ₀λ₁. It returns nil for other problems, and for rules that may need the barycenter.
func (j *job) asDistance(p *ot.Problem) (distance *ot.Problem, factor float64) {
	barycenter, centered := p.Cost.(cost.Centered)
	if !centered || len(p.Masses) != 2 || j.Variant != Tuned || !j.hasAutoRule() {
		return nil, 0
	}
	factor = floats.Prod(barycenter.Weights())
	if factor == 0 {
		return nil, 0
	}
	squared := *p
	squared.Cost = cost.NewDistance(geometry.SqEuclidean, barycenter.Sites(0), barycenter.Sites(1))
	return &squared, factor
}

// solveScaled solves p, and gives all figures for factor times its cost.
func (j *job) solveScaled(ctx context.Context, p *ot.Problem, factor float64) (ot.Solution, error) {
	options := j.Options
	if j.Trace != nil {
		options.Trace = func(point ot.TracePoint) {
			point.Cost *= factor
			j.Trace(point)
		}
	}
	if j.Progress != nil {
		options.Progress = func(state Progress) {
			state.Objective *= factor
			state.LowerBound *= factor
			j.Progress(state)
		}
	}
	s, err := j.newJob(options, j.ceiling/factor).solve(ctx, p)
	for _, u := range s.Potentials {
		floats.Scale(factor, u)
	}
	return s, err
}
