package report

import (
	"cmp"
	"slices"
	"strings"
)

func compareSolvers(a, b *run) int {
	rank := func(r *run) int {
		if place := slices.Index(builtIn, r.program()); place >= 0 {
			return place
		}
		return len(builtIn)
	}
	x, y := a.Solver.Options, b.Solver.Options
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(len(x.Without), len(y.Without)),
		cmp.Compare(a.Solver.Label, b.Solver.Label), cmp.Compare(ruleRank(x.Rule), ruleRank(y.Rule)), cmp.Compare(x.Rule, y.Rule),
		cmp.Compare(x.Beta, y.Beta),
		cmp.Compare(x.Threads, y.Threads), cmp.Compare(y.Epsilon, x.Epsilon), cmp.Compare(a.solverName(), b.solverName()))
}

// ruleRank puts the default rules first, so that they keep a solver's plain line.
func ruleRank(rule string) int { return -slices.Index([]string{"single", "auto"}, rule) }

func compareInstances(a, b *run) int {
	x, y := a.Instance.Spec, b.Instance.Spec
	numbers := []factorName{bySize, byMarginals, byRatio, bySizes}
	return cmp.Or(cmp.Compare(strings.ToLower(a.Instance.Label), strings.ToLower(b.Instance.Label)), cmp.Compare(a.Instance.Label, b.Instance.Label),
		cmp.Compare(x.Dim, y.Dim), cmp.Compare(a.instanceName(numbers...), b.instanceName(numbers...)),
		cmp.Compare(x.Ratio, y.Ratio), slices.Compare(x.Sizes, y.Sizes),
		cmp.Compare(a.marginals(), b.marginals()), cmp.Compare(a.size(), b.size()))
}

func compareTrials(a, b *run) int {
	x, y := a.Instance.Spec, b.Instance.Spec
	return cmp.Or(slices.Compare(x.Files, y.Files), cmp.Compare(x.Seed, y.Seed), cmp.Compare(a.id, b.id),
		cmp.Compare(a.Solver.Options.Seed, b.Solver.Options.Seed), cmp.Compare(a.Repeat, b.Repeat))
}

func compareObjectives(a, b *run) int { return cmp.Compare(a.objective(), b.objective()) }
