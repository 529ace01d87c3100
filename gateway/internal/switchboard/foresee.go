package switchboard

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
)

// Foresee takes in an event that a gateway has kept while the line is on hold, and that will come through Apply
// later. It then counts as one of this switchboard's own.
func (s *Switchboard) Foresee(event api.EmergencyEvent) {
	s.mu.Lock()
	defer s.mu.Unlock()
	known := slices.ContainsFunc(s.sent, func(e api.EmergencyEvent) bool {
		return e.Event == event.Event && e.EmergencyRef == event.EmergencyRef && e.Unrecorded.Equal(event.Unrecorded)
	})
	if !known {
		s.sent = append(s.sent, event)
		s.adopt(event)
	}
}
