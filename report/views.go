package report

import (
	"slices"

	"example.org/gencolbench/internal/base/suggest"
)

// A view is one way to look at an experiment.
type view struct {
	View
	// suits reports whether an experiment that names no views gets this one.
	suits func(*experiment) bool
	// show adds tables and figures to a page, or a warning that says what the records lack.
	show func(*page)
}

// A View describes a set of tables and figures that an experiment can ask for.
type View struct {
	Name string
	// Help is one line.
	Help string
}

var views = []view{
	{View{"objective", "status, objective, lower bound and time on each instance"}, suitsObjective, showObjective},
	{View{"exactness", "agreement of each solver with the baseline"}, suitsExactness, showExactness},
	{View{"time", "time against ℓ or N, with fitted exponents"}, suitsTime, showTime},
	{View{"memory", "peak columns and bytes against ℓ or N, with fitted exponents"}, suitsMemory, showMemory},
	{View{"beta", "time, work and the size of the working set against β"}, suitsBeta, showBeta},
	{View{"convergence", "the cost against time and against accepted children"}, suitsConvergence, showConvergence},
	{View{"clearing", "the working set with and without tail clearing"}, suitsClearing, showClearing},
	{View{"ablation", "the slowdown when a feature of GenCol is switched off"}, suitsAblation, showAblation},
	{View{"ratios", "speed-ups over the baseline, paired by instance"}, suitsRatios, showRatios},
	{View{"profile", "Dolan–Moré performance profiles and mean times"}, suitsProfile, showProfile},
	{View{"stall", "how often each search rule stops above the certified optimum"}, suitsStall, showStall},
	{View{"plateau", "accepted children between two falls in cost, beside ℓ₁ + ℓ₂ − 1"}, byName, showPlateau},
	{View{"ranking", "excess over the best value found, and paired differences"}, suitsRanking, showRanking},
	{View{"gaps", "time and accepted children to a gap of 1e-3, 1e-6 and 1e-9, with profiles"}, suitsRanking, showGaps},
	{View{"rate", "a fitted rate of convergence, and how well an exponential fits"}, byName, showRate},
	{View{"search", "search steps against ℓ or N, as a power and as an exponential"}, byName, showSearch},
	{View{"families", "how often a fall in cost takes few children, and how often many"}, byName, showFamilies},
}

// byName is for a view that serves one question about the algorithm, and must be asked for.
func byName(*experiment) bool { return false }

// Views lists the views that a config can name.
func Views() []View {
	list := make([]View, len(views))
	for i, v := range views {
		list[i] = v.View
	}
	return list
}

// chooseViews returns the views that the experiment names, or else those that suit what
// varies in it. Unknown names, which records of another version may hold, become warnings.
func (e *experiment) chooseViews() (chosen []view, warnings []string) {
	names := make([]string, len(views))
	for i, v := range views {
		names[i] = v.Name
		if len(e.Views) == 0 && v.suits(e) {
			chosen = append(chosen, v)
		}
	}
	for _, given := range e.Views {
		if name, err := suggest.Match("view", given, names); err != nil {
			warnings = append(warnings, err.Error())
		} else {
			chosen = append(chosen, views[slices.Index(names, name)])
		}
	}
	return chosen, warnings
}
