package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/document"
	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/internal/run/record"
)

// Changes counts what differs between two sets of records. Each count is of rows:
// one solver on one group of instances.
type Changes struct {
	Faster, Slower int
	// Wrong rows have an answer that the checker newly rejects, or a finished run that
	// no longer gives the optimum certified before.
	Wrong int
	// Lost rows have a run that finished before and now does not.
	Lost int
}

// leastChange is the smallest ratio of times that counts as a change: two runs of a suite on one
// machine differ by a few per cent, which the repeats within each cannot show.
const leastChange = 1.05

// Compare prints what got faster, slower or wrong from the records in the folder
// before to those in the folder after.
func Compare(w io.Writer, before, after string) (Changes, error) {
	return WriteComparison("", w, before, after)
}

// WriteComparison is [Compare], and also puts the comparison into the folder out as a report,
// with its tables and macros, unless out is empty.
func WriteComparison(out string, terminal io.Writer, before, after string) (Changes, error) {
	d, changes, err := composeComparison(before, after)
	if err != nil {
		return Changes{}, err
	}
	summary := document.Section{Title: "Summary", Text: d.Summary, Warnings: d.Warnings}
	for _, s := range append(slices.Clone(d.Experiments), summary) {
		if err := s.Print(terminal); err != nil {
			return changes, err
		}
	}
	if out == "" {
		return changes, nil
	}
	if records, _, _ := record.Load(out); len(records) > 0 {
		return changes, fmt.Errorf("%s holds records, whose report this would replace; name another folder", out)
	}
	return changes, save(d, out)
}

func composeComparison(before, after string) (*document.Document, Changes, error) {
	d := &document.Document{Title: "GenCol benchmark comparison"}
	var sides [2][]*experiment
	var all sample
	for i, dir := range []string{before, after} {
		experiments, warnings, err := loadNewest(dir)
		if err != nil {
			return nil, Changes{}, err
		}
		sides[i] = experiments
		d.Warnings = append(d.Warnings, warnings...)
		for _, e := range experiments {
			all = append(all, e.runs...)
		}
	}
	var c comparison
	for _, e := range sides[0] {
		c.onlyBefore += len(e.runs)
	}
	for _, now := range sides[1] {
		place := slices.IndexFunc(sides[0], func(e *experiment) bool { return e.Name == now.Name })
		if place < 0 {
			c.onlyAfter += len(now.runs)
		} else if section := c.section(sides[0][place], now); len(section.Tables) > 0 {
			d.Experiments = append(d.Experiments, section)
		}
	}
	if c.rows == 0 {
		return nil, Changes{}, fmt.Errorf("%s and %s have no run in common: "+
			"none has the same experiment, instance and solver", before, after)
	}
	d.Summary = fmt.Sprintf("Of %s: %d faster, %d slower, %d wrong, %d no longer finished. "+
		"Runs without a match: %d before, %d after. "+
		"A ratio is after over before, paired by instance. "+
		"It counts as a change if it is beyond 5%% and its 95%% confidence interval, "+
		"which needs three instances, or three seeds or repeats of a lone one, leaves out 1.",
		counted(c.rows, "row"), c.Faster, c.Slower, c.Wrong, c.Lost, c.onlyBefore, c.onlyAfter)
	d.Origin = origin(all, distinct(all, (*run).setup))
	return d, c.Changes, nil
}

// loadNewest returns each experiment of a folder on its newest setup.
func loadNewest(dir string) (newest []*experiment, warnings []string, err error) {
	records, warnings, err := load(dir)
	if err != nil {
		return nil, nil, err
	}
	experiments, _ := gather(records)
	latest := map[string]*experiment{}
	for _, e := range experiments {
		if other := latest[e.Name]; other == nil || e.updated.After(other.updated) {
			latest[e.Name] = e
		}
	}
	for _, e := range experiments {
		if latest[e.Name] != e {
			warnings = append(warnings, fmt.Sprintf(
				"%s: %s of %s from an earlier machine or build are left out.",
				dir, counted(len(e.runs), "run"), e.Name))
		} else {
			newest = append(newest, e)
		}
	}
	return newest, warnings, nil
}

type comparison struct {
	Changes
	rows                  int
	onlyBefore, onlyAfter int
}

// identity is equal for runs of one solver with the same options, whatever else their experiments hold.
func (r *run) identity() string {
	parts := []string{r.Instance.Label, r.solverLabel()}
	for _, t := range r.solverTraits {
		parts = append(parts, t.text)
	}
	return strings.Join(parts, "\n")
}

func (c *comparison) section(before, after *experiment) document.Section {
	p := after.newPage()
	if before.setup.Machine != after.setup.Machine {
		p.warn("The machines differ, so times compare more than the code: %s before, %s after.",
			before.setup.machine(), after.setup.machine())
	}
	if slices.ContainsFunc(slices.Concat(before.runs, after.runs), func(r *run) bool { return r.Origin.Jobs > 1 }) {
		p.warn("Some runs shared their machine with others, which disturbs times.")
	}
	times := table.Table{
		Caption: fmt.Sprintf("From %s to %s.", before.setup.build(), after.setup.build()),
		Header:  []string{"instance", "solver", "before (s)", "after (s)", "time ratio", "memory ratio", "change"},
	}
	results := table.Table{
		Caption: "Cost and work, after against before.",
		Header:  []string{"instance", "solver", "pairs", "cost difference", "work ratio", "change"},
		Notes:   []string{costNote + " Work is cost evaluations, where both finished."},
	}
	earlier := map[string]map[problemID]sample{}
	for _, runs := range split(before.runs, (*run).identity) {
		earlier[runs[0].identity()] = runs.byProblem()
	}
	for _, cell := range after.runs.byCell() {
		old := earlier[cell[0].identity()]
		runs := cell.where(func(r *run) bool { return len(old[r.id]) > 0 })
		c.onlyAfter += len(cell) - len(runs)
		if len(runs) == 0 {
			continue
		}
		for id := range runs.byProblem() {
			c.onlyBefore -= len(old[id])
		}
		c.rows++
		times.Add(c.compareTimes(p, runs, old)...)
		results.Add(compareResults(p, runs, old)...)
	}
	p.addTable(times, "change", "time")
	p.addTable(results, "change", "cost")
	return p.section
}

// compareTimes returns a row of the table of times, and defines its macro.
func (c *comparison) compareTimes(p *page, runs sample, old map[problemID]sample) []table.Cell {
	instance, solver := runs[0].instanceName(), runs[0].solverName()
	paired := pair(runs, old)
	if paired.complete() {
		p.addEstimate(paired.ratio(seconds), table.Short, "time-change", instance, solver)
	}
	leftOut := len(paired.ownExcluded) + len(paired.otherExcluded)
	after, before := paired.times()
	return []table.Cell{
		table.Text(instance), table.Text(solver),
		table.Number(before, table.Short), table.Number(after, table.Short),
		table.Estimate(paired.ratio(seconds), table.Short).
			Remark(nonzero(leftOut, counted(leftOut, "instance")+" left out")),
		table.Number(paired.ratio(processMemory).Value, table.Short),
		table.Text(joined("; ", c.judgeAnswers(runs, old), c.judgeTime(paired))),
	}
}

// compareResults does the same for cost and work, whether or not the runs end at one objective.
func compareResults(p *page, runs sample, old map[problemID]sample) []table.Cell {
	instance, solver := runs[0].instanceName(), runs[0].solverName()
	planned, finished := pairWhere(runs, old, (*run).hasFeasiblePlan), pairWhere(runs, old, (*run).finished)
	cost, work := planned.costDifference(), finished.workRatio()
	if planned.complete() {
		p.addEstimate(cost, table.Short, "cost-change", instance, solver)
	}
	if finished.complete() {
		p.addEstimate(work, table.Short, "work-change", instance, solver)
	}
	change := joined("; ", nonzero(cost.High < 0, "cheaper"), nonzero(cost.Low > 0, "costlier"),
		nonzero(work.High < 1, "less work"), nonzero(work.Low > 1, "more work"))
	return []table.Cell{
		table.Text(instance), table.Text(solver),
		table.Count(len(planned.own)).Remark(planned.lacking("without a plan")), table.Estimate(cost, table.Short),
		table.Estimate(work, table.Short).Remark(finished.lacking("unfinished")), table.Text(change),
	}
}

// judgeAnswers counts and words the changes in how runs ended.
func (c *comparison) judgeAnswers(runs sample, old map[problemID]sample) string {
	var wrong, lost, others sample
	for _, r := range runs {
		was := old[r.id][0]
		same := old[r.id].where(func(o *run) bool { return o.Solver.Options.Seed == r.Solver.Options.Seed })
		if len(same) > 0 {
			was = same[0]
		}
		certified := was.Status == record.Optimal || was.Status == record.Infeasible
		if len(same) == 0 && r.Status == record.Stationary { // another seed may stall where the first did not
			certified = false
		}
		switch {
		case r.Status == record.Wrong && was.Status != record.Wrong, r.finished() && certified && !agree(r, was):
			wrong = append(wrong, r)
		case was.finished() && !r.finished():
			lost = append(lost, r)
		case r.Status != was.Status || r.finished() && !agree(r, was):
			others = append(others, r)
		}
	}
	c.Wrong += min(len(wrong), 1)
	c.Lost += min(len(lost), 1)
	return joined("; ", nonzero(len(wrong), "WRONG in "+counted(len(wrong), "run")), wording("now %s", lost.tally()),
		wording("another ending: now %s", others.tally()))
}

// judgeTime counts and words the change in time.
func (c *comparison) judgeTime(paired pairing) string {
	ratio := paired.ratio(seconds)
	switch {
	case !ratio.Known():
		return "no time to compare"
	case !ratio.HasInterval():
		return "too few runs to tell"
	case max(paired.times()) < seconds.noise:
		return "too short to tell"
	case ratio.Low > 1 && ratio.Value > leastChange:
		c.Slower++
		return "slower"
	case ratio.High < 1 && ratio.Value < 1/leastChange:
		c.Faster++
		return "faster"
	}
	return "no clear change"
}
