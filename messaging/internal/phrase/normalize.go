package phrase

import (
	"fmt"
	"slices"
	"strings"
)

// shapes describes each kind, for errors.
var shapes = map[Kind]string{
	Train:    "a train number (1-6 digits, no leading zero)",
	Number:   "a whole number from 0 to 99999",
	Place:    "a known place",
	Time:     "a time of day (00:00 to 23:59)",
	Chainage: "a chainage (hectometres+metres, such as 612+40)",
	Phone:    "a complete phone number (such as +36305550101)",
	Choice:   "one of the choices",
	Code:     "one short id (letters, digits and hyphens, at most 20)",
	Name:     "a name",
	Text:     "a text",
}

// Normalize returns the canonical value of one field that was typed alone.
// Names and texts are only tidied: no word is refused in them.
func (l *Language) Normalize(f Field, typed string) (string, error) {
	if isCanonical(f, typed) {
		return typed, nil
	}
	s, err := l.newSlot("", "", f)
	if err != nil {
		return "", err
	}
	return l.normalize(s, typed)
}

// isCanonical knows the commonest values that need no reading.
func isCanonical(f Field, value string) bool {
	digits := func(s string) bool { return !strings.ContainsFunc(s, func(r rune) bool { return !isDigit(r) }) }
	switch f.Kind {
	case Train:
		return value != "" && len(value) <= 6 && value[0] != '0' && digits(value)
	case Time:
		return len(value) == 5 && value[2] == ':' && digits(value[:2]) && digits(value[3:]) && value[:2] < "24" && value[3:] < "60"
	}
	return false
}

func (l *Language) normalize(s *slot, typed string) (string, error) {
	if isCanonical(s.Field, typed) {
		return typed, nil
	}
	text, err := tidy(typed)
	switch {
	case err != nil:
		return "", err
	case text == "":
		return "", fmt.Errorf("empty, but must be %s", shapes[s.Kind])
	case s.Kind.free(), slices.ContainsFunc(s.Options, func(o Option) bool { return o.Value == text }):
		return text, nil
	case len(text) > maxText:
		return "", fmt.Errorf("too long to be %s", shapes[s.Kind])
	}
	switch values := scan(l, text).wholeValues(s); len(values) {
	case 0:
		return "", fmt.Errorf("%q is not %s%s", text, shapes[s.Kind], s.listOptions())
	case 1:
		return values[0], nil
	default:
		return "", fmt.Errorf("%q is unclear: it could be %s", text, strings.Join(values, " or "))
	}
}

// wholeValues returns the distinct values that take up the whole input.
func (in *input) wholeValues(s *slot) []string {
	if strings.Contains(in.text, "?") {
		return nil
	}
	var values []string
	for _, r := range in.readAlone(s) {
		if r.end == in.end && !slices.Contains(values, r.value) {
			values = append(values, r.value)
		}
	}
	return values
}

// readAlone also reads the unit or label that a template would have supplied.
func (in *input) readAlone(s *slot) []reading {
	switch s.Kind {
	case Train, Chainage:
		found := in.read(0, s)
		return append(found, in.followedBy(found, in.lang.numberLabels)...)
	case Number:
		return append(in.numbers(0), in.inMetres(in.numbers(0))...)
	case Time:
		return append(in.times(0, nil), in.times(0, in.lang.clock.at)...)
	case Phone:
		return in.phones(0)
	case Code:
		return in.codes(0)
	}
	found := in.options(0, s)
	for _, option := range s.Options {
		if end, ok := in.word(0, keyOf(option.Value)); ok && in.plain(0) {
			found = append(found, reading{end, option.Value})
		}
	}
	return found
}

func (s *slot) listOptions() string {
	if len(s.Options) == 0 {
		return ""
	}
	var values []string
	for _, option := range s.Options {
		values = append(values, option.Value)
	}
	return " (" + strings.Join(values, ", ") + ")"
}
