// Package solvers holds everything that can be raced, behind one interface and by name.
package solvers

import (
	"context"

	"example.org/gencolbench/ot"
)

// A Solver solves transport problems. When ctx ends it returns what it has, with
// [ot.Interrupted] and no error.
type Solver interface {
	Solve(ctx context.Context, p *ot.Problem) (Result, error)
}

// Options tune a solver. The zero value of each field asks for the solver's default.
type Options struct {
	// Rule is GenCol's search rule.
	Rule string `json:"rule,omitempty"`
	// Beta bounds GenCol's working set by β·Σℓ.
	Beta float64 `json:"beta,omitempty"`
	// Start names GenCol's first working set.
	Start string `json:"start,omitempty"`
	// Engine names what solves GenCol's reduced problems.
	Engine string `json:"engine,omitempty"`
	// Without lists the features of GenCol to switch off.
	Without []string `json:"without,omitempty"`
	// MaxSolves caps the number of reduced problems.
	MaxSolves int64  `json:"max_solves,omitempty"`
	Seed      uint64 `json:"seed,omitempty"`
	// Threads is the number of cores to use; 0 means all.
	Threads int `json:"threads,omitempty"`
	// Epsilon is Sinkhorn's final regularisation, relative to the spread of the costs.
	Epsilon float64 `json:"epsilon,omitempty"`
}

// A Result is a solution, not yet checked, and what it took.
type Result struct {
	ot.Solution
	Counters ot.Counters
	// Trace holds a bounded number of points, the first and the last among them.
	Trace []ot.TracePoint
	// Seconds is the solver's own time, with its set-up and its last search.
	Seconds float64
	// Engine names what solved the linear programs, such as "network" or "clp".
	Engine string
	// Version is that of a solver in a child process, if it names one.
	Version string
	// PeakRSS is the peak resident memory in bytes of a solver that ran in a child
	// process, less that of its idle interpreter where that is known. It is 0 for
	// a solver that ran in this process.
	PeakRSS int64
}
