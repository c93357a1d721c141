package gencol

import (
	"context"
	"math"
	"time"

	"example.org/gencolbench/internal/engine/relax"
	"example.org/gencolbench/ot"
)

// glue solves a tree of terms term by term, with no loop on the whole; see [relax.Tree]. It reports
// false if p is none, or if the options ask for a particular way to solve it.
func (j *job) glue(ctx context.Context, p *ot.Problem) (ot.Solution, bool) {
	automatic := j.hasAutoRule() && j.Start == StartAuto && len(p.Start) == 0 &&
		j.Engine == EngineAuto && j.MaxSolves == 0
	if len(p.Masses) < 3 || j.Variant != Tuned || !j.uses(Gluing) || !automatic || checkPlanSize(p) != nil {
		return ot.Solution{}, false
	}
	tree := relax.NewTree(p)
	if tree == nil {
		return ot.Solution{}, false
	}
	s, ok := tree.Solve(ctx, j.solveTerm)
	if ok {
		j.reportGlued(p, s)
	}
	return s, ok
}

// solveTerm counts a term's work as the job's own.
func (j *job) solveTerm(ctx context.Context, p *ot.Problem) (ot.Solution, error) {
	result, err := Solve(ctx, p, Options{Beta: j.Beta, Without: j.Without, Seed: j.Seed, Threads: j.Threads})
	total, part := &j.counters, result.Counters
	total.Proposals += part.Proposals
	total.Accepted += part.Accepted
	total.Solves += part.Solves
	total.Pivots += part.Pivots
	total.CostEvaluations += part.CostEvaluations
	total.Clearings += part.Clearings
	total.Falls += part.Falls
	total.PeakColumns = max(total.PeakColumns, part.PeakColumns)
	total.LongestPlateau = max(total.LongestPlateau, part.LongestPlateau)
	j.engine = result.Engine
	return result.Solution, err
}

// reportGlued tells the caller of the glued plan, whose atoms count as columns.
func (j *job) reportGlued(p *ot.Problem, s ot.Solution) {
	atoms := len(s.Plan)
	j.counters.PeakColumns = max(j.counters.PeakColumns, int64(atoms))
	objective := 0.0
	for _, atom := range s.Plan {
		objective += atom.Mass * p.Cost.At(atom.Config)
	}
	if math.IsInf(objective, 1) {
		return
	}
	seconds := time.Since(j.began).Seconds()
	if j.Trace != nil {
		j.Trace(ot.TracePoint{
			Seconds: seconds, Cost: objective, Accepted: j.counters.Accepted, Columns: atoms, Support: atoms,
		})
	}
	if j.Progress != nil {
		j.Progress(Progress{Seconds: seconds, Objective: objective, LowerBound: math.Inf(-1), Columns: atoms})
	}
}
