package gencol

import (
	"context"
	"fmt"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/engine/network"
	"example.org/gencolbench/internal/engine/prepare"
	"example.org/gencolbench/ot"
)

// A Start makes the first working set.
type Start string

// The starts; [Starts] describes them.
const (
	StartAuto       Start = "auto"
	StartNorthWest  Start = "northwest"
	StartRandom     Start = "random"
	StartGreedy     Start = "greedy"
	StartMultiscale Start = "multiscale"
	StartMatching   Start = "matching"
)

// Starts lists what [Options.Start] takes.
func Starts() []Choice[Start] {
	return []Choice[Start]{
		{StartAuto, "the problem's own start if it has one; " +
			"else northwest for the paper's variant, and the best there is for the tuned one"},
		{StartNorthWest, "the north-west corner plan"},
		{StartRandom, "the north-west corner plan of the shuffled points"},
		{StartGreedy, "the cheapest pairs first; two marginals"},
		{StartMultiscale, "coarse to fine on k-d trees; two marginals with coordinates, or a barycenter"},
		{StartMatching, "the marginals are matched in turn and then again, each by a two-marginal solve"},
	}
}

// maxPlanIndices bounds N·Σℓ for more than two marginals. A plan has up to Σℓ atoms of N indices,
// and even a run that is stopped at once must write one out: 512 MB at this limit.
const maxPlanIndices = 1 << 26

func checkPlanSize(p *ot.Problem) error {
	marginals, points := len(p.Masses), p.Points()
	if marginals > 2 && points > maxPlanIndices/marginals {
		return fmt.Errorf("%w: %d marginals with %d points in all are past GenCol's limit: "+
			"the product of the two may be %d at most", prepare.ErrTooLarge, marginals, points, maxPlanIndices)
	}
	return nil
}

// start returns a run whose working set carries a plan.
func (j *job) start(ctx context.Context, p *ot.Problem) (*run, error) {
	if err := checkPlanSize(p); err != nil {
		return nil, err
	}
	engine, err := j.chooseEngine(p)
	if err != nil {
		return nil, err
	}
	j.engine = engine
	auto := j.Start == StartAuto
	j.symmetric = j.takesSymmetricForm(p)
	switch {
	case j.symmetric:
		return j.startSymmetric(ctx, p)
	case auto && len(p.Start) > 0:
		return j.startFrom(ctx, p, p.Start)
	case auto && j.takesTable(p):
		return j.startOnTable(ctx, p)
	case j.Start == StartMultiscale, auto && j.Variant == Tuned && j.uses(Multiscale) && hasScales(p):
		return j.startCoarseToFine(ctx, p)
	case j.Start == StartGreedy, auto && j.Variant == Tuned && len(p.Masses) == 2:
		return j.startGreedily(ctx, p)
	case auto && j.takesMonotoneBarycenter(p):
		return j.startMonotoneBarycenter(ctx, p)
	case j.Start == StartMatching, auto && j.Variant == Tuned:
		return j.startByMatching(ctx, p)
	case j.Start == StartRandom:
		return j.startOnStaircase(ctx, p, j.random.Perm)
	default:
		return j.startOnStaircase(ctx, p, subset.Indices)
	}
}

// startOnStaircase starts from the north-west corner plan of the points in the given order.
func (j *job) startOnStaircase(ctx context.Context, p *ot.Problem, order func(n int) []int) (*run, error) {
	orders := make([][]int, len(p.Masses))
	for k := range orders {
		orders[k] = order(len(p.Masses[k]))
	}
	if j.engine != EngineNetwork {
		return j.startFromPlan(ctx, p, northWestIn(orders, p.Masses))
	}
	supply, demand := subset.Pick(p.Masses[0], orders[0]), subset.Pick(p.Masses[1], orders[1])
	basis := network.NorthWest(network.Quantize(supply, demand))
	for n, arc := range basis.Arcs {
		basis.Arcs[n] = network.Arc{Source: int32(orders[0][arc.Source]), Sink: int32(orders[1][arc.Sink])}
	}
	basis.Top = basis.Arcs[0].Source
	if err := j.priceArcs(p.Cost, basis.Arcs); err != nil {
		return nil, err
	}
	return j.runOnNetwork(p, basis), nil
}

// northWestIn returns the north-west corner plan of each marginal's points in the given order.
func northWestIn(orders [][]int, masses [][]float64) ot.Plan {
	ordered := make([][]float64, len(masses))
	for k := range ordered {
		ordered[k] = subset.Pick(masses[k], orders[k])
	}
	plan := prepare.NorthWest(ordered)
	for _, atom := range plan {
		for k, i := range atom.Config {
			atom.Config[k] = orders[k][i]
		}
	}
	return plan
}

// startFromPlan spares the engine its search for a first plan.
func (j *job) startFromPlan(ctx context.Context, p *ot.Problem, plan ot.Plan) (*run, error) {
	if j.takesFirstOrder(p) && !ended(ctx) {
		return j.startByFirstOrder(ctx, p, plan, nil)
	}
	return j.startSimplex(ctx, p, plan)
}

func (j *job) startSimplex(ctx context.Context, p *ot.Problem, plan ot.Plan) (*run, error) {
	r, err := j.startFrom(ctx, p, configsOf(plan))
	if err != nil {
		return nil, err
	}
	if general, ok := r.master.(*lpMaster); ok {
		r.spare.plan = plan
		switch {
		case ended(ctx):
		case j.Variant == Tuned && j.uses(CrashBasis):
			general.program.Crash(massesOf(plan))
		default:
			general.program.Suggest(massesOf(plan))
		}
	}
	return r, nil
}

func configsOf(plan ot.Plan) [][]int {
	configs := make([][]int, len(plan))
	for n, atom := range plan {
		configs[n] = atom.Config
	}
	return configs
}

// startFrom starts from configurations that are said to carry a plan. If ctx ends, Ω may lack some.
func (j *job) startFrom(ctx context.Context, p *ot.Problem, configs [][]int) (*run, error) {
	if capacity := j.capacity(p); len(configs) > capacity {
		return nil, fmt.Errorf("the start has %d configurations, and β = %v allows %d", len(configs), j.Beta, capacity)
	}
	if j.engine == EngineNetwork {
		return j.startFromArcs(ctx, p, configs)
	}
	r := j.newRun(p)
	master, err := newLPMaster(j.engine, newRowLayout(p.Masses, j.symmetric))
	if err != nil {
		return nil, err
	}
	r.master = master
	entries := make([]int32, len(p.Masses))
	for _, config := range configs {
		if ended(ctx) {
			break
		}
		c, err := j.startCost(p.Cost, config)
		if err != nil {
			r.master.close()
			return nil, err
		}
		for k, i := range config {
			entries[k] = int32(i)
		}
		r.add(entries, c)
	}
	return r, nil
}

func (j *job) startFromArcs(ctx context.Context, p *ot.Problem, configs [][]int) (*run, error) {
	arcs := make([]network.Arc, len(configs))
	for n, config := range configs {
		arcs[n] = network.Arc{Source: int32(config[0]), Sink: int32(config[1])}
	}
	supply, demand := network.Quantize(p.Masses[0], p.Masses[1])
	basis, err := network.FindFlow(ctx, supply, demand, arcs)
	if err != nil && ended(ctx) {
		return j.startOnStaircase(ctx, p, subset.Indices)
	}
	if err == nil {
		err = j.priceArcs(p.Cost, basis.Arcs)
	}
	if err != nil {
		return nil, fmt.Errorf("start: %w", err)
	}
	return j.runOnNetwork(p, basis), nil
}

func (j *job) priceArcs(c ot.Cost, arcs []network.Arc) (err error) {
	config := make([]int, 2)
	for n := 0; n < len(arcs) && err == nil; n++ {
		config[0], config[1] = int(arcs[n].Source), int(arcs[n].Sink)
		arcs[n].Cost, err = j.startCost(c, config)
	}
	return err
}

// startCost prices a column of a start, which may well be forbidden.
func (j *job) startCost(c ot.Cost, config []int) (float64, error) {
	j.counters.CostEvaluations++
	value := c.At(config)
	return min(value, j.ceiling), prepare.CheckCost(config, value)
}
