package datafile

import (
	"fmt"
	"slices"
	"strconv"
)

// A Table is a rectangle of numbers, NaN and infinities among them, and where they came from.
// A column is one of the table, and a field one of the file; both count from 0.
type Table struct {
	Path          string
	Rows, Columns int
	// Values holds one row after another.
	Values []float64
	// Shape holds the sides of a NumPy array, and is nil for other formats. With
	// more than two axes, the last is the columns and the others are the rows.
	Shape []int
	// IsPicture says that the values are shades between black and white.
	IsPicture bool
	// Pairs takes the place of Values in a sparse table of costs.
	Pairs *Pairs

	// Names holds the columns' headings, or is nil.
	Names []string
	// NamesUnsure is set if the headings are the words of a comment or title, which may be prose.
	NamesUnsure bool
	// Texts holds the fields that are not numbers, in the file's order.
	Texts []TextColumn

	// Notes say what was left out of the file.
	Notes []string
	// Doubts lists the other readings that the file has.
	Doubts []Doubt

	// Only a text file has the rest: each row's line, each column's field, and each field's heading.
	lines    []int32
	fields   []int
	headings headings
}

// A TextColumn holds labels, dates or remarks, one a row.
type TextColumn struct {
	Field  int
	Values []string
}

// A Doubt is a second reading of a file.
type Doubt struct {
	// Text describes both readings, and names the flag that settles the matter.
	Text string
	// Grave is set when the second reading is as likely as the first.
	Grave bool
	// OfShape is set when the second reading has other numbers of rows or columns.
	OfShape bool
}

// Settle returns an error for a grave doubt, and adds the others to the notes.
func (t *Table) Settle() error {
	for _, doubt := range t.Doubts {
		if doubt.Grave {
			return t.Errorf("%s", doubt.Text)
		}
		t.Notef("%s; the first reading is used", doubt.Text)
	}
	t.Doubts = nil
	return nil
}

// ConfirmShape drops the doubts that go when the table has the size that other files give it.
func (t *Table) ConfirmShape() {
	t.Doubts = slices.DeleteFunc(t.Doubts, func(doubt Doubt) bool { return doubt.OfShape })
}

// DescribeDoubts lists the other readings, one of which may explain an error, each on a new line.
func (t *Table) DescribeDoubts() (text string) {
	for _, doubt := range t.Doubts {
		text += fmt.Sprintf("\n  %s: %s", t.Path, doubt.Text)
	}
	return text
}

// Notef adds a note.
func (t *Table) Notef(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// Errorf returns an error that names the file.
func (t *Table) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.Path, fmt.Errorf(format, args...))
}

func (t *Table) doubtShape(grave bool, format string, args ...any) {
	t.Doubts = append(t.Doubts, Doubt{Text: fmt.Sprintf(format, args...), Grave: grave, OfShape: true})
}

// Check applies a test to every value of a column, or of the whole table if
// column is negative. Its error names the place of the first failure.
func (t *Table) Check(column int, test func(float64) error) error {
	first, step := 0, 1
	if column >= 0 {
		first, step = column, t.Columns
	}
	for n := first; n < len(t.Values); n += step {
		if err := test(t.Values[n]); err != nil {
			return t.Errorf("%s: %w", t.Place(n/t.Columns, n%t.Columns), err)
		}
	}
	return nil
}

// Place says where a value stands in the file.
func (t *Table) Place(row, column int) string {
	sides := t.Sides()
	if len(sides) <= 2 {
		return fmt.Sprintf("%s, column %d", t.RowPlace(row), t.Field(column)+1)
	}
	index := make([]int, len(sides))
	rest := row*t.Columns + column
	for axis, side := range slices.Backward(sides) {
		index[axis] = rest % side
		rest /= side
	}
	return fmt.Sprintf("entry %v", index)
}

// RowPlace says where a row stands in the file.
func (t *Table) RowPlace(row int) string {
	if t.lines == nil {
		return fmt.Sprintf("row %d", row+1)
	}
	return rowPlace(int(t.lines[row]), row)
}

func rowPlace(line, row int) string { return fmt.Sprintf("line %d (row %d)", line, row+1) }

// Sides returns the rows and columns, or the sides above 1 of an array that has more than two of them.
func (t *Table) Sides() []int {
	if long := longSides(t.Shape); len(long) > 2 {
		return long
	}
	return []int{t.Rows, t.Columns}
}

func longSides(shape []int) []int {
	return slices.DeleteFunc(slices.Clone(shape), func(side int) bool { return side == 1 })
}

// Field returns the field that a column was read from.
func (t *Table) Field(column int) int {
	if t.fields == nil {
		return column
	}
	return t.fields[column]
}

// ColumnOf returns the column that a field was read into, or −1.
func (t *Table) ColumnOf(field int) int {
	if t.fields == nil {
		return field
	}
	return slices.Index(t.fields, field)
}

// Name returns a field's heading or, if it has none, its number from 1.
func (t *Table) Name(field int) string {
	if field < len(t.headings) && t.headings[field] != "" {
		return t.headings[field]
	}
	return strconv.Itoa(field + 1)
}

// Find returns the fields that a user means, by heading or by number from 1.
func (t *Table) Find(words ...string) ([]int, error) {
	if t.headings == nil {
		return make(headings, t.Columns).find(words)
	}
	return t.headings.find(words)
}

// MassColumns returns the columns that are headed mass or weight.
func (t *Table) MassColumns() []int {
	var columns []int
	for column, name := range t.Names {
		if massName.MatchString(name) {
			columns = append(columns, column)
		}
	}
	return columns
}

// Column returns a copy of a column's values.
func (t *Table) Column(column int) []float64 {
	values := make([]float64, t.Rows)
	for row := range values {
		values[row] = t.Values[row*t.Columns+column]
	}
	return values
}

// Text returns a field of each row as text, whether it was read as text or as a number.
func (t *Table) Text(field int) []string {
	for _, text := range t.Texts {
		if text.Field == field {
			return text.Values
		}
	}
	texts := make([]string, t.Rows)
	for row, value := range t.Column(t.ColumnOf(field)) {
		texts[row] = numeral(value)
	}
	return texts
}

func areDistinct[T comparable](values []T) bool { return countDistinct(values) == len(values) }

func countDistinct[T comparable](values []T) int {
	seen := make(map[T]struct{}, len(values))
	for _, value := range values {
		seen[value] = struct{}{}
	}
	return len(seen)
}
