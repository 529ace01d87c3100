package phone

import (
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
)

const (
	// confirmedSuffix makes the command id of a text that a desk has accepted.
	confirmedSuffix = "-ok"
	// waitsFor is how long a request or a report may wait for a desk. An answer waits as long as its exchange.
	waitsFor = 30 * time.Minute
)

// stillWaits needs mu.
func (l *Line) stillWaits(w api.PhoneIn, now time.Time) bool {
	if h := l.holders[w.Holder.Post]; h == nil || h.Holder != w.Holder || l.state.Trains[w.Train].LatestPermit != w.Permit {
		return false
	}
	if w.Exchanges == nil {
		return now.Sub(w.At) <= waitsFor
	}
	return slices.ContainsFunc(w.Exchanges, func(number int) bool {
		return messaging.AnswerOwed(l.state.Exchanges[strconv.Itoa(number)], w.Holder.Post) != ""
	})
}

func (l *Line) findWaiting(id string) (api.PhoneIn, bool) {
	defer l.service.lock()()
	for _, w := range l.waiting {
		if w.ID == id {
			return w, l.stillWaits(w, l.service.config.Now())
		}
	}
	return api.PhoneIn{}, false
}

// Confirm has a desk vouch for a message that waits, and returns its entry; or dismiss it, and returns nil.
func (l *Line) Confirm(desk api.Holder, asked api.PhoneConfirm) (*api.Entry, error) {
	if !l.service.on() {
		return nil, errOff
	}
	id, gone := asked.ID+confirmedSuffix, api.Errorf(api.NotFound, "that message is not waiting any more")
	if !l.service.claim(id) {
		return nil, gone
	}
	defer l.service.release(id)
	w, waits := l.findWaiting(asked.ID)
	switch {
	case !waits:
		return nil, gone
	case !asked.Accept:
		w.Event, w.By = eventDismissed, &desk
		return nil, l.live.Record(w)
	case w.Holder.Person.ID == desk.Person.ID:
		return nil, api.Errorf(api.Forbidden, "a message is confirmed by someone other than its sender")
	case slices.Contains(w.Exchanges, asked.Exchange):
		w.Command.Exchange, w.Command.Listener = asked.Exchange, l.issuer(asked.Exchange, w.Command.Listener)
	case asked.Exchange != 0 || len(w.Exchanges) > 1:
		return nil, api.Errorf(api.BadField, "the exchange must be one of %v", w.Exchanges)
	}
	if w.Command.ID == w.ID { // any other is a mark, which ties it to its copy in an outbox
		w.Command.ID = id
	}
	entry, err := l.live.Relay(actorOf(w.Holder), w.Command, origin(w, false, &desk))
	return &entry, err
}

func (l *Line) issuer(number int, otherwise string) string {
	defer l.service.lock()()
	if exchange, open := l.state.Exchanges[strconv.Itoa(number)]; open {
		return exchange.Speaker
	}
	return otherwise
}
