package table

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// keptAsText matches the ways of telling a spreadsheet not to make a number of a cell.
var keptAsText = regexp.MustCompile(`^(?:="([^"]*)"|'([+0-9][^']*))$`)

// tidy cleans the cells of a row in place, and leaves out the empty ones at its end.
func tidy(cells []string) []string {
	end := 0
	for i, cell := range cells {
		if cells[i] = clean(cell); cells[i] != "" {
			end = i + 1
		}
	}
	return cells[:end]
}

// clean takes out what cannot be seen. Line breaks inside a cell stay, since they may part a list.
func clean(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r <= ' ' || r > '~' || r == '=' || r == '\'' }) {
		return cell
	}
	visible := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, norm.NFC.String(width.Fold.String(cell)))
	var lines []string
	for line := range strings.Lines(visible) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return keptAsText.ReplaceAllString(strings.Join(lines, "\n"), "$1$2")
}

// Fold reduces text to its words, in lower case and without accents, with one space between them.
func Fold(text string) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return ' '
	}, norm.NFKD.String(text))
	return strings.Join(strings.Fields(plain), " ")
}
