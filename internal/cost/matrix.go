package cost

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
