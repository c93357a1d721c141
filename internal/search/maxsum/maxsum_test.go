package maxsum

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/ot"
)

// A tableSum is a cost whose terms are tables.
type tableSum struct {
	sizes     []int
	terms     []Term
	symmetric bool
}

func (s *tableSum) At(config []int) float64 {
	total := 0.0
	for _, term := range s.terms {
		total += term.Function.(*Table).At(config, term.Scope)
	}
	return total
}

func (s *tableSum) Symmetric() bool { return s.symmetric }

// add draws a term of whole numbers, so that there are ties and no rounding.
func (s *tableSum) add(random *rand.Rand, scope ...int) *Table {
	table := NewTable(subset.Pick(s.sizes, scope))
	forbidden := []float64{0, 0, 0.2}[random.IntN(3)]
	for n := range table.Values {
		table.Values[n] = float64(random.IntN(40) - 10)
		if random.Float64() < forbidden {
			table.Values[n] = math.Inf(1)
		}
	}
	floor := []float64{slices.Min(table.Values), math.Inf(-1)}[random.IntN(8)/7]
	s.terms = append(s.terms, Term{Scope: scope, Function: table, Floor: floor})
	return table
}

func (s *tableSum) drawPotentials(random *rand.Rand) ot.Potentials {
	u := make(ot.Potentials, len(s.sizes))
	for k, size := range s.sizes {
		for range size {
			u[k] = append(u[k], []float64{float64(random.IntN(30)), math.Inf(-1)}[random.IntN(20)/19])
		}
	}
	if s.symmetric && random.IntN(4) > 0 {
		return slices.Repeat(u[:1], len(u))
	}
	return u
}

func drawSum(random *rand.Rand) *tableSum {
	marginals := 2 + random.IntN(5)
	if random.IntN(5) == 0 {
		return drawSymmetric(random, marginals, 1+random.IntN(5))
	}
	s := &tableSum{}
	for range marginals {
		s.sizes = append(s.sizes, 1+random.IntN(30/marginals))
	}
	for range random.IntN(3 * marginals) {
		arity := min(marginals, []int{1, 2, 2, 2, 2, 3, 4}[random.IntN(7)])
		s.add(random, random.Perm(marginals)[:arity]...)
	}
	return s
}

func drawSymmetric(random *rand.Rand, marginals, size int) *tableSum {
	s := &tableSum{sizes: slices.Repeat([]int{size}, marginals), symmetric: true}
	table := s.add(random, 0, 1)
	for i := range size {
		for j := range i {
			table.Values[i*size+j] = table.Values[j*size+i]
		}
	}
	table.Symmetric = true
	for k := 2; k < marginals; k++ {
		for j := range k {
			s.terms = append(s.terms, Term{Scope: []int{k, j}, Function: table, Floor: s.terms[0].Floor})
		}
	}
	return s
}

func gainOf(c ot.Cost, u ot.Potentials, config []int) float64 {
	gain := -c.At(config)
	for k, i := range config {
		gain += u[k][i]
	}
	return gain
}

// A record has the largest gain through each point.
type record [][]float64

func newRecord(sizes []int, floor float64) record {
	r := make(record, len(sizes))
	for k, size := range sizes {
		r[k] = slices.Repeat([]float64{floor}, size)
	}
	return r
}

func (r record) add(config []int, gain float64) {
	for k, i := range config {
		r[k][i] = max(r[k][i], gain)
	}
}

func (s *tableSum) enumerate(u ot.Potentials, floor float64) record {
	r, all, config := newRecord(s.sizes, floor), subset.Indices(len(u)), make([]int, len(u))
	for entry := range int(combinations(s.sizes, all)) {
		SetEntry(entry, s.sizes, config, all)
		r.add(config, gainOf(s, u, config))
	}
	return r
}

// methods returns the graph with each way of pricing.
func (s *tableSum) methods() map[string]*Graph {
	free, fixed, branched := New(s, s.sizes, s.terms), New(s, s.sizes, s.terms), New(s, s.sizes, s.terms)
	fixed.tree = newBucketTree(s.sizes, s.terms, 1)
	branched.tree = nil
	return map[string]*Graph{"elimination": free, "fixed": fixed, "branching": branched}
}

// wantLargestGain prices with reports and without, and returns what was reported.
func wantLargestGain(t *testing.T, g *Graph, u ot.Potentials, threshold, want float64) record {
	got := newRecord(g.sizes, threshold)
	reporting := g.Price(t.Context(), u, threshold, func(config []int, gain float64) {
		if gain != gainOf(g.cost, u, config) || gain <= threshold {
			t.Errorf("%v is reported with the gain %v", config, gain)
		}
		got.add(config, gain)
	})
	for _, bound := range []float64{reporting, g.Price(t.Context(), u, threshold, nil), slices.Max(got[0])} {
		if bound != want && !(math.Abs(bound-want) < 1e-12) {
			t.Errorf("the largest gain is given as %v, want %v", bound, want)
		}
	}
	return got
}

// A point of tiny mass may have a huge potential. Its rounding must not reach the gains through other points.
func TestAHugePotentialHidesNoOtherGain(t *testing.T) {
	const huge = 0x1p58
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 9))
		s := &tableSum{sizes: []int{3, 3, 3, 3}}
		u, scope := s.drawPotentials(random), random.Perm(len(s.sizes))
		s.add(random, scope[2:]...)
		dear := s.add(random, scope[:2]...)
		u[scope[0]][0] = huge
		for j := range s.sizes[scope[1]] {
			dear.Values[j] = 2 * huge
		}
		largest := slices.Max(s.enumerate(u, -1000)[0])
		for name, g := range s.methods() {
			if bound := g.Price(t.Context(), u, largest-1, nil); largest > -1000 && bound != largest {
				t.Fatalf("%s, seed %d: the largest gain is given as %v, want %v", name, seed, bound, largest)
			}
		}
	}
}

func TestPricingAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := drawSum(random)
		u := s.drawPotentials(random)
		largest := slices.Max(s.enumerate(u, math.Inf(-1))[0])
		for _, threshold := range []float64{math.Inf(-1), largest - 10.5, largest + 0.5} {
			want := s.enumerate(u, threshold)
			for name, g := range s.methods() {
				got := wantLargestGain(t, g, u, threshold, max(threshold, largest))
				if name == "elimination" && !reflect.DeepEqual(got, want) || name == "fixed" && !slices.Equal(got[1], want[1]) {
					t.Errorf("the best gains through the points are %v, want %v", got, want)
				}
				if t.Failed() {
					t.Fatalf("%s, seed %d, threshold %v", name, seed, threshold)
				}
			}
		}
	}
}

// fuse is a context that ends after it has been asked a number of times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptedPricingStillBounds(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		s := drawSum(random)
		u := s.drawPotentials(random)
		largest := slices.Max(s.enumerate(u, math.Inf(-1))[0])
		for name, g := range s.methods() {
			for _, polls := range []int64{0, 1, 3, 7, 20} {
				ctx := &fuse{Context: t.Context()}
				ctx.left.Store(polls)
				if bound := g.Price(ctx, u, math.Inf(-1), func([]int, float64) {}); !(bound >= largest-1e-12) {
					t.Fatalf("%s, seed %d: after %d polls the bound is %v, below %v", name, seed, polls, bound, largest)
				}
			}
		}
	}
}

func TestSearchOutOfBudgetStillBounds(t *testing.T) {
	gaveUp := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 3))
		s := drawSum(random)
		u := s.drawPotentials(random)
		largest := slices.Max(s.enumerate(u, math.Inf(-1))[0])
		for _, allowance := range []int{0, 500, 3000} {
			q := &query{Graph: New(s, s.sizes, s.terms), ctx: t.Context(), u: u, threshold: math.Inf(-1), threads: 1}
			b, least := newBranching(q), math.Inf(1)
			for point := range s.sizes[b.order[0]] {
				part := []subtree{{point: point, bound: math.Inf(-1)}}
				b.search(part, allowance)
				least = min(least, b.least, part[0].bound)
			}
			if !(-least >= largest-1e-12) {
				t.Fatalf("seed %d, allowance %d: the bound is %v, below %v", seed, allowance, -least, largest)
			}
			if -least > largest+1e-12 {
				gaveUp++
			}
		}
	}
	if gaveUp < 50 {
		t.Errorf("only %d searches ran out of budget", gaveUp)
	}
}

func ring(random *rand.Rand, marginals, size int) *tableSum {
	s := &tableSum{sizes: slices.Repeat([]int{size}, marginals)}
	for k := range marginals {
		s.add(random, k, (k+1)%marginals)
	}
	return s
}

func TestThreadsChangeNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	for _, s := range []*tableSum{ring(random, 5, 90), drawSymmetric(random, 6, 24)} {
		u := s.drawPotentials(random)
		for name, g := range s.methods() {
			var outputs []string
			for _, g.threads = range []int{1, 2, 5} {
				var output []byte
				bound := g.Price(t.Context(), u, 0, func(config []int, gain float64) { output = fmt.Append(output, config, gain) })
				outputs = append(outputs, fmt.Sprint(bound, string(output)))
			}
			if len(outputs[0]) < 100 || len(slices.Compact(outputs)) != 1 {
				t.Errorf("%s: the results are empty or depend on the threads: %.200q", name, outputs)
			}
		}
	}
}

func TestSparseGraphsAreEliminatedAtAnyLength(t *testing.T) {
	const marginals = 1000
	for name, c := range map[string]struct {
		size, fixed int
		neighbor    func(k int) int
	}{
		"chain":     {100_000, none, func(k int) int { return k - 1 }},
		"star":      {100_000, none, func(k int) int { return min(k-1, 0) }},
		"tree":      {100_000, none, func(k int) int { return (k+1)/2 - 1 }},
		"ring":      {50, none, func(k int) int { return (k + 1) % marginals }},
		"wide ring": {3000, 0, func(k int) int { return (k + 1) % marginals }},
	} {
		var terms []Term
		for k := range marginals {
			if j := c.neighbor(k); j >= 0 {
				terms = append(terms, Term{Scope: []int{j, k}})
			}
		}
		if tree := planElimination(slices.Repeat([]int{c.size}, marginals), terms); tree == nil || tree.fixed != c.fixed {
			t.Errorf("the %s is not eliminated as it should be", name)
		}
	}
}

func BenchmarkRing(b *testing.B) {
	for _, size := range []int{51, 200} {
		random := rand.New(rand.NewPCG(1, 5))
		s := ring(random, 6, size)
		g, u := New(s, s.sizes, s.terms), s.drawPotentials(random)
		b.Run(fmt.Sprintf("size=%d", size), func(b *testing.B) {
			for b.Loop() {
				g.Price(b.Context(), u, 0, func([]int, float64) {})
			}
		})
	}
}
