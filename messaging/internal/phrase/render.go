package phrase

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Render writes the wording. Values are normalised first, an empty one counts
// as absent, and those without a slot are ignored.
func (t *Template) Render(values map[string]string) (string, error) {
	w := writer{lang: t.lang, values: values, pieces: make([]piece, 0, len(t.parts)+len(t.parts)/2)}
	if err := w.write(t.parts); err != nil {
		return "", err
	}
	return w.String(), nil
}

// piece is rendered text, with the part that it came from.
type piece struct {
	*part
	written string
}

type writer struct {
	lang    *Language
	values  map[string]string
	pieces  []piece
	capital bool // a group that opened a sentence was left out
}

func (w *writer) write(parts []part) error {
	for i := range parts {
		var err error
		p := &parts[i]
		switch {
		case p.slot != nil:
			err = w.writeSlot(p)
		case p.branches == nil:
			w.writeText(p)
		case !p.optional || w.filled(p.branches[0]):
			err = w.write(p.branches[0])
		default:
			w.capital = w.capital || opensWithCapital(p.branches[0]) && w.atSentenceStart()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) filled(group []part) bool {
	given := func(name string) bool { return w.values[name] != "" }
	missing := func(name string) bool { return !given(name) }
	return slices.ContainsFunc(allFields(group), given) && !slices.ContainsFunc(requiredFields(nil, group), missing)
}

func opensWithCapital(group []part) bool {
	i := slices.IndexFunc(group, func(p part) bool { return p.text != " " })
	return i >= 0 && startsUpper(group[i].text)
}

func (w *writer) atSentenceStart() bool {
	text := w.String()
	return text == "" || strings.ContainsAny(text[len(text)-1:], ".!?")
}

func (w *writer) writeText(p *part) {
	text := p.text
	if w.capital && p.key != "" {
		text, w.capital = upperFirst(text), false
	}
	w.pieces = append(w.pieces, piece{p, text})
}

func (w *writer) writeSlot(p *part) error {
	s := p.slot
	if w.values[s.name] == "" {
		return fmt.Errorf("field %q has no value", s.name)
	}
	value, err := w.lang.normalize(s, w.values[s.name])
	if err != nil {
		return fmt.Errorf("field %q: %w", s.name, err)
	}
	if i := slices.IndexFunc(s.Options, func(o Option) bool { return o.Value == value }); i >= 0 {
		value = s.Options[i].words()[0]
	}
	written := w.lang.write(s.Kind, value, s.suffix)
	w.agreeArticle(s.Kind, written)
	w.pieces, w.capital = append(w.pieces, piece{p, written}), false
	return nil
}

// agreeArticle fits the last word, if it is an article, to the value after it.
func (w *writer) agreeArticle(kind Kind, written string) {
	for i, before := range slices.Backward(w.pieces) {
		if before.article {
			w.pieces[i].written = w.lang.article(kind, written)
			if startsUpper(before.written) {
				w.pieces[i].written = upperFirst(w.pieces[i].written)
			}
		}
		if before.key != "" || before.slot != nil {
			return
		}
	}
}

// String joins the pieces, mending the spaces and full stops that a dropped
// group or a value's own punctuation would double.
func (w *writer) String() string {
	text := make([]byte, 0, 256)
	for _, p := range w.pieces {
		next := p.written
		if p.slot == nil && strings.ContainsAny(next[:1], " ,.;:!?)") {
			text = bytes.TrimRight(text, " ")
		}
		if p.slot == nil && next[0] == '.' && len(text) > 0 && bytes.ContainsAny(text[len(text)-1:], ".!?") {
			next = next[1:]
		}
		text = append(text, next...)
	}
	return string(bytes.TrimSpace(text))
}

func upperFirst(word string) string {
	first, size := utf8.DecodeRuneInString(word)
	return string(unicode.ToUpper(first)) + word[size:]
}
