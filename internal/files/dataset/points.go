package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/files/datafile"
)

// MaxCoordinate keeps sums of squares far from overflow, which would read as a forbidden pair.
const MaxCoordinate = 1e100

// CheckCoordinate refuses what is no number within ±[MaxCoordinate].
func CheckCoordinate(value float64) error {
	if !(math.Abs(value) <= MaxCoordinate) {
		return fmt.Errorf("the coordinate is %v; it must be a number within ±%v", value, MaxCoordinate)
	}
	return nil
}

// A pointFile is a table with a row for each point, and the roles of its columns.
type pointFile struct {
	*datafile.Table
	path        string
	coordinates []int
	// masses has the column of each marginal that the file gives, or −1 for equal masses.
	masses []int
	// group is the field by which the rows are split, or −1.
	group int
}

// ReadPoints reads files with a row for each point. A single file may give all
// marginals: by repetition, by several columns of masses, or by groups of rows.
func ReadPoints(spec key.Instance) (*Set, error) {
	r := &reading{spec: spec}
	var first *pointFile
	var named []*pointFile // the first file with each set of names for its coordinates
	var sums []columnSums
	for file := range spec.Files {
		f, err := r.readPointFile(file)
		if err != nil {
			return nil, err
		}
		namesake := f.namesakeAmong(named)
		if first != nil {
			if err := r.matchCoordinates(f, cmp.Or(namesake, first)); err != nil {
				return nil, err
			}
		}
		if namesake == nil && f.headed() {
			named = append(named, f)
		}
		// A file without a namesake is matched to the first that names its coordinates.
		if first == nil || r.Axes == nil && f.headed() {
			first = f
		}
		if r.Axes == nil && f.headed() {
			r.Axes = f.names(f.coordinates...)
		}
		r.noteRoles(f, file)
		if r.leavesMassesOpen(f, file) {
			sums = append(sums, f.sumColumns())
		}
		if err := r.addPoints(f, file); err != nil {
			return nil, err
		}
	}
	if len(sums) == len(spec.Files) {
		r.noteLikelyMasses(first, sums)
	}
	if spec.GroupBy != "" {
		return &r.Set, nil
	}
	return &r.Set, r.repeat()
}

// massWords returns what --mass says of each marginal that a file gives.
func (r *reading) massWords(file int) []string {
	if len(r.spec.Files) > 1 || r.spec.Mass == "" {
		return []string{word(r.spec.Mass, file)}
	}
	chosen := make([]string, len(words(r.spec.Mass)))
	for k := range chosen {
		chosen[k] = word(r.spec.Mass, k)
	}
	return chosen
}

func (r *reading) readPointFile(file int) (*pointFile, error) {
	o := r.options(file, datafile.Points)
	o.Coordinates, o.Group = words(r.spec.Columns), r.spec.GroupBy
	massWords := r.massWords(file)
	if !slices.Contains(massWords, "") {
		o.ChosenMasses = slices.DeleteFunc(slices.Clone(massWords), isNone)
	} else if r.spec.Weighted {
		o.Use = datafile.WeightedPoints
	}
	t, err := datafile.Read(r.spec.Files[file], o)
	if err != nil {
		return nil, err
	}
	if err := r.settle(t); err != nil {
		return nil, err
	}
	f := &pointFile{Table: t, path: r.spec.Files[file], group: -1}
	if o.Group != "" {
		fields, err := t.Find(o.Group)
		if err != nil {
			return nil, t.Errorf("--group-by: %w", err)
		}
		f.group = fields[0]
	}
	f.coordinates, err = r.findColumns(t, "--columns", o.Coordinates)
	if err != nil {
		return nil, err
	}
	if err := r.chooseMasses(f, massWords); err != nil {
		return nil, err
	}
	if o.Coordinates == nil {
		f.coordinates = r.otherColumns(f)
	}
	return f, f.checkRoles()
}

func isNone(word string) bool { return strings.EqualFold(word, none) }

// findColumns returns the columns that a flag names.
func (r *reading) findColumns(t *datafile.Table, flag string, chosen []string) ([]int, error) {
	fields, err := t.Find(chosen...)
	if err != nil {
		return nil, t.Errorf("%s: %w", flag, err)
	}
	columns := make([]int, len(fields))
	for i, field := range fields {
		if number, err := strconv.Atoi(chosen[i]); err == nil && number != field+1 {
			r.notef(t.Path, "%s %d is the column with that heading, which is column %d of the file",
				flag, number, field+1)
		}
		columns[i] = t.ColumnOf(field)
		if columns[i] < 0 {
			return nil, t.Errorf("%s: column %d holds no numbers", flag, field+1)
		}
	}
	return columns, nil
}

func (r *reading) chooseMasses(f *pointFile, massWords []string) error {
	named := slices.DeleteFunc(slices.Clone(massWords), func(word string) bool { return word == "" || isNone(word) })
	columns, err := r.findColumns(f.Table, "--mass", named)
	if err != nil {
		return err
	}
	for _, word := range massWords {
		column := -1
		switch {
		case word == "":
			column, err = f.defaultMassColumn(r.spec.Weighted)
		case !isNone(word):
			column, columns = columns[0], columns[1:]
		}
		if err != nil {
			return err
		}
		f.masses = append(f.masses, column)
	}
	return nil
}

// defaultMassColumn returns the column headed mass or weight, else the last one if weighted, else −1.
// A column that has another role is never taken.
func (f *pointFile) defaultMassColumn(weighted bool) (int, error) {
	isTaken := func(column int) bool { return slices.Contains(f.coordinates, column) || f.Field(column) == f.group }
	last := f.Columns - 1
	if last > 0 && f.Field(last) == f.group {
		last--
	}
	switch headed := slices.DeleteFunc(f.MassColumns(), isTaken); {
	case len(headed) == 1:
		return headed[0], nil
	case len(headed) > 1 && (!weighted || !slices.Contains(headed, last)):
		return 0, f.Errorf("both %q and %q could hold the masses; choose one with --mass",
			f.Names[headed[0]], f.Names[headed[1]])
	case weighted:
		return last, nil
	}
	return -1, nil
}

// otherColumns returns the columns that hold neither the groups nor any marginal's masses.
func (r *reading) otherColumns(f *pointFile) []int {
	taken := slices.Clone(f.masses)
	for file, path := range r.spec.Files {
		// A number means a column of one file, and a name means the same in all.
		chosen := word(r.spec.Mass, file)
		if _, err := strconv.Atoi(chosen); chosen == "" || isNone(chosen) || err == nil && path != f.path {
			continue
		}
		if fields, err := f.Find(chosen); err == nil {
			taken = append(taken, f.ColumnOf(fields[0]))
		}
	}
	return slices.DeleteFunc(subset.Indices(f.Columns), func(column int) bool {
		return slices.Contains(taken, column) || f.Field(column) == f.group
	})
}

func (f *pointFile) checkRoles() error {
	if len(f.coordinates) == 0 {
		return f.Errorf("its numbers are all masses or groups, so its points have no coordinates")
	}
	used := make([]bool, f.Columns)
	for _, column := range f.coordinates {
		switch {
		case used[column]:
			return f.Errorf("--columns names column %s twice", f.columnList(column))
		case slices.Contains(f.masses, column):
			return f.Errorf("column %s is both a coordinate (--columns) and the mass", f.columnList(column))
		}
		used[column] = true
		if err := f.Check(column, CheckCoordinate); err != nil {
			return err
		}
	}
	return nil
}

// names returns the columns' headings or numbers.
func (f *pointFile) names(columns ...int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = f.Name(f.Field(column))
	}
	return names
}

func (f *pointFile) columnList(columns ...int) string { return datafile.List(f.names(columns...)) }
