package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.org/gencolbench/bench"
	"example.org/gencolbench/gencol"
	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/base/suggest"
	"example.org/gencolbench/solvers"
)

// checkCostApplies refuses settings of the cost that the instance would ignore:
// its objective would not be the one that the user asked for.
func checkCostApplies(given, resolved instances.Spec) error {
	switch asked := strings.TrimSpace(given.Cost); {
	case len(resolved.Terms) > 0 && (asked != "" || given.Power != 0):
		return errors.New("--term gives the whole cost, so --cost and --power do not apply")
	case len(given.Terms) > 0 && resolved.Terms == nil:
		return errors.New("--term does not apply: this instance has no coordinates, and brings its own costs")
	case given.Power != 0 && resolved.Cost != "euclidean" && resolved.Cost != "cityblock":
		return errors.New("--power belongs to the euclidean and cityblock costs; give one as --cost")
	case asked != "" && resolved.Cost == "":
		return fmt.Errorf("--cost %q does not apply: this instance has no coordinates, and brings its own costs", asked)
	case asked != "" && !strings.EqualFold(asked, resolved.Cost):
		return fmt.Errorf("--cost %q does not apply: family %s always has the %s cost; cloud and grid take any",
			asked, resolved.Family, resolved.Cost)
	case len(given.Weights) > 0 && resolved.Weights == nil:
		return errors.New("--weights belong to the barycenter cost; give --cost barycenter")
	case given.Softening != nil && resolved.Softening == nil:
		return errors.New("--softening belongs to the Coulomb cost; give --cost coulomb")
	}
	return nil
}

// checkParamsApply refuses a parameter that neither the instance nor the solver takes.
func checkParamsApply(given, resolved Request) error {
	taken := slices.AppendSeq(slices.Sorted(maps.Keys(resolved.Spec.Params)), maps.Keys(resolved.Options.Params))
	for _, name := range slices.Sorted(maps.Keys(given.Spec.Params)) {
		if len(taken) == 0 {
			return fmt.Errorf("--param %s: this family, cost, rule and solver take no parameters", name)
		}
		if _, err := suggest.Match("parameter", name, slices.Sorted(slices.Values(taken))); err != nil {
			return err
		}
	}
	return nil
}

// unusedFlags names the flags that were given and have no effect.
func unusedFlags(catalog bench.Catalog, given, resolved Request) []string {
	resolveOptions := func(o key.Solver) (key.Solver, error) {
		_, options, err := catalog.Solvers.Resolve(resolved.Solver, solvers.Options(o))
		return key.Solver(options), err
	}
	resolveSpec := func(s key.Instance) (key.Instance, error) {
		spec, err := catalog.Instances.Resolve(instances.Spec(s))
		return key.Instance(spec), err
	}
	given.Options.Threads = 0                  // it also holds for the check
	if given.Options.Seed == given.Spec.Seed { // then it is the instance's
		given.Options.Seed = 0
	}
	var notes []string
	if given.Spec.StartPlan != "" && resolved.Options.Start != string(gencol.StartAuto) {
		notes = append(notes, "--start-plan has no effect: only gencol and gencol-paper take it, and no --start beside it")
	}
	instance := cmp.Or(resolved.Spec.Kind, "family "+resolved.Spec.Family)
	return slices.Concat(notes,
		unused(
			key.SolverKeys,
			key.Solver(given.Options),
			key.Solver(resolved.Options),
			resolveOptions,
			"solver "+resolved.Solver,
		),
		unused(key.InstanceKeys, key.Instance(given.Spec), key.Instance(resolved.Spec), resolveSpec, instance),
	)
}

func unused[T any](keys []key.Key[T], given, resolved T, resolve func(T) (T, error), on string) (notes []string) {
	for _, k := range keys {
		if !k.Applies(given, resolved, resolve) {
			notes = append(notes, fmt.Sprintf("--%s has no effect on %s", k.FlagName(), on))
		}
	}
	return notes
}
