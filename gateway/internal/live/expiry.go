package live

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/vetel-rail/vetel/recorder"
)

// Expire journals what retention is about to delete from the line's chain.
func (l *Line) Expire(expiry recorder.Expiry) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	_, err := l.record(recorder.Draft{Kind: recorder.KindExpiry}, expiry)
	return err
}

// NeededFrom returns the first entry that it takes to fold a line up to the one with this number: that is the
// latest snapshot before it, or an entry that slipped in while the snapshot was made.
func NeededFrom(ctx context.Context, journal Journal, line string, number uint64) (uint64, error) {
	saved, at, err := savedBy(ctx, journal, line, max(number, 1)-1)
	if at == 0 || err != nil {
		return 1, err
	}
	own := struct{ Through uint64 }{at}
	if stored := saved.Parts[ownPart]; stored != nil {
		if err := json.Unmarshal(stored, &own); err != nil {
			return 1, fmt.Errorf("entry %d cannot be read: %w", at, err)
		}
	}
	return min(at, own.Through+1), nil
}

// FirstFed is the first entry that a client with none is sent, when the line's journal ends at head.
func FirstFed(head uint64) uint64 { return head - min(head, recent) + 1 }
