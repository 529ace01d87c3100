// Package live runs one line: it decides commands one at a time, journals each before anyone hears of it, and
// keeps the ledger and the posts as a fold of that journal.
package live

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// Line is safe for concurrent use.
type Line struct {
	Book    *rulebook.Rulebook
	archive *recorder.Archive
	now     func() time.Time
	log     *slog.Logger
	options Options

	notes notes
	wake  chan struct{}

	// turn is held from deciding an entry until it is delivered, and so for as long as the disk takes.
	turn sync.Mutex
	// unconfirmed is the number of a decision that reached no standby in time, or 0. The turn guards it.
	unconfirmed uint64
	// epoch is that of the term whose past has been applied. The turn guards it.
	epoch    uint64
	toReview atomic.Bool
	// appending counts the entries on their way to the journal. Each is handed in by who made it, so that none is read back.
	appending atomic.Int32

	// mu guards everything below. It is taken after turn, and never held while the disk is used.
	mu     sync.Mutex
	ledger *messaging.Line
	// number is the last entry that has been applied and delivered. grown, if not nil, is closed by the next.
	number uint64
	grown  chan struct{}
	// early has the entries that were handed in before their turn.
	early        []recorder.Entry
	rulebook     string
	lastSnapshot uint64
	holders      map[string]api.Holder
	answers      answers
	handovers    handovers
	schedule     schedule
	// seats maps a post to its holder's connection.
	seats map[string]Follower
	// followers is false for one whose feed of entries is paused.
	followers map[Follower]bool
	// announcing is set while news of the holders is being gathered.
	announcing bool
	// unrecorded holds urgent messages that were delivered and still wait for the journal, oldest first, and
	// urgent the latest that it has.
	unrecorded []api.Message
	urgent     []recorder.Entry
	// kept has the messages that wait in this gateway's own chain, and merged how far each such chain has come in.
	kept   []api.Message
	merged map[string]uint64
}

// Options are what a line needs from its gateway.
type Options struct {
	Now func() time.Time
	Log *slog.Logger
	// Recording reports whether voice is being recorded.
	Recording func() bool
	// AllStop reports whether an emergency has stopped all trains.
	AllStop func() bool
	// Emergency returns the one that stands, or one without an id. It must not block.
	Emergency func() api.Emergency
	// HasNumber reports whether a phone number is known for the person at a post. It must not call the line.
	HasNumber func(post string, person api.Person) bool
	// Applied is given each entry in order, from the first. It must not block or call the line.
	Applied func(kind string, body json.RawMessage) error
	// Folded is like Applied, and is also given each urgent message that goes ahead of its entry.
	Folded func(api.Entry) error
	// FoldedMessage is given a message or an alarm in place of Folded, with its body read. It must not change that.
	FoldedMessage func(api.Entry, api.Message)
	// Mask takes out of a command what must not be recorded.
	Mask func(api.Command) api.Command
	// Split has a post's transmission sealed now, if it is one that only its speaker's silence would end.
	Split func(post string, transmission uint64)
	// Parts are the other folds that snapshots keep. They are restored in the order of their names.
	Parts map[string]Part
	// Standing is nil for a gateway on its own. OwnChain is then unused, and OwnChains, which lists those of all gateways, nil.
	Standing  func() Standing
	OwnChain  string
	OwnChains func() []string
	// Rehearsal lets a command claim its channel and caller.
	Rehearsal bool
}

// Chain is the name of a line's chain in the archive.
func Chain(line string) string { return "line/" + line }

// Open folds the line's journal from its latest snapshot, and records the rulebook if it is not the one last used.
// It refuses a rulebook under which a train would lose something that it holds.
func Open(book *rulebook.Rulebook, archive *recorder.Archive, options Options) (*Line, error) {
	l := &Line{
		Book: book, archive: archive, options: options, now: options.Now, log: options.Log.With("line", book.ID),
		ledger:  messaging.NewLine(book),
		holders: map[string]api.Holder{}, seats: map[string]Follower{}, followers: map[Follower]bool{},
		answers: answers{opened: map[string]uint64{}, used: map[uint64]bool{}}, merged: map[string]uint64{}, wake: make(chan struct{}, 1),
	}
	err := l.restore(context.Background())
	if err == nil {
		err = l.catchUp()
	}
	if err == nil {
		err = l.adoptRulebook()
	}
	if err != nil && !IsHeld(err) {
		return nil, fmt.Errorf("line %s: %w", book.ID, err)
	}
	return l, nil
}

// adoptRulebook records the rulebook unless it is the one last used. It needs the turn.
func (l *Line) adoptRulebook() error {
	l.mu.Lock()
	if l.rulebook == l.Book.Hash() {
		l.mu.Unlock()
		return nil
	}
	misfit := l.ledger.CheckRulebook()
	l.mu.Unlock()
	if misfit != nil {
		return fmt.Errorf("the rulebook has changed in a way that does not fit the line as it stands. "+
			"Start with the earlier rulebook until these have cleared:\n%w", misfit)
	}
	whole, err := json.Marshal(l.Book)
	if err == nil {
		_, err = l.record(recorder.Draft{Kind: api.KindRulebook}, api.RulebookVersion{Hash: l.Book.Hash(), Rulebook: whole})
	}
	return err
}

// Run passes on the entries that the recorder adds by itself, records what waits to be recorded, and raises the
// alarms that silence has earned, until ctx ends.
func (l *Line) Run(ctx context.Context) {
	second := time.NewTicker(time.Second)
	defer second.Stop()
	// owed was the head when the wait for overdue began.
	var overdue <-chan time.Time
	var owed uint64
	for {
		select {
		case <-ctx.Done():
			return
		case <-l.wake:
			if l.toReview.Load() {
				l.Tend()
			}
			l.report(l.writeNotes())
			if l.appending.Load() == 0 {
				l.report(l.catchUp())
			} else if overdue == nil {
				overdue, owed = time.After(ownPatience), l.head()
			}
		case <-overdue:
			if overdue = nil; l.applied() < owed {
				l.report(l.catchUp())
			} else if l.applied() < l.head() {
				l.Wake()
			}
		case <-second.C:
			l.report(l.writeNotes())
			l.Tend()
		}
	}
}

// Wake tells Run that the journal has grown. It never blocks.
func (l *Line) Wake() {
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

// Tend records the urgent messages that wait, and the alarms and the snapshot that are due.
func (l *Line) Tend() {
	l.turn.Lock()
	defer l.turn.Unlock()
	err := l.tend()
	if err == nil {
		err = l.saveIfDue()
	}
	l.report(err)
}

// Finish follows Run. It reports what was delivered and is now lost to the journal.
func (l *Line) Finish() (err error) {
	l.report(l.writeNotes())
	l.Tend()
	if lost := l.waitingNotes(); len(lost) > 0 {
		l.log.Error("events of calls and emergencies were never recorded", "events", lost)
		err = fmt.Errorf("line %s: events of calls and emergencies never recorded: %d; the log has them", l.Book.ID, len(lost))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.unrecorded) > 0 {
		return errors.Join(err, fmt.Errorf("line %s: urgent messages delivered but never recorded: %d; the log has their words", l.Book.ID, len(l.unrecorded)))
	}
	return err
}

func (l *Line) report(err error) {
	if err != nil && !errors.Is(err, recorder.ErrClosed) && !IsHeld(err) {
		l.log.Error("the journal is not working", "cause", err)
	}
}

// tend needs the turn.
func (l *Line) tend() error {
	standing := l.Standing()
	if err := l.catchUp(); err != nil {
		return err
	}
	if standing.Held == "" && standing.Epoch != l.epoch {
		l.epoch = standing.Epoch
		l.toReview.Store(true)
	}
	if err := l.checkCurrent(); err != nil {
		return errors.Join(err, l.keepDelivered())
	}
	if err := l.review(); err != nil {
		return err
	}
	if err := l.recordDelivered(); err != nil {
		return err
	}
	l.mu.Lock()
	decision, raised := l.ledger.Watch(l.now())
	l.mu.Unlock()
	if !raised {
		return nil
	}
	message := api.Message{Decision: decision}
	_, err := l.record(messageDraft(api.KindAlarm, message), message)
	return err
}

// Entry restates a stored entry of this line for a client.
func (l *Line) Entry(stored recorder.Entry) api.Entry {
	return api.Entry{Line: l.Book.ID, Number: stored.Number, Time: stored.Time, Kind: stored.Kind, Hash: stored.Hash, Body: stored.Data}
}

// Snapshot returns the line as it stands.
func (l *Line) Snapshot() api.Snapshot {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.snapshot()
}

func (l *Line) snapshot() api.Snapshot {
	return api.Snapshot{Line: l.Book.ID, Number: l.number, State: l.ledger.State(), Holders: l.presence(), Rulebook: l.rulebook}
}

// unavailable logs a failure of the journal, and returns what the client is told.
func (l *Line) unavailable(cause error) error {
	if held, is := errors.AsType[heldError](cause); is {
		return held.answer()
	}
	if !errors.Is(cause, context.Canceled) { // the client has left
		l.log.Error("the journal is not working", "cause", cause)
	}
	return api.Errorf(api.Unavailable, "the journal is not working, so nothing was sent; try again")
}
