package live

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	pageSize = 500
	// ownPatience is how long new entries are left to the goroutines that made them, before they are read back.
	ownPatience = 25 * time.Millisecond
)

func (l *Line) applied() uint64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.number
}

// growth returns a channel that is closed by the next entry, if not before.
func (l *Line) growth() <-chan struct{} {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.grown == nil {
		l.grown = make(chan struct{})
	}
	return l.grown
}

// signalGrowth needs mu.
func (l *Line) signalGrowth() {
	if l.grown != nil {
		close(l.grown)
		l.grown = nil
	}
}

// record journals an entry, then applies and delivers it. It needs the turn.
func (l *Line) record(draft recorder.Draft, body any) (api.Entry, error) {
	var err error
	if draft.Data, err = json.Marshal(body); err != nil {
		return api.Entry{}, err
	}
	if err := l.checkCurrent(); err != nil {
		return api.Entry{}, err
	}
	draft.Epoch = l.epoch
	stored, err := l.append(draft)
	if err != nil {
		l.unconfirmed = stored.Number
		return api.Entry{}, err
	}
	if stored.Number > l.applied() {
		err = l.catchUp()
	}
	return l.Entry(stored), err
}

// append journals an entry, and returns once it is settled. An entry that comes with an error may yet be.
// It is applied too, unless one that the recorder made comes before it, or it cannot be: catchUp sees to both.
func (l *Line) append(draft recorder.Draft) (recorder.Entry, error) {
	if err := l.hold(); err != nil {
		return recorder.Entry{}, err
	}
	draft.Chain = Chain(l.Book.ID)
	l.appending.Add(1)
	stored, err := l.archive.Append(draft)
	if err == nil {
		err = l.awaitSettled(stored)
	}
	if l.handIn(stored, err == nil); err == nil {
		l.awaitOthers(stored.Number)
	}
	if l.appending.Load() == 0 && l.head() > l.applied() {
		l.Wake()
	}
	if errors.Is(err, recorder.ErrNotOwner) {
		err = heldError{api.HeldChanging}
	}
	return stored, err
}

// handIn ends an append.
func (l *Line) handIn(stored recorder.Entry, settled bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer l.signalGrowth()
	defer l.appending.Add(-1)
	if settled {
		l.early = append(l.early, stored)
		l.applyEarly()
	}
}

// applyEarly needs mu.
func (l *Line) applyEarly() {
	slices.SortFunc(l.early, func(a, b recorder.Entry) int { return cmp.Compare(a.Number, b.Number) })
	taken := 0
	for ; taken < len(l.early) && l.early[taken].Number <= l.number+1; taken++ {
		_ = l.applyNext(l.early[taken]) // catchUp meets the same fault
	}
	l.early = slices.Delete(l.early, 0, taken)
}

// awaitOthers gives the appends that are under way a moment to bring the line up to a number.
func (l *Line) awaitOthers(number uint64) {
	waits := func() bool { return l.applied() < number && l.appending.Load() > 0 }
	if !waits() {
		return
	}
	patience := time.After(ownPatience)
	for grown := l.growth(); waits(); grown = l.growth() {
		select {
		case <-grown:
		case <-patience:
			return
		}
	}
}

// catchUp applies every entry that the journal has and the line has not. Nothing is decided until it succeeds.
func (l *Line) catchUp() error {
	head := l.head()
	l.awaitOthers(head)
	for number := l.applied(); number < head; number = l.applied() {
		page, err := l.archive.Entries(context.Background(), Chain(l.Book.ID), number, int(min(head-number, pageSize)))
		if err != nil {
			return err
		}
		if len(page) == 0 {
			return errMissing(number + 1)
		}
		if at := slices.IndexFunc(page, func(e recorder.Entry) bool { return e.Expired }); at >= 0 {
			if err := l.leap(page[at].Number); err != nil {
				return err
			}
			continue
		}
		for _, stored := range page {
			if err := l.apply(stored); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *Line) apply(stored recorder.Entry) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	err := l.applyNext(stored)
	if err == nil {
		l.applyEarly()
	}
	return err
}

// applyNext skips an entry that another goroutine has applied. It needs mu.
func (l *Line) applyNext(stored recorder.Entry) error {
	switch {
	case stored.Number <= l.number:
		return nil
	case stored.Number != l.number+1:
		return errMissing(l.number + 1)
	}
	message, err := l.fold(stored)
	if err != nil {
		return fmt.Errorf("entry %d cannot be read: %w", stored.Number, err)
	}
	l.number = stored.Number
	l.feed(stored, message)
	l.signalGrowth()
	return nil
}

func errMissing(number uint64) error {
	return fmt.Errorf("entry %d is missing; run vetel verify", number)
}
