package books

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// The sorts of thing that one entry opens and another closes.
const (
	order        = "order"
	masterKey    = "master-key"
	pointsKeys   = "points-keys"
	matter       = "matter"
	interlocking = "interlocking"
	trainFailure = "train-failure"
	commsFailure = "comms-failure"
)

// Nothing in a rulebook says that a form reports a fault. These standard forms and matters do, and leave no other trace.
var (
	faultForms   = []string{"fault", "radio-failed"}
	faultMatters = []string{"road-crossing-fault", "points-clamped"}
)

type subject struct{ sort, id string }

// span is one such thing. What it says of itself comes from the ledger, since its opening may lie before the window.
type span struct {
	subject
	opened, closed *record
	since          time.Time
	train, place   string
	item, radio    string
	// by is the post that opened it, and holder the one that has it.
	by, holder string
	words      ledger.Text
	// status is the ledger's, as of the end of the day.
	status ledger.Status
}

// track closes the span about a subject if now is nil, and otherwise opens one unless one is open.
func (d *Day) track(r *record, about subject, now *span) {
	switch open := d.open[about]; {
	case open == nil && now != nil:
		if now.subject, now.opened = about, r; !r.forward {
			now.since = r.Time
		}
		d.open[about], d.spans = now, append(d.spans, now)
	case open != nil && now == nil:
		open.closed = r
		delete(d.open, about)
	case open != nil && r.Time.Before(d.to):
		open.status, open.train = now.status, now.train
	}
}

// trackTable follows the rows of one table that describe gives a span for.
func trackTable[Row any](d *Day, r *record, sort string, patch ledger.Patch[Row], describe func(Row) *span) {
	for _, id := range slices.Sorted(maps.Keys(patch)) {
		var now *span
		if row := patch[id]; row != nil {
			now = describe(*row)
		}
		d.track(r, subject{sort, id}, now)
	}
}

func (d *Day) foldSpans(r *record, effects ledger.Effects) {
	trackTable(d, r, order, effects.Orders, func(o ledger.Order) *span {
		issued := o.Issued
		return &span{since: issued.Opened, train: o.Train, by: issued.Speaker, holder: issued.Listener, words: issued.Words, status: o.Status}
	})
	for place, keys := range effects.Keys {
		if keys != nil && keys.Exchange != d.state.Keys[place].Exchange { // a new release takes the place of the last
			d.track(r, subject{pointsKeys, place}, nil)
		}
	}
	trackTable(d, r, pointsKeys, effects.Keys, func(k ledger.Keys) *span {
		return &span{train: k.Train, place: k.Place, by: r.Speaker, holder: k.Holder, status: k.Status}
	})
	d.foldMasterKeys(r, effects)
	d.foldFaults(r, effects)
}

func (d *Day) foldFaults(r *record, effects ledger.Effects) {
	trackTable(d, r, matter, effects.Matters, func(m ledger.Matter) *span {
		if !m.Bars && !slices.Contains(faultMatters, m.Kind) {
			return nil
		}
		return &span{since: m.Since, train: m.Train, place: m.Place, item: m.Item, by: m.Speaker, words: m.Words}
	})
	trackTable(d, r, interlocking, effects.Failed, func(block ledger.Leg) *span {
		return &span{place: block.From + " – " + block.To, by: r.Speaker, words: r.Words}
	})
	flagged := func(set bool, train ledger.Train) *span {
		if !set {
			return nil
		}
		return &span{train: train.Number, place: cmp.Or(train.Position.Chainage, train.Position.Place), by: r.Speaker, words: r.Words}
	}
	trackTable(d, r, trainFailure, effects.Trains, func(t ledger.Train) *span { return flagged(t.Failed, t) })
	trackTable(d, r, commsFailure, effects.Trains, func(t ledger.Train) *span { return flagged(t.CommsFailed, t) })
}

// foldMasterKeys goes by acts as well as effects: a key is out until it is handed back, even if its train has ended.
func (d *Day) foldMasterKeys(r *record, effects ledger.Effects) {
	own := subject{masterKey, r.Train}
	switch {
	case r.forward:
		trackTable(d, r, masterKey, effects.Trains, func(t ledger.Train) *span {
			if t.MasterKey() == "" {
				return nil
			}
			return &span{train: t.Number, item: t.Key, radio: t.Radio}
		})
	case !r.accepted():
	case r.act == vocabulary.KeyIssue:
		delete(d.open, own) // an earlier key stays unreturned
		radio := cmp.Or(r.Fields["radio"], d.state.Trains[r.Train].Radio)
		d.track(r, own, &span{train: r.Train, item: r.Fields["key"], radio: radio, by: r.Speaker, holder: r.Listener})
	case r.act == vocabulary.KeyReturn:
		if d.open[own] == nil {
			d.spans = append(d.spans, &span{subject: own, opened: r, closed: r, train: r.Train, item: r.Fields["key"]})
		}
		d.track(r, own, nil)
	case r.act == vocabulary.Renumber && d.open[own] != nil:
		d.open[subject{masterKey, r.Fields["new"]}] = d.open[own]
		delete(d.open, own)
	}
}

func (d *Day) reportsFault(r *record) bool {
	for _, s := range slices.Backward(d.spans) {
		if s.opened != r {
			break
		}
		if slices.Contains(faultSorts, s.sort) {
			return true
		}
	}
	return slices.Contains(faultForms, r.Form)
}

// spansToday returns the spans of these sorts that were open at some time in the day.
func (d *Day) spansToday(sorts ...string) (spans []*span) {
	for _, s := range d.spans {
		if slices.Contains(sorts, s.sort) && s.opened.Time.Before(d.to) && (s.closed == nil || !s.closed.Time.Before(d.from)) {
			spans = append(spans, s)
		}
	}
	return spans
}

// closedToday is the entry that closed a span, unless that belongs to the next day's book.
func (d *Day) closedToday(s *span) *record {
	if s.closed == nil || !s.closed.Time.Before(d.to) {
		return nil
	}
	return s.closed
}

// rowOfSpan has the span's entries and its state at the end of the day.
func (d *Day) rowOfSpan(s *span) Row {
	row := d.rowOf(s.opened)
	row.ID = strconv.FormatUint(s.opened.Number, 10) + "/" + s.sort + "/" + s.id
	if closed := d.closedToday(s); closed != nil && closed != s.opened {
		row.Entries = append(row.Entries, closed.Number)
	} else if closed == nil && row.Status == "" {
		row.mark("open", say("status.open"))
	}
	if s.opened.Time.Before(d.from) {
		row.Note = join("\n", say("status.forward"), row.Note)
	}
	return row
}
