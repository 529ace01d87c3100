package faulttest

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// mark is what tells one entry from any other. Command is the id of the command that it records, if any.
type mark struct {
	Number        uint64
	Hash, Command string
}

// answer is one acknowledgement. A report that was kept while its line was on hold has no number yet.
type answer struct {
	mark
	Line, Train, Form string
	// OK is the outcome. Sent is when the command was first sent, and Heard when this answer came, by the clients' clock.
	OK          bool
	Sent, Heard time.Time
}

// feed is what one socket was delivered after the entry from which it resumed.
type feed struct {
	Line    string
	After   uint64
	Entries []mark
}

// history is all that the clients were told, and what each gateway's archive has in the end, by chain.
type history struct {
	Answers  []answer
	Feeds    []*feed
	Archives map[string]map[string][]mark
}

// violations returns every broken promise. It uses none of the gateway's rules or state.
func (h history) violations() (found []string) {
	report := func(format string, args ...any) { found = append(found, fmt.Sprintf(format, args...)) }
	names := slices.Sorted(maps.Keys(h.Archives))
	for _, name := range names {
		if !maps.EqualFunc(h.Archives[name], h.Archives[names[0]], slices.Equal) {
			report("unequal: the archives of %s and %s", names[0], name)
		}
		h.checkAnswers(name, report)
		h.checkFeeds(name, report)
	}
	h.checkTrackByClock(report)
	h.checkTrackByNumber(report)
	return found
}

type reporter func(format string, args ...any)

func chainOf(line string) string { return "line/" + line }

func (h history) has(archive, line string, entry mark) bool {
	chain := h.Archives[archive][chainOf(line)]
	return entry.Number > 0 && entry.Number <= uint64(len(chain)) && chain[entry.Number-1] == entry
}

func (h history) checkAnswers(archive string, report reporter) {
	recorded := map[string]int{}
	for _, chain := range h.Archives[archive] {
		for _, entry := range chain {
			if recorded[entry.Command]++; entry.Command != "" && recorded[entry.Command] > 1 {
				report("doubled: %s has the command %s again as entry %d", archive, entry.Command, entry.Number)
			}
		}
	}
	for _, a := range h.Answers {
		if recorded[a.Command] == 0 || a.Number > 0 && !h.has(archive, a.Line, a.mark) {
			report("lost: %s lacks the command %s, acknowledged as entry %d of %s", archive, a.Command, a.Number, a.Line)
		}
	}
}

func (h history) checkFeeds(archive string, report reporter) {
	for _, f := range h.Feeds {
		last := f.After
		for _, entry := range f.Entries {
			if last > 0 && entry.Number != last+1 {
				report("out of order: entry %d of %s was delivered after %d", entry.Number, f.Line, last)
			}
			if last = entry.Number; !h.has(archive, f.Line, entry) {
				report("undone: %s lacks entry %d of %s as it was delivered", archive, entry.Number, f.Line)
			}
		}
	}
}

// movement is a train's gaining or giving up its line's one section.
type movement struct {
	answer
	order int64
}

// checkTrackByClock needs no entry: a train has the section at least from hearing of its permit until it begins
// to report its arrival.
func (h history) checkTrackByClock(report reporter) {
	h.checkTrack(report, "by the clock", func(a answer) (int64, bool) {
		if a.Form == "permit" {
			return int64(a.Heard.Sub(h.Answers[0].Sent)), a.OK
		}
		return int64(a.Sent.Sub(h.Answers[0].Sent)), true
	})
}

// checkTrackByNumber is stricter: it has it from its permit's entry to that of an arrival that was accepted.
func (h history) checkTrackByNumber(report reporter) {
	h.checkTrack(report, "by the entries' numbers", func(a answer) (int64, bool) { return int64(a.Number), a.OK && a.Number > 0 })
}

func (h history) checkTrack(report reporter, how string, place func(answer) (order int64, counts bool)) {
	var movements []movement
	counted := map[string]bool{}
	for _, a := range h.Answers {
		if order, counts := place(a); counts && !counted[a.Command] && (a.Form == "permit" || a.Form == "arrived") {
			movements, counted[a.Command] = append(movements, movement{a, order}), true
		}
	}
	slices.SortStableFunc(movements, func(a, b movement) int { return int(a.order - b.order) })
	holders := map[string]string{}
	for _, m := range movements {
		switch holder := holders[m.Line]; {
		case m.Form == "permit" && holder != "":
			report("two permits %s: on %s, train %s got entry %d while %s had the section", how, m.Line, m.Train, m.Number, holder)
		case m.Form == "permit":
			holders[m.Line] = m.Train
		case holder == m.Train:
			delete(holders, m.Line)
		}
	}
}
