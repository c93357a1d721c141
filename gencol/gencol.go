// Package gencol solves optimal transport problems exactly, in memory linear in
// the number of points, by genetic column generation (Friesecke and Penka,
// arXiv:2303.07137).
//
// GenCol solves the linear program on a working set Ω of at most β·Σℓ
// configurations. It breeds children from the configurations that carry mass,
// accepts those whose gain Σₖ uₖ(rₖ) − c(r) under the current potentials is
// positive, clears the longest-inactive configurations to make room, and solves
// again. It ends when no child gains.
//
// A [SearchRule] says which children there are; one's own can take the place of a built-in one.
// Whether the end is an optimum is for [ot.Check] to say.
package gencol

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/internal/engine/prepare"
	"example.org/gencolbench/internal/search/kernel"
	"example.org/gencolbench/ot"
)

// A Result is a solution, not yet checked, and what it took.
type Result struct {
	ot.Solution
	Counters ot.Counters
	// Engine is what solved the reduced problems; never [EngineAuto].
	Engine Engine
}

// Solve runs GenCol on p. When ctx ends, at [Options.MaxSolves] or at [Options.Gap], it returns
// its best plan and the potentials of its best bound, with [ot.Interrupted] and no error.
func Solve(ctx context.Context, p *ot.Problem, options Options) (Result, error) {
	options, err := options.Resolve()
	if err != nil {
		return Result{}, err
	}
	options.Threads = parallel.Threads(options.Threads)
	const stream = 0x67656e636f6c // keeps these draws apart from an instance's with the same seed
	c := &call{
		callers: p, random: rand.New(rand.NewPCG(options.Seed, stream)),
		began: time.Now(), earlierCost: math.Inf(1),
	}
	ctx, c.relaxer = startRelaxer(ctx, p, &options)
	solve := func(ctx context.Context, prepared *ot.Problem, ceiling float64) (ot.Solution, error) {
		defer releaseIfLarge(prepared)
		if prepare.AsksFeasibility(prepared) {
			return c.newJob(options.forFeasibility(), ceiling).solve(ctx, prepared)
		}
		return c.newJob(options, ceiling).solve(ctx, prepared)
	}
	solution, err := prepare.Solve(ctx, p, options.Threads, solve)
	solution.Relaxation = c.relaxer.finish(solution)
	if err != nil {
		return Result{}, err
	}
	return Result{Solution: solution, Counters: c.counters, Engine: c.engine}, nil
}

// A call is what all the work of one [Solve] shares.
type call struct {
	callers  *ot.Problem // the problem as it was given
	random   *rand.Rand
	began    time.Time
	counters ot.Counters
	engine   Engine
	relaxer  *relaxer // nil if there is none
	// earlierCost is the least that a job under another ceiling has reached.
	earlierCost float64
}

// A job solves a prepared problem under one ceiling. With its start, that may take several runs of the loop.
type job struct {
	*call
	Options   // resolved, and never changed
	kernels   kernel.Set
	ceiling   float64 // on the cost of a column; see package prepare
	inOrder   bool    // the start has put the points in k-d order
	symmetric bool    // columns are multisets
}

func (c *call) newJob(options Options, ceiling float64) *job {
	return &job{call: c, Options: options, kernels: options.searchSettings().Kernels, ceiling: ceiling}
}

func (j *job) solve(ctx context.Context, p *ot.Problem) (ot.Solution, error) {
	if glued, ok := j.glue(ctx, p); ok {
		return glued, nil
	}
	if distance, factor := j.asDistance(p); distance != nil {
		return j.solveScaled(ctx, distance, factor)
	}
	r, err := j.start(ctx, p)
	if err != nil {
		return ot.Solution{}, err
	}
	defer r.master.close()
	rule, err := r.newRule()
	if err != nil {
		return ot.Solution{}, err
	}
	stop, err := r.loop(ctx, rule)
	if err != nil {
		return ot.Solution{}, err
	}
	if !prepare.AsksFeasibility(p) {
		j.earlierCost = min(j.earlierCost, r.bestCost())
	}
	j.relaxer.noteEnd(r, stop)
	releaseIfLarge(p) // the search makes room for the plan
	return r.solution(stop), nil
}
