package gateway

import (
	"context"

	"github.com/vetel-rail/vetel/messaging/timetable"
	"github.com/vetel-rail/vetel/voice"
)

// Backstage does for a rehearsal, whose clock leaps, what its clients cannot.
type Backstage struct{ server *Server }

// Backstage is nil unless the gateway was started with a Rehearsal.
func (s *Server) Backstage() *Backstage {
	if s.config.Rehearsal == nil {
		return nil
	}
	return &Backstage{s}
}

// Sink records voice as the radio service would, but need not be given it at the pace of speech.
func (b *Backstage) Sink() voice.Sink { return &b.server.sink }

// SetTimetable puts a timetable in force on the line with this id.
func (b *Backstage) SetTimetable(line string, planned timetable.Timetable) error {
	served, err := b.server.line(caller{}, line)
	if err == nil {
		_, err = served.SetTimetable(planned)
	}
	return err
}

// Settle does at once what the gateway's timers would soon, and returns when the journal has all that has happened.
func (b *Backstage) Settle(ctx context.Context) error {
	s := b.server
	s.phones.Tend(s.ctx)
	for id, line := range s.lines {
		s.boards[id].Tick()
		if err := line.Settle(ctx); err != nil {
			return err
		}
	}
	return nil
}
