// Package rational finishes a nearly optimal solution in exact rational arithmetic, for
// problems whose masses or costs span more digits than a float64 has.
//
// It is column generation by the boxstep method (Marsten, Hogan and Blankenship, 1975). Each
// point may gain or lose mass at a price that keeps its potential in a box around the given
// one. So any basis can be made feasible, and the potentials stay as small as they can.
// The box is widened until no mass is gained or lost.
package rational

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/ot"
)

const (
	// firstWidth is that of the box, relative to Σ γ·|c|.
	firstWidth = 0x1p-20
	// widening is the factor between widths. It is squared while the basis stays the same.
	widening, mostWidening = 0x1p6, 0x1p24
	widest                 = 1e305
	// maxUnitBits bounds an estimate of the length of the masses' common denominator.
	maxUnitBits = 1 << 15
	// nearlyFeasible is the mass on box columns at which a plan may be good enough.
	nearlyFeasible = ot.MarginalTolerance / 100
	noRow          = -1
)

// A finisher is the simplex with a row for each point that has mass.
type finisher struct {
	simplex
	problem *ot.Problem
	rowOf   [][]int32 // by marginal and point
	pointOf []int     // by row
	centre  []float64
}

// Finish returns an optimal solution with its certificate, or [ot.NoPlan] with its proof.
// It starts from any atoms and potentials, or none. Points without mass get the potential 0.
//
// It returns earlier, and without exact masses, a plan that is optimal for slightly
// different marginals, if goodEnough takes it; bound is then a lower bound on the true optimum.
// The error is that of ctx, or [ErrGaveUp].
func Finish(
	ctx context.Context, p *ot.Problem, start ot.Solution, goodEnough func(plan ot.Plan, bound float64) bool,
) (ot.Solution, error) {
	f, err := newFinisher(ctx, p, start.Potentials)
	if err != nil {
		return ot.Solution{}, err
	}
	if err := f.startOn(ctx, f.addAtoms(start.Plan)); err != nil {
		return ot.Solution{}, err
	}
	width, factor := cmp.Or(firstWidth*f.absoluteCost(), firstWidth), widening
	for ; width < widest; width *= factor {
		pivots, err := f.solveInBox(ctx, width)
		switch {
		case errors.Is(err, errUnbounded):
			factor = mostWidening
			continue
		case err != nil:
			return ot.Solution{}, err
		}
		misplaced, feasible := f.boxMass()
		if feasible || misplaced <= nearlyFeasible && goodEnough(f.plan(nil), f.dualValue()) {
			return f.solution(feasible), nil
		}
		if pivots > 0 {
			factor = widening
			continue
		}
		factor = min(factor*factor, mostWidening)
		if proof, err := f.refute(ctx); err != nil || proof.Stop == ot.NoPlan {
			return proof, err
		}
	}
	return ot.Solution{}, ErrGaveUp
}

func newFinisher(ctx context.Context, p *ot.Problem, u ot.Potentials) (*finisher, error) {
	f := &finisher{problem: p, rowOf: make([][]int32, len(p.Masses))}
	if !CanSearch(p) {
		return nil, ErrGaveUp
	}
	bits := 0
	for k, masses := range p.Masses {
		f.rowOf[k] = slices.Repeat([]int32{noRow}, len(masses))
		for i, mass := range p.ExactMasses(k) {
			if mass.Sign() == 0 {
				continue
			}
			f.rowOf[k][i] = int32(len(f.b))
			f.b, f.masses = append(f.b, mass), append(f.masses, masses[i])
			f.pointOf, f.centre = append(f.pointOf, i), append(f.centre, 0)
			if u != nil && math.Abs(u[k][i]) < widest {
				f.centre[len(f.b)-1] = u[k][i]
			}
		}
		bits += f.b[len(f.b)-1].Denom().BitLen()
		if bits > maxUnitBits || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), ErrGaveUp)
		}
	}
	f.unit = new(big.Rat).SetInt(CommonDenominator(f.b))
	for row, mass := range f.b {
		mass.Mul(mass, f.unit)
		rows := []int32{int32(row)}
		f.columns = append(f.columns, column{rows: rows}, column{rows: rows})
	}
	f.lightestFirst = subset.Indices(len(f.b))
	slices.SortStableFunc(f.lightestFirst, func(a, b int) int { return cmp.Compare(f.masses[a], f.masses[b]) })
	f.basis, f.scratch = make([]int, len(f.b)), make(vector, len(f.b))
	f.random = rand.New(rand.NewPCG(0, 0))
	return f, nil
}

// toRows reports whether all points of a configuration have mass.
func (f *finisher) toRows(config []int, rows []int32) bool {
	for k, i := range config {
		rows[k] = f.rowOf[k][i]
		if rows[k] == noRow {
			return false
		}
	}
	return true
}

// addAtoms returns the columns of the allowed atoms, heaviest first.
func (f *finisher) addAtoms(plan ot.Plan) (columns []int) {
	heaviestFirst := func(a, b ot.Atom) int { return cmp.Compare(b.Mass, a.Mass) }
	for _, atom := range slices.SortedStableFunc(slices.Values(plan), heaviestFirst) {
		rows := make([]int32, len(atom.Config))
		if c := f.problem.Cost.At(atom.Config); f.toRows(atom.Config, rows) && math.Abs(c) <= math.MaxFloat64 {
			columns = append(columns, len(f.columns))
			f.columns = append(f.columns, column{rows: rows, cost: c})
		}
	}
	return columns
}

// solveInBox solves the problem whose potentials are within width of the centre.
func (f *finisher) solveInBox(ctx context.Context, width float64) (pivots int, err error) {
	exactWidth := new(big.Rat).SetFloat64(width)
	for row, centre := range f.centre {
		for side, price := range []float64{centre, -centre} {
			box := &f.columns[2*row+side]
			box.exact = new(big.Rat).SetFloat64(price)
			box.cost = rounded(box.exact.Add(box.exact, exactWidth))
		}
	}
	f.work += int64(8 * len(f.centre))
	for found := true; found && err == nil; {
		var made int
		made, err = f.optimise(ctx)
		pivots += made
		if err == nil {
			found, err = f.price(ctx, &f.prices, false)
		}
	}
	return pivots, err
}

// boxMass returns the mass on box columns, and whether it is exactly 0.
func (f *finisher) boxMass() (mass float64, none bool) {
	var total big.Rat
	for row, column := range f.basis {
		if f.isBox(column) && f.x[row] != nil {
			total.Add(&total, f.x[row])
		}
	}
	return rounded(total.Quo(&total, f.unit)), total.Sign() == 0
}

func (f *finisher) dualValue() float64 {
	var loss *big.Rat
	for row, price := range f.prices.exact {
		if price != nil {
			loss = f.lessProduct(loss, price, f.b[row])
		}
	}
	return -rounded(f.over(loss, f.unit))
}

// refute returns [ot.NoPlan] if the mass on box columns is the least there can be. The
// potentials for that objective then prove that there is no plan (Farkas's lemma).
func (f *finisher) refute(ctx context.Context) (ot.Solution, error) {
	if !enumerates(f.problem) {
		return ot.Solution{}, nil
	}
	y := f.pricesFor(func(column int) *big.Rat {
		if f.isBox(column) {
			return one
		}
		return new(big.Rat)
	})
	known := len(f.columns)
	found, err := f.price(ctx, &y, true)
	f.columns = f.columns[:known]
	if found || err != nil {
		return ot.Solution{}, err
	}
	// Scaled so, the potentials add up to less than 1 on forbidden configurations.
	_, exponent := math.Frexp(float64(len(f.rowOf)) * slices.Max(y.rounded))
	divisor := new(big.Rat).SetFloat64(math.Ldexp(1, exponent))
	for row, price := range y.exact {
		y.exact[row] = f.over(price, divisor)
	}
	proof := f.withPotentials(y.exact)
	proof.Stop = ot.NoPlan
	return proof, nil
}

// plan returns the basic configurations with mass. Unless exact is nil, it receives their masses.
func (f *finisher) plan(exact *[]*big.Rat) (plan ot.Plan) {
	for row, column := range f.basis {
		if f.isBox(column) || f.x[row] == nil {
			continue
		}
		mass := f.over(f.x[row], f.unit)
		atom := ot.Atom{Mass: rounded(mass)}
		for _, r := range f.columns[column].rows {
			atom.Config = append(atom.Config, f.pointOf[r])
		}
		plan = append(plan, atom)
		if exact != nil {
			*exact = append(*exact, new(big.Rat).Set(mass))
		}
	}
	return plan
}

func (f *finisher) solution(feasible bool) ot.Solution {
	// Potentials are free up to constants of sum 0. They round least if that
	// of each later marginal's heaviest point is 0.
	y := slices.Clone(f.prices.exact)
	for k, masses := range f.problem.Masses[1:] {
		heaviest := f.rowOf[k+1][slices.Index(masses, slices.Max(masses))]
		shift := y[heaviest]
		f.lower(y, k+1, one, shift)
		f.lower(y, 0, minusOne, shift)
	}
	s := f.withPotentials(y)
	if feasible {
		s.Plan = f.plan(&s.Certificate.Masses)
	} else {
		s.Plan = f.plan(nil)
	}
	return s
}

// lower takes sign·shift off the potentials of marginal k.
func (f *finisher) lower(y vector, k int, sign, shift *big.Rat) {
	for _, row := range f.rowOf[k] {
		if row != noRow && shift != nil {
			y[row] = f.lessProduct(y[row], sign, shift)
		}
	}
}

func (f *finisher) withPotentials(y vector) ot.Solution {
	certificate := &ot.Certificate{Potentials: make([][]*big.Rat, len(f.rowOf))}
	values := make([]float64, len(y))
	for k, rows := range f.rowOf {
		for _, row := range rows {
			potential := new(big.Rat)
			if row != noRow {
				values[row] = rounded(potential.Set(orZero(y[row])))
			}
			certificate.Potentials[k] = append(certificate.Potentials[k], potential)
		}
	}
	return ot.Solution{Potentials: f.byPoint(values, 0), Certificate: certificate}
}

// byPoint arranges values by marginal and point, with a given one for points without mass.
func (f *finisher) byPoint(values []float64, empty float64) ot.Potentials {
	u := make(ot.Potentials, len(f.rowOf))
	for k, rows := range f.rowOf {
		u[k] = slices.Repeat([]float64{empty}, len(rows))
		for i, row := range rows {
			if row != noRow {
				u[k][i] = values[row]
			}
		}
	}
	return u
}
