package switchboard

// RemoveAway ends the Grace of a device whose terminal was lost: its radio may still be listening.
func (s *Switchboard) RemoveAway(person, device string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for p := range s.away {
		if p.holder.Person.ID == person && p.holder.Device == device {
			s.dismiss(p)
		}
	}
}
