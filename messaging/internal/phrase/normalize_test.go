package phrase

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestNormalize(t *testing.T) {
	limits := Field{Choice, []Option{{"signal", []string{"jelzőig"}}, {"station", []string{"állomásig"}}}}
	for _, c := range []struct {
		field       Field
		typed, want string
	}{
		{places, "gutorfolde", "Gutorfölde"},
		{places, " CSOMODER PAKA ", "Csömödér-Páka"},
		{tracks, "hármas", "III"},
		{limits, "Signal", "signal"},
		{limits, "jelzoig", "signal"},
		{fields["time"], "6.05", "06:05"},
		{fields["time"], "6h05", "06:05"},
		{fields["time"], "0605", "06:05"},
		{fields["time"], "6:05-kor", "06:05"},
		{fields["time"], "nulla óra", "00:00"},
		{fields["phone"], "06 30 555 0101", "+36305550101"},
		{fields["train"], "9721-es számú", "9721"},
		{fields["length"], "48 m", "48"},
		{fields["chainage"], "612 + 40", "612+40"},
		{fields["radio"], "Gsm-R", "gsm-r"},
		{fields["radio"], "k", "K"},
		{fields["name"], " Pro\u0301ba\u00a0 Anna\n", "Próba Anna"},
		{fields["name"], "Nem Minta (2.), ifj.", "Nem Minta (2.), ifj."},
		{fields["text"], "a\u200b  <b>\tc?", "a <b> c?"},
	} {
		if got, err := hungarian.Normalize(c.field, c.typed); got != c.want || err != nil {
			t.Errorf("%s %q: got %q, %v; want %q", c.field.Kind, c.typed, got, err, c.want)
		}
	}
}

func TestNormalizeNamesTheCause(t *testing.T) {
	twins := Field{Place, []Option{{Value: "Kál"}, {Value: "Kal"}}}
	for _, c := range []struct {
		field        Field
		typed, cause string
	}{
		{places, "Gutor", `"Gutor" is not a known place (Bak, Gutorfölde`},
		{twins, "kal", "could be Kál or Kal"},
		{fields["time"], "25:00", "time of day"},
		{fields["time"], "6", "time of day"},
		{fields["train"], "0721", "leading zero"},
		{fields["train"], "9721?", "train number"},
		{fields["train"], "...", "train number"},
		{fields["train"], strings.Repeat("1", 5000), "too long"},
		{fields["length"], "-48", "whole number"},
		{fields["length"], "4.8", "whole number"},
		{fields["phone"], "06 30 555", "complete phone number"},
		{fields["radio"], "R 4", "one short id"},
		{fields["name"], " \u200b", "empty"},
		{fields["name"], "Minta\x1b[2J", "control character"},
		{fields["text"], "\xff", "UTF-8"},
		{Field{Kind: "colour"}, "red", `unknown kind "colour"`},
	} {
		if got, err := hungarian.Normalize(c.field, c.typed); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s %.20q: got %q, %v; want %q", c.field.Kind, c.typed, got, err, c.cause)
		}
	}
}

func TestTheShortCutAgreesWithReading(t *testing.T) {
	values := []string{"", "0", "1", "09", "9721", "100000", "999999", "1000000", "1a", "24:00", "23:60", "7:05", "1::00"}
	for minute := range 24 * 60 {
		values = append(values, fmt.Sprintf("%02d:%02d", minute/60, minute%60))
	}
	taken := 0
	for _, l := range []*Language{hungarian, english} {
		for _, kind := range []Kind{Train, Time} {
			for _, value := range values {
				if field := (Field{Kind: kind}); isCanonical(field, value) {
					taken++
					if read := scan(l, value).wholeValues(&slot{Field: field}); !slices.Equal(read, []string{value}) {
						t.Errorf("%s: the %s %q reads as %q", l.code, kind, value, read)
					}
				}
			}
		}
	}
	if want := 2 * (4 + 24*60); taken != want {
		t.Errorf("the short cut took %d values, want %d", taken, want)
	}
}
