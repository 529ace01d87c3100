package messaging

import (
	"cmp"
	"slices"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// permitToChainage sends a work train or a rescue engine out to a point of the open line. It holds the whole block.
// The permit ends when the train reports its stop; it then goes on, or turns back, with an ordinary permit.
func (t *turn) permitToChainage() {
	m := move{train: t.train(), chainage: t.Fields["chainage"], toSignal: true}
	t.checkReady(m.train)
	if m.train.Position.Moving && !t.interlocked() {
		t.refuse(t.form.Cite, "train-moving", nil)
	}
	if m.legs = t.blockAhead(m.train); m.legs == nil {
		return
	}
	if section, _ := t.book.Locate(m.chainage, m.train.Direction); !t.interlocked() && !slices.Contains(m.legs, section) {
		t.refuse(t.form.Cite, "wrong-place.chainage", legValues(span(m.legs)))
	}
	if t.form.Act == vocabulary.Rescue {
		m.casualty = t.Fields["other"]
		if casualty := t.state.Trains[m.casualty]; !casualty.Failed || !t.interlocked() && !overlap(casualty.Legs, m.legs) {
			t.refuse(t.form.Cite, "not-failed", legValues(span(m.legs)))
		}
		if t.rescues(m.casualty, t.Train) {
			t.refuse(t.form.Cite, "section-held.rescuer", nil)
		}
		// Only an engine that came from outside is known to have the failed train ahead of it, and so a clear way
		// back. One that is in the block already may only run up to it and couple.
		if m.train.Position.Place != "" || t.interlocked() {
			m.train.Rescue = ledger.Rescue{Train: m.casualty, From: m.from()}
		} else if m.train.Rescue.Train != m.casualty {
			m.train.Rescue = ledger.Rescue{Train: m.casualty}
		}
	}
	m.train.Working, m.witnesses = true, t.witnesses(t.Listener)
	for _, end := range []string{m.from(), m.to()} {
		if desk := []string{t.reporter(end)}; rulebook.IsDesk(desk[0]) && !t.interlocked() &&
			!slices.ContainsFunc(m.witnesses, func(posts []string) bool { return slices.Equal(posts, desk) }) {
			m.witnesses = append(m.witnesses, desk)
		}
	}
	t.issue(m)
}

// blockAhead returns the sections that a train is in or stands before, or refuses.
func (t *turn) blockAhead(train ledger.Train) []ledger.Leg {
	run := train.Position.Leg
	if place := train.Position.Place; place != "" {
		run = ledger.Leg{From: place, To: t.nextBlockPlace(place, train.Direction)}
		if t.interlocked() {
			run.To = cmp.Or(t.Fields["to"], run.To)
		}
	}
	switch {
	case run.From == "":
		t.refuse(t.form.Cite, "not-registered", nil)
	case t.sections(run) == nil:
		t.refuse(t.form.Cite, "wrong-place.end", nil)
	}
	return t.sections(run)
}

// failed is a stop from which the train will not move by itself. It gives up its permits, so that help can come.
func (t *turn) failed() {
	t.stopped()
	if train := t.train(); !t.doubted && len(t.Alarms) == 0 {
		train.Failed = true
		t.dropPermits(t.Train)
		t.keep(train)
	}
}

// coupled makes one train of a rescue engine and its casualty, under the engine's number.
func (t *turn) coupled() {
	engine, casualty := t.train(), t.state.Trains[t.Fields["other"]]
	if t.doubted {
		return
	}
	if !t.rescues(t.Train, casualty.Number) || engine.Position.Leg.To == "" {
		t.raise("cannot-couple", values{"other": t.Fields["other"]})
		return
	}
	for _, leg := range casualty.Legs {
		if casualty.Direction != engine.Direction {
			leg = leg.Reverse()
		}
		engine.Legs = with(engine.Legs, leg)
	}
	engine.Tracks = withAll(engine.Tracks, casualty.Tracks)
	engine.Length += casualty.Length
	engine.Rescue, engine.Position.Moving = ledger.Rescue{}, false
	t.dropPermits(t.Train)
	t.forget(casualty.Number)
	t.oweKey(casualty)
	t.keep(engine)
}
