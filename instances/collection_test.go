package instances_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/gencolbench/instances"
	"example.org/gencolbench/ot"
)

func TestACollectionMayHaveMoreFilesThanAProblemHasMarginals(t *testing.T) {
	var contents []string
	for n := range 1002 {
		contents = append(contents, fmt.Sprintf("x\n%d\n", n))
	}
	collection, err := instances.Catalog{}.ReadCollection(withFiles(t, instances.Spec{Kind: "points"}, contents...))
	if err != nil {
		t.Fatal(err)
	}
	p, err := collection.Problem(1, 1001)
	if err != nil || p.Cost.At([]int{0, 0}) != 1e6 {
		t.Errorf("got %v, %v", p, err)
	}
}

func TestACollectionLeavesOutEmptyPointsButCountsThem(t *testing.T) {
	collection, err := instances.Catalog{}.NewCollection(instances.Spec{Cost: "cosine"}, instances.Data{
		Points: []ot.Points{{Dim: 1, Coords: []float64{1, 2, 3}}, {Dim: 1, Coords: []float64{1, 2, 0}}},
		Masses: [][]float64{{0, 1, 1}, {0, 1, 1}},
	})
	if err != nil {
		t.Fatal(err)
	}
	if p, err := collection.Problem(0, 0); err != nil || !slices.Equal(p.Sizes(), []int{2, 2}) {
		t.Errorf("got %v, %v", p, err)
	}
	if _, err := collection.Problem(0, 1); err == nil || !strings.Contains(err.Error(), "measure 1: point 2") {
		t.Errorf("got %v, want the zero vector named", err)
	}
}

func TestACollectionFindsTheLatitudeByEachFilesHeader(t *testing.T) {
	spec := instances.Spec{Kind: "points", Cost: "haversine"}
	collection, err := instances.Catalog{}.ReadCollection(withFiles(t, spec, "north,east\n50,10\n", "lon,lat\n10,50\n"))
	if err != nil {
		t.Fatal(err)
	}
	if p, err := collection.Problem(0, 1); err != nil || p.Cost.At([]int{0, 0}) != 0 {
		t.Errorf("one place is away from itself: %v, %v", p, err)
	}
}

func TestACollectionReadsATermsTableOnce(t *testing.T) {
	table := filepath.Join(t.TempDir(), "ground.csv")
	if err := os.WriteFile(table, []byte("0.5,7.5\n3.5,0.5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	spec := instances.Spec{Kind: "images", Terms: []string{"0,1: @" + table}}
	collection, err := instances.Catalog{}.ReadCollection(withFiles(t, spec, "1,2\n", "2,1\n"))
	if err := errors.Join(err, os.Remove(table)); err != nil {
		t.Fatal(err)
	}
	if p, err := collection.Problem(1, 0); err != nil || p.Cost.At([]int{0, 1}) != 7.5 {
		t.Errorf("got %v, %v", p, err)
	}
}
