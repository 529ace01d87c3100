package faulttest

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// soundHistory has two trains that pass the section in turn, a refusal, a repeat, and a kept report.
func soundHistory() history {
	h := history{Feeds: []*feed{{Line: "x"}}}
	for i, step := range []struct {
		train, form string
		ok          bool
	}{{"1", "permit", true}, {"2", "permit", false}, {"1", "arrived", true}, {"2", "permit", true}, {"2", "arrived", false}} {
		entry := mark{Number: uint64(i + 1), Hash: strings.Repeat("h", i+1), Command: strings.Repeat("c", i+1)}
		sent := time.Unix(int64(10*i), 0)
		h.Answers = append(h.Answers, answer{entry, "x", step.train, step.form, step.ok, sent, sent.Add(time.Second)})
		h.Feeds[0].Entries = append(h.Feeds[0].Entries, entry)
	}
	h.Answers[4].Number, h.Answers[4].Hash = 0, ""
	h.Answers = append(h.Answers, h.Answers[0])
	h.Archives = map[string]map[string][]mark{}
	for _, name := range []string{"a", "b"} {
		h.Archives[name] = map[string][]mark{chainOf("x"): slices.Clone(h.Feeds[0].Entries)}
	}
	return h
}

func TestTheCheckerFindsEachKindOfDamage(t *testing.T) {
	if found := soundHistory().violations(); found != nil {
		t.Fatalf("a sound history has the violations %q", found)
	}
	everywhere := func(change func([]mark) []mark) func(history) {
		return func(h history) {
			for _, chains := range h.Archives {
				chains[chainOf("x")] = change(chains[chainOf("x")])
			}
		}
	}
	for _, c := range []struct {
		name, verdict string
		damage        func(history)
	}{
		{"an acknowledged entry is cut off", "lost: a lacks the command cccc,", everywhere(func(c []mark) []mark { return c[:3] })},
		{"a kept report never comes in", "lost: a lacks the command ccccc,", everywhere(func(c []mark) []mark { return c[:4] })},
		{"an entry is decided anew", "lost", everywhere(func(c []mark) []mark { c[1].Hash = "other"; return c })},
		{"a repeat gets another answer", "lost", func(h history) { h.Answers[5].Number = 2 }},
		{"a command is recorded twice", "doubled", everywhere(func(c []mark) []mark { return append(c, mark{6, "other", "c"}) })},
		{"a delivered entry is replaced", "undone", func(h history) { h.Feeds[0].Entries[2].Hash = "other" }},
		{"a feed has a gap", "out of order", func(h history) { h.Feeds[0].Entries = slices.Delete(h.Feeds[0].Entries, 1, 2) }},
		{"a feed resumes too early", "out of order", func(h history) { h.Feeds[0].After = 2 }},
		{"one archive has more", "unequal", func(h history) { h.Archives["b"]["gateway"] = []mark{{1, "h", ""}} }},
		{"a refusal is a grant", "two permits by the entries' numbers", func(h history) { h.Answers[1].OK = true }},
		{"an arrival that was not accepted frees track", "two permits by the entries' numbers", func(h history) { h.Answers[2].OK = false }},
		{"a permit comes before the arrival is sent", "two permits by the clock", func(h history) { h.Answers[3].Heard = time.Unix(15, 0) }},
	} {
		h := soundHistory()
		c.damage(h)
		if found := h.violations(); !slices.ContainsFunc(found, func(v string) bool { return strings.HasPrefix(v, c.verdict) }) {
			t.Errorf("%s: got %q, want %q", c.name, found, c.verdict)
		}
	}
}
