package trap

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// A Proof shows in exact arithmetic that a candidate is a trap. Floating point only guesses its parts.
//
// The potentials leave the slack c − Σu at 0 on the support, and above 0 on all other children. So
// any plan on those costs more, unless it keeps to the support, whose columns are independent
// and carry one plan only. And the better plan has the same marginals, at a lower cost.
type Proof struct {
	Candidate
	// Potentials has one for each point of each marginal, in order; in the symmetric form, for each site.
	Potentials []Interval
	// Columns holds the support, and then its other children.
	Columns []Column
	Better  []Column
	// Cost and BetterCost are those of the two plans, at a total mass of 1.
	Cost, BetterCost Interval
}

// A Column is a configuration with its mass in one of the two plans. Those of the better plan have no Slack.
type Column struct {
	Config      []int
	Cost, Slack Interval
	Mass        *big.Rat
}

// ErrNoTrap is wrapped by the error for a candidate that cannot be proved a trap.
var ErrNoTrap = errors.New("it is no trap")

// Prove returns the proof that a candidate is a trap.
func (s Setting) Prove(c Candidate) (*Proof, error) {
	if s.Symmetric {
		c = c.asMultisets()
	}
	p, err := s.program(c)
	if err != nil {
		return nil, err
	}
	columns, err := p.reach(c.Support)
	if err != nil {
		return nil, err
	}
	best, err := p.solve(p.everything(), 0, 0)
	if err != nil {
		return nil, err
	}
	if !best.isBelow(p.supportCost()) {
		return nil, fmt.Errorf("%w: the plan is optimal", ErrNoTrap)
	}
	duals, err := p.strictDuals(columns, best.unit)
	if err != nil {
		return nil, err
	}
	proof := &Proof{Candidate: c}
	if err := p.proveBetter(proof, best.support); err != nil {
		return nil, err
	}
	return proof, p.proveOnlyOptimum(proof, columns, duals, best.unit)
}

// asMultisets merges the atoms that are reorderings of each other. Any masses serve on the result.
func (c Candidate) asMultisets() Candidate {
	multisets := make([][]int, len(c.Support))
	for n, config := range c.Support {
		multisets[n] = slices.Sorted(slices.Values(config))
	}
	return Candidate{Points: c.Points, Support: distinct(multisets)}
}

// strictDuals guesses potentials that leave slack on every child: those of the program in
// which the children are as much cheaper as they can be without taking mass.
func (p *program) strictDuals(columns [][]int, unit float64) ([]float64, error) {
	own := p.supportCost()
	scale := max(math.Abs(own), unit)
	holds := func(discount float64) ([]float64, bool) {
		best, err := p.solve(columns, len(p.Support), discount)
		return best.duals, err == nil && !best.isBelow(own)
	}
	least := 1e3 * resolution * scale
	duals, ok := holds(least)
	if !ok {
		return nil, fmt.Errorf("%w: another plan on the support and its children costs no more", ErrNoTrap)
	}
	for discount := scale; discount > least; discount /= 2 {
		if wider, ok := holds(discount); ok {
			return wider, nil
		}
	}
	return duals, nil
}

func (p *program) column(config []int) Column {
	c := Column{Config: config, Mass: new(big.Rat), Cost: exactly(rational(p.problem.Cost.At(config)))}
	if p.Exact != nil {
		points := make([][]float64, len(config))
		for k, i := range config {
			points[k] = p.Points[k].At(i)
		}
		c.Cost = p.Exact(points)
	}
	return c
}

func (c Candidate) mass(atom int) *big.Rat {
	return big.NewRat(int64(c.weight(atom)), int64(c.totalWeight()))
}

func (p *program) inverse(support [][]int) ([][]*big.Rat, error) {
	columns := make([][]int32, len(support))
	for n, config := range support {
		columns[n] = p.rows(config)
	}
	inverse := leftInverse(columns, len(p.masses))
	if inverse == nil {
		return nil, fmt.Errorf("%w: a support carries several plans", ErrNoTrap)
	}
	return inverse, nil
}

// proveBetter finds the exact masses on another support, and checks that they are a cheaper plan.
func (p *program) proveBetter(proof *Proof, support [][]int) error {
	inverse, err := p.inverse(support)
	if err != nil {
		return err
	}
	share := big.NewRat(1, int64(p.totalWeight()))
	proof.Cost, proof.BetterCost = exactly(new(big.Rat)), exactly(new(big.Rat))
	for atom, config := range p.Support {
		proof.Cost = proof.Cost.plus(p.mass(atom), p.column(config).Cost)
	}
	masses := make([]*big.Rat, len(p.masses))
	for row, mass := range p.masses {
		masses[row] = mul(share, rational(mass))
	}
	uncarried := slices.Clone(masses)
	for n, config := range support {
		atom := p.column(config)
		for row, mass := range masses {
			atom.Mass = add(atom.Mass, mul(inverse[n][row], mass))
		}
		for _, row := range p.rows(config) {
			uncarried[row] = sub(uncarried[row], atom.Mass)
		}
		proof.Better = append(proof.Better, atom)
		proof.BetterCost = proof.BetterCost.plus(atom.Mass, atom.Cost)
	}
	isPlan := !slices.ContainsFunc(uncarried, func(mass *big.Rat) bool { return mass.Sign() != 0 }) &&
		!slices.ContainsFunc(proof.Better, func(atom Column) bool { return atom.Mass.Sign() < 0 })
	if !isPlan || proof.BetterCost.Hi.Cmp(proof.Cost.Lo) >= 0 {
		return fmt.Errorf("%w: the better plan was one by rounding only", ErrNoTrap)
	}
	return nil
}

// proveOnlyOptimum rounds the guessed potentials to the simplest fractions that prove it.
func (p *program) proveOnlyOptimum(proof *Proof, columns [][]int, duals []float64, unit float64) error {
	inverse, err := p.inverse(p.Support)
	if err != nil {
		return err
	}
	for n, config := range columns {
		proof.Columns = append(proof.Columns, p.column(config))
		if n < len(p.Support) {
			proof.Columns[n].Mass = p.mass(n)
		}
	}
	// The barycenter's costs have the denominator N².
	squared := float64(len(p.Points) * len(p.Points))
	finest := math.Ldexp(1, min(50-math.Ilogb(unit), 1000))
	for _, denominator := range []float64{1, 2, squared, 2 * squared, 4 * squared, 1000, finest} {
		proof.Potentials = proof.Potentials[:0]
		for _, dual := range duals {
			rounded := new(big.Rat).Quo(rational(math.Round(dual*denominator)), rational(denominator))
			proof.Potentials = append(proof.Potentials, exactly(rounded))
		}
		if p.leaveSlack(proof, inverse) {
			return nil
		}
	}
	return fmt.Errorf("%w: its children were dearer by rounding only", ErrNoTrap)
}

// leaveSlack moves the potentials so that the slack on the support is exactly 0, and reports
// whether that of every other child is then positive. With P·A = I for the support's columns
// A, and its slacks r, the potentials u + Pᵀr do that.
func (p *program) leaveSlack(proof *Proof, inverse [][]*big.Rat) bool {
	p.setSlacks(proof)
	for n, weights := range inverse {
		for row, weight := range weights {
			proof.Potentials[row] = proof.Potentials[row].plus(weight, proof.Columns[n].Slack)
		}
	}
	p.setSlacks(proof)
	return !slices.ContainsFunc(proof.Columns[len(p.Support):], func(c Column) bool { return c.Slack.Lo.Sign() <= 0 })
}

func (p *program) setSlacks(proof *Proof) {
	for n, column := range proof.Columns {
		slack := column.Cost
		for _, row := range p.rows(column.Config) {
			slack = slack.plus(big.NewRat(-1, 1), proof.Potentials[row])
		}
		proof.Columns[n].Slack = slack
	}
}
