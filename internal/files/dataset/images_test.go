package dataset_test

import (
	"testing"

	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/files/dataset"
)

func TestATableThatIsNotInvertedGetsANote(t *testing.T) {
	set, err := dataset.ReadImages(withFiles(t, key.Instance{Invert: true}, "P2 2 1 4\n1 4\n", "1,4\n"))
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the picture", set.Marginals[0].Masses, 0.75, 0)
	wantEqual(t, "the table", set.Marginals[1].Masses, 1, 4)
	wantNote(t, set, "1: --invert has no effect")
	if len(set.Notes) != 1 {
		t.Errorf("got the notes %q, want one", set.Notes)
	}
}
