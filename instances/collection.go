package instances

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/search/cost"
	"example.org/gencolbench/ot"
)

// A Collection holds many measures, each prepared once, and makes the problem between any two.
// It is safe for concurrent use.
type Collection struct {
	// Spec is the resolved description of a pair.
	Spec Spec
	// Names has one for each measure.
	Names []string
	// Notes tell the user how the files were read, where that is not plain.
	Notes []string

	catalog  Catalog
	measures []measure
	axes     []string
	files    *termFiles
	// building serialises the calls of an own cost's New, which need not be safe for concurrent use.
	building sync.Mutex
}

// A measure is a member of a collection, or the reason why it cannot be used.
type measure struct {
	// masses and points leave out the empty points of whole.
	masses        []float64
	points, whole ot.Points
	input         Input // how it was read, if from a file
	err           error
}

// NewCollection returns the measures that d gives as Points and Masses, with the cost that s asks for.
// They are named by their numbers from 0. It keeps the points.
func (c Catalog) NewCollection(s Spec, d Data) (*Collection, error) {
	if len(d.Points) == 0 || d.Masses != nil && len(d.Masses) != len(d.Points) {
		return nil, fmt.Errorf("there are %d sets of points and %d of masses", len(d.Points), len(d.Masses))
	}
	if err := checkPoints(Spec{}, d.Points); err != nil {
		return nil, err
	}
	collection, err := c.emptyCollection(s)
	if err != nil {
		return nil, err
	}
	for k, points := range d.Points {
		masses := ot.EqualMasses(points.Len())
		if d.Masses != nil {
			masses = d.Masses[k]
		}
		if len(masses) != points.Len() {
			return nil, fmt.Errorf("measure %d has %d masses for %d points", k, len(masses), points.Len())
		}
		collection.add(fmt.Sprint("measure ", k), masses, points)
	}
	return collection, collection.tryCost()
}

// emptyCollection resolves the cost for two marginals.
func (c Catalog) emptyCollection(s Spec) (*Collection, error) {
	s.Marginals = 2
	if err := c.resolveCost(&s); err != nil {
		return nil, err
	}
	values, err := c.Params(s).Resolve(s.Params)
	s.Params = values
	return &Collection{Spec: s, catalog: c, files: newTermFiles()}, err
}

func (c *Collection) add(name string, masses []float64, points ot.Points) {
	m := measure{masses: masses, points: points, whole: points}
	isInvalid := func(mass float64) bool { return checkMassValue(mass) != nil }
	switch invalid := slices.IndexFunc(masses, isInvalid); {
	case invalid >= 0:
		m.err = fmt.Errorf("%s, point %d: %w", name, invalid, checkMassValue(masses[invalid]))
	case slices.Max(masses) == 0:
		m.err = fmt.Errorf("%s: all masses are zero", name)
	case slices.Contains(masses, 0) && !c.hasTables():
		occupied := slices.DeleteFunc(subset.Indices(len(masses)), func(i int) bool { return masses[i] == 0 })
		m.masses, m.points = subset.Pick(masses, occupied), cost.Select(points, occupied)
	}
	c.Names, c.measures = append(c.Names, name), append(c.measures, m)
}

func checkMassValue(mass float64) error {
	if !(mass >= 0 && mass <= math.MaxFloat64) {
		return fmt.Errorf("the mass is %v; it must be finite and not negative", mass)
	}
	return nil
}

// hasTables reports whether a term is a table, which has an entry for the empty points too.
func (c *Collection) hasTables() bool {
	return len(key.Instance{Terms: c.Spec.Terms}.Paths()) > 0
}

// tryCost refuses a cost that suits none of the measures, and takes the notes on one that does.
func (c *Collection) tryCost() error {
	var first error
	for i, m := range c.measures {
		j := (i + 1) % len(c.measures)
		err := m.err
		for _, partner := range []int{j, i} {
			if m.err != nil || c.measures[partner].err != nil {
				continue
			}
			d := data{points: []ot.Points{m.points, c.measures[partner].points}, axes: c.axes}
			_, err = c.cost(i, partner, &d)
			if err == nil {
				c.Notes = append(c.Notes, d.notes...)
				return nil
			}
		}
		first = cmp.Or(first, err)
	}
	return first
}

// Symmetric reports whether the optimum from i to j is known to be that from j to i. It is for
// the built-in costs, and not for terms and one's own costs.
func (c *Collection) Symmetric() bool { return len(c.Spec.Terms) == 0 && !c.hasOwnCost() }

func (c *Collection) hasOwnCost() bool {
	return slices.ContainsFunc(c.catalog.OwnCosts, func(own OwnCost) bool { return own.Name == c.Spec.Cost })
}

// Problem returns the problem from measure i to measure j, which may leave out their empty points.
func (c *Collection) Problem(i, j int) (*ot.Problem, error) {
	from, to := c.measures[i], c.measures[j]
	if err := cmp.Or(from.err, to.err); err != nil {
		return nil, err
	}
	between, err := c.cost(i, j, &data{points: []ot.Points{from.points, to.points}, axes: c.axes})
	if err != nil {
		return nil, err
	}
	return ot.NewProblem(between, from.masses, to.masses)
}

// cost builds the cost on d, which has the points of measures i and j.
func (c *Collection) cost(i, j int, d *data) (between ot.Cost, err error) {
	if c.hasOwnCost() {
		c.building.Lock()
		defer c.building.Unlock()
	}
	d.inputs = []Input{c.measures[i].input, c.measures[j].input} // a header may say which column is the latitude
	d.sharedFiles = c.files
	pair := c.Spec
	pair.Files = []string{c.Names[i], c.Names[j]} // for messages
	between, err = c.catalog.buildCost(pair, d)
	if err == nil {
		return between, nil
	}
	// A message must number the points as the user does, with the empty ones.
	whole := *d
	whole.points = []ot.Points{c.measures[i].whole, c.measures[j].whole}
	_, renumbered := c.catalog.buildCost(pair, &whole)
	return nil, cmp.Or(renumbered, err)
}
