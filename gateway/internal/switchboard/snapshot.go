package switchboard

import (
	"encoding/json"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
)

// Save returns the journalled events of the emergency that stands, or nil.
func (s *Switchboard) Save() any {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.history) == 0 {
		return nil
	}
	return slices.Clone(s.history)
}

// Restore begins from a snapshot, and what Save gave for it.
func (s *Switchboard) Restore(saved api.Saved, own json.RawMessage) error {
	s.mu.Lock()
	clear(s.holders)
	s.history, s.inJournal = nil, calls.Emergency{}
	s.yield(api.EmergencyEvent{})
	s.mu.Unlock()
	for _, holder := range saved.Holders {
		s.changeHolder(holder, true)
	}
	var events []api.EmergencyEvent
	if own != nil {
		if err := json.Unmarshal(own, &events); err != nil {
			return err
		}
	}
	for _, event := range events {
		s.journalled(event)
	}
	return nil
}
