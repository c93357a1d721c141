package datafile

import (
	"regexp"
	"slices"
	"strings"
)

func isComment(text string) bool {
	if text[0] == '#' {
		return !spreadsheetError.MatchString(text)
	}
	return text[0] == '%' || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```")
}

// uncommented returns a comment's text without its mark.
func uncommented(text string) string { return strings.TrimLeft(strings.TrimSpace(text), "#%/ ") }

var (
	markedWord   = regexp.MustCompile(`^\s*[#%][^\s#%]`)
	markedNumber = regexp.MustCompile(`^\s*#\d`)
	// plainComment matches the start of a comment after a number, whatever the delimiter is.
	plainComment = regexp.MustCompile(`\d\s+(#|//|%)\s`)
	commentMark  = regexp.MustCompile(`\s(#|//|% )`)
)

// mayBeLabel reports whether a comment's mark may be the first character of a label, as in #2 or #ff0000.
func mayBeLabel(text string) bool { return markedWord.MatchString(text) }

// withoutPlainComment cuts off a comment that follows a number.
func withoutPlainComment(text string) string {
	if !strings.ContainsAny(text, "#/%") { // this spares most lines the slow search
		return text
	}
	if comment := plainComment.FindStringIndex(text); comment != nil {
		return text[:comment[0]+1]
	}
	return text
}

// withoutComment cuts off a comment at the end of a line. A mark inside a label, as in "Store #2,5,5", starts none.
func (d delimiter) withoutComment(text string) string {
	if !strings.Contains(text, "#") && !strings.Contains(text, "//") && !strings.Contains(text, "% ") {
		return text
	}
	const mostMarks = 16
	for _, match := range commentMark.FindAllStringSubmatchIndex(text, mostMarks) {
		before, after := strings.TrimRight(text[:match[2]], " \t"), text[match[2]:]
		if before != "" && isComment(after) && strings.Count(before, `"`)%2 == 0 && d.startsComment(before, after) {
			return before
		}
	}
	return text
}

// startsComment judges the mark with which after starts.
func (d delimiter) startsComment(before, after string) bool {
	fieldStart := strings.LastIndexFunc(before, func(r rune) bool { return d.separates(r) }) + 1
	field := strings.TrimSpace(before[fieldStart:])
	standsAlone := !mayBeLabel(after)
	if classify(field) == number {
		return standsAlone || fieldStart > 0 || d.index(after) == len(after) || d == ' '
	}
	rest, _ := d.split(after, nil) // an open quote leaves no fields
	if len(rest) > 1 && slices.ContainsFunc(rest[1:], isNumber) {
		return standsAlone && (field == "" || d == ' ' && fieldStart > 0)
	}
	return standsAlone || field == "" && d != '\t' || strings.HasSuffix(field, `"`)
}
