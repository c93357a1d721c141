package report

import (
	"fmt"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/document"
	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/internal/run/record"
)

// A role is what an expectation is for. Only claims decide the exit status.
type role struct {
	noun, caption string
	// words holds its name for each verdict.
	words [fails + 1]string
}

const computed = "Each verdict is computed from the records. Brackets hold 95% confidence intervals."

var (
	claimRole   = role{"claim", computed, [...]string{"holds", "not enough data", "fails"}}
	findingRole = role{"finding", "A finding may come out either way, and does not make the run fail. " +
		"It stays open if its interval spans a bound. " + computed,
		[...]string{"supported", "not enough data", "contradicted"}}
	targetRole = role{"target", "A target depends on the machine, and does not make the run fail. " + computed,
		[...]string{"met", "not enough data", "missed"}}
)

func roleOf(x record.Expectation) role {
	switch {
	case x.Target:
		return targetRole
	case x.Finding:
		return findingRole
	}
	return claimRole
}

// A test is an expectation with its judgement.
type test struct {
	record.Expectation
	judgement
	experiment string
	// superseded tests are of an earlier build. They are shown, but not counted.
	superseded bool
}

type tests []test

// judgeAll judges the expectations of all experiments, and then the bound on the working set.
func judgeAll(experiments []*experiment) tests {
	var all tests
	var current sample
	for _, e := range experiments {
		for _, x := range e.Expect {
			f := e.judge(x)
			if x.Claim == "" {
				x.Claim = joined(": ", joined(", ", x.Solver, wording("rule %s", x.Rule), x.Instance), f.expected)
			} else if x.HasRange() {
				f.measured += "; expected " + bounds(x)
			}
			where := e.Name + parenthesis(e.tag, nonzero(e.superseded, "earlier build"))
			all = append(all, test{x, f, where, e.superseded})
		}
		if !e.superseded {
			current = append(current, e.runs...)
		}
	}
	bounded := current.where(func(r *run) bool { return r.clears() && r.PeakColumns > 0 && r.points() > 0 })
	if len(bounded) > 0 {
		x := record.Expectation{Claim: "With tail clearing, the working set stays within β·Σℓ columns."}
		all = append(all, test{Expectation: x, judgement: judgeWorkingSet(bounded), experiment: "all"})
	}
	return all
}

func (all tests) where(keep func(test) bool) tests {
	return slices.DeleteFunc(slices.Clone(all), func(t test) bool { return !keep(t) })
}

func (all tests) in(r role) tests {
	return all.where(func(t test) bool { return roleOf(t.Expectation) == r })
}

func (all tests) count() Verdicts {
	var counts [fails + 1]int
	for _, t := range all {
		if !t.superseded {
			counts[t.verdict]++
		}
	}
	return Verdicts{Hold: counts[holds], Fail: counts[fails], Undecided: counts[undecided]}
}

// statements lists those that current tests bear on, in the order of the config.
func (all tests) statements() []string {
	var texts []string
	for _, t := range all {
		if t.Statement != "" && !t.superseded && !slices.Contains(texts, t.Statement) {
			texts = append(texts, t.Statement)
		}
	}
	return texts
}

// on returns the current tests of a statement.
func (all tests) on(statement string) tests {
	return all.where(func(t test) bool { return t.Statement == statement && !t.superseded })
}

func (all tests) worst() verdict {
	worst := holds
	for _, t := range all {
		worst = max(worst, t.verdict)
	}
	return worst
}

// byStatement has one test for each statement, with the statement's verdict.
func (all tests) byStatement() tests {
	var merged tests
	for _, text := range all.statements() {
		merged = append(merged, test{judgement: judgement{verdict: all.on(text).worst()}})
	}
	return merged
}

// statementNumber links the table of statements with those of the tests.
func statementNumber(statements []string, text string) string {
	return wording("S%d", slices.Index(statements, text)+1)
}

func (all tests) statementsTable() table.Table {
	t := table.Table{
		Name:   "statements",
		Header: []string{"verdict", "no.", "statement", "experiment", "passed"},
		Caption: "A statement is contradicted if any of its tests fails, and supported if all pass: on these " +
			"instances, which is no proof. The next tables give each test under the statement's number.",
		WideProse: true,
	}
	statements := all.statements()
	for _, text := range statements {
		own := all.on(text)
		var experiments []string
		for _, t := range own {
			experiments = append(experiments, t.experiment)
		}
		t.Add(table.Text(findingRole.words[own.worst()]), table.Text(statementNumber(statements, text)),
			table.Text(text), table.Text(strings.Join(slices.Compact(experiments), ", ")),
			table.Text(whole(own.count().Hold)+" of "+whole(len(own))))
	}
	return t
}

func (all tests) table(r role) table.Table {
	t := table.Table{
		Name: r.noun + "s", Caption: r.caption, Header: []string{"verdict", r.noun, "measured", "experiment"},
	}
	statements := all.statements()
	for _, own := range all.in(r) {
		claim := own.Claim + parenthesis(statementNumber(statements, own.Statement))
		t.Add(table.Text(r.words[own.verdict]), table.Text(claim), table.Text(own.measured), table.Text(own.experiment))
		if own.superseded {
			t.Note("Verdicts on an earlier build are shown, but not counted.")
		}
	}
	return t
}

// summary counts the verdicts, as in " Targets: 3 of 4 met, 1 missed."
func (all tests) summary(title, passed, failed string) string {
	n := all.count()
	return nonzero(len(all), " "+title+": "+joined(", ",
		fmt.Sprintf("%d of %d %s", n.Hold, n.Hold+n.Fail+n.Undecided, passed),
		wording("%d "+failed, n.Fail), wording("%d without enough data", n.Undecided))+".")
}

// addTo puts the tables of verdicts into a report, and their counts into its summary.
func (all tests) addTo(d *document.Document) {
	d.Statements = all.statementsTable()
	d.Claims, d.Findings, d.Targets = all.table(claimRole), all.table(findingRole), all.table(targetRole)
	d.Summary += all.byStatement().summary("Statements", "supported", "contradicted") +
		all.in(claimRole).summary("Claims", "hold", "failed") +
		all.in(findingRole).summary("Findings", "supported", "contradicted") +
		all.in(targetRole).summary("Targets", "met", "missed")
}
