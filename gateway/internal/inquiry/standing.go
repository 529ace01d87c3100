package inquiry

import (
	"context"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

// EmergencyAt returns the events so far of the emergency that stood after an entry, newest first.
func (a Archive) EmergencyAt(ctx context.Context, chain string, number uint64) ([]recorder.Entry, error) {
	return a.emergencyAt(ctx, chain, number)
}

// LineAt returns a line as it stood after an entry, or recorder.ErrExpired.
func (a Archive) LineAt(ctx context.Context, line string, number uint64) (api.Snapshot, error) {
	return live.At(ctx, unexpired{a.Archive}, line, number)
}
