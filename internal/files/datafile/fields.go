package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// A field is one cell of a line, trimmed and unquoted.
type field struct {
	text   string
	quoted bool
}

// A delimiter separates fields. A space stands for any run of spaces and tabs.
type delimiter byte

var delimiters = map[string]delimiter{"semicolon": ';', "tab": '\t', "pipe": '|', "comma": ',', "space": ' '}

var errOpenQuote = errors.New("a quote is not closed")

// split appends the fields of a line to fields[:0], without empty ones at its
// end. It is not encoding/csv, which knows no runs of spaces and does not say
// what was quoted; R marks its row names in no other way.
func (d delimiter) split(line string, fields []field) ([]field, error) {
	fields = fields[:0]
	for more := true; more; {
		if len(fields) > maxPoints {
			return nil, fmt.Errorf("more than the limit of %d columns", maxPoints)
		}
		for line != "" && (line[0] == ' ' || line[0] == '\t' && d != '\t') {
			line = line[1:]
		}
		var f field
		start := 0
		if line != "" && (line[0] == '"' || line[0] == '\'') {
			start = closingQuote(line)
			if start == 0 && line[0] == '"' {
				return nil, errOpenQuote
			}
		}
		end := start + d.index(line[start:])
		f.text = strings.TrimSpace(line[:end])
		f.quoted = start > 0 && len(f.text) == start
		if f.quoted {
			f.text = unquote(f.text)
		} else if start > 0 && strings.Contains(f.text, "\n") {
			return nil, errOpenQuote // two stray quotes must not swallow the rows between them
		}
		fields = append(fields, f)
		more = end < len(line)
		if more {
			line = line[end+1:]
		}
	}
	// A lone "" is how pandas writes a missing value in a single column.
	for n := len(fields); n > 0 && fields[n-1].text == "" && (n > 1 || !fields[0].quoted); n-- {
		fields = fields[:n-1]
	}
	return fields, nil
}

func (d delimiter) separates(r rune) bool { return r == rune(d) || d == ' ' && r == '\t' }

// index returns the position of the first delimiter, or the length of text.
func (d delimiter) index(text string) int {
	for i := range len(text) {
		if d.separates(rune(text[i])) {
			return i
		}
	}
	return len(text)
}

// closingQuote returns the length of the quoted text that starts line, or 0 if it has no end.
func closingQuote(line string) int {
	for i := 1; i < len(line); i++ {
		switch {
		case line[i] != line[0]:
		case line[i-1] == '\\' && escapesQuote(line[i+1:]):
		case i+1 < len(line) && line[i+1] == line[0]:
			i++ // a doubled quote stands for itself
		default:
			return i + 1
		}
	}
	return 0
}

// escapesQuote tells R's \" inside a field from a field that ends in a backslash, by what follows the quote.
func escapesQuote(rest string) bool {
	if rest == "" || strings.ContainsAny(rest[:1], ",;|\t") {
		return false
	}
	return rest[0] != ' ' || strings.Count(rest, `"`)%2 != strings.Count(rest, `\"`)%2
}

func unquote(text string) string {
	quote := text[:1]
	text = text[1 : len(text)-1]
	if strings.Contains(text, quote) {
		text = strings.NewReplacer(quote+quote, quote, `\`+quote, quote).Replace(text)
	}
	return strings.TrimSpace(text)
}

// A census counts the fields of a line by class.
type census [classes]int

func takeCensus(fields []field) (c census) {
	for _, f := range fields {
		c[classify(f.text)]++
	}
	return c
}

// isNumber reports whether a field holds a number, and not a mark for a missing one.
func isNumber(f field) bool { return classify(f.text) == number && !isMissing(f.text) }

// chooseDelimiter returns the one that cuts the most lines into clean numbers.
func chooseDelimiter(sample []line, o Options) delimiter {
	if d, given := delimiters[o.Delimiter]; given {
		return d
	}
	if o.Use == Masses && o.Decimal == "" && holdsDecimalCommas(sample) {
		return ' '
	}
	best, bestScore := delimiter(' '), 0
	for _, d := range []delimiter{';', '\t', '|', ',', ' '} {
		score := 0
		for _, l := range sample {
			if d != ',' || o.Decimal != "comma" || strings.Contains(l.text, `"`) {
				score += d.score(l.text)
			}
		}
		if score > bestScore {
			best, bestScore = d, score
		}
	}
	return best
}

// score is 2 for a line that d cuts into numbers and labels, 1 if some are broken, and else 0.
func (d delimiter) score(text string) int {
	const enough = 1 << 10
	if len(text) > enough {
		text = text[:max(0, strings.LastIndexByte(text[:enough], byte(d)))]
	}
	text = d.withoutComment(withoutPlainComment(text))
	fields, _ := d.split(text, nil) // an open quote leaves no fields
	c := takeCensus(fields)
	switch {
	case c[number] == 0, len(fields) < 2 && (d == ' ' || d == '\t' || !strings.HasSuffix(text, string(d))):
		return 0
	case c[broken] > 0:
		return 1
	}
	return 2
}

var decimalComma = regexp.MustCompile(`^\s*[-+]?\d+(,\d+)?([eE][-+]?\d+)?\s*$`)

// holdsDecimalCommas recognises one column like 0,25 / 0,5 / 1. As masses it has
// no other reading, unless it is a single row or its first digits count the rows.
func holdsDecimalCommas(sample []line) bool {
	if len(sample) > 0 && classify(sample[0].text) == word && !strings.Contains(sample[0].text, ",") {
		sample = sample[1:]
	}
	var wholes []field
	for _, l := range sample {
		if !decimalComma.MatchString(delimiter(' ').withoutComment(l.text)) {
			return false
		}
		whole, _, _ := strings.Cut(strings.TrimSpace(l.text), ",")
		wholes = append(wholes, field{text: whole})
	}
	if len(wholes) > 2 { // the rows of a series may have been shuffled
		slices.SortFunc(wholes, func(a, b field) int {
			return cmp.Or(len(a.text)-len(b.text), cmp.Compare(a.text, b.text))
		})
	}
	return slices.Contains(wholes, field{text: "0"}) && !fieldsCount(wholes)
}

// fieldsCount reports whether the fields are 0, 1, 2, … or 1, 2, 3, …
func fieldsCount(fields []field) bool {
	first := 0.0
	for i, f := range fields {
		value, whole := wholeNumber(f.text)
		if i == 0 {
			first = value
		}
		if !whole || first > 1 || value != first+float64(i) {
			return false
		}
	}
	return len(fields) > 0
}

// fieldsIdentify reports whether the fields could be numeric labels: whole numbers that all differ.
func fieldsIdentify(fields []field) bool {
	values := make([]float64, len(fields))
	for i, f := range fields {
		value, whole := wholeNumber(f.text)
		if !whole {
			return false
		}
		values[i] = value
	}
	return len(fields) > 0 && areDistinct(values)
}

// fieldsRise reports whether the fields are numbers in rising order, as the labels of a pivot table are.
func fieldsRise(fields []field) bool {
	previous := math.Inf(-1)
	for _, f := range fields {
		value, err := new(numberReader).parse(f.text)
		if err != nil || !(value > previous) {
			return false
		}
		previous = value
	}
	return len(fields) > 0
}
