package gateway

import "github.com/vetel-rail/vetel/voice"

// Dubbing lets a rehearsal record voice faster than it could be spoken. It is nil on a gateway in service.
func (s *Server) Dubbing() voice.Sink {
	if s.config.Rehearsal == nil {
		return nil
	}
	return &s.sink
}
