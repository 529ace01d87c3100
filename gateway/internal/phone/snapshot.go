package phone

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// savedNews bounds the messages that need no answer, and have not been confirmed, in one snapshot.
const savedNews = 32

// saved is a line's part in a snapshot. It has no code: that is made again from the entry's hash.
type saved struct {
	Holders    map[string]savedHolder  `json:"holders"`
	Numbers    map[string]signedNumber `json:"numbers,omitempty"`
	Deliveries []savedDelivery         `json:"deliveries,omitempty"`
	Waiting    []api.PhoneIn           `json:"waiting,omitempty"`
}

type savedHolder struct {
	Entry   string                  `json:"entry"`
	Since   time.Time               `json:"since"`
	Guesses map[string]time.Time    `json:"guesses,omitempty"`
	Asked   map[int]ledger.Exchange `json:"asked,omitempty"`
}

type savedDelivery struct {
	api.Delivery
	Purpose  purpose          `json:"purpose"`
	Of       ledger.Exchange  `json:"of"`
	Permit   bool             `json:"permit,omitempty"`
	Alert    api.EmergencyRef `json:"alert,omitzero"`
	Urgent   bool             `json:"urgent,omitempty"`
	Reached  bool             `json:"confirmed,omitempty"`
	Attempts []api.Attempt    `json:"tries,omitempty"`
}

// Save implements live.Part.
func (l *Line) Save() any {
	defer l.service.lock()()
	now := l.service.config.Now()
	s := saved{Holders: map[string]savedHolder{}, Numbers: maps.Clone(l.numbers), Waiting: slices.Clone(l.waiting)}
	for post, h := range l.holders {
		s.Holders[post] = savedHolder{h.entry, h.since, maps.Clone(h.guesses), maps.Clone(h.asked)}
	}
	room := savedNews
	for _, d := range slices.Backward(l.deliveries) {
		lasting := d.lasting()
		if !d.underWay() && (!l.matters(d, now) || !lasting && (d.reached || room == 0)) {
			continue
		}
		if !lasting {
			room = max(room-1, 0)
		}
		s.Deliveries = append(s.Deliveries, d.save())
	}
	slices.Reverse(s.Deliveries)
	return s
}

func (d *delivery) save() savedDelivery {
	s := savedDelivery{d.Delivery, d.purpose, d.exchange, d.permit, d.alert, d.urgent, d.reached, nil}
	for _, a := range d.attempts {
		s.Attempts = append(s.Attempts, a.Attempt)
	}
	return s
}

// Restore implements live.Part. An emergency that stands has come by Alert before.
func (l *Line) Restore(line api.Saved, own json.RawMessage) error {
	var s saved
	if own != nil {
		if err := json.Unmarshal(own, &s); err != nil {
			return err
		}
	}
	defer l.service.lock()()
	l.state, l.waiting, l.deliveries = line.State.Clone(), s.Waiting, nil
	clear(l.holders)
	maps.Copy(l.numbers, s.Numbers)
	for _, who := range line.Holders {
		h := s.Holders[who.Post]
		l.holders[who.Post] = l.newHolder(who, h.Entry, h.Since)
		maps.Copy(l.holders[who.Post].guesses, h.Guesses)
		l.holders[who.Post].asked = h.Asked
	}
	for _, stored := range s.Deliveries {
		d := &delivery{Delivery: stored.Delivery, purpose: stored.Purpose, exchange: stored.Of, permit: stored.Permit, alert: stored.Alert, urgent: stored.Urgent, reached: stored.Reached}
		for _, a := range stored.Attempts {
			d.advance(a)
		}
		l.deliveries = append(l.deliveries, d)
	}
	return nil
}
