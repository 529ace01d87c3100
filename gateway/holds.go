package gateway

import (
	"context"
	"time"
)

// heldRange is a stretch of a line's journal time that a case keeps from expiring.
type heldRange struct {
	line     string
	from, to time.Time
}

// heldRanges returns what the open cases hold.
func (s *Server) heldRanges(context.Context) ([]heldRange, error) { return nil, nil }
