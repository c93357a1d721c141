package table

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"example.org/gencolbench/internal/render/escape"
)

const (
	pageLines = 51  // of a table, under its caption
	rowGap    = 0.2 // lines between rows of prose
)

// proseColumn returns the width of a column of prose: as a share of the page, and in characters.
func (t *Table) proseColumn() (share float64, characters int) {
	if t.WideProse {
		return 0.62, 78
	}
	return 0.34, 39
}

// pages breaks the rows into parts that fit a page under a caption.
func (t *Table) pages(prose []bool) [][][]Cell {
	var pages [][][]Cell
	used := math.Inf(1)
	_, lineCharacters := t.proseColumn()
	for _, row := range t.Rows {
		lines := 1.0
		for c, cell := range row {
			if prose[c] {
				lines = max(lines, 1+rowGap+float64(strings.Count(Wrap(cell.Text, lineCharacters), "\n")))
			}
		}
		used += lines
		if used > pageLines {
			pages = append(pages, nil)
			used = lines
		}
		pages[len(pages)-1] = append(pages[len(pages)-1], row)
	}
	return pages
}

// LaTeX returns a booktabs tabular, or several if one would not fit a page. The
// caption and the notes come first, as comments.
func (t *Table) LaTeX() string {
	var b strings.Builder
	for _, comment := range append([]string{t.Caption}, t.Notes...) {
		fmt.Fprintf(&b, "%% %s\n", escape.LaTeX(comment))
	}
	columns, header := "", make([]string, len(t.Header))
	prose := make([]bool, len(t.Header))
	rowEnd := `\\`
	for c, title := range t.Header {
		header[c] = t.latexHeading(c, title)
		switch {
		case t.Numeric(c):
			columns += "r"
		case t.Prose(c):
			share, _ := t.proseColumn()
			columns += fmt.Sprintf(`p{%g\textwidth}`, share)
			prose[c], rowEnd = true, `\tabularnewline\addlinespace[2pt]`
		default:
			columns += "l"
		}
	}
	for _, page := range t.pages(prose) {
		fmt.Fprintf(&b, "\\begin{tabular}{@{}%s@{}}\n\\toprule\n%s \\\\\n\\midrule\n",
			columns, strings.Join(header, " & "))
		for _, row := range page {
			texts := make([]string, len(row))
			for c, cell := range row {
				texts[c] = escape.LaTeX(cell.Text)
				if prose[c] {
					texts[c] = `\raggedright ` + texts[c]
				}
			}
			fmt.Fprintf(&b, "%s %s\n", strings.Join(texts, " & "), rowEnd)
		}
		b.WriteString("\\bottomrule\n\\end{tabular}\n\n")
	}
	return strings.TrimSuffix(b.String(), "\n")
}

// latexHeading breaks a heading into two lines if it would widen its column.
func (t *Table) latexHeading(column int, title string) string {
	const shortHeading = 12
	length, middle := utf8.RuneCountInString(title), -1
	fits := t.any(column, func(cell Cell) bool { return utf8.RuneCountInString(cell.Text) >= length })
	for i, r := range title {
		if r == ' ' && (middle < 0 || max(i, len(title)-i) < max(middle, len(title)-middle)) {
			middle = i
		}
	}
	if fits || length <= shortHeading || middle < 0 {
		return escape.LaTeX(title)
	}
	side := "l"
	if t.Numeric(column) {
		side = "r"
	}
	return fmt.Sprintf(`\shortstack[%s]{\strut %s\\\raisebox{0pt}[1.6ex][0pt]{%s}}`,
		side, escape.LaTeX(title[:middle]), escape.LaTeX(title[middle+1:]))
}
