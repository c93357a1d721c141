package gencol

import (
	"context"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/ot"
)

// takesMonotoneBarycenter reports whether the start may solve a barycenter on a line by itself.
// That would leave nothing to a rule that the user has asked for by name.
func (j *job) takesMonotoneBarycenter(p *ot.Problem) bool {
	barycenter, centered := p.Cost.(cost.Centered)
	return centered && len(p.Masses) > 2 && barycenter.Sites(0).Dim == 1 &&
		j.Variant == Tuned && j.hasAutoRule() && j.uses(MonotonePlan)
}

// startMonotoneBarycenter uses that a barycenter's cost is submodular in sorted points on a line. The
// north-west corner basis is then optimal (Bein, Brucker, Park and Pathak, Discrete Appl. Math. 58, 1995).
func (j *job) startMonotoneBarycenter(ctx context.Context, p *ot.Problem) (*run, error) {
	orders := make([][]int, len(p.Masses))
	for k := range orders {
		for _, i := range geometry.Ascending(p.Cost.(cost.Centered).Sites(k).Coords) {
			orders[k] = append(orders[k], int(i))
		}
	}
	plan := northWestIn(orders, p.Masses)
	r, err := j.startFrom(ctx, p, configsOf(plan))
	if err != nil {
		return nil, err
	}
	r.spare.plan = plan
	if !ended(ctx) { // the steps without mass belong to the basis too, or its potentials would not be feasible
		r.master.(*lpMaster).program.Crash(ot.EqualMasses(len(plan)))
	}
	return r, nil
}
