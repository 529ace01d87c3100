package live

import (
	"errors"
	"fmt"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// confirmPatience is how long an entry waits for a standby before its sender is told to try again.
const confirmPatience = 3 * time.Second

// Standing is what this gateway may do for a line. The zero value is that of a gateway on its own.
type Standing struct {
	// Elsewhere is true while another gateway serves the line's clients.
	Elsewhere bool
	// Held says why nothing can be decided here: one of api's reasons for a hold, or "".
	Held string
	// Epoch is the fencing number under which this gateway decides.
	Epoch uint64
}

// heldError is why an entry was not made, or not confirmed.
type heldError struct{ reason string }

func (e heldError) Error() string { return "the line is on hold: " + e.reason }

var holdMessages = map[string]string{
	api.HeldChanging:  "the gateways are changing over",
	api.HeldNoStandby: "no standby gateway is alive to copy the record",
	api.HeldNoRedis:   "the gateways cannot reach Redis",
	api.HeldInDoubt:   "the line's history is in doubt until the gateways have compared their archives",
}

func (e heldError) answer() error {
	return api.Errorf(api.Unavailable, "%s, so nothing was sent; try again", holdMessages[e.reason])
}

// IsHeld reports whether an error says only that this gateway does not decide for the line just now.
func IsHeld(err error) bool {
	_, held := errors.AsType[heldError](err)
	return held
}

// Standing returns what this gateway may do for the line now.
func (l *Line) Standing() Standing {
	if l.options.Standing == nil {
		return Standing{}
	}
	return l.options.Standing()
}

// Decides reports whether this gateway may add to the line's journal now.
func (l *Line) Decides() bool { return l.hold() == nil }

func (l *Line) hold() error {
	if reason := l.Standing().Held; reason != "" {
		return heldError{reason}
	}
	return nil
}

// head is the last entry that may be applied and delivered: one that no change of owner can undo.
func (l *Line) head() uint64 { return l.archive.Settled(Chain(l.Book.ID)) }

// awaitSettled waits until a standby has an entry. On a gateway that is alone, it has nothing to wait for.
func (l *Line) awaitSettled(stored recorder.Entry) error {
	if l.archive.AwaitSettled(stored, confirmPatience) {
		return nil
	}
	return fmt.Errorf("entry %d has reached no standby: %w", stored.Number, heldError{api.HeldNoStandby})
}

// checkCurrent refuses a decision that would be made without an entry that is in the journal, or may yet be:
// one of another owner, or the last decision if no standby has confirmed it. It needs the turn.
func (l *Line) checkCurrent() error {
	switch standing := l.Standing(); {
	case standing.Held != "":
		return heldError{standing.Held}
	case standing.Epoch != l.epoch:
		return heldError{api.HeldChanging}
	}
	if l.unconfirmed > l.applied() && l.archive.Head(Chain(l.Book.ID)) > l.applied() {
		return heldError{api.HeldNoStandby}
	}
	l.unconfirmed = 0
	return nil
}

// Review tells the line that this gateway has become its owner, or that a gateway has kept something for it.
// Nothing more is decided until that, and the rulebook, are in the journal. It never blocks.
func (l *Line) Review() {
	l.toReview.Store(true)
	l.Wake()
}

// review needs the turn.
func (l *Line) review() error {
	if !l.toReview.Swap(false) {
		return nil
	}
	err := l.adoptRulebook()
	if err == nil {
		err = l.mergeKept()
	}
	if err != nil {
		l.toReview.Store(true)
	}
	return err
}
