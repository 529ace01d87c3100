package imports

import (
	"cmp"
	"slices"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

// longestGap is the most that may pass between two places of a run, or over a midnight that the file does not mark.
const longestGap = 6 * timetable.Hour

// passMidnight moves to the next day the early times of a run whose other times are late in the evening.
func (d *draft) passMidnight() {
	var times []*timetable.Clock
	for _, c := range d.calls {
		times = append(times, c.Arrival, c.Departure)
	}
	times = slices.DeleteFunc(times, func(t *timetable.Clock) bool { return t == nil })
	slices.SortFunc(times, func(a, b *timetable.Clock) int { return cmp.Compare(*a, *b) })
	night := *times[0] + timetable.Day - *times[len(times)-1]
	early, widest := 0, night
	for i := 1; i < len(times); i++ {
		if gap := *times[i] - *times[i-1]; gap > widest {
			early, widest = i, gap
		}
	}
	if night <= longestGap {
		for _, t := range times[:early] {
			*t += timetable.Day
		}
	}
}

// putInOrder sets the run's calls on one line in the order of their times, which must be that of the line's places.
func (r *callReader) putInOrder(book *rulebook.Rulebook, d *draft) (row int, err error) {
	name := func(c call) string { return r.places[c.Place][book] }
	position := func(c call) int {
		return slices.IndexFunc(book.Places, func(p rulebook.Place) bool { return p.Name == name(c) })
	}
	listed := slices.DeleteFunc(slices.Clone(d.calls), func(c call) bool { return name(c) == "" })
	calls := slices.Clone(listed)
	byTime := func(a, b call) int {
		return cmp.Or(cmp.Compare(a.begins(), b.begins()), cmp.Compare(a.ends(), b.ends()))
	}
	slices.SortStableFunc(calls, byTime)
	onMain := func() []call {
		return slices.DeleteFunc(slices.Clone(calls), func(c call) bool { return position(c) < 0 })
	}
	way := 1
	if main := onMain(); len(main) > 1 && position(main[0]) > position(main[len(main)-1]) {
		way = -1
	}
	slices.SortStableFunc(calls, func(a, b call) int { return cmp.Or(byTime(a, b), way*cmp.Compare(position(a), position(b))) })
	if row, err := checkTimes(calls, name); err != nil {
		return row, err
	}
	for main, i := onMain(), 1; i < len(main); i++ {
		if before, c := main[i-1], main[i]; way*position(c) < way*position(before) {
			return c.row, say.Errorf("is at %s at %s, and at %s at %s (row %d), which is not the order of its places",
				name(c), c.begins(), name(before), before.ends(), before.row)
		}
	}
	// Rows against the order of their times are a table that lists places one way only, or else a slip.
	odd := timetable.DirectionOf(d.Number) == ledger.Odd
	if !slices.IsSortedFunc(listed, byTime) && book.Working != rulebook.Interlocked && odd != (way == 1) {
		return calls[0].row, say.Errorf("would run from %s to %s by its times, against both its rows and its number", name(calls[0]), name(calls[len(calls)-1]))
	}
	d.Calls = nil
	for _, c := range calls {
		d.Calls = append(d.Calls, c.Call)
	}
	return 0, nil
}

func checkTimes(calls []call, name func(call) string) (row int, err error) {
	for i, c := range calls {
		if c.ends() < c.begins() {
			return c.row, say.Errorf("leaves %s at %s, before it arrives at %s", name(c), c.ends(), c.begins())
		}
		if before := calls[max(0, i-1)]; i > 0 && c.begins() < before.ends() {
			return c.row, say.Errorf("is at %s at %s, before it leaves %s at %s (row %d)", name(c), c.begins(), name(before), before.ends(), before.row)
		} else if c.begins()-before.ends() > longestGap {
			return c.row, say.Errorf("would need from %s (row %d) until %s to reach %s", before.ends(), before.row, c.begins(), name(c))
		}
	}
	return 0, nil
}
