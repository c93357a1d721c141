package gencol

import (
	"context"

	"example.org/gencolbench/internal/search/multiscale"
	"example.org/gencolbench/ot"
)

// startFromGeometry is the automatic start for two marginals with coordinates.
func (j *job) startFromGeometry(ctx context.Context, p *ot.Problem) (*run, error) {
	// Some starts reach the optimum by themselves. They would leave
	// nothing to a rule or an engine that the user has asked for by name.
	maySolve := j.hasAutoRule() && j.engine == EngineNetwork
	if maySolve {
		if r := j.startOnLine(p); r != nil {
			return r, nil
		}
		if r := j.startOnGrid(ctx, p); r != nil {
			return r, nil
		}
	}
	if !multiscale.CellsShrink(p.Cost.(multiscale.Cost)) {
		return j.startBalanced(ctx, p)
	}
	if maySolve {
		r, err := j.startFromSurplus(ctx, p)
		if r != nil || err != nil {
			return r, err
		}
	}
	return j.refineScales(ctx, p)
}
