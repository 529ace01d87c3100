package books

import (
	"cmp"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// run is one train under one number, from when the ledger first has it until it is gone.
type run struct {
	number, kind string
	// records are the accepted messages about it, and moved the latest that changed its position.
	records []*record
	moved   *record
	drivers []string
	// origin is where it stood when it was brought forward.
	origin ledger.Position
	ended  *record
}

func (d *Day) foldRuns(r *record, effects ledger.Effects) {
	for _, number := range slices.Sorted(maps.Keys(effects.Trains)) {
		if train := effects.Trains[number]; train != nil {
			d.follow(r, *train)
		}
	}
	if own := d.running[r.Train]; own != nil && r.accepted() {
		own.records = append(own.records, r)
	}
}

// endRuns comes last, since the message that ends a run still belongs to it.
func (d *Day) endRuns(r *record, effects ledger.Effects) {
	for number, train := range effects.Trains {
		if ended := d.running[number]; train == nil && ended != nil {
			ended.ended = r
			delete(d.running, number)
		}
	}
}

func (d *Day) follow(r *record, train ledger.Train) {
	own, before := d.running[train.Number], d.state.Trains[train.Number]
	if own == nil {
		own = &run{number: train.Number}
		d.running[train.Number], d.runs = own, append(d.runs, own)
	}
	if r.forward {
		own.origin = train.Position
	}
	if r.act == vocabulary.Renumber && r.Train != train.Number && r.Fields["new"] == train.Number {
		own.records = append(own.records, r)
	}
	if train.Driver != "" && !slices.Contains(own.drivers, train.Driver) {
		own.drivers = append(own.drivers, train.Driver)
	}
	if kind := cmp.Or(train.Kind, own.kind); kind != own.kind {
		own.kind = kind
		for _, earlier := range own.records {
			earlier.changed = r.Number
		}
	}
	if train.LastArrival.Retracted && !before.LastArrival.Retracted && !r.forward {
		own.retract(before.LastArrival.Leg.To, r)
	}
	if moved(before.Position, train.Position) {
		if r.corrects() && own.moved != nil && own.moved.status == "" {
			own.moved.become(corrected, r)
		}
		own.moved = r
	}
}

func moved(before, after ledger.Position) bool {
	same := before.Since.Equal(after.Since)
	before.Since = after.Since
	return !same || before != after
}

// retract voids the train's latest arrival at a place, and those who only repeated it.
func (own *run) retract(place string, by *record) {
	for _, r := range slices.Backward(own.records) {
		if r.act != vocabulary.Arrived || r.Fields["place"] != place || r.status == retracted {
			continue
		}
		if r.become(retracted, by); slices.ContainsFunc(r.marks, func(m mark) bool { return m.Kind == markArrival }) {
			return
		}
	}
}

// ranToday is true of a run with a message on the day, or one that stood on the line through it. Under an
// interlocking nobody reports the end of a run, so silence there means that it is over.
func (d *Day) ranToday(own *run) bool {
	if slices.ContainsFunc(own.records, func(r *record) bool { return d.has(r.Time) }) {
		return true
	}
	began := own.origin != ledger.Position{} || len(own.records) > 0 && own.records[0].Time.Before(d.from)
	return began && (own.ended == nil || !own.ended.Time.Before(d.from)) && d.rules.Working != rulebook.Interlocked
}
