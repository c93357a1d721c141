package dataset

import (
	"cmp"
	"slices"

	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/files/datafile"
	"example.org/gencolbench/ot"
)

// ReadImages reads a picture, matrix or volume for each marginal. Its points are one unit apart.
func ReadImages(spec key.Instance) (*Set, error) {
	r := &reading{spec: spec}
	var firstSides []int
	for file, path := range spec.Files {
		t, err := datafile.Read(path, r.options(file, datafile.Image))
		if err != nil {
			return nil, err
		}
		if err := cmp.Or(t.Check(-1, checkMass), r.settle(t), checkNotAllZero(t.Path, t.Values, t.Rows)); err != nil {
			return nil, err
		}
		if spec.Invert && !t.IsPicture {
			r.notef(t.Path, "--invert has no effect, since a table of numbers has no white; its values are the masses")
		}
		sides := t.Sides()
		m := Marginal{File: path, Masses: t.Values, MassName: "value",
			Coordinates: []string{"x", "y", "z"}[:len(sides)]}
		switch {
		case file == 0:
			firstSides, m.Points = sides, lattice(sides)
		case slices.Equal(sides, firstSides):
			m.Points = r.Marginals[0].Points
		case len(sides) != len(firstSides):
			return nil, t.Errorf("it is %s, but %s is %s; a volume cannot be compared with a picture",
				datafile.Shape(sides), spec.Files[0], datafile.Shape(firstSides))
		default:
			m.Points = lattice(sides)
			r.notef(t.Path, "it is %s, and %s is %s; their top left pixels are laid on each other",
				datafile.Shape(sides), spec.Files[0], datafile.Shape(firstSides))
		}
		if err := r.add(m); err != nil {
			return nil, err
		}
	}
	return &r.Set, r.repeat()
}

// lattice returns the positions of an array's entries. The last axis, which runs fastest, is x.
func lattice(sides []int) ot.Points {
	size := 1
	for _, side := range sides {
		size *= side
	}
	points := ot.Points{Dim: len(sides), Coords: make([]float64, 0, size*len(sides))}
	for i := range size {
		for _, side := range slices.Backward(sides) {
			points.Coords = append(points.Coords, float64(i%side))
			i /= side
		}
	}
	return points
}
