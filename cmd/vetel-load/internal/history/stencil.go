package history

import (
	"regexp"
	"strings"
)

// blank is a sort of value that differs from one turn to the next.
type blank int

const (
	digest  blank = iota // of the rulebook, or of audio
	instant              // a time
	entry                // the number of an entry
	counter              // the number of an exchange or an alarm
	random               // the id of a command, a call or a delivery
	name                 // of the line or a person, or a person's id
	train                // a number
	noBlank
)

// stencil is a text with blanks. Each piece is fixed text, and then a blank with the value that the morning had.
type stencil []piece

type piece struct {
	fixed, value string
	blank        blank
}

// cutter makes stencils. The group of its pattern that matches says which blank it is.
type cutter struct {
	pattern *regexp.Regexp
	blanks  []blank
}

func newCutter(names, trains []string) cutter {
	var c cutter
	var patterns []string
	for _, one := range []struct {
		blank   blank
		pattern string
	}{
		{digest, `\b([0-9a-f]{64})\b`},
		{instant, `(\d{4}-\d\d-\d\dT[0-9:.]+(?:Z|[+-]\d\d:\d\d))`},
		{entry, `(?:"(?:entry|transmission)":|"transmissions":\[)(\d+)`},
		{entry, `/(\d{1,3})$`},
		{counter, `(?:"(?:exchange|thread|number|latestPermit|alarm)":|"alarm":"|^thread:)(\d+)`},
		{counter, `"(\d{1,3})":[{n]`},
		{random, `\b(?:SM)??([0-9a-f]{32}|[A-Z2-7]{26}|[A-Z2-7]{12}|[0-9a-f]{16})\b`},
		{name, `(` + anyOf(names) + `)`},
		{train, `\b(` + anyOf(trains) + `)\b`},
	} {
		c.blanks, patterns = append(c.blanks, one.blank), append(patterns, one.pattern)
	}
	c.pattern = regexp.MustCompile(strings.Join(patterns, "|"))
	return c
}

func anyOf(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = regexp.QuoteMeta(text)
	}
	return strings.Join(quoted, "|")
}

func (c cutter) cut(text string) (s stencil) {
	done := 0
	for _, match := range c.pattern.FindAllStringSubmatchIndex(text, -1) {
		for group, blank := range c.blanks {
			if from, to := match[2*group+2], match[2*group+3]; from >= 0 {
				s, done = append(s, piece{text[done:from], text[from:to], blank}), to
			}
		}
	}
	return append(s, piece{fixed: text[done:], blank: noBlank})
}

func (s stencil) fill(valueOf func(blank, string) string) []byte {
	var text []byte
	for _, p := range s {
		if text = append(text, p.fixed...); p.blank != noBlank {
			text = append(text, valueOf(p.blank, p.value)...)
		}
	}
	return text
}
