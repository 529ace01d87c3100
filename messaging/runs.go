package messaging

import (
	"slices"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// Where an interlocking works, nobody reports the end of a run. The ledger forgets such runs by itself, but never
// one that holds track.

// endLapsedRuns forgets the trains that have been silent for the time of the rule end-of-run, so that their numbers
// start afresh: with no sign-on, position or orders.
func (t *turn) endLapsedRuns() {
	if !t.has(vocabulary.EndOfRun) {
		return
	}
	for number, train := range t.state.Trains {
		if t.lapsed(train) {
			t.forget(number)
		}
	}
}

func (t *turn) lapsed(train ledger.Train) bool {
	heard := train.Position.Since
	if train.SignedOn.After(heard) {
		heard = train.SignedOn
	}
	silent := t.expired(vocabulary.EndOfRun, heard)
	stabled := train.Stock && train.LatestPermit == 0 && train.Position.Place != ""
	if !silent || heard.IsZero() || stabled || train.Failed || slices.ContainsFunc(t.claims(train), t.guarded) {
		return false
	}
	return !t.hasBusiness(train.Number)
}

// hasBusiness reports whether a train has an unused permit, an open exchange, a timed task, or a recent order or matter.
func (t *turn) hasBusiness(train string) bool {
	return slices.ContainsFunc(t.permitsOf(train), func(p ledger.Permit) bool { return !p.Used }) ||
		slices.ContainsFunc(t.state.Exchanges.Rows(), func(e ledger.Exchange) bool { return e.Train == train }) ||
		slices.ContainsFunc(t.state.Tasks.Rows(), func(task ledger.Task) bool { return task.Train == train && !task.Due.IsZero() }) ||
		slices.ContainsFunc(t.ordersOf(train), func(o ledger.Order) bool { return !t.expired(vocabulary.EndOfRun, o.Issued.Opened) }) ||
		slices.ContainsFunc(t.state.Matters.Rows(), func(m ledger.Matter) bool {
			return m.Train == train && (m.Bars || !t.expired(vocabulary.EndOfRun, m.Since))
		})
}

// dropOvertakenRuns takes off a watched route the trains that left on it longer ago than the running time, now that
// another has followed. Otherwise a failure of the interlocking would hand the route to every train of the day.
func (t *turn) dropOvertakenRuns(route []ledger.Leg) {
	for _, other := range t.state.Trains.Rows() {
		late := t.expired(vocabulary.RunningTimer, other.Position.Since)
		sameTrack := !slices.ContainsFunc(other.Legs, func(leg ledger.Leg) bool {
			return t.guarded(leg) || !slices.Contains(route, leg) && (!t.book.SingleTrack(leg) || !slices.Contains(route, leg.Reverse()))
		})
		if late && other.Number != t.Train && other.Legs != nil && sameTrack && other.Position.Moving && !other.Working {
			legs := other.Legs
			other.Legs = nil
			t.useUp(other.Number, legs)
			t.keep(other)
		}
	}
}
