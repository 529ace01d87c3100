package books

import (
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// What has become of a message. One that simply stands has no status.
const (
	refused     = "refused"
	mismatch    = "mismatch"
	alarm       = "alarm"
	pending     = "pending"
	lapsed      = "lapsed"
	replaced    = "replaced"
	withdrawing = "withdrawing"
	withdrawn   = "withdrawn"
	retracted   = "retracted"
	corrected   = "corrected"
)

var (
	permitActs     = []string{vocabulary.Permit, vocabulary.WorkPermit, vocabulary.Rescue}
	correctionActs = []string{vocabulary.CorrectTrain, vocabulary.CorrectTrack}
	// factActs have their effect when they are said, whether or not they are then read back.
	factActs = []string{
		vocabulary.Departed, vocabulary.Arrived, vocabulary.Retract, vocabulary.Stopped, vocabulary.Failed, vocabulary.Stop,
		vocabulary.KeyRestore, vocabulary.PossessionEnd, vocabulary.InterlockingFailed,
	}
)

// record is a message, with what later entries have made of it. Its Decision has no effects.
type record struct {
	Entry
	messaging.Decision
	// forward marks the one record that stands for everything before the window.
	forward bool
	act     string
	title   ledger.Text
	// opens marks a form that begins a matter, and heardBy is the name of who held the listener's post.
	opens   bool
	heardBy string
	// at is when the thing happened, as nearly as is known.
	at time.Time

	status string
	// cause is the entry that gave it its status, and changed the last that altered it in any way.
	cause, changed uint64
	// answers are its correct read-backs and confirmations, and settled is the one after which none was owed.
	answers []*record
	settled *record
	// answered is the exchange for which this is that last answer.
	answered ledger.Exchange
	// permit is the permit that it issued.
	permit ledger.Permit
	marks  []mark
}

func (d *Day) newRecord(e Entry) *record {
	r := &record{Entry: e, Decision: *e.Message, changed: e.Number, heardBy: d.holders[e.Message.Listener]}
	r.Message, r.Effects = nil, ledger.Effects{}
	switch form := d.rules.Form(r.Form); {
	case form != nil:
		r.act, r.title, r.opens = form.Act, form.Title, form.Opens != ""
	case r.isAnswer():
		r.title = say("form." + r.Form)
	case r.Speaker == "":
		r.title = say("form.alarm")
	case r.Form == "":
		r.title = say("form.text")
	default:
		r.title = plain(r.Form)
	}
	if r.Outcome != messaging.OK {
		r.status = string(r.Outcome)
	}
	r.at = d.happened(r)
	return r
}

func (r *record) isAnswer() bool { return r.Form == messaging.ReadBack || r.Form == messaging.Witness }

// accepted is true of a message that was neither refused nor a wrong read-back.
func (r *record) accepted() bool { return r.Outcome == messaging.OK || r.Outcome == messaging.Alarm }

// void is true of a message that counts for nothing, or no longer does.
func (r *record) void() bool {
	switch r.status {
	case refused, mismatch, withdrawn, retracted:
		return true
	case lapsed:
		return !r.Urgent && !r.opens && !slices.Contains(factActs, r.act)
	}
	return false
}

func (r *record) become(status string, by *record) {
	r.status, r.cause, r.changed = status, by.Number, by.Number
}

// longestDelay is how long after the event a report's own time of day is still believed.
const longestDelay = 2 * time.Hour

// happened is the time that a report gives, else when it was made, else the journal's. A request's time is a wish.
func (d *Day) happened(r *record) time.Time {
	made := r.Time
	if !r.Made.IsZero() && r.Made.Before(made) {
		made = r.Made
	}
	said, err := time.Parse("15:04", r.Fields["time"])
	if err != nil || !slices.Contains(factActs, r.act) {
		return made
	}
	// Going back by minutes is right across a change of the clocks too.
	for back := time.Duration(0); back <= longestDelay; back += time.Minute {
		at := made.Add(-back).In(d.from.Location())
		if at.Hour() == said.Hour() && at.Minute() == said.Minute() {
			return at.UTC()
		}
	}
	return made
}

// foldExchanges follows each message that must be read back, until it has been or no longer can be.
func (d *Day) foldExchanges(r *record, effects ledger.Effects) {
	own := strconv.Itoa(r.Exchange)
	answers := r.isAnswer() && r.accepted()
	if answers {
		for _, asked := range d.awaiting[own] {
			asked.answers, asked.changed = append(asked.answers, r), r.Number
		}
	}
	if opened := effects.Exchanges[own]; opened != nil && !opened.Asked && !r.isAnswer() {
		d.await(r, *opened, effects)
	}
	for id, exchange := range effects.Exchanges {
		if exchange != nil {
			continue
		}
		if answers && id == own {
			r.answered = d.state.Exchanges[id]
		}
		for _, asked := range d.awaiting[id] {
			asked.settle(r, answers && id == own)
		}
		delete(d.awaiting, id)
	}
}

func (d *Day) await(r *record, opened ledger.Exchange, effects ledger.Effects) {
	own := strconv.Itoa(opened.Number)
	if r.status == "" || !slices.Contains(factActs, r.act) {
		r.status = pending
	}
	d.awaiting[own] = []*record{r}
	if opened.Form == r.Form {
		return
	}
	// The message has completed an earlier one, and one read-back now serves both.
	for id, exchange := range effects.Exchanges {
		if exchange == nil && d.state.Exchanges[id].Thread == opened.Thread {
			d.awaiting[own] = append(d.awaiting[own], d.awaiting[id]...)
			delete(d.awaiting, id)
		}
	}
}

func (r *record) settle(by *record, answered bool) {
	if answered {
		r.settled = by
	}
	switch {
	case r.status != pending:
	case !answered:
		r.become(lapsed, by)
	case len(r.Alarms) > 0:
		r.status = alarm
	default:
		r.status = ""
	}
}

// foldPermits notes a permit that ends in any other way than by being used.
func (d *Day) foldPermits(r *record, effects ledger.Effects) {
	for _, id := range slices.Sorted(maps.Keys(effects.Permits)) {
		permit, issuer, before := effects.Permits[id], d.permits[id], d.state.Permits[id]
		switch {
		case permit != nil && permit.Exchange == r.Exchange && slices.Contains(permitActs, r.act):
			r.permit, d.permits[id] = *permit, r
		case issuer == nil:
		case permit == nil:
			delete(d.permits, id)
			switch takenBack := before.Status == ledger.Withdrawing && r.answered.Number == before.Withdrawal; {
			case issuer.status == lapsed:
			case takenBack, r.corrects() && !before.Used:
				issuer.become(withdrawn, r)
			case r.corrects():
				issuer.become(corrected, r)
			}
		case permit.Status == before.Status:
		case permit.Status == ledger.Withdrawing && (issuer.status != lapsed || issuer.cause == r.Number):
			issuer.become(withdrawing, r)
		case issuer.settled == nil:
		case permit.Status == ledger.Superseded:
			issuer.become(replaced, r)
		case permit.Status == ledger.Pending: // a new driver has to read it back
			issuer.become(pending, r)
			d.awaiting[id] = []*record{issuer}
		}
	}
}

// corrects is true of the read-back that makes a correction of the ledger take effect.
func (r *record) corrects() bool { return r.Correction && r.answered.Number != 0 }

func (d *Day) actOf(form string) string {
	if known := d.rules.Form(form); known != nil {
		return known.Act
	}
	return ""
}
