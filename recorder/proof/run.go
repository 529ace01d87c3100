package proof

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// Range proves that the headers from First to Last belong to a checkpoint. Each header holds the hash of the one
// before, so the path of the last vouches for them all.
type Range struct {
	Checkpoint string           `json:"checkpoint"` // the signed note
	First      uint64           `json:"first"`
	Last       uint64           `json:"last"`
	Path       tlog.RecordProof `json:"path"`
}

// Run checks headers against a Range, one at a time. Nothing is proved until Finish has returned nil.
type Run struct {
	// Checkpoint has been checked against the key.
	Checkpoint Checkpoint

	proof      Range
	next       uint64
	hash       format.Hash // of the header added last
	began, end time.Time
}

// NewRun checks the signature in r.
func NewRun(r Range, key Key) (*Run, error) {
	checkpoint, err := OpenCheckpoint(r.Checkpoint, key)
	if err != nil {
		return nil, fmt.Errorf("the checkpoint is refused: %w", err)
	}
	if r.First < 1 || r.First > r.Last || r.Last > checkpoint.Size {
		return nil, fmt.Errorf("entries %d to %d are not among the %d that the checkpoint covers", r.First, r.Last, checkpoint.Size)
	}
	return &Run{Checkpoint: checkpoint, proof: r, next: r.First}, nil
}

// Add takes the stored bytes of the next header.
func (r *Run) Add(header []byte) error {
	h, err := format.DecodeHeader(header)
	switch {
	case err != nil:
		return fmt.Errorf("the header of entry %d cannot be read: %w", r.next, err)
	case r.next > r.proof.Last:
		return fmt.Errorf("entry %d lies beyond the proof, which ends at entry %d", h.Number, r.proof.Last)
	case h.Chain != r.Checkpoint.Chain || h.Number != r.next:
		return fmt.Errorf("entry %d is missing: its place is taken by entry %d of chain %q", r.next, h.Number, h.Chain)
	case r.next > r.proof.First && h.Previous != r.hash:
		return fmt.Errorf("entry %d does not follow from the entry before; one of the two was rewritten", h.Number)
	}
	r.hash, r.end = sha256.Sum256(header), time.Unix(0, h.Time).UTC()
	if r.next == r.proof.First {
		r.began = r.end
	}
	r.next++
	return nil
}

// Finish checks that the headers added are all of the range, and are those that were signed.
func (r *Run) Finish() error {
	if r.next <= r.proof.Last {
		return fmt.Errorf("entry %d is missing; the proof runs to entry %d", r.next, r.proof.Last)
	}
	if tlog.CheckRecord(r.proof.Path, int64(r.Checkpoint.Size), r.Checkpoint.Root, int64(r.proof.Last-1), tlog.RecordHash(r.hash[:])) != nil {
		return fmt.Errorf("entries %d to %d are not those that the checkpoint signed", r.proof.First, r.proof.Last)
	}
	return nil
}

// Covers checks that the run leaves out no entry whose journal time is at or after from and before to; a zero time
// is no bound. That holds up to until, which is earlier than to only if the signed chain ends sooner.
func (r *Run) Covers(from, to time.Time) (until time.Time, err error) {
	if err := r.Finish(); err != nil {
		return time.Time{}, err
	}
	if r.proof.First > 1 && (from.IsZero() || !r.began.Before(from)) {
		return time.Time{}, errors.New("entries may be left out at the start: the run begins neither before the range nor with the chain")
	}
	until = r.end
	if r.proof.Last == r.Checkpoint.Size && r.Checkpoint.Pending == 0 && r.Checkpoint.Time.After(until) {
		until = r.Checkpoint.Time
	}
	switch {
	case !to.IsZero() && !until.Before(to):
		return to, nil
	case r.proof.Last < r.Checkpoint.Size:
		return time.Time{}, errors.New("entries may be left out at the end: the run ends neither after the range nor with the signed chain")
	}
	return until, nil
}
