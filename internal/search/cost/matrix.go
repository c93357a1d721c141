package cost

import (
	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/ot"
)

// Matrix is a two-marginal cost that the user brought as a table.
type Matrix struct {
	columns int
	values  []float64
}

// NewMatrix returns the cost whose rows, of the given length, follow one
// another in values. It keeps values.
func NewMatrix(columns int, values []float64) *Matrix {
	return &Matrix{columns: columns, values: values}
}

// At implements [ot.Cost].
func (m *Matrix) At(config []int) float64 { return m.values[config[0]*m.columns+config[1]] }

// Row implements [ot.RowCost].
func (m *Matrix) Row(i, first int, out []float64) { copy(out, m.values[i*m.columns+first:]) }

// ExactRow is Row for the checker. It copies no cost.
func (m *Matrix) ExactRow(i, first int, scratch []float64) []float64 {
	return m.values[i*m.columns+first:][:len(scratch)]
}

// Restrict implements [Restricter]. It copies no cost.
func (m *Matrix) Restrict(keep [][]int) ot.Cost { return &submatrix{m, keep[0], keep[1]} }

type submatrix struct {
	whole         *Matrix
	rows, columns []int
}

func (s *submatrix) row(i int) []float64 { return s.whole.values[s.rows[i]*s.whole.columns:] }

func (s *submatrix) At(config []int) float64 { return s.row(config[0])[s.columns[config[1]]] }

func (s *submatrix) Row(i, first int, out []float64) {
	row := s.row(i)
	for n, column := range s.columns[first:][:len(out)] {
		out[n] = row[column]
	}
}

func (s *submatrix) Restrict(keep [][]int) ot.Cost {
	return &submatrix{s.whole, subset.Pick(s.rows, keep[0]), subset.Pick(s.columns, keep[1])}
}
