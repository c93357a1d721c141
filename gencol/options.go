package gencol

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/suggest"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/kernel"
	"example.org/gencolbench/ot"
)

// Options tune GenCol. The zero value asks for the fastest exact solver.
type Options struct {
	Variant Variant
	// Rule defaults to [RuleAuto], and to [RuleSingle] in the [Paper] variant.
	Rule Rule
	// SearchRule, if set, takes the place of the built-in rules. Rule is then its name in errors.
	SearchRule SearchRule
	// Beta is β > 1, which bounds the working set by β·Σℓ. It defaults to 3.
	Beta   float64
	Start  Start
	Engine Engine
	// Without lists the features to switch off.
	Without []Feature
	// MaxSolves caps the number of reduced problems; 0 means no cap.
	MaxSolves int64
	// Gap, if positive, ends the run with [ot.Interrupted] once the gap between the plan's cost and a lower
	// bound is proven to be at most this share of the larger of their sizes.
	Gap float64
	// Seed fixes the plan, whatever the number of threads.
	Seed uint64
	// Threads is the number of cores to search on; 0 means all.
	Threads int
	// Trace, if set, is called after each solve of a reduced problem, but not for
	// those that only make the start, nor while the plan uses a forbidden or huge cost.
	Trace func(ot.TracePoint)
	// Progress, if set, is called after each solve of a reduced problem, but not for those that only make
	// the start. It has a bound once all configurations have been priced; with Gap, that is done regularly.
	Progress func(Progress)
}

const defaultBeta = 3

// Variant says how many children are accepted between two solves.
type Variant int

const (
	// Tuned accepts children in batches of up to Σℓ.
	Tuned Variant = iota
	// Paper is Algorithm 1 of the paper: one child a solve, the first that gains.
	Paper
)

// A Feature is a part of the solver that can be switched off.
type Feature string

// The features; [Features] describes them.
const (
	Clearing        Feature = "clearing"
	BasisProtection Feature = "basis-protection"
	Multiscale      Feature = "multiscale"
	LocalSearch     Feature = "local-search"
	TreePricing     Feature = "tree-pricing"
	SIMD            Feature = "simd"
	BlockedTour     Feature = "blocked-tour"
	Symmetry        Feature = "symmetry"
	FirstOrder      Feature = "first-order"
	Box             Feature = "box"
	CrashBasis      Feature = "crash-basis"
	Descent         Feature = "descent"
	KnownPotentials Feature = "known-potentials"
)

// A Choice is a value of an option, with a line of help.
type Choice[Name ~string] struct {
	Name Name
	Help string
}

// Features lists what [Options.Without] takes.
func Features() []Choice[Feature] {
	return append([]Choice[Feature]{
		{Clearing, "tail clearing; without it Ω only grows, as in classical column generation"},
		{BasisProtection, "clearing spares basic columns of zero mass"},
		{Multiscale, "for two marginals, a start from coarser problems: cells of points, samples, or cost scaling"},
		{LocalSearch, "children at neighbouring sites, or from a shortlist, are tried before a scan of all pairs"},
		{TreePricing, "exact pricing on k-d trees in place of a scan of all pairs"},
		{SIMD, "AVX2 or AVX-512 kernels in the search, where the processor has them"},
		{BlockedTour, "a pivot shifts blocks of potentials in place of each one"},
		{Symmetry, "the symmetric form, for equal marginals and a symmetric cost"},
		{FirstOrder, "for more marginals, a first-order method (PDHG) gathers the columns before the simplex finishes"},
		{Box, "after the first-order phase, the simplex keeps the potentials near those that it found"},
		{CrashBasis, "CLP starts from a basis guessed from the first masses"},
		{Descent, "for Coulomb in the symmetric form, a local search finds a child through each point"},
		{KnownPotentials, "for Coulomb sites on a line, the potentials of the known solution serve as the proof"},
	}, slices.Concat(pairFeatures(), networkFeatures(), boundFeatures(), pictureFeatures())...)
}

// Resolve checks the options, and returns them with the defaults filled in and the
// names in their own letter case.
func (o Options) Resolve() (Options, error) {
	var problems [4]error
	o.Rule, problems[0] = o.resolveRule()
	o.Start, problems[1] = choose("start", cmp.Or(o.Start, StartAuto), Starts())
	o.Engine, problems[2] = choose("engine", cmp.Or(o.Engine, EngineAuto), Engines())
	o.Without, problems[3] = resolveFeatures(o.Without)
	o.Beta = cmp.Or(o.Beta, defaultBeta)
	switch {
	case o.Variant != Tuned && o.Variant != Paper:
		return o, fmt.Errorf("unknown variant %d", o.Variant)
	case !(o.Beta > 1) || math.IsInf(o.Beta, 1):
		return o, fmt.Errorf("beta is %v; it must be a finite number above 1", o.Beta)
	case o.MaxSolves < 0:
		return o, fmt.Errorf("max solves is %d; it must be positive, or 0 for no cap", o.MaxSolves)
	case !(o.Gap >= 0) || math.IsInf(o.Gap, 1):
		return o, fmt.Errorf("gap is %v; it must be a positive number, or 0 to solve to the end", o.Gap)
	case o.Threads < 0:
		return o, fmt.Errorf("threads is %d; it must be positive, or 0 for all cores", o.Threads)
	}
	return o, errors.Join(problems[:]...)
}

func (o Options) resolveRule() (Rule, error) {
	switch {
	case o.SearchRule != nil:
		return cmp.Or(o.Rule, "own"), nil
	case o.Variant == Paper:
		return choose("rule", cmp.Or(o.Rule, RuleSingle), Rules())
	}
	return choose("rule", cmp.Or(o.Rule, RuleAuto), Rules())
}

// forFeasibility returns the options for the problem that minimises the mass on forbidden
// configurations. Its cost has no coordinates, needs an exact search, and is not the caller's.
func (o Options) forFeasibility() Options {
	o.Start, o.Rule, o.SearchRule = StartAuto, RuleAuto, nil
	return o.auxiliary()
}

// inBatches returns the options for the coarse scales of a start, which no variant solves child by child.
func (o Options) inBatches() Options {
	if o.Variant == Paper { // its runs do not change with the tuning of the simplex
		o.Without = append(slices.Clone(o.Without), TreePieces, RestingArcs)
	}
	o.Variant = Tuned
	return o.auxiliary()
}

// auxiliary returns the options for a problem whose costs and bounds are not those of the caller's.
func (o Options) auxiliary() Options {
	o.Gap, o.Trace, o.Progress = 0, nil, nil
	return o
}

func resolveFeatures(given []Feature) ([]Feature, error) {
	var features []Feature
	for _, name := range given {
		feature, err := choose("feature", name, Features())
		if err != nil {
			return nil, err
		}
		features = append(features, feature)
	}
	slices.Sort(features)
	return slices.Compact(features), nil
}

func choose[Name ~string](kind string, name Name, choices []Choice[Name]) (Name, error) {
	names := make([]Name, len(choices))
	for i, choice := range choices {
		names[i] = choice.Name
	}
	return suggest.Match(kind, string(name), names)
}

func (o Options) uses(feature Feature) bool { return !slices.Contains(o.Without, feature) }

// hasAutoRule reports whether the search is left to the solver: no rule is named, and none is the user's own.
func (o Options) hasAutoRule() bool { return o.Rule == RuleAuto && o.SearchRule == nil }

func (o Options) searchSettings() cost.SearchSettings {
	settings := cost.SearchSettings{Threads: o.Threads, NoTrees: !o.uses(TreePricing)}
	if o.uses(SIMD) {
		settings.Kernels = kernel.Fastest()
	}
	return settings
}
