package switchboard

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/voice"
)

// AllStop reports whether an emergency has told all trains to stop. It takes no lock.
func (s *Switchboard) AllStop() bool { return s.Emergency().Stop }

// Emergency returns the one that stands, without receipts, or one without an id. It takes no lock.
func (s *Switchboard) Emergency() api.Emergency {
	if standing := s.standing.Load(); standing != nil {
		return *standing
	}
	return api.Emergency{}
}

// Raise alerts and connects everyone on the line, or joins the emergency that stands.
func (s *Switchboard) Raise(t Terminal, stop bool) (seen api.Emergency, err error) {
	err = s.with(t, func(p *party) error {
		if event, news := s.emergency.Raise(p.holder, stop, newID, s.config.Now()); news {
			s.journalReceipts()
			s.emergency.Apply(event)
			s.followEmergency()
			s.journal(event)
			s.alertAll()
			s.updateAll()
		}
		seen = s.emergencyFor(p)
		return nil
	})
	return seen, err
}

// Receive notes that a party's device has got an alert, or that its person has confirmed it.
func (s *Switchboard) Receive(t Terminal, ref api.EmergencyRef, confirmed bool) error {
	return s.with(t, func(p *party) error { return s.receive(p, ref, confirmed) })
}

// Confirm notes that a post's holder has confirmed an alert without their app: by SMS or keypad.
func (s *Switchboard) Confirm(who api.Holder, ref api.EmergencyRef) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.posts[who.Post]
	if p == nil || p.holder != who {
		p = &party{holder: who}
	}
	return s.receive(p, ref, true)
}

func (s *Switchboard) receive(p *party, ref api.EmergencyRef, confirmed bool) error {
	receipt, news, err := s.emergency.Receive(p.holder, ref, confirmed, s.config.Now())
	if !news {
		return err
	}
	s.emergency.Apply(api.EmergencyEvent{Event: calls.Receipts, EmergencyRef: ref, Receipts: []api.Receipt{receipt}})
	s.unjournalled, s.rollChanged = append(s.unjournalled, receipt), true
	if t := p.terminal(); confirmed && t != nil {
		t.Emergency(s.emergencyFor(p))
	}
	return nil
}

// End ends the emergency, and returns each radio to its call.
func (s *Switchboard) End(t Terminal, ref api.EmergencyRef) error {
	return s.atPost(t, func(by api.Holder) error {
		event, err := s.emergency.End(by, ref, s.config.Now())
		if err != nil {
			return err
		}
		s.journalReceipts()
		event.Receipts = s.roll()
		s.journal(event)
		s.end(event)
		return nil
	})
}

func (s *Switchboard) end(event api.EmergencyEvent) {
	if !s.emergency.Stands() {
		return
	}
	for t, p := range s.terminals {
		last := s.emergencyFor(p)
		last.EndedBy = &event.By
		t.Emergency(last)
	}
	delete(s.media, event.ID)
	s.emergency.Apply(event)
	s.followEmergency()
	s.updateAll()
}

// followEmergency brings what lies outside the fold into line with it.
func (s *Switchboard) followEmergency() {
	s.standing.Store(new(s.emergency.For(api.Holder{})))
	if id := s.emergency.Ref().ID; s.emergency.Stands() && s.media[id] == nil {
		s.media[id] = s.config.NewCall(voice.CallInfo{Line: s.config.Line, ID: id, Kind: api.CallEmergency, Unlimited: true})
	}
}

func (s *Switchboard) journal(event api.EmergencyEvent) {
	s.sent = append(s.sent, event)
	s.config.Journal(event)
}

// journalled is given an event that is durable. One of this switchboard's own has been applied long since; any
// other is from before the start, or from another gateway.
func (s *Switchboard) journalled(event api.EmergencyEvent) {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := s.inJournal.Ref()
	if s.inJournal.Apply(event); s.inJournal.Stands() {
		s.history = append(s.history, event)
	} else {
		s.history = nil
	}
	recorded, own := s.inJournal.Ref(), s.indexOfSent(event)
	switch {
	case own < 0:
		s.adopt(event)
	case recorded != before && s.emergency.Stands() && recorded == s.emergency.Ref():
		s.alertAll()
		fallthrough
	default:
		s.sent = slices.Delete(s.sent, own, own+1)
	}
	if len(s.sent) == 0 && s.emergency.Ref() != recorded {
		s.yield(event)
	}
}

func (s *Switchboard) indexOfSent(event api.EmergencyEvent) int {
	return slices.IndexFunc(s.sent, func(e api.EmergencyEvent) bool {
		return e.Event == event.Event && e.EmergencyRef == event.EmergencyRef && e.Unrecorded.Equal(event.Unrecorded)
	})
}

// yield takes the journal's view, where two gateways' emergencies have met there in another order than here.
func (s *Switchboard) yield(last api.EmergencyEvent) {
	s.unjournalled = nil
	s.adopt(api.EmergencyEvent{Event: calls.Ended, EmergencyRef: s.emergency.Ref(), By: last.By})
	for _, event := range s.history {
		s.adopt(event)
	}
}

func (s *Switchboard) adopt(event api.EmergencyEvent) {
	s.config.Adopted(event)
	if event.Event == calls.Ended && event.ID == s.emergency.Ref().ID {
		s.end(event)
		return
	}
	before := s.emergency.Ref()
	s.emergency.Apply(event)
	s.followEmergency()
	if s.rollChanged = true; s.emergency.Ref() != before {
		s.alertAll()
		s.updateAll()
	}
}

func (s *Switchboard) journalReceipts() {
	if len(s.unjournalled) > 0 {
		s.journal(api.EmergencyEvent{
			Event: calls.Receipts, EmergencyRef: s.emergency.Ref(), Unrecorded: s.config.Now(), Receipts: s.unjournalled,
		})
		s.unjournalled = nil
	}
}

func (s *Switchboard) alertAll() {
	for t, p := range s.terminals {
		if !calls.IsDesk(p.holder.Post) {
			t.Emergency(s.emergencyFor(p))
		}
	}
	s.alertDesks()
}

func (s *Switchboard) alertDesks() {
	for t, p := range s.terminals {
		if calls.IsDesk(p.holder.Post) {
			t.Emergency(s.emergencyFor(p))
		}
	}
}

func (s *Switchboard) updateAll() {
	for _, p := range s.terminals {
		s.update(p)
	}
	for p := range s.away {
		s.tune(p)
	}
}

func (s *Switchboard) emergencyFor(p *party) api.Emergency {
	seen := s.emergency.For(p.holder)
	seen.Unrecorded = s.inJournal.Ref() != seen.Ref()
	if calls.IsDesk(p.holder.Post) {
		seen.Receipts = s.roll()
	}
	return seen
}

func (s *Switchboard) roll() []api.Receipt { return s.emergency.Roll(s.holders, s.reachable) }

// reachable is false for a page that is out of its user's sight, too.
func (s *Switchboard) reachable(post string) bool {
	if s.posts[post] == nil {
		return false
	}
	t := s.posts[post].terminal()
	return t != nil && !t.Hidden()
}
