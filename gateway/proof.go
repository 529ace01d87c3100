package gateway

import "github.com/vetel-rail/vetel/recorder"

// Proof says where checkpoints are copied to, and how long the record is kept.
type Proof struct{}

type proof struct{}

var proofFeature = feature{}

func (s *Server) archiveOptions() recorder.Options { return recorder.Options{Now: s.config.Now} }
