package switchboard

import "github.com/vetel-rail/vetel/gateway/api"

// Foresee takes in an event that a gateway has kept while the line is on hold, and that will come through Apply
// later. It then counts as one of this switchboard's own.
func (s *Switchboard) Foresee(event api.EmergencyEvent) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.indexOfSent(event) < 0 {
		s.sent = append(s.sent, event)
		s.adopt(event)
	}
}
