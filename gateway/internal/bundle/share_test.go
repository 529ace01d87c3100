package bundle

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/vetel-rail/vetel/recorder"
)

func TestASharedWalkStaysNearItsReadersAndNamesTheFirstInOrder(t *testing.T) {
	t.Parallel()
	const count = 100
	var made, lead atomic.Int64
	large := entry{chunks: [][]byte{make([]byte, batchBytes)}}
	record := func(_ context.Context, _ bool, visit func(entry) error) error {
		for range count {
			made.Add(1)
			check(visit(large))
		}
		return nil
	}
	var seen int64
	patient := func(w walk) error {
		check(w(t.Context(), true, func(entry) error {
			seen++
			lead.Store(max(lead.Load(), made.Load()-seen))
			return nil
		}))
		return errors.New("at the end")
	}
	err := share(t.Context(), record, []derivation{patient, func(walk) error { return errors.New("at once") }})
	want(t, "seen, bounded, and the error", []any{seen, lead.Load() <= batchesAhead+1, err}, []any{count, true, "at the end"})
}

func TestExpiredAudioIsMerged(t *testing.T) {
	t.Parallel()
	merged := mergeAudio(map[uint64]recorder.Expiry{
		50: {Audio: recorder.Spans{{First: 2, Last: 20}, {First: 40, Last: 41}}, Bodies: recorder.Spans{{First: 30, Last: 31}}},
		51: {Audio: recorder.Spans{{First: 5, Last: 6}, {First: 20, Last: 25}}},
	})
	want(t, "spans", merged, "[{2 25} {40 41}]")
}
