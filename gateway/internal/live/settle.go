package live

import (
	"context"
	"time"
)

const settleEvery = 100 * time.Microsecond

// Settle waits until Run has journalled every note, and then tends the line. It is for a clock that is about to leap.
func (l *Line) Settle(ctx context.Context) error {
	for len(l.waitingNotes()) > 0 {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(settleEvery):
		}
	}
	l.Tend()
	return nil
}
