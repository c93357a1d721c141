package cost_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/ot"
)

const pairRows, pairColumns = 37, 53

func normals(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func pairCosts() map[string]ot.RowCost {
	random := rand.New(rand.NewPCG(1, 1))
	cloud := func(n, dim int) ot.Points { return ot.Points{Dim: dim, Coords: normals(random, n*dim)} }
	x, y := cloud(pairRows, 3), cloud(pairColumns, 3)
	return map[string]ot.RowCost{
		"sqeuclidean": cost.NewDistance(geometry.SqEuclidean, x, y),
		"euclidean":   cost.NewDistance(geometry.Euclidean, x, y),
		"cityblock":   cost.NewDistance(geometry.CityBlock, x, y),
		"concave":     cost.NewPower(geometry.Euclidean, 0.5, x, y),
		"convex":      cost.NewPower(geometry.CityBlock, 1.5, x, y),
		"cosine":      cost.NewCosine(x, y),
		"haversine":   cost.NewGreatCircle(cloud(pairRows, 2), cloud(pairColumns, 2)),
		"hashed":      cost.NewHashed(1, []int{pairRows, pairColumns}),
		"matrix":      cost.NewMatrix(pairColumns, normals(random, pairRows*pairColumns)),
	}
}

func TestPairRowsEqualEntries(t *testing.T) {
	for name, c := range pairCosts() {
		for i := range pairRows {
			first, out := i/2, make([]float64, pairColumns-i)
			c.Row(i, first, out)
			exact, ok := c.(interface {
				ExactRow(i, first int, scratch []float64) []float64
			})
			if ok && !slices.Equal(exact.ExactRow(i, first, make([]float64, len(out))), out) {
				t.Fatalf("%s: the checker gets another row %d", name, i)
			}
			for n, got := range out {
				if want := c.At([]int{i, first + n}); got != want {
					t.Fatalf("%s (%d, %d): got %v, want %v", name, i, first+n, got, want)
				}
			}
		}
	}
}

func TestPairTransformsAgreeWithEnumeration(t *testing.T) {
	v := normals(rand.New(rand.NewPCG(2, 2)), pairColumns)
	v[0], v[20] = math.Inf(-1), math.Inf(-1)
	for name, c := range pairCosts() {
		transformer, ok := c.(ot.Transformer)
		if !ok {
			continue
		}
		u, err := transformer.Transform(t.Context(), v)
		if err != nil || len(u) != pairRows {
			t.Fatalf("%s: got %v, %v", name, u, err)
		}
		for i, got := range u {
			want := math.Inf(1)
			for j, potential := range v {
				want = min(want, c.At([]int{i, j})-potential)
			}
			if got != want {
				t.Errorf("%s, point %d: got %v, want %v", name, i, got, want)
			}
		}
	}
}

func TestRestrictedPairsKeepTheirCosts(t *testing.T) {
	keep := [][]int{{0, 5, 36}, {1, 2, 40, 52}}
	for name, c := range pairCosts() {
		masses := [][]float64{ot.EqualMasses(pairRows), ot.EqualMasses(pairColumns)}
		restricted := cost.Restrict(&ot.Problem{Cost: c, Masses: masses}, keep)
		for m, i := range keep[0] {
			for n, j := range keep[1] {
				if got, want := restricted.At([]int{m, n}), c.At([]int{i, j}); got != want {
					t.Errorf("%s (%d, %d): got %v, want %v", name, i, j, got, want)
				}
			}
		}
	}
}

func TestTheSeedNamesAHashedCost(t *testing.T) {
	at := func(seed uint64) float64 { return cost.NewHashed(seed, []int{3, 3}).At([]int{1, 2}) }
	if first, again, other := at(1), at(1), at(2); first != again || first == other {
		t.Errorf("seed 1 gives %v and %v, seed 2 gives %v", first, again, other)
	}
}
