package phrase

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Template is a compiled wording.
type Template struct {
	lang     *Language
	parts    []part
	question bool // the wording has a question mark
	// fields and required are what the methods of those names return.
	fields, required []string
	// grammar is several times the size of the rest, and only parsing needs it.
	grammar func() *grammar
}

// grammar is a template made ready for parsing.
type grammar struct {
	start *step
	words set // its words, choices and places with an ending: none is a signature
	names int // how many slots hold a name
}

// part is a piece of a template; one of text, slot and branches is set.
type part struct {
	text     string // a word, or what stands between words
	key      string // set for a word
	slot     *slot
	branches [][]part // alternatives, or the one body of an optional group
	article  bool
	optional bool
}

// Compile reads a wording:
//
//	{field}         a slot
//	{field:suffix}  a slot with an ending or unit of the language
//	<a|b c|>        alternatives: the first is rendered, all parse
//	[ ... ]         optional: rendered when it has slots and they have values
//
// Other punctuation is rendered, and ignored in parsing. A field that has
// several slots must be given the same value in each.
func (l *Language) Compile(source string, fields map[string]Field) (*Template, error) {
	source, err := tidy(source)
	if err != nil {
		return nil, err
	}
	c := compiler{lang: l, fields: fields, rest: source}
	parts, err := c.sequence()
	if err != nil {
		return nil, err
	}
	if c.rest != "" {
		return nil, fmt.Errorf("unbalanced bracket: stray %q", c.rest[:1])
	}
	t := &Template{lang: l, parts: parts, question: strings.Contains(source, "?"), fields: allFields(parts), required: requiredFields(nil, parts)}
	worded := false
	walk(parts, func(p part) { worded = worded || p.key != "" })
	if !worded && len(t.fields) == 0 {
		return nil, errors.New("the wording is empty")
	}
	t.grammar = sync.OnceValue(func() *grammar {
		g := &grammar{start: l.link(parts, &step{}, false), words: set{}}
		walk(parts, func(p part) { g.noteWords(l, p) })
		return g
	})
	return t, nil
}

func (g *grammar) noteWords(l *Language, p part) {
	if p.key != "" {
		g.words[strings.ReplaceAll(p.key, " ", "")] = true
	}
	if p.slot == nil {
		return
	}
	if p.slot.Kind == Name {
		g.names++
	}
	for _, key := range slices.Concat(p.slot.options()...) {
		key = strings.ReplaceAll(key, " ", "")
		if p.slot.Kind == Choice {
			g.words[key] = true
		}
		for _, endings := range l.endings[p.slot.Kind] {
			for _, ending := range endings {
				g.words[key+ending] = true
			}
		}
	}
}

// Fields returns the names of all slots, in order, each once. The list is shared: do not change it.
func (t *Template) Fields() []string { return slices.Clip(t.fields) }

// Required returns the fields that Render needs: those outside [ ], and in the
// first of any alternatives. The list is shared too.
func (t *Template) Required() []string { return slices.Clip(t.required) }

func walk(parts []part, visit func(part)) {
	for _, p := range parts {
		visit(p)
		for _, branch := range p.branches {
			walk(branch, visit)
		}
	}
}

func allFields(parts []part) []string {
	var names []string
	walk(parts, func(p part) {
		if p.slot != nil && !slices.Contains(names, p.slot.name) {
			names = append(names, p.slot.name)
		}
	})
	return names
}

func requiredFields(names []string, parts []part) []string {
	for _, p := range parts {
		switch {
		case p.slot != nil && !slices.Contains(names, p.slot.name):
			names = append(names, p.slot.name)
		case p.branches != nil && !p.optional:
			names = requiredFields(names, p.branches[0])
		}
	}
	return names
}

type compiler struct {
	lang   *Language
	fields map[string]Field
	rest   string
}

// sequence reads parts up to a closing mark or the end.
func (c *compiler) sequence() ([]part, error) {
	var parts []part
	for c.rest != "" && !strings.ContainsAny(c.rest[:1], "]>|}") {
		p, err := c.part()
		if err != nil {
			return nil, err
		}
		parts = append(parts, p)
	}
	return slices.Clone(parts), nil // without spare room
}

func (c *compiler) part() (part, error) {
	switch c.rest[0] {
	case '{':
		return c.slot()
	case '[':
		return c.group("[", "]")
	case '<':
		return c.group("<", ">")
	default:
		return c.literal(), nil
	}
}

func (c *compiler) slot() (part, error) {
	body, rest, closed := strings.Cut(c.rest[1:], "}")
	if !closed || strings.Contains(body, "{") {
		return part{}, errors.New(`unbalanced bracket: "{" is not closed`)
	}
	c.rest = rest
	name, suffix, _ := strings.Cut(body, ":")
	field, known := c.fields[name]
	if !known {
		return part{}, fmt.Errorf("unknown field %q", name)
	}
	s, err := c.lang.newSlot(name, suffix, field)
	if err != nil {
		return part{}, fmt.Errorf("field %q: %w", name, err)
	}
	return part{slot: s}, nil
}

func (c *compiler) group(opening, closing string) (part, error) {
	p := part{optional: opening == "["}
	for more := true; more; more = !p.optional && strings.HasPrefix(c.rest, "|") {
		c.rest = c.rest[1:]
		branch, err := c.sequence()
		if err != nil {
			return part{}, err
		}
		p.branches = append(p.branches, branch)
	}
	rest, closed := strings.CutPrefix(c.rest, closing)
	if !closed {
		return part{}, fmt.Errorf("unbalanced bracket: %q is not closed", opening)
	}
	c.rest = rest
	return p, nil
}

// literal reads one word with its inner hyphens, or what stands between words.
func (c *compiler) literal() part {
	syntax := func(r rune) bool { return strings.ContainsRune("{}[]<>|", r) }
	between := func(r rune) bool { return isSeparator(r) || unicode.Is(unicode.Mn, r) }
	length := func(stop func(rune) bool) int {
		if at := strings.IndexFunc(c.rest, stop); at >= 0 {
			return at
		}
		return len(c.rest)
	}

	text := c.rest[:length(func(r rune) bool { return syntax(r) || !between(r) })]
	if text == "" {
		text = c.rest[:length(func(r rune) bool { return isSeparator(r) && !strings.ContainsRune("-'", r) })]
	}
	c.rest = c.rest[len(text):]
	key := keyOf(text)
	beforeSlot := strings.HasPrefix(strings.TrimLeft(c.rest, " <[("+quotes), "{")
	return part{text: text, key: key, article: beforeSlot && slices.Contains(c.lang.articles, key)}
}
