package instances

import (
	"cmp"

	"example.org/gencolbench/ot"
)

// An Instance is a problem with what is known of its origin.
type Instance struct {
	Problem *ot.Problem
	// Spec is the resolved description, with the number of marginals that its files turned out to hold.
	Spec Spec
	// Points holds each marginal's coordinates, or is nil if there are none. A
	// pixel is at (column, row).
	Points []ot.Points
	// Inputs says what was read for each marginal, and is nil for a family.
	Inputs []Input
	// Notes tell the user how the files were read, where that is not plain.
	Notes []string
}

// data is what a family or a set of files supplies: masses of any total, and
// either a cost or the points for the Spec's cost.
type data struct {
	masses [][]float64
	points []ot.Points
	// axes names the coordinates, if the files do.
	axes   []string
	cost   ot.Cost
	start  [][]int
	inputs []Input
	notes  []string
	// sharedFiles, if set, has the terms' tables that other problems have read.
	sharedFiles *termFiles
}

// Build makes the instance that s describes. The same Spec gives the same problem.
func Build(s Spec) (*Instance, error) { return Catalog{}.Build(s) }

// Build is [Build] with the catalog's families and costs.
func (c Catalog) Build(s Spec) (*Instance, error) {
	s, err := c.Resolve(s)
	if err != nil {
		return nil, err
	}
	supply := readFiles
	if s.Family != "" {
		supply = c.familyNamed(s.Family).supply
	}
	d, err := supply(s)
	if err != nil {
		return nil, err
	}
	if len(d.inputs) > 0 && len(d.inputs) != s.Marginals {
		s, err = c.withMarginals(s, len(d.inputs))
	}
	if err == nil && d.cost == nil {
		d.cost, err = c.buildCost(s, &d)
	}
	if err != nil {
		return nil, err
	}
	problem, err := ot.NewProblem(d.cost, d.masses...)
	if err != nil {
		return nil, err
	}
	problem.Start = d.start
	if s.StartPlan != "" {
		problem.Start, err = readStart(s.StartPlan, problem, d.inputs)
	}
	if err := cmp.Or(err, problem.Validate()); err != nil {
		return nil, err
	}
	return &Instance{Problem: problem, Spec: s, Points: d.points, Inputs: d.inputs, Notes: d.notes}, nil
}
