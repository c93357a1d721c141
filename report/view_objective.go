package report

import (
	"fmt"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/figure"
	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/internal/run/record"
)

// suitsObjective is true if the table is short, or has only one row an instance.
func suitsObjective(e *experiment) bool {
	const mostRows = 40
	return len(objectiveRows(e.runs)) <= mostRows || len(e.runs.bySolver()) == 1
}

// objectiveRows groups the runs of one solver on one problem that ended alike.
func objectiveRows(runs sample) []sample {
	type ending struct{ outcome, objective string }
	var rows []sample
	for _, group := range runs.byInstance() {
		for _, problem := range split(group, (*run).problem) {
			for _, own := range problem.bySolver() {
				rows = append(rows, split(own, func(r *run) ending {
					return ending{r.outcome(), table.Number(r.objective(), table.Long).Text}
				})...)
			}
		}
	}
	return rows
}

func showObjective(p *page) {
	t := table.Table{
		Caption: "The result of each solver on each instance.",
		Header: []string{
			"instance", "solver", "runs", "status", "objective", "lower bound", "above optimum", "proven gap",
			seconds.label,
		},
	}
	groups := map[string]sample{}
	for _, group := range p.runs.byInstance() {
		groups[group[0].instanceName()] = group
	}
	problems := p.runs.byProblem()
	for _, runs := range objectiveRows(p.runs) {
		r := runs[0]
		solver := joined(", ", r.solverName(), runs.seedsAmong(problems[r.id]))
		instance := joined(", ", r.instanceName(), r.memberOf(groups[r.instanceName()]))
		objective, above := table.Number(r.objective(), table.Long), table.Text("")
		if p.belowBound(r) {
			objective = objective.Remark(table.Short(p.bounds[r.id]-r.objective()) + " below the proven bound")
		}
		boundFormat := table.Long
		if r.objective() == 0 && !p.belowBound(r) { // the bound is then a rounding error
			boundFormat = table.Short
		}
		if optimum := p.optima[r.id]; optimum != nil && r.hasPlan() && !agree(r, optimum) {
			above = table.Number(excess(r.objective(), optimum), table.Short)
			t.Note("The distance above the optimum, which another run certified, is relative to it unless it is 0.")
		}
		gap := table.Text("")
		if proven := r.provenGap(); proven > 0 && isFinite(proven) {
			gap = table.Number(proven, table.Short)
			t.Note("The proven gap is from the objective to the lower bound, relative to the objective unless that is 0.")
			p.addNumber(gap.Text, "proven-gap", instance, solver)
		}
		time := seconds.plainCell(runs)
		if r.Limit == record.GapLimit {
			time = table.Number(medianOf(runs, each(seconds.of)).Value, table.Short)
		}
		if r.Status == record.Limit && r.hasPlan() {
			t.Note("At a limit, the objective is that of the best plan so far; " +
				"mass that a solver had not placed yet goes by the north-west corner rule.")
		}
		t.Add(table.Text(instance), table.Text(solver), table.Count(len(runs)), table.Text(r.outcome()),
			objective, table.Number(r.lowerBound(), boundFormat), above, gap, time)
		if r.finished() && r.hasPlan() && !p.belowBound(r) {
			p.addNumber(table.Long(r.objective()), "objective", instance, solver)
		}
	}
	p.addTable(t, "objective")
	p.drawObjectives()
}

// seedsAmong names the seeds of a row, if other seeds of its solver ended otherwise on the same instance.
func (s sample) seedsAmong(problem sample) string {
	seed := func(r *run) string { return fmt.Sprint(r.Solver.Options.Seed) }
	own := distinct(s, seed)
	all := distinct(problem.where(func(r *run) bool { return r.solverName() == s[0].solverName() }), seed)
	if len(own) == len(all) {
		return ""
	}
	return "solver seed " + abridged(strings.Join(own, " "))
}

// memberOf tells r's instance from the others of its group: by its seed, or by the
// parts of its files' paths that differ. It is empty if there are no others.
func (r *run) memberOf(group sample) string {
	files := r.Instance.Spec.Files
	switch {
	case !slices.ContainsFunc(group, func(other *run) bool { return other.id != r.id }):
		return ""
	case len(files) == 0:
		return fmt.Sprintf("seed %d", r.Instance.Spec.Seed)
	}
	var differing []string
	for k, file := range files {
		for _, part := range strings.Split(file, "/") {
			shared := group.all(func(other *run) bool {
				theirs := other.Instance.Spec.Files
				return k < len(theirs) && slices.Contains(strings.Split(theirs[k], "/"), part)
			})
			if !shared && !slices.Contains(differing, part) {
				differing = append(differing, part)
			}
		}
	}
	return abridged(strings.Join(differing, " "))
}

// drawObjectives shows where solvers end at different costs, on one instance or on seeds of it
// that share their optimum.
func (p *page) drawObjectives() {
	finished := p.runs.where((*run).finished)
	alike := len(p.runs.byProblem()) == 1 || len(p.runs.byInstance()) == 1 && p.runs.all(func(r *run) bool {
		return p.optima[r.id] != nil && agree(p.optima[r.id], p.optima[p.runs[0].id])
	})
	if !alike || finished.all(func(r *run) bool { return agree(r, finished[0]) }) {
		return
	}
	names := solverNames(p.runs)
	panel := figure.Panel{}
	if optimum := p.optima[finished[0].id]; optimum != nil {
		panel.Series = append(panel.Series, verticalLine("optimum", optimum.objective()))
	}
	for row, own := range p.runs.bySolver() {
		series := p.dots(own[0])
		for _, r := range own {
			series.Points = append(series.Points, figure.Point{X: r.objective(), Y: float64(row), Hollow: !p.solved(r)})
		}
		panel.Series = append(panel.Series, series)
	}
	p.addFigure(figure.Figure{
		X: figure.Axis{Label: "final cost"}, Y: figure.Axis{Label: "solver", Categories: names},
		Panels: []figure.Panel{panel}, Hollow: "not optimal",
	}, "The cost at which each solver ends.", "objective")
}
