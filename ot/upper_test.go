package ot_test

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"

	"example.org/gencolbench/ot"
)

// onALine has the sum of the squared distances from the first entry to the others as its cost.
func onALine(t *testing.T, sites []float64, masses ...[]float64) *ot.Problem {
	t.Helper()
	p, err := ot.NewProblem(ot.CostFunc(func(r []int) (c float64) {
		for _, i := range r {
			c += (sites[i] - sites[r[0]]) * (sites[i] - sites[r[0]])
		}
		return 1 + c
	}), masses...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestMassThatAPlanLeavesOutIsPriced(t *testing.T) {
	sites, even := []float64{0, 1e6}, []float64{1, 1}
	for name, c := range map[string]struct {
		problem *ot.Problem
		plan    ot.Plan
		optimum float64
	}{
		"a light point": {onALine(t, sites, []float64{1}, []float64{1, 1e-14}), ot.Plan{atom(1, 0, 0)}, 1.01},
		"a point below the rounding of the total": {
			onALine(t, sites, []float64{1}, []float64{1, 1e-19}), ot.Plan{atom(1, 0, 0)}, 1 + 1e-7,
		},
		"a slight excess": {onALine(t, sites, even, []float64{1, 1 + 0x1p-46}), matching(0, 1), 1 + 0x1p-48*1e12},
		"three marginals": {
			onALine(t, sites, even, even, []float64{1, 1 + 0x1p-46}),
			ot.Plan{atom(0.5, 0, 0, 0), atom(0.5, 1, 1, 1)}, 1 + 0x1p-48*1e12,
		},
	} {
		// The plan costs 1, and so does the cheapest configuration: from below all looks well.
		if got := check(t, c.problem, ot.Solution{Plan: c.plan}); got.Status != ot.Stationary {
			t.Errorf("%s: got %+v, and the optimum is %v", name, got, c.optimum)
		}
		if got := ot.UpperBound(t.Context(), c.problem, c.plan); math.Abs(got-c.optimum) > 1e-12 {
			t.Errorf("%s: the upper bound is %v, want %v", name, got, c.optimum)
		}
	}
}

func TestAPlanIsRepairedAroundForbiddenConfigurations(t *testing.T) {
	const size, slip = 7, 1e-13
	for marginals := 2; marginals <= 4; marginals++ {
		p := &ot.Problem{Cost: ot.CostFunc(func(r []int) float64 {
			for k := 1; k < len(r); k++ {
				if r[k] == r[k-1] {
					return inf
				}
			}
			return 1
		})}
		plan := make(ot.Plan, size)
		for k := range marginals {
			p.Masses = append(p.Masses, ot.EqualMasses(size))
			for n := range plan {
				plan[n] = atom(1.0/size+slip*float64(n%3-1), append(plan[n].Config, (n+k)%size)...)
			}
		}
		if got := check(t, p, ot.Solution{Plan: plan}); got.Status != ot.Optimal {
			t.Errorf("%d marginals: got %+v", marginals, got)
		}
	}
}

func TestACertificateIsNotTrusted(t *testing.T) {
	p := table([]float64{1, 2}, []float64{3, 5})
	half, zero := big.NewRat(1, 2), new(big.Rat)
	tooHigh := [][]*big.Rat{{big.NewRat(1, 1), big.NewRat(5, 1)}, {zero, zero}}
	got := check(t, p, ot.Solution{Plan: matching(0, 1), Certificate: &ot.Certificate{Potentials: tooHigh}})
	if got.Status != ot.Stationary || got.LowerBound > 2.5 {
		t.Errorf("infeasible potentials: got %+v", got)
	}
	p = onALine(t, []float64{0, 1e6}, []float64{1, 1}, []float64{1, 1 + 0x1p-46})
	got = check(t, p, ot.Solution{Plan: matching(0, 1), Certificate: &ot.Certificate{Masses: []*big.Rat{half, half}}})
	if got.Status != ot.Stationary {
		t.Errorf("masses with other marginals: got %+v", got)
	}
	short := ot.Solution{Plan: matching(0, 1), Certificate: &ot.Certificate{Masses: []*big.Rat{half}}}
	if _, err := ot.Check(t.Context(), p, short); err == nil {
		t.Error("a certificate with too few masses was taken")
	}
}

func TestExactMassesFollowAChangeOfMasses(t *testing.T) {
	p := onALine(t, []float64{0, 1}, []float64{1, 2}, []float64{1, 1})
	if got := p.ExactMasses(0)[0]; got.Cmp(big.NewRat(1, 3)) != 0 {
		t.Errorf("got %v, want 1/3", got)
	}
	p.Masses[0] = []float64{0.25, 0.75}
	if got := p.ExactMasses(0)[0]; got.Cmp(big.NewRat(1, 4)) != 0 {
		t.Errorf("got %v, want 1/4", got)
	}
}

// free costs nothing, and counts its calls.
type free struct{ calls *atomic.Int64 }

func (f free) At([]int) float64 {
	f.calls.Add(1)
	return 0
}

func (free) Price(ctx context.Context, u ot.Potentials, threshold float64, _ func([]int, float64)) float64 {
	return flat{slack: 1}.Price(ctx, u, threshold, nil)
}

func TestAnOptimumOfZeroIsProvenWithoutEnumeration(t *testing.T) {
	const marginals, size = 5, 32
	c := free{new(atomic.Int64)}
	p, s := diagonal(c, marginals, size)
	zeros := slices.Repeat([]*big.Rat{new(big.Rat)}, size)
	s.Certificate = &ot.Certificate{Potentials: slices.Repeat([][]*big.Rat{zeros}, marginals)}
	if verdict := check(t, p, s); verdict.Status != ot.Optimal || float64(c.calls.Load()) > p.Configurations()/10 {
		t.Errorf("%+v after %d costs", verdict, c.calls.Load())
	}
}
