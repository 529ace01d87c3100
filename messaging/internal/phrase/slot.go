package phrase

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
)

const maxCodeLength = 20

// slot is a field at one place in a template.
type slot struct {
	Field
	name     string
	suffix   string
	endings  []string // the keys that spell the suffix
	spelling sync.Once
	spelt    [][]string
}

// options returns the keys of each option's words.
func (s *slot) options() [][]string {
	s.spelling.Do(func() {
		for _, option := range s.Options {
			var spelt []string
			for _, word := range option.words() {
				spelt = append(spelt, keyOf(word))
			}
			s.spelt = append(s.spelt, spelt)
		}
	})
	return s.spelt
}

// newSlot keeps the field's options, which must not change afterwards.
func (l *Language) newSlot(name, suffix string, f Field) (*slot, error) {
	s := &slot{Field: f, name: name, suffix: suffix}
	if _, known := shapes[f.Kind]; !known {
		return nil, fmt.Errorf("unknown kind %q", f.Kind)
	}
	if s.endings = l.endings[f.Kind][suffix]; suffix != "" && s.endings == nil {
		return nil, fmt.Errorf("a %s takes no ending %q in language %s", f.Kind, suffix, l.code)
	}
	if (f.Kind == Place || f.Kind == Choice) && len(f.Options) == 0 {
		return nil, errors.New("no options to choose from")
	}
	for _, option := range f.Options {
		if option.Value == "" || slices.ContainsFunc(option.words(), isBlank) {
			return nil, fmt.Errorf("option %q has an empty value or word", option.Value)
		}
	}
	return s, nil
}

// read returns every value of a slot that is not free, starting at p.
func (in *input) read(p int, s *slot) []reading {
	switch s.Kind {
	case Train:
		return in.trains(p)
	case Number:
		if s.suffix != "" {
			return in.inMetres(in.numbers(p))
		}
		return in.numbers(p)
	case Time:
		return in.times(p, s.endings)
	case Chainage:
		return in.chainages(p)
	case Phone:
		return in.phones(p)
	case Code:
		return slices.DeleteFunc(in.codes(p), func(r reading) bool { return in.ordinaryWord(p, r) })
	default:
		return in.options(p, s)
	}
}

// followedBy keeps the readings that one of the keys follows, and takes it in.
func (in *input) followedBy(readings []reading, keys []string) []reading {
	var found []reading
	for _, r := range readings {
		for _, end := range in.words(r.end, keys) {
			found = append(found, reading{end, r.value})
		}
	}
	return found
}

// labelled adds the readings that go on with the ending of a numbered thing.
func (in *input) labelled(readings []reading) []reading {
	for _, r := range in.followedBy(readings, in.lang.labelEndings) {
		if in.boundary(r.end) {
			readings = append(readings, r)
		}
	}
	return readings
}

func (in *input) options(p int, s *slot) []reading {
	if in.digit(p) && !in.plain(p) {
		return nil
	}
	var found []reading
	for i, spelt := range s.options() {
		for _, end := range in.words(p, spelt) {
			one := []reading{{end, s.Options[i].Value}}
			switch {
			case in.decimal(end):
			case s.suffix != "":
				found = append(found, in.followedBy(one, s.endings)...)
			case s.Kind == Choice && (in.digit(end-1) || in.roman(p)):
				found = append(found, in.labelled(one)...)
			default:
				found = append(found, one...)
			}
		}
	}
	return found
}

// codes reads one id: letters and digits, perhaps joined by - / or _.
func (in *input) codes(p int) []reading {
	if !in.plain(p) || !in.letter(p) && !in.digit(p) {
		return nil
	}
	if spoken := in.spokenCodes(p); spoken != nil {
		return spoken
	}
	end := in.tokenEnd(p)
	id := in.typed(p, end)
	for in.codeContinues(end) && len(id) <= maxCodeLength {
		next := in.tokenEnd(end)
		id, end = id+in.gap(end)+in.typed(end, next), next
	}
	if len(id) > maxCodeLength || in.decimal(end) {
		return nil
	}
	// One case for each id lets a read-back be compared: R-4 and K, but gsm-r.
	if id = strings.ToLower(id); strings.ContainsFunc(id, isDigit) || end-p <= 2 {
		id = strings.ToUpper(id)
	}
	return in.labelled([]reading{{end, id}})
}

func (in *input) spokenCodes(p int) []reading {
	if in.digit(p) || in.tokenEnd(p)-p < 2 {
		return nil
	}
	var found []reading
	for _, r := range in.labelled(in.numbers(p)) {
		if in.boundary(r.end) && !in.codeContinues(r.end) {
			found = append(found, r)
		}
	}
	return found
}

func (in *input) codeContinues(p int) bool {
	if !in.letter(p) && !in.digit(p) || !slices.Contains([]string{"", "-", "/", "_"}, in.gap(p)) {
		return false
	}
	token := in.key(p, in.tokenEnd(p))
	label := slices.Contains(in.lang.labelEndings, token) || slices.Contains(in.lang.numberLabels, token)
	return !in.digit(p-1) || len(token) == 1 || !label
}

// ordinaryWord reports whether a code read at p is rather a name or a word such as "none".
func (in *input) ordinaryWord(p int, r reading) bool {
	if r.end-p < 2 || strings.ContainsFunc(r.value, func(c rune) bool { return !unicode.IsLetter(c) }) {
		return false
	}
	return capitalised(in.typed(p, r.end)) || in.lang.names.stop[in.key(p, r.end)]
}
