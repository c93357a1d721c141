package config

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/files/textfile"
	"example.org/gencolbench/internal/run/tomltree"
)

// maxIncluded bounds the files of one config. It also ends a circle through links.
const maxIncluded = 100

// A document is a config with all that it includes.
type document struct {
	root value
	// experiments holds the table of each, and the keys at the top that hold for it.
	experiments []scope
}

// load parses a source, and lays it over the configs that it includes. within names those that include it.
func (r *reader) load(source Source, within []string) (document, error) {
	r.sources[source.Name] = source
	root, err := r.parse(source)
	if err != nil {
		placed := &tomltree.Error{Err: err}
		errors.As(err, &placed)
		placed.File = source.Name
		return document{}, placed
	}
	var merged document
	var settings value // of the included configs that have no experiments
	for _, item := range root.Get("include").Each() {
		included, err := r.loadIncluded(item, append(within, source.Name))
		if err != nil {
			return document{}, err
		}
		if len(included.experiments) == 0 {
			settings = over(included.root, settings)
		} else {
			merged.add(included)
		}
	}
	own := document{root: over(root, settings)}
	for i, s := range merged.experiments {
		merged.experiments[i] = scope{s[0], over(own.root, s[1])}
	}
	for _, table := range root.Get("experiment").Each() {
		top := over(own.root, merged.root)
		if at := merged.find(table); at >= 0 {
			top = merged.experiments[at][1]
		}
		own.experiments = append(own.experiments, scope{table, top})
	}
	merged.add(own)
	return merged, nil
}

func (r *reader) loadIncluded(item value, within []string) (document, error) {
	name, err := item.Text()
	if err != nil {
		return document{}, err
	}
	if r.source.Open == nil {
		return document{}, item.Errorf("this config cannot include others")
	}
	source, err := r.source.Open(name, r.sources[item.File])
	r.included++
	switch {
	case err != nil:
		return document{}, item.Errorf("include: %w", err)
	case slices.Contains(within, source.Name):
		return document{}, item.Errorf("%s includes itself", source.Name)
	case r.included > maxIncluded:
		return document{}, item.Errorf("this is past the limit of %d included configs", maxIncluded)
	}
	return r.load(source, within)
}

func (r *reader) parse(source Source) (value, error) {
	if len(source.Content) > MaxBytes {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", MaxBytes>>20)
	}
	text, err := textfile.Decode(source.Content)
	if err != nil {
		return nil, err
	}
	// UTF-16 has zero bytes. Nothing tells one legacy code page from another.
	if content := source.Content; !utf8.Valid(content) && bytes.IndexByte(content, 0) < 0 {
		r.note(source.Name + " has lines that are not UTF-8, which are read as Windows-1252; " +
			"if names or titles look wrong, save it as UTF-8")
	}
	root, err := tomltree.Parse(text)
	if err != nil {
		return nil, err
	}
	root.From(source.Name)
	if v := root.Get("format"); v != nil {
		if version, _ := v.Int(); version != format {
			return nil, v.Errorf("this runbench reads configs of format %d", format)
		}
	}
	return root, checkKeys(root, []string{"format", "include", "experiment", "slurm"}, r.sharedKeys)
}

// add appends the experiments of a later config. Its keys replace those of one with the same name.
func (d *document) add(later document) {
	experiments, replaced := slices.Clone(d.experiments), map[int]bool{}
	for _, s := range later.experiments {
		if at := d.find(s[0]); at >= 0 && !replaced[at] {
			base := d.experiments[at]
			experiments[at], replaced[at] = scope{over(s[0], base[0]), over(s[1], base[1])}, true
		} else {
			experiments = append(experiments, s)
		}
	}
	d.root, d.experiments = over(later.root, d.root), experiments
}

// find returns the place of the experiment with the name of a table, or -1.
func (d *document) find(table value) int {
	return slices.IndexFunc(d.experiments, func(s scope) bool { return sameName(table, s[0]) })
}

// over returns a table with those keys of base that it lacks.
func over(table, base value) value {
	if base == nil {
		return table
	}
	return table.Over(base)
}

func sameName(a, b value) bool {
	if a.Get("name") == nil || b.Get("name") == nil {
		return false
	}
	first, _ := a.Get("name").Text()
	second, _ := b.Get("name").Text()
	return strings.EqualFold(first, second)
}

// rebased returns a path that stands in v as it is seen from the folder of the outermost config.
func (r *reader) rebased(v value, path string) string {
	dir := r.sources[v.File].Dir
	if filepath.IsAbs(path) || filepath.Clean(dir) == filepath.Clean(r.source.Dir) {
		return path
	}
	if relative, err := filepath.Rel(r.source.Dir, dir); err == nil {
		return filepath.Join(relative, path)
	}
	absolute, _ := filepath.Abs(filepath.Join(dir, path)) // without a working folder, the file is not found
	return absolute
}

// rebasedPaths does so for each path of an instance, from the place of the key that has it.
func (r *reader) rebasedPaths(s scope, spec key.Instance) key.Instance {
	for _, k := range key.InstanceKeys {
		if v := s.get(k.Name); v != nil && v.File != r.source.Name {
			moved := spec.WithPaths(func(path string) string { return r.rebased(v, path) })
			k.Field(&spec).Set(k.Field(&moved))
		}
	}
	return spec
}
