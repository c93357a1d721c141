package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/alecthomas/kong"

	"example.org/gencolbench/bench"
	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/trap"
	"example.org/gencolbench/ot"
	"example.org/gencolbench/solvers"
)

type trapCommand struct {
	Cost      string   `placeholder:"NAME" help:"The cost between points; barycenter unless given."`
	Term      []string `sep:"none" placeholder:"'WHERE: FORMULA'" help:"A term of the cost; may be repeated."`
	Softening *float64 `placeholder:"E" help:"The Coulomb cost's ε; 0.1 unless given."`
	Rule      string   `default:"single" placeholder:"NAME" help:"A rule whose children can be listed; single unless given."`
	Param     []string `sep:"none" placeholder:"NAME=VALUE" help:"A parameter of one's own rule or cost."`
	Symmetric bool     `help:"Search the symmetric form, whose configurations are multisets of shared sites."`

	Marginals int    `default:"3" help:"The number of marginals."`
	Size      int    `default:"3" help:"The number of points in a marginal."`
	Dim       int    `default:"2" help:"The dimension of the points."`
	Span      int    `default:"6" help:"Coordinates are whole numbers from 0 to this."`
	Tries     int    `default:"20000" help:"The number of random instances."`
	Seed      uint64 `default:"1" help:"The seed of the search."`

	Family  string `placeholder:"NAME" help:"Search nothing, and prove that this family starts in a trap."`
	Picture string `placeholder:"FILE" help:"Draw the trap and the better plan as .png, .svg or .pdf."`
}

// Validate refuses the flags that would have no effect.
func (t *trapCommand) Validate(parsed *kong.Context) error {
	ofSearch := []string{"cost", "term", "softening", "marginals", "size", "dim", "span", "tries", "seed"}
	for _, step := range parsed.Path {
		if t.Family != "" && step.Flag != nil && slices.Contains(ofSearch, step.Flag.Name) {
			return fmt.Errorf("--%s belongs to a search, and --family brings its own cost and points", step.Flag.Name)
		}
	}
	if t.Tries < 1 {
		return fmt.Errorf("--tries is %d; it must be at least 1", t.Tries)
	}
	return nil
}

func (t *trapCommand) Run(ctx context.Context, c *console, catalog bench.Catalog) error {
	space := trap.Space{Marginals: t.Marginals, Size: t.Size, Dim: t.Dim, Span: t.Span}
	values, err := parseParams(t.Param)
	if err := cmp.Or(err, space.Validate(), t.checkPicture()); err != nil {
		return badInput{err}
	}
	spec := instances.Spec{
		Family: "cloud", Marginals: t.Marginals, Dim: t.Dim,
		Cost: t.Cost, Terms: t.Term, Softening: t.Softening, Params: values,
	}
	var given trap.Candidate
	if t.Family != "" {
		spec, given, err = startOf(catalog.Instances, instances.Spec{Family: t.Family, Params: values})
	}
	if err != nil {
		return badInput{err}
	}
	setting, subject, err := t.setting(ctx, catalog, spec)
	if err != nil {
		return badInput{err}
	}
	if t.Family != "" {
		proof, err := setting.Prove(given)
		if err != nil {
			return fmt.Errorf("the start of %s: %w", t.Family, err)
		}
		return t.show(c.out, setting, proof)
	}
	outcome, err := setting.Search(ctx, space, t.Tries, t.Seed)
	if err != nil && ctx.Err() == nil {
		return badInput{err}
	}
	fmt.Fprintf(c.out, "Rule %s, %s.\n", t.Rule, subject)
	fmt.Fprintf(c.out, "%d tries with seed %d: N = %d, ℓ = %d, whole coordinates from 0 to %d in %d-D.\n",
		outcome.Tries, t.Seed, t.Marginals, t.Size, t.Span, t.Dim)
	fmt.Fprintf(c.out, "%d stalled above the optimum, and %d of those were traps.\n", outcome.Stalls, outcome.Traps)
	if outcome.Smallest == nil {
		return nil
	}
	fmt.Fprint(c.out, "The smallest, after shrinking, follows.\n\n")
	return t.show(c.out, setting, outcome.Smallest)
}

// startOf returns the points and the start of a family, and its cost as that of any points.
func startOf(catalog instances.Catalog, family instances.Spec) (instances.Spec, trap.Candidate, error) {
	built, err := catalog.Build(family)
	if err != nil {
		return family, trap.Candidate{}, err
	}
	if built.Points == nil || built.Problem.Start == nil {
		return family, trap.Candidate{}, fmt.Errorf("family %s lacks coordinates or a start of its own", built.Spec.Family)
	}
	s := built.Spec
	s.Family, s.Size, s.Sizes, s.Masses, s.Shape = "cloud", 0, nil, "", ""
	return s, trap.Candidate{Points: built.Points, Support: built.Problem.Start}, nil
}

// setting takes the cost from a Spec of the family cloud, which can have any. It also says in words what that is.
func (t *trapCommand) setting(
	ctx context.Context, catalog bench.Catalog, given instances.Spec,
) (trap.Setting, string, error) {
	spec, specErr := catalog.Instances.Resolve(given)
	_, options, ruleErr := catalog.Solvers.Resolve("gencol-paper", solvers.Options{Rule: t.Rule, Params: given.Params})
	if err := cmp.Or(specErr, ruleErr); err != nil {
		return trap.Setting{}, "", err
	}
	err := cmp.Or(
		checkCostApplies(given, spec),
		checkParamsApply(Request{Spec: given}, Request{Spec: spec, Options: options}),
	)
	s := trap.Setting{Symmetric: t.Symmetric}
	s.Cost = func(points []ot.Points) (ot.Cost, error) { return costOn(catalog.Instances, spec, points) }
	s.Children = func(p *ot.Problem, parents [][]int) ([][]int, error) {
		rule, err := ruleFor(catalog.Solvers, options, p)
		if err != nil {
			return nil, err
		}
		return gencol.Children(ctx, p, rule, parents)
	}
	switch {
	case spec.Cost == "barycenter" && spec.Weights == nil:
		s.Exact = trap.Barycenter
	case spec.Cost == "spline":
		s.Exact = trap.Spline
	case spec.Cost == "coulomb":
		s.Exact, s.EqualMarginals = trap.Coulomb(*spec.Softening), true
	}
	return s, t.subject(spec, options), err
}

func costOn(catalog instances.Catalog, spec instances.Spec, points []ot.Points) (ot.Cost, error) {
	for _, own := range catalog.OwnCosts {
		if own.Name != spec.Cost {
			continue
		}
		c, err := own.New(points, spec.Params)
		if err != nil {
			return nil, err
		}
		return cost.WithSites(c, points), nil
	}
	return instances.PointCost(spec, points...)
}

func ruleFor(catalog solvers.Catalog, options solvers.Options, p *ot.Problem) (rule gencol.Options, err error) {
	rule.Rule = gencol.Rule(options.Rule)
	for _, own := range catalog.OwnRules {
		if own.Name == options.Rule {
			rule.SearchRule, err = own.New(p, options.Params)
		}
	}
	return rule, err
}
