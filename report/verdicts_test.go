package report

import (
	"slices"
	"strings"
	"testing"

	"example.org/gencolbench/internal/run/record"
)

func expecting(records []record.Record, expect ...record.Expectation) []record.Record {
	return changed(records, "", 0, func(r *record.Record) { r.Experiment.Expect = expect })
}

func TestOnlyClaimsCanFailARun(t *testing.T) {
	records := expecting(sweep(),
		record.Expectation{Speedup: true, Min: new(7.0), Target: true},
		record.Expectation{Speedup: true, Min: new(9.0), Target: true},
		record.Expectation{Exponent: "columns", Max: new(1.5), Finding: true, Statement: "linear"},
		record.Expectation{Status: record.Optimal, Statement: "exact"},
		record.Expectation{Solver: "gencol", Exponent: "columns", Max: new(1.5), Statement: "linear"})
	d, verdicts := compose(records, nil)
	if want := (Verdicts{Hold: 3}); verdicts != want {
		t.Errorf("%+v, want %+v", verdicts, want)
	}
	const summary = "Statements: 1 of 2 supported, 1 contradicted. " +
		"Claims: 3 of 3 hold. Findings: 0 of 1 supported, 1 contradicted. Targets: 1 of 2 met, 1 missed."
	if !strings.HasSuffix(d.Summary, summary) {
		t.Error(d.Summary)
	}
	got := rowText(d.Statements.Rows[0]) + rowText(d.Statements.Rows[1])
	if got != "| contradicted | S1 | linear | e | 1 of 2 || supported | S2 | exact | e | 1 of 1 |" {
		t.Error(got)
	}
	_, files := written(t, viewed(records, "objective"))
	for name, table := range map[string]string{"md": "linear", "html": "linear", "tex": "tables/statements.tex"} {
		page := files["out/report."+name]
		if at := strings.Index(page, table); at < 0 || at > strings.LastIndex(page, "Targets") {
			t.Errorf("report.%s does not open with the statements", name)
		}
	}
}

func TestATimeLimitContradictsNothing(t *testing.T) {
	finding := record.Expectation{Agrees: true, Finding: true}
	late := changed(sweep(), "gencol", 4000, timeOut)
	for want, records := range map[verdict][]record.Record{
		holds: sweep(), undecided: late, fails: changed(late, "gencol", 500, stall, 0),
	} {
		experiments, _ := gather(records)
		if got := experiments[0].judge(finding); got.verdict != want {
			t.Errorf("%+v, want %d", got, want)
		}
	}
}

func TestARunThatProvesItsGapHasATime(t *testing.T) {
	records := changed(sweep()[:1], "", 0, func(r *record.Record) {
		r.Status, r.Limit, r.LowerBound = record.Limit, record.GapLimit, new(0.75)
	})
	wantRow(t, viewed(records, "objective"), "gap limit | 1 | 0.75 | 0.250 | 5.00")
	experiments, _ := gather(records)
	for most, want := range map[float64]verdict{4: fails, 6: holds} {
		if got := experiments[0].judge(record.Expectation{Each: "seconds", Max: &most}); got.verdict != want {
			t.Errorf("at most %v s: %+v, want %d", most, got, want)
		}
	}
}

func TestAFindingOnAMedianNeedsSixSamples(t *testing.T) {
	var records []record.Record
	for seed := range uint64(6) {
		records = append(records, made("gencol", 500, seed))
	}
	finding := record.Expectation{Median: "seconds", Max: new(1.0), Finding: true}
	for samples, want := range map[int]verdict{5: undecided, 6: fails} {
		experiments, _ := gather(records[:samples])
		if got := experiments[0].judge(finding); got.verdict != want {
			t.Errorf("%d samples: %+v, want %d", samples, got, want)
		}
	}
}

func TestEachMeasureOfAConfigIsKnown(t *testing.T) {
	for _, name := range record.Measures {
		if _, _, known := measureNamed(name); !known {
			t.Error(name)
		}
	}
}

func TestTheBaselineIsNamedAsInReports(t *testing.T) {
	first := sweep()[:3]
	records := slices.Concat(first,
		changed(first, "", 0, func(r *record.Record) { r.Solver.Options.Beta = 2 }),
		changed(first, "", 0, func(r *record.Record) { r.Solver.Options.Start = "random" }),
		changed(first, "", 0, func(r *record.Record) { r.Solver.Options.Beta, r.Solver.Options.Threads = 5, 1 }))
	for name, want := range map[string]string{
		"gencol, beta=3":       "gencol, β = 3",
		"gencol, start random": "gencol, β = 3, start random",
		"gencol":               "gencol, β = 2", // ambiguous, as stored records may be
	} {
		experiments, _ := gather(changed(records, "", 0, func(r *record.Record) { r.Experiment.Baseline = name }))
		if got := experiments[0].baselineName; got != want {
			t.Errorf("%q means %q, want %q", name, got, want)
		}
	}
}

func TestAFindingNeedsItsIntervalOnOneSide(t *testing.T) {
	// The speed-ups are 4, 8 and 16, so the interval is 1.43 to 44.8.
	records := changed(slices.Concat(sweep()[:3], sweep()[12:15]), "clp", 0, func(r *record.Record) {
		r.Seconds = float64(int(20) << r.Instance.Spec.Seed)
	})
	experiments, _ := gather(records)
	for least, want := range map[float64]verdict{1.4: holds, 1.5: undecided, 44: undecided, 45: fails} {
		got := experiments[0].judge(record.Expectation{Speedup: true, Min: &least, Finding: true})
		if got.verdict != want {
			t.Errorf("at least %v: %+v, want %d", least, got, want)
		}
	}
}
