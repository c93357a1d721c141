package solvers

import (
	"context"

	"example.org/gencolbench/gencol"
	"example.org/gencolbench/ot"
)

// gencolVariant is a line of the table for one variant of GenCol.
type gencolVariant gencol.Variant

func (v gencolVariant) options(o Options) gencol.Options {
	return gencol.Options{
		Variant: gencol.Variant(v), Rule: gencol.Rule(o.Rule), Beta: o.Beta, Start: gencol.Start(o.Start),
		Engine: gencol.Engine(o.Engine), Without: convert[gencol.Feature](o.Without),
		MaxSolves: o.MaxSolves, Seed: o.Seed, Threads: o.Threads,
	}
}

func (v gencolVariant) resolve(given Options) (Options, error) {
	o, err := v.options(given).Resolve()
	return Options{
		Rule: string(o.Rule), Beta: o.Beta, Start: string(o.Start), Engine: string(o.Engine),
		Without: convert[string](o.Without), MaxSolves: o.MaxSolves, Seed: o.Seed, Threads: o.Threads,
	}, err
}

func (v gencolVariant) solve(ctx context.Context, p *ot.Problem, o Options) (Result, error) {
	options := v.options(o)
	if options.Engine == gencol.EngineCLP {
		if _, err := CLPVersion(); err != nil {
			return Result{}, err
		}
	}
	var trace boundedTrace
	options.Trace = trace.add
	result, err := gencol.Solve(ctx, p, options)
	return Result{Solution: result.Solution, Counters: result.Counters, Trace: trace.points(), Engine: string(result.Engine)}, err
}

func convert[To, From ~string](names []From) []To {
	var converted []To
	for _, name := range names {
		converted = append(converted, To(name))
	}
	return converted
}
