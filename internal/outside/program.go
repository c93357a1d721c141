package outside

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/gencolbench/internal/child"
	"example.org/gencolbench/internal/tensor"
	"example.org/gencolbench/ot"
)

// A Program is a command that speaks the protocol, with the options that it is told.
type Program struct {
	Argv    []string
	Seed    uint64
	Threads int
}

// Solve runs the program once. Costs in a table are lowered to ceiling. The usage
// is the program's own account where it gives one, and its memory is net of an
// idle interpreter's. If ctx ends, the solution is [ot.Interrupted] and has
// the north-west corner plan, as a simplex method would before its first pivot.
func (r Program) Solve(ctx context.Context, p *ot.Problem, ceiling float64) (_ ot.Solution, _ child.Usage, err error) {
	w, err := child.NewWorkspace()
	if err != nil {
		return ot.Solution{}, child.Usage{}, err
	}
	defer func() { err = errors.Join(err, w.Close()) }()

	var usage child.Usage
	answerPath := w.Path("answer.json")
	problemPath, err := r.writeProblem(ctx, w, p, ceiling)
	if err == nil {
		usage, err = w.Run(ctx, append(slices.Clone(r.Argv), problemPath, answerPath))
	}
	if err != nil && ctx.Err() != nil {
		return ot.Solution{Plan: tensor.Round(p.Masses, nil), Stop: ot.Interrupted}, usage, nil
	} else if err != nil {
		return ot.Solution{}, usage, err
	}

	answer, err := readAnswer(answerPath)
	if err != nil {
		return ot.Solution{}, usage, err
	}
	solution, err := answer.solution(p.Sizes())
	if err != nil {
		return ot.Solution{}, usage, fmt.Errorf("%w: %w", ot.ErrWrongSolution, err)
	}
	if answer.Seconds != nil {
		if *answer.Seconds < 0 || *answer.Seconds > usage.Seconds {
			return ot.Solution{}, usage, fmt.Errorf("the answer claims %v seconds, and the program ran for %.3g", *answer.Seconds, usage.Seconds)
		}
		usage.Seconds = *answer.Seconds
	}
	if answer.PeakRSS > 0 {
		usage.PeakRSS = answer.PeakRSS
	}
	if usage.PeakRSS > 0 { // and stays so, since 0 means that it is not known
		usage.PeakRSS = max(1, usage.PeakRSS-max(0, answer.IdleRSS))
	}
	return solution, usage, nil
}
