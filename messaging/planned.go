package messaging

import (
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

// The timetable's crossings enter and leave the ledger among the effects of decisions, so a fold needs no timetable.

const (
	// cancelsAhead lets the night shift cancel a crossing of the next morning.
	cancelsAhead = 12 * time.Hour
	// cancellationKept outlasts every crossing that a cancellation covers.
	cancellationKept = 72 * time.Hour
)

// plan is a timetable, with its crossings as last worked out.
type plan struct {
	timetable timetable.Timetable
	minute    time.Time
	crossings []ledger.Crossing
}

// SetTimetable gives the timetable that later decisions take their crossings from. It changes nothing by itself, and
// counts only on a line where a crossing could be entered by hand.
func (l *Line) SetTimetable(t timetable.Timetable) {
	if slices.ContainsFunc(l.book.Forms, func(f rulebook.Form) bool { return f.Act == vocabulary.Crossing }) {
		l.plan = plan{timetable: t}
	}
}

func (l *Line) plannedCrossings(now time.Time) []ledger.Crossing {
	if minute := now.Truncate(time.Minute); len(l.plan.timetable.Runs) > 0 && !minute.Equal(l.plan.minute) {
		l.plan.minute, l.plan.crossings = minute, l.plan.timetable.Crossings(l.book, minute)
	}
	return l.plan.crossings
}

// followTimetable makes the ledger's crossings those that the timetable has now for its trains. What a dispatcher has
// said of two trains goes before the timetable.
func (t *turn) followTimetable() {
	maps.DeleteFunc(t.state.Cancelled, func(_ string, through time.Time) bool { return t.now.Sub(through) > cancellationKept })
	maps.DeleteFunc(t.state.Crossings, func(_ string, c ledger.Crossing) bool { return !c.Planned.IsZero() })
	if len(t.planned) == 0 {
		return
	}
	byHand := map[string]bool{}
	for _, c := range t.state.Crossings {
		byHand[pairKey(c.Trains[0], c.Trains[1])] = true
	}
	for _, c := range t.planned {
		a, b := c.Trains[0], c.Trains[1]
		if t.state.Trains[a].Number == "" && t.state.Trains[b].Number == "" {
			continue
		}
		if pair := pairKey(a, b); !byHand[pair] && c.Planned.After(t.state.Cancelled[pair]) {
			t.state.Crossings[crossingKey(c.Place, a, b)] = c
		}
	}
}

// cancelPlanned keeps the timetable, even one that comes later, from bringing back the crossing of two trains.
func (t *turn) cancelPlanned(a, b string) {
	pair, day := pairKey(a, b), t.now
	for _, c := range t.planned {
		if pairKey(c.Trains[0], c.Trains[1]) == pair {
			day = c.Planned
		}
	}
	year, month, date := day.In(t.book.Location()).Date()
	t.cancelThrough(pair, time.Date(year, month, date, 23, 59, 59, 0, t.book.Location()).UTC())
	t.cancelThrough(pair, t.now.Add(cancelsAhead))
}

func (t *turn) cancelThrough(pair string, through time.Time) {
	if through.After(t.state.Cancelled[pair]) {
		t.state.Cancelled[pair] = through
	}
}

// dropCrossings ends a train's crossings. Those of the timetable that are yet to come stay with its number: the train
// that ends may be yesterday's.
func (t *turn) dropCrossings(train string) {
	maps.DeleteFunc(t.state.Crossings, func(_ string, c ledger.Crossing) bool { return slices.Contains(c.Trains[:], train) })
	for _, c := range t.planned {
		if slices.Contains(c.Trains[:], train) && c.Planned.Before(t.now) {
			t.cancelThrough(pairKey(c.Trains[0], c.Trains[1]), c.Planned)
		}
	}
}

func pairKey(a, b string) string { return min(a, b) + "/" + max(a, b) }
