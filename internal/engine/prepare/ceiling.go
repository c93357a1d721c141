package prepare

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// Lowering costs to a ceiling relaxes the problem. So a plan that is optimal under
// the ceiling and avoids the lowered costs is optimal for the true ones, and its
// potentials are feasible for them. A degenerate basis can hold a lowered column,
// which makes potentials as large as the ceiling: it must be high enough, and no higher.
const (
	// headroom is the ceiling over the largest cost that is likely to be used.
	headroom = 32
	// outlierGap is the ratio between consecutive sampled costs that marks the larger as huge.
	outlierGap = 1e4
	// noisyPotentials is the ratio of potentials to objective at which their rounding nears the checker's tolerance.
	noisyPotentials = 2e4
	// highestCeiling leaves room to add costs up without overflow.
	highestCeiling = 1e300

	// An atom is a rounding residue if the rounding of the masses can account for it,
	// and it is no real share of any of its points.
	residueMass  = 4e-15
	residueShare = 1e-6
	// unresolvedMass is what a solver's tolerances may leave on forbidden configurations.
	unresolvedMass = ot.MarginalTolerance / 10
)

// A ceilingSearch solves a problem under one ceiling after another.
type ceilingSearch struct {
	problem *ot.Problem
	inner   Inner
	threads int
	ceiling float64
	raised  bool

	best     ot.Solution // the cheapest so far without forbidden configurations
	bestCost float64
}

func solveUnderCeiling(ctx context.Context, p *ot.Problem, threads int, inner Inner) (ot.Solution, error) {
	ceiling, err := firstCeiling(p)
	if err != nil {
		return ot.Solution{}, err
	}
	s := ceilingSearch{problem: p, inner: inner, threads: threads, ceiling: ceiling, bestCost: math.Inf(1)}
	if sparse, ok := p.Cost.(*cost.Sparse); ok {
		if graph, none := largestFlow(ctx, p, sparse); graph == nil {
			return none, nil
		}
	}
	for factor := float64(headroom); ; {
		solution, used, err := s.solve(ctx)
		switch {
		case err != nil:
			return ot.Solution{}, err
		case solution.Stop == ot.Interrupted:
			s.best.Stop = ot.Interrupted
			return s.best, nil
		case used.largest <= s.ceiling && s.lowerCeiling(solution, used):
			continue
		case used.largest <= s.ceiling:
			return solution, nil
		case s.best.Plan == nil:
			allowed, err := minimiseForbidden(ctx, p, inner)
			if err != nil || allowed.Stop != ot.Converged {
				return allowed, err
			}
			s.keep(allowed)
		}
		switch {
		case s.raised && 0 < used.forbidden && used.forbidden <= unresolvedMass && used.largestAllowed <= s.ceiling:
			// Placing so little mass is left to rational arithmetic.
			solution.Plan = withoutForbidden(p, solution.Plan)
			return solution, nil
		case s.ceiling < highestCeiling:
			s.ceiling, s.raised = min(s.ceiling*factor, highestCeiling), true
			factor *= factor
		case s.problem == p && used.forbidden > 0 && len(s.best.Plan) <= p.Points():
			// The solver's search cannot leave the forbidden configurations, so it starts without them.
			s.problem = &ot.Problem{Masses: p.Masses, Cost: p.Cost, Start: support(s.best.Plan)}
			s.ceiling, factor = ceiling, headroom
		default:
			return s.best, nil
		}
	}
}

func (s *ceilingSearch) solve(ctx context.Context) (ot.Solution, usage, error) {
	solution, err := s.inner(ctx, s.problem, s.ceiling)
	if err != nil {
		return solution, usage{}, err
	}
	solution.Plan = withoutResidue(s.problem, solution.Plan)
	return solution, s.keep(solution), nil
}

// keep remembers a solution if it is the best so far.
func (s *ceilingSearch) keep(solution ot.Solution) usage {
	used := measureOn(s.threads, s.problem, solution.Plan)
	if len(solution.Plan) > 0 && used.cost < s.bestCost {
		s.best, s.bestCost = solution, used.cost
	}
	return used
}

// lowerCeiling does so if the ceiling has made the potentials far larger than the costs in use.
func (s *ceilingSearch) lowerCeiling(solution ot.Solution, used usage) (lowered bool) {
	ceiling := headroom * used.largestMagnitude
	lowered = !s.raised && 0 < ceiling && ceiling < s.ceiling/2 &&
		Magnitude(s.problem, solution.Potentials) > noisyPotentials*used.absoluteCost
	if lowered {
		s.ceiling = ceiling
	}
	return lowered
}

func support(plan ot.Plan) [][]int {
	configs := make([][]int, len(plan))
	for n, atom := range plan {
		configs[n] = atom.Config
	}
	return configs
}

// firstCeiling lies above the bulk of a sample of the costs, and below its outliers.
func firstCeiling(p *ot.Problem) (float64, error) {
	const samples = 512
	random := rand.New(rand.NewPCG(0, 0))
	config := make([]int, len(p.Masses))
	magnitudes := make([]float64, 0, samples)
	for range samples {
		draw(p, random, config)
		c := p.Cost.At(config)
		if err := CheckCost(config, c); err != nil {
			return 0, err
		}
		if c != 0 && !math.IsInf(c, 1) {
			magnitudes = append(magnitudes, math.Abs(c))
		}
	}
	if len(magnitudes) == 0 {
		return headroom, nil
	}
	return min(headroom*topOfBulk(magnitudes), highestCeiling), nil
}

// topOfBulk returns the last of the positive magnitudes, in ascending order, before a wide gap.
func topOfBulk(magnitudes []float64) float64 {
	bulk := len(magnitudes) / 32 // costs that are near zero by chance have gaps too
	largest, farBelow := slices.Max(magnitudes), 0
	for _, magnitude := range magnitudes {
		if outlierGap*magnitude <= largest {
			farBelow++
		}
	}
	if farBelow <= bulk { // there is no room for a gap, which spares the sort
		return largest
	}
	slices.Sort(magnitudes)
	for bulk+1 < len(magnitudes) && magnitudes[bulk+1] < outlierGap*magnitudes[bulk] {
		bulk++
	}
	return magnitudes[bulk]
}

// draw sets config at random: to an allowed pair, if the cost lists them and the first point has one.
func draw(p *ot.Problem, random *rand.Rand, config []int) {
	for k, masses := range p.Masses {
		config[k] = random.IntN(len(masses))
	}
	if sparse, ok := p.Cost.(*cost.Sparse); ok {
		if partners, _ := sparse.Allowed(config[0]); len(partners) > 0 {
			config[1] = int(partners[random.IntN(len(partners))])
		}
	}
}

// CheckCost returns an error for a cost that is NaN or −Inf.
func CheckCost(config []int, c float64) error {
	if c >= -math.MaxFloat64 {
		return nil
	}
	return fmt.Errorf("the cost of configuration %v is %v; a cost must be a number or +Inf", slices.Clone(config), c)
}

// minimiseForbidden minimises the mass on forbidden configurations. If that is positive, it
// returns [ot.NoPlan] with the potentials that prove it, and otherwise a plan without potentials.
func minimiseForbidden(ctx context.Context, p *ot.Problem, inner Inner) (ot.Solution, error) {
	if sparse, ok := p.Cost.(*cost.Sparse); ok {
		return planOnPairs(ctx, p, sparse), nil
	}
	forbidden := &ot.Problem{Masses: p.Masses, Cost: indicator{p.Cost}}
	solution, err := inner(ctx, forbidden, 1)
	if err != nil || solution.Stop == ot.Interrupted {
		return ot.Solution{Stop: ot.Interrupted}, err
	}
	plan := withoutResidue(p, solution.Plan)
	if measure(p, plan).forbidden > 0 {
		return ot.Solution{Potentials: solution.Potentials, Stop: ot.NoPlan}, nil
	}
	return ot.Solution{Plan: plan}, nil
}

// AsksFeasibility reports whether an [Inner] solver has been given, in place of the
// user's cost, the one that only tells forbidden configurations from allowed ones.
func AsksFeasibility(p *ot.Problem) bool {
	_, is := p.Cost.(indicator)
	return is
}

// indicator is 1 where a cost forbids, and 0 elsewhere.
type indicator struct{ cost ot.Cost }

func (c indicator) At(config []int) float64 {
	if math.IsInf(c.cost.At(config), 1) {
		return 1
	}
	return 0
}

func (c indicator) Symmetric() bool {
	symmetric, ok := c.cost.(ot.SymmetricCost)
	return ok && symmetric.Symmetric()
}

func withoutResidue(p *ot.Problem, plan ot.Plan) ot.Plan {
	return slices.DeleteFunc(plan, func(atom ot.Atom) bool {
		if atom.Mass > residueMass {
			return false
		}
		for k, i := range atom.Config {
			if atom.Mass > residueShare*p.Masses[k][i] {
				return false
			}
		}
		return true
	})
}

func withoutForbidden(p *ot.Problem, plan ot.Plan) ot.Plan {
	return slices.DeleteFunc(plan, func(atom ot.Atom) bool { return math.IsInf(p.Cost.At(atom.Config), 1) })
}

// Magnitude returns Σₖ ⟨μₖ, |uₖ|⟩.
func Magnitude(p *ot.Problem, u ot.Potentials) float64 {
	total := 0.0
	for k := range u {
		for i, potential := range u[k] {
			total += p.Masses[k][i] * math.Abs(potential)
		}
	}
	return total
}
