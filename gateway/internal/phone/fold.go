package phone

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

const (
	// pruneEvery is how many entries pass between two clear-outs of what is no longer needed.
	pruneEvery = 128
	// rememberTexts is how long a repeated webhook is known without the disk.
	rememberTexts = 48 * time.Hour
)

// ownNumberActs are those in which the field phone is the speaker's own.
var ownNumberActs = []string{"register", "crew-change", "contact", "possession-request"}

// Fold is given each entry in order, and each urgent message that goes ahead of its entry. It does not block.
func (l *Line) Fold(entry api.Entry) error {
	defer l.service.lock()()
	if entry.Number%pruneEvery == 0 {
		l.prune()
	}
	switch entry.Kind {
	case api.KindMessage, api.KindAlarm:
		return with(entry, func(m api.Message) { l.foldMessage(entry, m) })
	case api.KindPostTaken, api.KindPostLeft:
		return with(entry, func(h api.Holder) { l.foldHolder(entry, h) })
	case api.KindPhoneNumber:
		return with(entry, func(n api.PhoneNumber) { l.numbers[n.Person.ID] = signedNumber{n.Number, entry.Time} })
	case api.KindAttempt:
		return with(entry, l.foldAttempt)
	case api.KindPhoneIn:
		return with(entry, l.foldPhoneIn)
	}
	return nil
}

// FoldMessage is Fold for a message or an alarm whose body has been read.
func (l *Line) FoldMessage(entry api.Entry, m api.Message) {
	defer l.service.lock()()
	if entry.Number%pruneEvery == 0 {
		l.prune()
	}
	l.foldMessage(entry, m)
}

func with[Body any](entry api.Entry, fold func(Body)) error {
	var body Body
	err := json.Unmarshal(entry.Body, &body)
	if err == nil {
		fold(body)
	}
	return err
}

// Alert is given the switchboard's events as they happen, so that an emergency waits for no disk.
func (l *Line) Alert(event any) {
	if emergency, ok := event.(api.EmergencyEvent); ok {
		defer l.service.lock()()
		l.foldEmergency(emergency)
	}
}

func (l *Line) foldEmergency(event api.EmergencyEvent) {
	before := l.emergency.Ref()
	if l.emergency.Apply(event); !l.service.on() {
		return
	}
	if l.emergency.Ref() != before {
		for _, post := range slices.Sorted(maps.Keys(l.holders)) {
			l.alert(l.holders[post].Holder, event.Unrecorded)
		}
	}
	for _, d := range l.deliveries {
		if h := l.holders[d.Post]; h != nil && d.Emergency != "" && d.alert == l.emergency.Ref() && l.emergency.For(h.Holder).Got {
			d.reached = true
		}
	}
}

func (l *Line) foldHolder(entry api.Entry, h api.Holder) {
	delete(l.holders, h.Post)
	l.waiting = slices.DeleteFunc(l.waiting, func(w api.PhoneIn) bool { return w.Holder.Post == h.Post })
	if entry.Kind == api.KindPostLeft {
		return
	}
	taken := l.newHolder(h, entry.Hash, entry.Time)
	for _, exchange := range l.state.Exchanges.Rows() {
		taken.note(exchange)
	}
	l.holders[h.Post] = taken
	l.alert(h, entry.Time)
}

func (l *Line) newHolder(who api.Holder, entryHash string, since time.Time) *holder {
	h := &holder{Holder: who, entry: entryHash, since: since, guesses: map[string]time.Time{}, rosterBegun: l.service.rosterBegun}
	if l.service.on() {
		h.code = l.service.code(entryHash)
	}
	return h
}

func (l *Line) foldMessage(entry api.Entry, m api.Message) {
	if m.Channel == messaging.SMS || m.Channel == messaging.Keypad {
		l.service.seen[m.Command.ID] = entry.Time
		l.waiting = slices.DeleteFunc(l.waiting, func(w api.PhoneIn) bool { return w.ID+confirmedSuffix == m.Command.ID })
	}
	if !m.Unverified && m.Command.ID != "" {
		l.waiting = slices.DeleteFunc(l.waiting, func(w api.PhoneIn) bool {
			return w.Command.ID == m.Command.ID && w.Holder.Person.ID == m.Person.ID
		})
	}
	if m.Outcome == messaging.Refused || m.Outcome == messaging.Mismatch {
		return
	}
	before := map[string]ledger.Exchange{}
	for number := range m.Effects.Exchanges {
		before[number] = l.state.Exchanges[number]
	}
	l.state.Apply(m.Effects)
	if form := l.book.Form(m.Form); form != nil {
		if number := m.Fields["phone"]; number != "" && slices.Contains(ownNumberActs, form.Act) {
			l.numbers[m.Person.ID] = signedNumber{number, entry.Time}
		}
		if messaging.IsReport(form) && m.Train != "" {
			l.waiting = slices.DeleteFunc(l.waiting, func(w api.PhoneIn) bool { return w.Train == m.Train })
		}
	}
	if entry.Kind == api.KindMessage {
		l.address(entry, m, before)
	}
}

func (l *Line) foldAttempt(a api.Attempt) {
	if d := l.delivery(a.Delivery); d != nil {
		d.advance(a)
	}
}

func (l *Line) foldPhoneIn(in api.PhoneIn) {
	l.service.seen[in.ID] = in.At
	if h := l.holders[in.Holder.Post]; h != nil && in.Why == wrongCode {
		h.guesses[textOf(in.ID)] = in.At
	}
	if in.Event == eventShared && in.Why == wrongCode {
		l.countSharedGuess(in)
	}
	l.waiting = slices.DeleteFunc(l.waiting, func(w api.PhoneIn) bool { return w.ID == in.ID })
	if in.Event == eventWaiting {
		l.waiting = append(l.waiting, in)
	}
}

func (l *Line) prune() {
	now := l.service.config.Now()
	l.deliveries = slices.DeleteFunc(l.deliveries, func(d *delivery) bool { return now.Sub(d.Since) > shownFor && !l.matters(d, now) })
	l.dropSettled(now)
	l.waiting = slices.DeleteFunc(l.waiting, func(w api.PhoneIn) bool { return !l.stillWaits(w, now) })
	maps.DeleteFunc(l.service.seen, func(_ string, at time.Time) bool { return now.Sub(at) > rememberTexts })
	maps.DeleteFunc(l.numbers, func(_ string, n signedNumber) bool { return now.Sub(n.Given) > shift })
}

// dropSettled keeps a busy line's deliveries to those that a snapshot would keep, and those that a view may show.
func (l *Line) dropSettled(now time.Time) {
	newer := len(l.deliveries)
	l.deliveries = slices.DeleteFunc(l.deliveries, func(d *delivery) bool {
		newer--
		return newer >= l.shownAmong(d) && d.reached && d.purpose != emergency && !d.underWay() && (!d.lasting() || !l.matters(d, now))
	})
}
