package messaging

import (
	"maps"
	"reflect"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// A correction is the only way to free track without the report that would have. It needs a reason, and changes
// nothing until a second person has read it back.

func (t *turn) proposeCorrection() {
	t.Correction = true
	place, to := t.Fields["place"], t.Fields["to"]
	if to != "" && (place == "" || t.book.Path(place, to) == nil) {
		t.refuse(t.form.Cite, "wrong-place.stretch", values{"from": place})
	}
	if t.form.Act != vocabulary.CorrectTrain {
		return
	}
	train, known := t.state.Trains[t.Train]
	if !known {
		t.refuse(t.form.Cite, "not-registered", nil)
	}
	t.closeExchanges(func(e ledger.Exchange) bool { return t.actOf(e) == vocabulary.CorrectTrain && e.Train == t.Train })
	t.Thread = train.Thread
}

// dropStaleCorrections closes the corrections of trains that this turn has moved or permitted, and of track that it
// has closed anew: they were proposed for a state that is gone.
func (t *turn) dropStaleCorrections() {
	maps.DeleteFunc(t.state.Exchanges, func(_ string, e ledger.Exchange) bool {
		if act := t.actOf(e); act != vocabulary.CorrectTrain {
			return act == vocabulary.CorrectTrack && t.closedAnew(e.Fields["place"], e.Fields["to"])
		}
		before, after := t.before.Trains[e.Train], t.state.Trains[e.Train]
		return before.LatestPermit != after.LatestPermit || before.Position != after.Position || !reflect.DeepEqual(before.Legs, after.Legs)
	})
}

// closedAnew reports whether this turn has added to what a correction of a station, or with "to" a stretch, would free.
func (t *turn) closedAnew(place, to string) bool {
	if to != "" {
		return added(t.before.Possessions, t.state.Possessions, func(p ledger.Possession) bool { return overlap(p.Legs, t.book.Path(place, to)) })
	}
	return t.state.Keys[place].Exchange > t.before.Keys[place].Exchange ||
		added(t.before.Blocked, t.state.Blocked, func(track ledger.Track) bool { return track.Place == place }) ||
		added(t.before.Matters, t.state.Matters, func(m ledger.Matter) bool { return m.Bars && m.Place == place })
}

func added[Row any](before, after ledger.Table[Row], match func(Row) bool) bool {
	for id, row := range after {
		if _, old := before[id]; !old && match(row) {
			return true
		}
	}
	return false
}

// correctTrain leaves a train standing, with no permit, at "place" or between "place" and "to". With no place it
// takes the train off the line.
func (t *turn) correctTrain(exchange ledger.Exchange) {
	train, place, to := t.train(), exchange.Fields["place"], exchange.Fields["to"]
	if place == "" {
		t.forget(train.Number)
		t.oweKey(train)
		return
	}
	t.dropPermits(train.Number)
	// A rescue engine that stays in its block is still on the same side of the failed train.
	if from := train.Rescue.From; to == "" || from != "" && from != place && from != to {
		train.Rescue = ledger.Rescue{}
	}
	train.Position, train.Legs, train.Tracks, train.Trailing = ledger.Position{}, nil, nil, nil
	train.LastArrival, train.LockedIn, train.Working = ledger.Arrival{}, false, train.Rescue.Train != ""
	if to == "" {
		t.putAt(&train, place)
		t.keep(train)
		return
	}
	if !t.interlocked() && !t.book.Behind(place, to, train.Direction) {
		train.Direction = train.Direction.Opposite()
	}
	t.enter(train, ledger.Leg{From: place, To: to}, ledger.Position{})
}

// correctTrack frees a station of keys, vehicles and barring matters or, with "to", a stretch of its possessions.
func (t *turn) correctTrack(exchange ledger.Exchange) {
	place, to := exchange.Fields["place"], exchange.Fields["to"]
	if to != "" {
		for _, works := range t.state.Possessions.Rows() {
			if covers(t.book.Path(place, to), works.Legs) {
				t.liftPossession(works)
			}
		}
		return
	}
	delete(t.state.Exchanges, key(t.state.Keys[place].Exchange))
	delete(t.state.Keys, place)
	maps.DeleteFunc(t.state.Blocked, func(_ string, track ledger.Track) bool { return track.Place == place })
	maps.DeleteFunc(t.state.Matters, func(_ string, m ledger.Matter) bool { return m.Bars && m.Place == place })
}
