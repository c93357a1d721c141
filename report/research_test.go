package report

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/gencolbench/internal/run/record"
	"example.org/gencolbench/ot"
)

// seeded runs each record with the solver seeds from 1 to n.
func seeded(records []record.Record, n uint64, change func(*record.Record)) (all []record.Record) {
	for seed := range n {
		all = append(all, changed(records, "", 0, func(r *record.Record) {
			r.Solver.Options.Seed = seed + 1
			change(r)
		})...)
	}
	return all
}

func TestSolverSeedsAreNotInstances(t *testing.T) {
	timed := func(r *record.Record) { r.Seconds = float64(10*r.Instance.Spec.Seed + r.Solver.Options.Seed) }
	lone, two := viewed(seeded(sweep()[:1], 6, timed), "time"), viewed(seeded(sweep()[:2], 6, timed), "time")
	wantRow(t, lone, "500 | 1 | 3.50 [1.00, 6.00]")
	wantRow(t, two, "500 | 2 | 8.50")
	for want, records := range map[string][]record.Record{"Seeds are the solver's": lone, "Up to 6 seeds": two} {
		if d, _ := compose(records, nil); !strings.Contains(d.Experiments[0].Tables[0].Caption, want) {
			t.Errorf("no %q in %q", want, d.Experiments[0].Tables[0].Caption)
		}
	}
	if d, _ := compose(sweep(), nil); strings.Contains(d.Experiments[0].Tables[0].Caption, "eeds") {
		t.Errorf("each seed has its own instance: %q", d.Experiments[0].Tables[0].Caption)
	}

	// One instance of three stalls on every seed: the interval is that of 1 in 3, not of 6 in 18.
	stalled := append(seeded(changed(sweep()[:3], "", 0, stall, 2), 6, timed), sweep()[12:15]...)
	wantRow(t, viewed(stalled, "stall"), "18 | 6 | 33 [6, 79]")
	mixed := seeded(sweep()[:1], 3, func(r *record.Record) {
		if r.Solver.Options.Seed == 2 {
			stall(r)
		}
	})
	wantRow(t, viewed(mixed, "objective"), "gencol, solver seed 2 | 1 | stationary | 1.1")
}

// uncertified races two rules on six instances. "single" ends 1% to 6% above "pair", with a quarter of its work.
func uncertified() (records []record.Record) {
	for seed := range uint64(6) {
		pair := made("gencol", 500, seed)
		pair.Status, pair.LowerBound, pair.Solver.Options.Rule = record.Stationary, new(0.0), "pair"
		best := *pair.Objective
		pair.Trace = []ot.TracePoint{
			{Seconds: 1, Cost: 2 * best}, {Seconds: 2, Cost: 1.0009 * best, Accepted: 20},
			{Seconds: 3, Cost: (1 + 2e-9) * best, Accepted: 30}, {Seconds: 4, Cost: best, Accepted: 40},
		}
		single := pair
		single.Solver.Options.Rule, single.Trace = "single", pair.Trace[:1]
		single.CostEvaluations /= 4
		single.Objective = new(best * (1.01 + float64(seed)/100))
		records = append(records, pair, single)
	}
	return records
}

func TestRankingWithoutACertificate(t *testing.T) {
	records := uncertified()
	wantRow(t, records, "gencol, rule single | 6 | 0 | 0.0350 [0.0100, 0.0600] | 0.0600 | 1.00 | 5.00")
	wantRow(t, records, "gencol, rule pair | 6 | 6 | 0 | 0")
	// Student's t with 5 degrees of freedom is 2.571, and the standard error of 1, …, 6 is 0.7638.
	wantRow(t, records, "gencol, rule pair | 6 | −0.0350 [−0.0546, −0.0154] | 1.00 [1.00, 1.00] | 4.00 [4.00, 4.00]")
	wantRow(t, records, "gencol, rule pair | 6 | 2.00 | 3.00 | 4.00")
	wantRow(t, records, "gencol, rule pair | 6 | 20 | 30 | 40")
	wantRow(t, records, "gencol, rule single | 6 | 0 of 6 | 0 of 6 | 0 of 6")

	_, files := written(t, viewed(records, "ranking", "gaps"))
	for file, wants := range map[string][]string{
		"numbers.tex": {
			"{e-excess-over-best-cloud-gencol-rule-single}{0.0350}", "{e-time-to-1e-6-cloud-gencol-rule-pair}{3.00}",
			"{e-work-to-1e-3-cloud-gencol-rule-pair}{20}", "{e-work-ratio-cloud-gencol-rule-pair-low}{4.00}",
			"{e-profile-1e-9-solved-gencol-rule-single}{0 of 6}",
		},
		"tables/e-ranking.md":   {"the best value found", "On 6 of 6 instances no optimum is certified"},
		"tables/e-gaps-time.md": {"In 6 runs a crossing may be late"},
	} {
		for _, want := range wants {
			if !strings.Contains(files["out/"+file], want) {
				t.Errorf("no %s in %s", want, files["out/"+file])
			}
		}
	}
}

func TestCompareGivesCostAndWork(t *testing.T) {
	of := func(rule string) string {
		own := slices.DeleteFunc(uncertified(), func(r record.Record) bool { return r.Solver.Options.Rule != rule })
		return stored(t, changed(own, "", 0, func(r *record.Record) { r.Solver.Options.Rule = "mine" }))
	}
	before, after, out := of("single"), of("pair"), t.TempDir()
	var text strings.Builder
	if _, err := WriteComparison(out, &text, before, after); err != nil {
		t.Fatal(err)
	}
	macros, _ := os.ReadFile(filepath.Join(out, "numbers.tex"))
	for _, want := range []string{
		"−0.0350 [−0.0546, −0.0154]", "cheaper; more work", "{e-work-change-cloud-gencol}{4.00}",
	} {
		if !strings.Contains(text.String()+string(macros), want) {
			t.Errorf("no %q in\n%s\n%s", want, text.String(), macros)
		}
	}
	if _, err := WriteComparison(after, io.Discard, before, after); err == nil {
		t.Error("a comparison replaced the report of a run")
	}
}

func TestRateTellsAnExponentialFromAPowerLaw(t *testing.T) {
	decaying := func(excess func(children float64) float64) []record.Record {
		return changed(sweep()[:1], "", 0, func(r *record.Record) {
			r.Trace = nil
			for n := range int64(41) { // Σℓ is 1,000
				r.Trace = append(r.Trace, ot.TracePoint{Accepted: 100 * n, Cost: 1 + excess(float64(n)/10)})
			}
		})
	}
	exponential := decaying(func(x float64) float64 { return math.Pow(10, -1.5*x) })
	wantRow(t, viewed(exponential, "rate"), "gencol | 1 | 1.50 | 1.00")
	keepsRate := record.Expectation{Median: "rate_ratio", Min: new(0.5)}
	for want, records := range map[verdict][]record.Record{
		holds: exponential, undecided: sweep()[:1],
		fails: decaying(func(x float64) float64 { return math.Pow(x+0.1, -3) }),
	} {
		experiments, _ := gather(records)
		if got := experiments[0].judge(keepsRate); got.verdict != want {
			t.Errorf("%+v, want %d", got, want)
		}
	}
}

func TestLongerPlateausMustBeRarer(t *testing.T) {
	for _, c := range []struct {
		counts []int
		want   verdict
	}{
		{[]int{400, 200, 300}, holds}, // the last class has two lengths
		{[]int{200, 400, 10}, fails},
		{[]int{3, 2}, undecided},
		{nil, undecided},
	} {
		experiments, _ := gather(changed(sweep()[:1], "", 0, func(r *record.Record) { r.Plateaus = c.counts }))
		if got := experiments[0].judge(record.Expectation{Decreasing: "plateaus"}); got.verdict != c.want {
			t.Errorf("%v: %+v, want %d", c.counts, got, c.want)
		}
	}
}

func TestSearchTellsAPowerFromAnExponential(t *testing.T) {
	var records []record.Record
	for n := 3; n <= 8; n++ {
		r := made("gencol", 4, 1)
		r.Instance.Spec.Marginals, r.Instance.Sizes = n, slices.Repeat([]int{4}, n)
		r.Proposals, r.Solves = 7*int64(n*n), 7
		many := r
		many.Solver.Options.Rule, many.Proposals = "many", 7<<(2*n)
		records = append(records, r, many)
	}
	wantRow(t, viewed(records, "search"), "proposals in a search | 3 to 8 | 2.00 [2.00, 2.00] | 1.00")
	wantRow(t, viewed(records, "search"), "4.00 | 1.00")
}

func TestAblationTakesAnyFeatureAndTellsOfALostProof(t *testing.T) {
	whole := changed(sweep()[:3], "", 0, func(r *record.Record) {
		r.Instance.Spec.Marginals, r.Instance.Sizes = 3, []int{500, 500, 500}
	})
	variant := changed(whole, "", 0, func(r *record.Record) {
		r.Solver.Options.Without, r.Seconds = []string{"anything"}, 2*r.Seconds
		r.Status, r.LowerBound = record.Stationary, new(0.75**r.Objective)
	})
	wantRow(t, slices.Concat(whole, variant), "without anything | 3 | 5.00 | 10.0 | 2.00 [2.00, 2.00]")
	wantRow(t, slices.Concat(whole, variant), "without anything | 3 stationary | 0 | 0.250 | 0")
}

func TestAStallOnANewSeedIsNotWrong(t *testing.T) {
	before := seeded(sweep()[:1], 1, func(*record.Record) {})
	for seed, want := range map[uint64]int{1: 1, 2: 0} {
		after := changed(before, "", 0, func(r *record.Record) {
			r.Solver.Options.Seed = seed
			stall(r)
		})
		if got, err := Compare(io.Discard, stored(t, before), stored(t, after)); err != nil || got.Wrong != want {
			t.Errorf("seed %d: %+v, %v; want %d wrong", seed, got, err, want)
		}
	}
}

func TestALoneInstanceHasWelchsInterval(t *testing.T) {
	times := map[string][]float64{"gencol": {1, 1, 1, 8, 8}, "clp": {1, 1, 8, 8, 8}}
	records := seeded([]record.Record{made("gencol", 500, 1), made("clp", 500, 1)}, 5, func(r *record.Record) {
		r.Seconds = times[r.Solver.Name][r.Solver.Options.Seed-1]
	})
	// The values are SciPy's. The medians differ by a factor of 8, which these seeds do not establish.
	wantRow(t, viewed(records, "ratios"), "gencol | 1 | 2.30 | 3.48 | 1.52 [0.288, 7.98]")
}

func TestARatioNamesTheBaselineInFull(t *testing.T) {
	records := changed(uncertified(), "", 0, func(r *record.Record) { r.Experiment.Baseline = "gencol, rule single" })
	wantRow(t, viewed(records, "ratios"), "gencol, rule single: 6 at a higher cost")
}

func TestStallsOfARuleAloneGiveNoShare(t *testing.T) {
	var records []record.Record
	for seed := range uint64(6) {
		records = append(records, made("gencol", 500, seed))
	}
	// Only the instances on which the rule does not stall get a certificate.
	records = viewed(changed(records, "", 0, stall, 0, 1, 2), "stall")
	wantRow(t, records, "3 (and 3 with no certified optimum) | 0 | –")
	if _, files := written(t, records); strings.Contains(files["out/numbers.tex"], "stalled") {
		t.Errorf("a macro counts no stalls:\n%s", files["out/numbers.tex"])
	}
}

func TestAnExpectationTakesASolverAsTheReportNamesIt(t *testing.T) {
	plain := sweep()[:3]
	labelled := changed(plain, "", 0, func(r *record.Record) { r.Solver.Label = "mine" })
	reduced := changed(plain, "", 0, func(r *record.Record) { r.Solver.Options.Without = []string{"simd"} })
	experiments, _ := gather(slices.Concat(plain, labelled, reduced))
	for name, want := range map[string]int{"gencol, rule single": 3, "gencol, without simd": 3, "mine": 3, "gencol": 9} {
		if got := len(experiments[0].covered(record.Expectation{Solver: name})); got != want {
			t.Errorf("%q covers %d runs, want %d", name, got, want)
		}
	}
}
