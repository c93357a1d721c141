package report

import (
	"fmt"
	"slices"
	"strings"

	"example.org/gencolbench/internal/render/document"
	"example.org/gencolbench/internal/render/figure"
	"example.org/gencolbench/internal/render/stats"
	"example.org/gencolbench/internal/render/table"
	"example.org/gencolbench/internal/run/record"
)

// A page is the section of one experiment, while its views fill it.
type page struct {
	*experiment
	section document.Section
	// seeds is the most that a solver has on one instance.
	seeds int
}

func (e *experiment) newPage() *page {
	return &page{experiment: e, section: document.Section{Title: e.title()}, seeds: e.runs.seedsPerInstance()}
}

func (e *experiment) section() document.Section {
	p := e.newPage()
	p.section.Text, p.section.Details = e.Caption, e.description()
	p.addNumber(whole(len(e.runs)), "runs")
	p.warnOfRecords()
	if slices.ContainsFunc(e.runs, (*run).tried) {
		chosen, warnings := e.chooseViews()
		p.section.Warnings = append(p.section.Warnings, warnings...)
		for _, v := range chosen {
			v.show(p)
		}
	}
	p.listUnfinished()
	return p.section
}

// warnOfRecords tells of what a reader must know before trusting any view.
func (p *page) warnOfRecords() {
	if n := p.missing(); n > 0 {
		p.warn("This experiment is incomplete: %s of its %s have no record here.", whole(n), counted(p.Runs, "run"))
	}
	if n := p.runs.count(func(r *run) bool { return r.Origin.Jobs > 1 && r.tried() }); n > 0 {
		p.warn("%s shared the machine with others, which disturbs times.", counted(n, "run"))
	}
	if n := p.runs.count(func(r *run) bool { return r.Status == record.Wrong }); n > 0 {
		p.warn("The checker rejected the answer of %s.", counted(n, "run"))
	}
	for _, r := range split(p.runs, func(r *run) string { return r.Solver.StandsInFor + "\n" + r.Solver.Name }) {
		if solver := r[0].Solver; solver.StandsInFor != "" {
			p.warn("%s was not installed, and the built-in %s ran in its place.", solver.StandsInFor, solver.Name)
		}
	}
	for _, runs := range p.runs.byInstance(bySize) {
		if shapes := runs.unlikeShapes(); shapes != nil {
			p.warn("ℓ is the size of the first marginal alone, and the instances of %s differ in proportion: %s.",
				runs[0].instanceName(bySize), abridged(strings.Join(shapes, ", ")))
		}
	}
	for _, runs := range split(p.runs, (*run).program) {
		if len(runs.namedVersions()) > 1 {
			p.warn("Runs of several versions are pooled (%s); make them again in a new folder.", runs.versions())
		}
	}
	if n := p.runs.count(func(r *run) bool { return p.belowBound(r) && !p.contradicts(r) }); n > 0 {
		p.warn("The objective of %s is below a proven lower bound, so no feasible plan has it.", counted(n, "run"))
	}
	if n := p.runs.count(p.contradicts); n > 0 {
		p.warn("The objective of %s is below an optimum that another run certified, "+
			"or is certified and differs from it.", counted(n, "run"))
	}
}

// description gives the outcomes, and the settings that tables and legends leave out.
func (e *experiment) description() string {
	solvers := distinct(e.solvers, func(r *run) string { return settings(r.solverLabel(), r.solverTraits) })
	instances := distinct(e.runs, func(r *run) string { return settings(r.Instance.Label, r.instanceTraits) })
	return fmt.Sprintf("%s: %s. Solvers: %s. Instances: %s.", counted(len(e.runs), "run"), e.runs.tally(),
		listed(solvers), listed(instances))
}

// listUnfinished accounts for every run without a result, whatever the views show.
func (p *page) listUnfinished() {
	t := table.Table{
		Caption: "Runs that did not finish.",
		Header:  []string{"instance", "solver", "outcome", "runs", "first message"},
	}
	for _, cell := range p.runs.where(func(r *run) bool { return !r.completed() }).byCell() {
		for _, runs := range split(cell, (*run).outcome) {
			r := runs[0]
			t.Add(table.Text(r.instanceName()), table.Text(r.solverName()), table.Text(r.outcome()),
				table.Count(len(runs)), table.Text(abridged(r.Message)))
		}
	}
	p.addTable(t, "unfinished")
}

// abridged keeps a crash's stack trace from filling a page.
func abridged(message string) string {
	const longest = 160
	if runes := []rune(message); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return message
}

// listed joins names for running text: the first ones, and the number of the others.
func listed(names []string) string {
	const most = 30
	var parts []string
	for _, name := range names[:min(len(names), most)] {
		parts = append(parts, abridged(name))
	}
	if len(names) > most {
		parts = append(parts, "and "+whole(len(names)-most)+" more")
	}
	return strings.Join(parts, "; ")
}

func (p *page) warn(format string, values ...any) {
	p.section.Warnings = append(p.section.Warnings, fmt.Sprintf(format, values...))
}

// key names a file or a number of this experiment.
func (p *page) key(parts []string) string {
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == p.Name })
	return document.Name(append([]string{p.Name, p.tag}, parts...)...)
}

// sharedSize gives ℓ, and N above 2, where all runs share them, so that no name states them.
func (p *page) sharedSize() string {
	var parts []string
	for _, t := range p.runs[0].instanceTraits {
		if !t.varies && (t.factor == bySize || t.factor == byMarginals && p.runs[0].marginals() > 2) {
			parts = append(parts, t.text)
		}
	}
	return joined(", ", parts...)
}

// scope ends a caption, so that it can stand without its section.
func (p *page) scope() string { return wording(" Here %s.", p.sharedSize()) + p.sharedSeeds() }

// sharedSeeds tells a reader that seeds are not instances, where that is so.
func (p *page) sharedSeeds() string {
	switch {
	case p.seeds < 2:
		return ""
	case len(p.runs.byProblem()) == len(p.runs.byInstance()):
		return " Seeds are the solver's and share one instance, so their spread says nothing of other instances."
	}
	return " Up to " + whole(p.seeds) + " seeds of a solver share one instance; intervals count instances, not seeds."
}

// addTable adds a table that has rows.
func (p *page) addTable(t table.Table, name ...string) {
	if len(t.Rows) > 0 {
		t.Name, t.Caption, t.Subjects = p.key(name), t.Caption+p.scope(), []string{"instance", "solver"}
		t.DropEmptyColumns()
		p.section.Tables = append(p.section.Tables, t)
	}
}

// addFigure adds a figure that has something to show; as several, if its panels do not fit a page.
func (p *page) addFigure(f figure.Figure, caption string, name ...string) {
	omitted := f.Prune()
	if len(f.Panels) == 0 {
		return
	}
	caption += wording(" Nothing to draw for: %s.", listed(omitted.Names))
	caption += nonzero(omitted.Zeros, " The logarithmic scale leaves out "+counted(omitted.Zeros, "value")+" of 0.")
	caption += nonzero(omitted.Negatives, " Not drawn: "+counted(omitted.Negatives, "value")+" below 0.")
	caption += nonzero(f.HasBars(), " Bars are 95% confidence intervals.")
	if unfinished := p.runs.unfinished(); len(unfinished) > 0 {
		caption += " Runs that did not finish: " + unfinished.tally() + "."
	}
	pages := f.Pages()
	if cut := pages[0].Note; cut != "" {
		caption += " " + cut
		p.warn("The figure “%s” is too large to draw whole. %s", joined(" ", name...), cut)
	}
	for _, part := range pages {
		part.Name = p.key(name)
		part.Caption = caption + p.scope()
		if title := part.Panels[0].Title; len(part.Panels) == 1 && title != "" {
			part.Caption = caption + " Instance: " + joined(", ", abridged(title), p.sharedSize()) + "." +
				p.sharedSeeds()
		}
		p.section.Figures = append(p.section.Figures, part)
	}
}

func (p *page) addNumber(text string, name ...string) {
	p.section.Numbers = append(p.section.Numbers, document.Number{Key: p.key(name), Text: text})
}

// addEstimate defines a number, and the ends of its interval, where the records determine them.
func (p *page) addEstimate(e stats.Estimate, format table.Format, name ...string) {
	if e.Known() {
		p.addNumber(format(e.Value), slices.Clone(name)...)
	}
	if e.HasInterval() {
		p.addNumber(format(e.Low), append(slices.Clone(name), "low")...)
		p.addNumber(format(e.High), append(slices.Clone(name), "high")...)
	}
}
