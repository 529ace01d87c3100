package live

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// ownPart is the name under which a snapshot keeps the line's own folds.
const ownPart = "line"

// Part is a fold of the line's journal that is kept elsewhere, and that snapshots must include. Its methods are
// called with the line locked, so they must not block or call the line.
type Part interface {
	// Save returns what is to be kept as JSON, or nil for nothing.
	Save() any
	// Restore is given a snapshot in place of the entries before it, and what Save gave for it, which may be nothing.
	Restore(saved api.Saved, own json.RawMessage) error
}

// savedLine is what a line folds besides its ledger and holders.
type savedLine struct {
	// Through is the last entry folded. Entries that change no ledger may lie between it and the snapshot.
	Through   uint64            `json:"through"`
	Opened    map[string]uint64 `json:"opened"`
	Used      map[uint64]bool   `json:"used"`
	Handovers *handovers        `json:"handovers"`
	Merged    map[string]uint64 `json:"merged"`
}

func (l *Line) folds() savedLine {
	return savedLine{l.number, l.answers.opened, l.answers.used, &l.handovers, l.merged}
}

// saveIfDue journals a snapshot if enough entries have passed since the last. It needs the turn.
func (l *Line) saveIfDue() error {
	saved, due, err := l.save()
	if due && err == nil {
		_, err = l.record(recorder.Draft{Kind: api.KindSnapshot}, saved)
	}
	return err
}

func (l *Line) save() (saved api.Saved, due bool, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.number < l.lastSnapshot+SnapshotEvery {
		return saved, false, nil
	}
	saved = api.Saved{State: l.ledger.State(), Holders: holderList(l.holders), Rulebook: l.rulebook, Parts: map[string]json.RawMessage{}}
	parts := map[string]any{ownPart: l.folds()}
	for name, part := range l.options.Parts {
		if state := part.Save(); state != nil {
			parts[name] = state
		}
	}
	for name, state := range parts {
		if saved.Parts[name], err = json.Marshal(state); err != nil {
			return saved, true, fmt.Errorf("the snapshot's part %q: %w", name, err)
		}
	}
	return saved, true, nil
}

// leap passes an entry that had expired when a standby copied it. The snapshot that follows it is always kept.
func (l *Line) leap(expired uint64) error {
	if err := l.restore(context.Background()); err != nil {
		return err
	}
	if l.applied() < expired {
		return fmt.Errorf("entry %d has expired, and no snapshot follows it yet: %w", expired, heldError{api.HeldChanging})
	}
	return nil
}

// restore goes on to the latest snapshot, if that is ahead of the line.
func (l *Line) restore(ctx context.Context) error {
	saved, at, err := savedBy(ctx, l.archive, l.Book.ID, l.head())
	if at == 0 || err != nil {
		return err
	}
	own := savedLine{at, map[string]uint64{}, map[uint64]bool{}, new(handovers), map[string]uint64{}}
	if stored := saved.Parts[ownPart]; stored != nil {
		if err := json.Unmarshal(stored, &own); err != nil {
			return fmt.Errorf("entry %d cannot be read: %w", at, err)
		}
	}
	timetable, scheduled, err := latest(ctx, l.archive, l.Book.ID, api.KindTimetable, own.Through)
	l.mu.Lock()
	defer l.mu.Unlock()
	if own.Through <= l.number || err != nil {
		return err
	}
	l.ledger.Apply(l.ledger.State().Diff(saved.State))
	l.number, l.lastSnapshot, l.holders, l.rulebook = own.Through, at, holdersByPost(saved.Holders), saved.Rulebook
	l.answers, l.handovers, l.merged = answers{own.Opened, own.Used}, *own.Handovers, own.Merged
	for _, name := range slices.Sorted(maps.Keys(l.options.Parts)) {
		if err := l.options.Parts[name].Restore(saved, saved.Parts[name]); err != nil {
			return fmt.Errorf("entry %d cannot be read: %w", at, err)
		}
	}
	if scheduled {
		return l.foldTimetable(timetable)
	}
	return nil
}
