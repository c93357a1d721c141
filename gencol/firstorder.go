package gencol

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/engine/pdhg"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// The simplex potentials of a working set are extreme ones. They swing from solve to solve, so most
// children that gain at them are of no use at the optimum. Those of a first-order method move only as
// far as they must. So the first-order phase runs the GenCol loop with some steps of PDHG in place of
// each solve. That gathers the optimal columns, roughly with their masses, and the simplex finishes.

const (
	// Below minFirstOrderRows the simplex alone is as quick.
	minFirstOrderRows = 100
	// In the symmetric form its potentials swing more, so that holds only below minSymmetricRows.
	minSymmetricRows = 24
	// minFirstOrderBeta leaves room for the columns among which PDHG spreads the mass.
	minFirstOrderBeta = 2
	// crowdedShare is the part of its capacity at which the columns with mass all but fill Ω.
	crowdedShare = 0.9
)

// takesFirstOrder reports whether the first-order phase is likely to pay. In the general form
// that takes exact pricing without a budget.
func (j *job) takesFirstOrder(p *ot.Problem) bool {
	_, canPrice := p.Cost.(ot.Pricer)
	if !j.symmetric && hasBudget(p.Cost) {
		canPrice = false
	}
	byDefault := j.Variant == Tuned && j.hasAutoRule() && j.engine == EngineCLP
	large := len(p.Masses) > 2 && (j.rows(p) >= minFirstOrderRows || j.symmetric && j.rows(p) >= minSymmetricRows)
	if barycenter, centered := p.Cost.(cost.Centered); centered {
		large = large && suitsFirstOrder(barycenter, p.Masses, j.rows(p))
	}
	return j.uses(FirstOrder) && byDefault && large && canPrice && j.Beta >= minFirstOrderBeta
}

// firstOrder is the state of that phase.
type firstOrder struct {
	*run
	rowLayout
	solver *pdhg.Solver
	search *Search
	pricer ot.Pricer
	local  SearchRule // for where exact pricing has a budget, or lags
	pace   *pace
	scale  float64 // Σ γ·|c| of the first plan
}

// startByFirstOrder runs the phase from a plan, and from potentials unless they are nil.
func (j *job) startByFirstOrder(ctx context.Context, p *ot.Problem, plan ot.Plan, u ot.Potentials) (*run, error) {
	f, err := j.newFirstOrder(ctx, p, plan, u)
	if err != nil {
		return nil, err
	}
	if f == nil {
		return j.startSimplex(ctx, p, plan)
	}
	if err := f.iterate(ctx); err != nil {
		return nil, err
	}
	if f.pace.astray && len(f.spare.plan) <= f.set.capacity && !f.interrupted(ctx) && !f.reachedGap() {
		return f.startAgain(ctx)
	}
	return f.run, f.handOver(ctx)
}

// startAgain keeps only the phase's best plan and bound. A box around stray potentials would slow the simplex down.
func (f *firstOrder) startAgain(ctx context.Context) (*run, error) {
	plan, _, err := f.rematch(ctx, f.problem, f.spare.plan, maxSweeps)
	if err != nil {
		return nil, err
	}
	r, err := f.startSimplex(ctx, f.problem, plan)
	if err == nil {
		r.bound = f.bound
	}
	return r, err
}

// newFirstOrder returns nil if ctx ends, or if the plan gives the costs no scale:
// it costs nothing, or has mass at the ceiling.
func (j *job) newFirstOrder(ctx context.Context, p *ot.Problem, plan ot.Plan, u ot.Potentials) (*firstOrder, error) {
	r := j.newRun(p)
	f := &firstOrder{run: r, rowLayout: newRowLayout(p.Masses, j.symmetric), search: r.newSearch(ctx)}
	costs := make([]float64, len(plan))
	for n, atom := range plan {
		c, err := j.startCost(p.Cost, atom.Config)
		if err != nil || ended(ctx) || c >= j.ceiling && atom.Mass > 0 {
			return nil, err
		}
		costs[n] = c
		f.scale += atom.Mass * math.Abs(c)
	}
	if f.scale == 0 || len(plan) > r.set.capacity {
		return nil, nil
	}
	r.tolerance = gainShare * f.scale
	r.keepSpare(plan, floats.Dot(costs, massesOf(plan)))

	// The potentials are shifted so that their value is the plan's cost.
	duals := f.toDuals(u)
	floats.AddConst((r.spare.cost-floats.Dot(f.b, duals))/floats.Sum(f.b), duals)
	f.solver = pdhg.New(f.b, duals, len(p.Masses), pdhg.Settings{Threads: j.Threads, SIMD: j.uses(SIMD)})
	entries := make([]int32, len(p.Masses))
	for n, atom := range plan {
		for k, i := range atom.Config {
			entries[k] = int32(i)
		}
		f.addColumn(entries, costs[n], atom.Mass)
	}
	return f, nil
}

func (f *firstOrder) addColumn(config []int32, cost, mass float64) {
	f.set.add(config)
	f.solver.Add(min(cost, f.ceiling), f.rowsOf(config), mass)
}

// iterate runs rounds until the simplex should take over, or the run should end.
func (f *firstOrder) iterate(ctx context.Context) error {
	f.pricesAll, f.local = !f.symmetric, changes{1}
	f.pricer = f.fastestPricer(f.problem.Cost)
	if descent, ok := newDescentRule(f.run); ok {
		f.local = descent
	}
	f.pace = newPace(f.scale, len(f.u), f.symmetric)
	children := f.search.children
	for {
		f.breed(f.pricesAll)
		if children.err != nil {
			return children.err
		}
		if f.wantsPlan() && !ended(ctx) {
			f.roundMasses()
		}
		startIsOptimal := f.spare.cost-f.bound.value <= 2*f.tolerance
		if ended(ctx) || f.reachedGap() || startIsOptimal {
			return nil
		}
		crowded := float64(len(f.parents)) > crowdedShare*float64(f.set.capacity)
		steps := f.pace.next(f.solver, children.gains, crowded)
		f.accept(children)
		if steps == 0 {
			return nil
		}
		f.advance(ctx, steps)
		// The best configurations through all points may share a few light ones, and then carry
		// next to no mass. Children near the parents do not, so they get every other round.
		if f.pricesAll && f.pace.lags(children.len(), len(f.b)) && !f.interrupted(ctx) {
			f.breed(false)
			f.accept(children)
			f.advance(ctx, steps)
		}
		if children.err != nil || f.interrupted(ctx) {
			return children.err
		}
	}
}

func (f *firstOrder) advance(ctx context.Context, steps int) {
	f.solver.Iterate(ctx, steps)
	f.countSolve()
	f.report()
}

// wantsPlan reports whether the masses should be rounded to a plan: now and then for the reports, and
// at once if that may reach [Options.Gap]. No plan can before the bound is as near to the potentials' value.
func (f *firstOrder) wantsPlan() bool {
	const roundsPerPlan = 8
	near := relativeGap(floats.Dot(f.b, f.solver.Duals()), f.bound.value) <= f.Gap
	return f.Gap > 0 && near || f.pace.round%roundsPerPlan == roundsPerPlan-1
}

// breed fills the batch by a local rule, or by exact pricing, which finds the best configuration
// through each point. If that turns out to have a budget, the local rule takes its place.
func (f *firstOrder) breed(exactly bool) {
	children, reduced := f.search.children, f.solver.ReducedCosts()
	f.toPotentials(f.solver.Duals(), f.u)
	f.parents = f.parents[:0]
	children.reset()
	for column, mass := range f.solver.Masses() {
		if mass > 0 {
			f.parents = append(f.parents, int32(column))
		}
		if reduced[column] < 0 {
			children.exclude(f.set.config(column))
		}
	}
	if exactly {
		exact := &pricedRule{pricer: f.pricer}
		f.search.try(exact)
		f.pricesAll = exact.complete
	}
	if !exactly || !f.pricesAll {
		f.search.try(f.local)
	}
}

// accept adds the children to Ω. To make room it clears the columns without mass that gain least. Where
// many plans are optimal, PDHG spreads mass over all of Ω; then some of the lightest columns go too.
func (f *firstOrder) accept(children *batch) {
	const leastRoom = 1.0 / 16 // of a full batch
	children.keepBest(children.limit)
	if excess := f.set.len() + children.len() - f.set.capacity; excess > 0 {
		masses, reduced := f.solver.Masses(), f.solver.ReducedCosts()
		shares := f.solver.Shares()
		ranked := subset.Indices(len(masses))
		slices.SortFunc(ranked, func(a, b int) int {
			return cmp.Or(cmp.Compare(shares[a], shares[b]), cmp.Compare(reduced[b], reduced[a]), a-b)
		})
		idle := len(masses) - len(f.parents)
		cleared := make([]bool, len(masses))
		for _, column := range ranked[:min(excess, max(idle, int(leastRoom*float64(children.limit))))] {
			cleared[column] = true
		}
		f.remove(subset.Where(len(masses), func(column int) bool { return cleared[column] }))
		f.counters.Clearings++
		children.keepBest(f.set.capacity - f.set.len())
	}
	for n := range children.len() {
		f.addColumn(children.config(n), children.costs[n], 0)
	}
	f.counters.Accepted += int64(children.len())
}

func (f *firstOrder) remove(dropped *subset.Set) {
	f.set.remove(dropped)
	f.solver.Remove(dropped)
}
