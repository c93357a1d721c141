package config

import (
	"fmt"
	"slices"

	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/base/suggest"
	"example.org/gencolbench/param"
)

// A use is a key or a parameter as it stands in the file, with what it could apply to.
type use struct {
	value   value
	isParam bool
	within  string
}

// offer notes the instance keys, solver keys and parameters of a table. Those that have
// not been applied by the end of the file are then warned of.
func (r *reader) offer(table value, within string) error {
	if params := table.Get(paramsKey); params != nil && !params.IsTable() {
		return params.Errorf("params must be a table, as in params = { width = [1, 2] }")
	}
	if r.offeredTables[table] {
		return nil
	}
	r.offeredTables[table] = true
	for _, entry := range table.Entries() {
		if slices.Contains(r.declaredKeys, entry.Key) {
			r.offered = append(r.offered, use{entry, false, within})
		}
	}
	for _, entry := range paramsOf(table) {
		r.offered = append(r.offered, use{entry, true, within})
	}
	return nil
}

// markApplied notes the keys of the scope that have had a part in one instance or solver.
func markApplied[T any](r *reader, s scope, keys []key.Key[T], given, resolved T, resolve func(T) (T, error)) {
	for _, k := range keys {
		if v := s.get(k.Name); v != nil && !r.applied[v] {
			r.applied[v] = k.Applies(given, resolved, resolve)
		}
	}
}

// markParams does so for the parameters that one instance or solver has kept.
func markParams[T any](r *reader, s scope, settings []setting[T], kept param.Values) {
	for _, parameter := range settings {
		if _, ok := kept[parameter.name]; ok {
			r.applied[parameter.find(s)] = true
		}
	}
}

// warnOfUnused also refuses a parameter that nothing declares, as an unknown key is refused.
func (r *reader) warnOfUnused() error {
	slices.SortStableFunc(r.offered, func(a, b use) int { return a.value.Line - b.value.Line })
	known := distinct(slices.Concat(r.instanceParams, r.solverParams))
	for _, u := range r.offered {
		v := u.value
		switch {
		case r.applied[v]:
		case u.isParam && len(known) == 0:
			return v.Errorf("nothing takes the parameter %q: params are for an outside command, "+
				"or for one's own rule, cost, family or solver", v.Key)
		case u.isParam && !slices.Contains(known, v.Key):
			_, err := suggest.Match("parameter", v.Key, known)
			return v.Errorf("%w", err)
		default:
			warning := fmt.Sprintf("%s:%d: %s applies to nothing in %s, and has no effect",
				v.File, v.Line, v.Key, u.within)
			if r.withheld[v] {
				warning += "; a command is only handed the keys of its own table"
			}
			if !slices.Contains(r.Warnings, warning) {
				r.Warnings = append(r.Warnings, warning)
			}
		}
	}
	return nil
}
