package instances

import (
	"errors"
	"os"
	"slices"
	"strings"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/files/datafile"
)

// ReadCollection reads the images or points of s: a measure for each file, or for each group or column
// of masses of a single file. A file that cannot be used only fails its own problems, as long as all
// files exist and two others are left.
func (c Catalog) ReadCollection(s Spec) (*Collection, error) {
	if _, err := choose("kind", s.Kind, imagesKind, pointsKind); err != nil {
		return nil, err
	}
	if len(s.Files) == 0 || len(s.Files) == 1 && s.GroupBy == "" && countWords(s.Mass) < 2 {
		return nil, errors.New("give at least 2 files, or one file of points with --mass A,B or --group-by COLUMN")
	}
	collection, err := c.emptyCollection(s)
	if err != nil {
		return nil, err
	}
	reading, err := c.resolveReading(s)
	if err != nil {
		return nil, err
	}
	d, err := readFiles(reading)
	faults := make([]error, max(len(s.Files), len(d.inputs)))
	if err != nil {
		usable := findUsable(reading, faults)
		if len(usable) < 2 {
			return nil, err
		}
		d, err = readFiles(reading.withOnly(usable))
	}
	if err != nil {
		return nil, err
	}
	collection.Notes, collection.axes = d.notes, d.axes
	next := 0
	for file, fault := range faults {
		if fault != nil {
			collection.Names = append(collection.Names, s.Files[file])
			collection.measures = append(collection.measures, measure{err: fault})
			continue
		}
		collection.add(nameOf(d.inputs[next], len(s.Files)), d.masses[next], d.points[next])
		collection.measures[file].input = d.inputs[next]
		next++
	}
	return collection, collection.tryCost()
}

// resolveReading resolves how the files are read. There may be more of them than a problem has marginals.
func (c Catalog) resolveReading(s Spec) (Spec, error) {
	files, terms := s.Files, s.Terms
	if err := checkPaths(files); err != nil {
		return Spec{}, err
	}
	s.clearCost()
	s.Marginals, s.Files = 0, files[:min(len(files), maxMarginals)]
	resolved, err := c.Resolve(s)
	resolved.Marginals, resolved.Files = 0, files
	resolved.Terms = terms // with which the files may differ in dimension
	return resolved, err
}

// nameOf returns what tells a measure from the others that came from so many files.
func nameOf(in Input, files int) string {
	switch {
	case files > 1:
		return in.File
	case in.Group != "":
		return in.Group
	case in.Mass != nil:
		return *in.Mass
	}
	return "none"
}

// findUsable is for files that could not be read together. It tries each with the first that is
// sound, and sets the faults of those that fail. It gives up on a missing file, and on a pipe.
func findUsable(s Spec, faults []error) (usable []int) {
	if slices.ContainsFunc(s.Files, cannotBeReadAgain) {
		return nil
	}
	for file := range s.Files {
		tried := []int{file}
		if len(usable) > 0 {
			tried = []int{usable[0], file}
		}
		_, faults[file] = readFiles(s.withOnly(tried))
		if faults[file] == nil {
			usable = append(usable, file)
		}
	}
	return usable
}

func cannotBeReadAgain(path string) bool {
	file, _ := datafile.SplitPath(path)
	info, err := os.Stat(file)
	return err != nil || !info.Mode().IsRegular()
}

// withOnly returns s with some of its files, and their words of the options that have one for each.
func (s Spec) withOnly(files []int) Spec {
	for _, option := range []*string{&s.Mass, &s.Header, &s.Index, &s.Delimiter, &s.Decimal, &s.Layout} {
		if words := strings.Split(*option, ","); len(words) == len(s.Files) {
			*option = strings.Join(subset.Pick(words, files), ",")
		}
	}
	s.Files = subset.Pick(s.Files, files)
	return s
}
