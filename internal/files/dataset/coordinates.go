package dataset

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.org/gencolbench/internal/files/datafile"
)

// headed reports whether the coordinates have names that say something, which 0, 1, 2 and V1, V2 do not.
func (f *pointFile) headed() bool {
	return f.Names != nil && !datafile.IsCounter(f.names(f.coordinates...))
}

// namesakeAmong returns the first file whose coordinates have the names of those of f, in any order, or nil.
func (f *pointFile) namesakeAmong(files []*pointFile) *pointFile {
	for _, other := range files {
		if permutation(f.names(f.coordinates...), other.names(other.coordinates...)) != nil {
			return other
		}
	}
	return nil
}

// matchCoordinates puts the coordinates of f in the order of the first file's, by their names.
func (r *reading) matchCoordinates(f, first *pointFile) error {
	names, wanted := f.names(f.coordinates...), first.names(first.coordinates...)
	if len(names) != len(wanted) && len(r.spec.Terms) > 0 { // terms check the dimensions that they need
		r.notef(f.Path, "its rows have %d coordinates (%s), and those of %s have %d; each file keeps its own",
			len(names), datafile.List(names), first.Path, len(wanted))
		return nil
	}
	if len(names) != len(wanted) {
		return f.Errorf("its rows have %d coordinates (%s), but those of %s have %d (%s); "+
			"choose them with --columns, and the masses with --mass or --weighted",
			len(names), datafile.List(names), first.Path, len(wanted), datafile.List(wanted))
	}
	if f.Names == nil || first.Names == nil || slices.EqualFunc(names, wanted, datafile.SameName) {
		return nil
	}
	if r.spec.Columns == "" {
		if order := permutation(names, wanted); order != nil {
			f.coordinates = pick(f.coordinates, order)
			r.notef(f.Path, "its columns are matched by name to those of %s, in the order %s",
				first.Path, f.columnList(f.coordinates...))
			return nil
		}
		if !f.NamesUnsure && !first.NamesUnsure && f.headed() && first.headed() && contradict(names, wanted) {
			return f.Errorf("its coordinates %s cannot be matched by name to those of %s, %s; "+
				"rename them, or give --columns with numbers to take them by position",
				datafile.List(names), first.Path, datafile.List(wanted))
		}
	}
	if f.headed() || first.headed() {
		r.notef(f.Path, "its coordinates %s are matched by position to those of %s, %s, whose names differ (--columns)",
			datafile.List(names), first.Path, datafile.List(wanted))
	}
	return nil
}

// nameKey is the same for all spellings of a name.
func nameKey(name string) string {
	if axis := datafile.Axis(name); axis != "" {
		return axis
	}
	return strings.ToLower(name)
}

// permutation returns the position in names of each wanted name, or nil unless they match one to one.
func permutation(names, wanted []string) []int {
	for _, key := range []func(string) string{exactKey, nameKey} {
		if order, missing := locate(wanted, names, key); missing < 0 && len(names) == len(wanted) {
			return order
		}
	}
	return nil
}

// contradict reports whether matching by position would pair two different axes, or part a name from itself.
func contradict(names, wanted []string) bool {
	positions := map[string]int{}
	for i, name := range wanted {
		positions[nameKey(name)] = i
	}
	for i, name := range names {
		if datafile.SameName(name, wanted[i]) {
			continue
		}
		_, elsewhere := positions[nameKey(name)]
		if elsewhere || datafile.Axis(name) != "" && datafile.Axis(wanted[i]) != "" {
			return true
		}
	}
	return false
}

var weightName = regexp.MustCompile(`(?i)^weight`)

// noteRoles says which role the columns got, where the user has not chosen it and their names leave room for another.
func (r *reading) noteRoles(f *pointFile, file int) {
	names, mass := f.names(f.coordinates...), f.masses[0]
	if mass >= 0 && word(r.spec.Mass, file) == "" && !r.spec.Weighted && weightName.MatchString(f.names(mass)[0]) {
		r.notef(f.Path, "column %s is taken as the mass; with --mass none it is a coordinate", f.columnList(mass))
	}
	if r.spec.Columns != "" || f.Names == nil {
		return
	}
	if !areAxes(names) && !areNumbered(names) && len(names) > 1 {
		masses := "the masses are equal"
		if mass >= 0 {
			columns := slices.DeleteFunc(slices.Clone(f.masses), isNegative)
			masses = "the masses are in column " + f.columnList(columns...)
		}
		r.notef(f.Path, "the coordinates are %s, and %s; if one of those is a label or the mass, "+
			"give --columns or --mass",
			datafile.List(names), masses)
	}
	cartesian := slices.DeleteFunc(names, func(name string) bool { return len(datafile.Axis(name)) != 1 })
	if !slices.IsSortedFunc(cartesian, func(a, b string) int { return strings.Compare(nameKey(a), nameKey(b)) }) {
		r.notef(f.Path, "its coordinates are taken in the order %s", datafile.List(cartesian))
	}
}

func isNegative(column int) bool { return column < 0 }

// areAxes reports whether the names are all among x, y and z, or are latitude and longitude.
func areAxes(names []string) bool {
	cartesian, geographic := true, true
	for _, name := range names {
		axis := datafile.Axis(name)
		cartesian = cartesian && len(axis) == 1
		geographic = geographic && len(axis) > 1
	}
	return cartesian || geographic
}

// areNumbered reports whether the names differ only in a number at their end, as x1, x2 and x3 do.
func areNumbered(names []string) bool {
	stem := strings.TrimRight(names[0], "0123456789")
	return !slices.ContainsFunc(names, func(name string) bool {
		digits, hasStem := strings.CutPrefix(name, stem)
		_, err := strconv.Atoi(digits)
		return !hasStem || err != nil
	})
}

// leavesMassesOpen reports whether a file got equal masses by default, and could spare a column for others.
func (r *reading) leavesMassesOpen(f *pointFile, file int) bool {
	return f.masses[0] < 0 && word(r.spec.Mass, file) == "" && r.spec.Columns == "" && len(f.coordinates) > 1
}

// columnSums holds the sum and the sum of squares of each coordinate, or NaN if it has a negative value.
type columnSums [][2]float64

func (f *pointFile) sumColumns() columnSums {
	sums := make(columnSums, len(f.coordinates))
	for row := range slices.Chunk(f.Values, f.Columns) {
		for axis, column := range f.coordinates {
			value := row[column]
			if value < 0 {
				value = math.NaN()
			}
			sums[axis][0] += value
			sums[axis][1] += value * value
		}
	}
	return sums
}

// noteLikelyMasses tells of a coordinate that looks like masses: it is never negative, and totals 1 in
// each marginal, or it has the same total in files where its values differ.
func (r *reading) noteLikelyMasses(first *pointFile, files []columnSums) {
	const rounded = 1e-3 // masses are often written with few digits
	if slices.ContainsFunc(files, func(sums columnSums) bool { return len(sums) != len(first.coordinates) }) {
		return
	}
	for axis, column := range slices.Backward(first.coordinates) {
		unit, equal, differ := true, true, false
		for _, sums := range files {
			sum, squares := sums[axis][0], sums[axis][1]
			unit = unit && math.Abs(sum*float64(len(files))/float64(max(len(files), len(r.Marginals)))-1) <= rounded
			equal = equal && math.Abs(sum/files[0][axis][0]-1) <= 1e-6
			differ = differ || math.Abs(squares/files[0][axis][1]-1) > 1e-6
		}
		if !unit && (!equal || !differ) {
			continue
		}
		flag, total := "--mass "+first.columnList(column), files[0][axis][0]
		if column == first.Columns-1 {
			flag = "--weighted or " + flag
		}
		if unit {
			total = 1
		}
		r.notef(first.Path, "column %s is taken as a coordinate, "+
			"but is never negative and totals %.6g in every marginal; "+
			"if it holds the masses, give %s", first.columnList(column), total, flag)
		return
	}
}
