package gateway

import (
	"context"
	"maps"
	"slices"
	"time"
)

// heldRange is a stretch of a line's journal time that a case keeps from expiring, with both its ends.
type heldRange struct {
	line     string
	from, to time.Time
}

// heldRanges returns what the open cases hold.
func (s *Server) heldRanges(ctx context.Context) (ranges []heldRange, err error) {
	held, err := s.casebook().Held(ctx)
	for _, line := range slices.Sorted(maps.Keys(held)) {
		for _, span := range held[line] {
			ranges = append(ranges, heldRange{line, span.From, span.To})
		}
	}
	return ranges, err
}
