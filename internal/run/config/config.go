// Package config turns a TOML config into the list of its runs, and checks all of it on the way.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/run/record"
	"example.org/gencolbench/internal/run/tomltree"
	"example.org/gencolbench/solvers"
)

// Limits on one config.
const (
	MaxBytes = 4 << 20
	MaxRuns  = 200_000
)

const format = 1

// A Source is a config and where it comes from.
type Source struct {
	// Name is what messages call it.
	Name    string
	Content []byte
	// Dir is the folder that its paths are relative to.
	Dir string
	// FilesAreOptional leaves out instances whose files are missing, or all with files if
	// Dir is empty, instead of refusing them.
	FilesAreOptional bool
	// Open returns the config that another includes under that name.
	Open func(name string, from Source) (Source, error)

	// The names that it can use:
	Instances instances.Catalog
	Solvers   solvers.Catalog
	Views     []string
}

// A Config is the runs that a config asks for.
type Config struct {
	// Runs are records that lack their outcome and origin. Within an experiment,
	// smaller instances come first, and the runs on one instance follow each other.
	Runs  []record.Record
	Slurm Slurm
	// Notes are for the user to read, and Warnings name the keys that have no effect.
	Notes, Warnings []string
}

// Parse reads a config and every file that it names. An error has the place and the cause.
func Parse(source Source) (*Config, error) {
	r := newReader(source)
	err := r.read()
	if err == nil {
		return &r.Config, nil
	}
	placed := &tomltree.Error{File: source.Name, Err: err}
	errors.As(err, &placed)
	if placed.Line == 0 {
		return nil, fmt.Errorf("%s: %w", placed.File, placed.Err)
	}
	return nil, fmt.Errorf("%s:%d: %w", placed.File, placed.Line, placed.Err)
}

// A reader is the state of one Parse.
type reader struct {
	Config
	source    Source
	inspected map[string]inspection
	// sources holds the config and those that it includes, by name.
	sources  map[string]Source
	included int

	instanceKeys []setting[instance]
	solverKeys   []setting[entrant]
	// sharedKeys can be set for a whole experiment, or for the whole config. Most are declaredKeys.
	sharedKeys, declaredKeys     []string
	instanceParams, solverParams []string

	offered []use
	// withheld holds the keys that a command has not been handed.
	offeredTables, applied, withheld map[value]bool
}

func newReader(source Source) *reader {
	r := &reader{
		source: source, inspected: map[string]inspection{}, sources: map[string]Source{},
		offeredTables: map[value]bool{}, applied: map[value]bool{}, withheld: map[value]bool{},
	}
	valid := source.choices()
	r.instanceKeys = declared(key.InstanceKeys, valid, func(i *instance) *key.Instance { return &i.Spec })
	r.solverKeys = declared(key.SolverKeys, valid, optionsOf)
	r.declaredKeys = slices.Concat(names(r.instanceKeys), names(r.solverKeys))
	r.sharedKeys = slices.Concat([]string{"instance", "solver", paramsKey}, r.declaredKeys, names(runKeys))
	r.instanceParams, r.solverParams = source.declaredParams()
	return r
}

func (r *reader) read() error {
	whole, err := r.load(r.source, nil)
	if err != nil {
		return err
	}
	if table := whole.root.Get("slurm"); table != nil {
		r.Slurm, err = readSlurm(table)
		if err != nil {
			return err
		}
	}
	if err := r.readExperiments(whole.experiments); err != nil {
		return err
	}
	return r.warnOfUnused()
}

func (r *reader) readExperiments(scopes []scope) error {
	if len(scopes) == 0 {
		return errors.New("there is no [[experiment]]")
	}
	lines := map[string]int{}
	for order, s := range scopes {
		table := s[0]
		experiment, err := r.readDefinition(table, order)
		if err != nil {
			return err
		}
		// Files are named after experiments, and some file systems ignore letter case.
		name := strings.ToLower(experiment.Name)
		if line, taken := lines[name]; taken {
			return table.Errorf("the experiment on line %d is already named %q", line, experiment.Name)
		}
		lines[name] = table.Line
		if err := cmp.Or(r.offer(s[1], "this config"), r.addRuns(s, experiment)); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) note(text string) {
	if !slices.Contains(r.Notes, text) {
		r.Notes = append(r.Notes, text)
	}
}
