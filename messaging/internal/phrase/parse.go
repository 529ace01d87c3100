package phrase

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// maxText is the most characters that Parse reads.
	maxText = 4000
	// maxWork bounds the moves tried in collecting one template's readings.
	maxWork = 200_000
)

// Parse returns a match for every template that reads the whole text, and two
// for one that reads it with different values: more than one match means that
// the text is unclear. With no match it returns a Miss. A text of over 4,000
// characters, or with a control character, is close to nothing.
func (l *Language) Parse(templates []*Template, text string) ([]Match, *Miss) {
	if utf8.RuneCountInString(text) > maxText || !utf8.ValidString(text) || strings.ContainsFunc(text, isControl) {
		return nil, &Miss{Template: -1}
	}
	in := scan(l, text)
	var matches []Match
	parsers := make([]*parser, len(templates))
	for i, t := range templates {
		parsers[i] = &parser{input: in, template: t, viable: map[state]bool{}}
		for _, values := range parsers[i].run() {
			matches = append(matches, Match{i, values})
		}
	}
	if matches == nil {
		return nil, in.closest(parsers)
	}
	return matches, nil
}

// state is a step at a position. after is the kind of the slot just before it, if any.
type state struct {
	step  *step
	pos   int
	after Kind
}

// move is a way on from a state, with the value that it gives to a slot.
type move struct {
	to    state
	value string
}

// parser reads one text by one template. It first finds the states that lead
// to the end, visiting each once, and then collects values along those alone.
type parser struct {
	*input
	template *Template
	viable   map[state]bool
	failure  failure
	results  []map[string]string
	work     int
	// spaced lets a mere space part two names. It is a second try, so that it never cuts a name that reads whole.
	spaced bool
}

func (p *parser) run() []map[string]string {
	start := state{step: p.template.grammar().start}
	if p.asks(0, 0) {
		p.failure = failure{step: &step{}, found: "?"}
		return nil
	}
	if !p.search(start, failure{}) && !p.searchSpaced(start) {
		return nil
	}
	p.failure = failure{}
	p.collect(start, map[string]string{})
	if p.work > maxWork && len(p.results) < 2 {
		return nil // a second reading cannot be ruled out
	}
	return p.results
}

// searchSpaced searches again, if the template has several names that a space could part.
func (p *parser) searchSpaced(start state) bool {
	if p.template.grammar().names < 2 {
		return false
	}
	p.spaced = true
	clear(p.viable)
	return p.search(start, failure{})
}

// search reports whether the rest of the text can be read from s. blame is the
// last step that began on a whole word, which a failure within that word is put down to.
func (p *parser) search(s state, blame failure) bool {
	if viable, seen := p.viable[s]; seen {
		return viable
	}
	if !p.inside(s.pos) {
		blame.step, blame.pos = s.step, s.pos
	}
	viable := p.finished(s)
	moves := p.moves(s)
	if len(moves) == 0 && !viable {
		p.fail(blame)
	}
	for _, m := range moves {
		onward := blame
		if !p.inside(m.to.pos) {
			onward.score += progress(s.step, m.to.pos-blame.pos)
		}
		if p.questions(s, m) {
			p.fail(failure{step: &step{}, pos: m.to.pos, score: onward.score, found: "?"})
		} else if p.search(m.to, onward) {
			viable = true
		}
	}
	p.viable[s] = viable
	return viable
}

// collect gathers up to two readings with different values.
func (p *parser) collect(s state, values map[string]string) {
	if p.finished(s) && !slices.ContainsFunc(p.results, func(r map[string]string) bool { return maps.Equal(r, values) }) {
		p.results = append(p.results, values)
	}
	for _, m := range p.moves(s) {
		if p.work++; p.work > maxWork || len(p.results) > 1 {
			return
		}
		if !p.viable[m.to] || p.questions(s, m) {
			continue
		}
		if bound, ok := p.bind(s, m, values); ok {
			p.collect(m.to, bound)
		}
	}
}

// bind adds a move's value to a copy of values, unless the field has another.
func (p *parser) bind(s state, m move, values map[string]string) (map[string]string, bool) {
	slot := s.step.slot
	if slot == nil {
		return values, true
	}
	if slot.Kind == Text {
		p.work += (m.to.pos - s.pos) / 10
		m.value = p.freeText(s.pos, m.to.pos, p.template.question)
	}
	if earlier, repeated := values[slot.name]; repeated {
		same := earlier == m.value || slot.Kind.free() && Fold(earlier) == Fold(m.value)
		if !same {
			p.fail(failure{step: s.step, pos: s.pos, score: s.pos})
		}
		return values, same
	}
	bound := maps.Clone(values)
	bound[slot.name] = m.value
	return bound, true
}

// finished reports whether s is the end of both template and text. Free text
// keeps a closing word, as it may be its own.
func (p *parser) finished(s state) bool {
	if s.step.next != nil || s.step.forks != nil {
		return false
	}
	return s.pos == p.end || s.after != Text && p.boundary(s.pos) &&
		slices.Contains(p.words(s.pos, p.lang.closings), p.end) && !p.asks(s.pos+1, p.end)
}

// moves returns the ways on from s, each once.
func (p *parser) moves(s state) []move {
	var moves []move
	for _, fork := range s.step.forks {
		moves = append(moves, move{to: state{fork, s.pos, s.after}})
	}
	for _, end := range p.words(s.pos, s.step.keys) {
		moves = append(moves, move{to: state{s.step.next, end, ""}})
	}
	if end, ok := p.bareQuestion(s); ok {
		moves = append(moves, move{to: state{s.step.next, end, ""}})
	}
	if s.step.label && s.after != "" && !s.after.free() && p.boundary(s.pos) {
		moves = append(moves, move{to: state{s.step.next, s.pos, s.after}})
	}
	for _, r := range p.readings(s) {
		m := move{state{s.step.next, r.end, s.step.slot.Kind}, r.value}
		if s.step.slot.Kind == Text || !slices.Contains(moves, m) {
			moves = append(moves, m)
		}
	}
	return moves
}

// bareQuestion reads a word without its question particle. A dash must stand
// in its place, as instructions print it: the word alone is a statement.
func (p *parser) bareQuestion(s state) (end int, ok bool) {
	if s.step.bare == "" {
		return 0, false
	}
	end, ok = p.word(s.pos, s.step.bare)
	return end, ok && strings.Contains(p.gap(end), "-")
}

func (p *parser) readings(s state) []reading {
	slot := s.step.slot
	switch {
	case slot == nil || s.pos == p.end || !p.boundary(s.pos):
		return nil
	case !slot.Kind.free():
		return p.read(s.pos, slot)
	case s.after.free() && !p.parted(s):
		return nil
	case slot.Kind == Name:
		return p.names(s.pos, p.template.grammar().words)
	default:
		return p.texts(s.pos, s.step.fence)
	}
}

// parted reports whether one free slot may give way to another at s. That takes
// punctuation, except after a name: before a text where the rest has none at
// all, and on the second try before a word that cannot belong to the first name.
func (p *parser) parted(s state) bool {
	const marks = ".,;:!?()/"
	if p.cells[s.pos].newline || strings.ContainsAny(p.gap(s.pos), marks) || strings.Contains(p.gap(s.pos), "- ") {
		return true
	}
	if s.after == Name && s.step.slot.Kind == Name {
		end := p.tokenEnd(s.pos)
		return p.spaced && p.gap(s.pos) == " " && !p.lang.names.given[p.key(s.pos, end)] && !p.short(s.pos, end)
	}
	return s.after == Name && s.step.slot.Kind == Text && !strings.ContainsAny(p.typed(s.pos, p.end), marks)
}

// questions reports whether a move passes a question mark that turns a
// statement into a question. Free text keeps its own.
func (p *parser) questions(s state, m move) bool {
	if m.to.pos == s.pos || m.to.after == Text {
		return false
	}
	return p.asks(s.pos+1, m.to.pos)
}

func (p *parser) asks(first, last int) bool {
	return !p.template.question &&
		slices.ContainsFunc(p.cells[first:last+1], func(c cell) bool { return strings.Contains(c.gap, "?") })
}
