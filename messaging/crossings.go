package messaging

import (
	"slices"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// checkSecondTrain lets two trains run into a station at once only at a timetabled crossing in good visibility.
func (t *turn) checkSecondTrain(m move) {
	cite, on := t.rule(vocabulary.SecondTrain)
	if !on || m.toSignal {
		return
	}
	for _, other := range t.opposing(m.train) {
		if !t.permittedInto(other, m.to()) {
			continue
		}
		where := values{"other": other.Number, "place": m.to()}
		if t.poorVisibility() {
			t.refuse(cite, "second-train.visibility", where)
		} else if !t.timetabled(m.to(), m.train, other) {
			t.refuse(cite, "second-train.timetable", where)
		}
	}
}

func (t *turn) timetabled(place string, a, b ledger.Train) bool {
	_, planned := t.state.Crossings[crossingKey(place, a.Number, b.Number)]
	return planned
}

// checkBoarding protects passengers who cross the near track while a train is let in from the signal.
func (t *turn) checkBoarding(m move) {
	cite, on := t.rule(vocabulary.Boarding)
	if !on || m.toSignal || !t.heldOutside(m.train, m.to()) {
		return
	}
	for _, other := range t.opposing(m.train) {
		if t.boardingAt(other, m.to()) {
			t.refuse(cite, "boarding", values{"other": other.Number, "place": m.to()})
		}
	}
}

// heldOutside reports whether a train stands at a station's entry signal, or is running up to it.
func (t *turn) heldOutside(train ledger.Train, place string) bool {
	permit, _ := t.authority(train.Number, train.Position.Leg)
	return train.Position.Leg.To == place && (train.Position.AtSignal || permit.ToSignal)
}

func (t *turn) boardingAt(train ledger.Train, place string) bool {
	track, _ := trackOf(train, place)
	return train.Position.Place == place && isPassenger(train) && !train.Boarded &&
		track.Track != "" && track.Track == t.book.Place(place).FarTrack
}

// checkFouling keeps opposing trains away from a train that is longer than its track.
func (t *turn) checkFouling(m move) {
	cite, on := t.rule(vocabulary.Fouling)
	if !on {
		return
	}
	place, own := m.to(), t.trackFor(m.to(), m.train.Direction)
	for _, other := range t.state.Trains.Rows() {
		if other.Number == m.train.Number {
			continue
		}
		where := values{"other": other.Number, "place": place, "track": own.Track}
		opposes := other.Direction != m.train.Direction
		if opposes && !m.toSignal && t.fouls(m.train, own) && t.legsTowards(other, place) != nil {
			t.refuse(cite, "too-long.own", where)
		}
		// A train that has turned in the station stands on the track that it came in on.
		held, stands := trackOf(other, place)
		if stands && held != own && t.fouls(other, held) || opposes && t.permittedInto(other, place) && t.fouls(other, t.trackFor(place, other.Direction)) {
			t.refuse(cite, "too-long.other", where)
		}
	}
}

func (t *turn) fouls(train ledger.Train, track ledger.Track) bool {
	return track.Track != "" && train.Length > t.book.Place(track.Place).Tracks[track.Track]
}

// checkCrossingAllowed lets only passenger trains cross, each on a permit that ends where they meet.
func (t *turn) checkCrossingAllowed(m move) {
	cite, on := t.rule(vocabulary.PassengerCrossing)
	if !on || m.chainage != "" {
		return
	}
	for _, other := range t.opposing(m.train) {
		for _, leg := range m.legs {
			if t.book.Next(leg.To, m.train.Direction) == "" || !t.boundFor(other, leg.To) {
				continue
			}
			where := values{"other": other.Number, "place": leg.To}
			if !isPassenger(m.train) || !isPassenger(other) {
				t.refuse(cite, "crossing-forbidden", where)
			}
			if leg.To != m.to() {
				t.refuse(cite, "wrong-place.crossing", where)
			}
		}
	}
}

// boundFor reports whether a train stands at a place, or is on its way there.
func (t *turn) boundFor(train ledger.Train, place string) bool {
	return train.Position.Place == place || t.legsTowards(train, place) != nil
}

// spokesman returns the odd train's conductor while this train is at, or bound for, a crossing. Otherwise it is "".
func (t *turn) spokesman(train ledger.Train) string {
	if !t.has(vocabulary.CrossingSpokesman) {
		return ""
	}
	partner := ""
	for _, place := range t.book.Places[1 : len(t.book.Places)-1] {
		for _, other := range t.opposing(train) {
			expected := t.timetabled(place.Name, train, other) && other.Position != (ledger.Position{}) && !t.beyond(other, place.Name)
			if t.boundFor(train, place.Name) && (t.boundFor(other, place.Name) || expected) {
				partner = other.Number
			}
		}
	}
	switch {
	case partner == "":
		return ""
	case train.Direction == ledger.Odd:
		return "conductor:" + train.Number
	}
	return "conductor:" + partner
}

func (t *turn) opposing(train ledger.Train) []ledger.Train {
	return t.state.Trains.Where(func(other ledger.Train) bool {
		return other.Direction != train.Direction && other.Number != train.Number
	})
}

// permittedInto reports whether a train may be running into a station: it has a permit past the signal, in
// whatever status, or it is moving that way with no permit at all.
func (t *turn) permittedInto(train ledger.Train, place string) bool {
	// A desk's line clear lets no driver in.
	permits := filter(t.permitsOf(train.Number), func(p ledger.Permit) bool { return p.To == place && !p.LineClear })
	if permits == nil {
		return train.Position.Moving && train.Position.Leg.To == place
	}
	return slices.ContainsFunc(permits, func(p ledger.Permit) bool { return !p.ToSignal })
}

// legsTowards returns the sections before a station that a train is in or permitted into.
func (t *turn) legsTowards(train ledger.Train, place string) []ledger.Leg {
	return filter(t.claims(train), func(leg ledger.Leg) bool { return leg.To == place })
}

func (t *turn) poorVisibility() bool { return t.state.Conditions["visibility"] == "poor" }

func (t *turn) setVisibility() { t.state.Conditions["visibility"] = t.Fields["state"] }

func (t *turn) planCrossing() {
	place, other := t.Fields["place"], t.Fields["other"]
	if t.book.Place(place).Halt {
		t.refuse(t.form.Cite, "wrong-place.halt", nil)
	}
	t.state.Crossings[crossingKey(place, t.Train, other)] = ledger.Crossing{Place: place, Trains: [2]string{t.Train, other}}
}

// cancelCrossing takes a crossing out of the timetable. Wherever the two trains meet now, it is an extra one.
func (t *turn) cancelCrossing() {
	t.cancelPlanned(t.Train, t.Fields["other"])
	for id, crossing := range t.state.Crossings {
		if id == crossingKey(crossing.Place, t.Train, t.Fields["other"]) {
			delete(t.state.Crossings, id)
		}
	}
}

func crossingKey(place, a, b string) string { return place + "/" + pairKey(a, b) }

func (t *turn) boarded() {
	train := t.train()
	if train.Position.Place != t.Fields["place"] {
		t.raise("disagrees", nil)
		return
	}
	train.Boarded, t.Thread = true, train.Thread
	t.keep(train)
}
