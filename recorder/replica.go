package recorder

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

// Errors of chains that several archives share, to test for with errors.Is.
var (
	ErrNotOwner = errors.New("another archive owns the chain")
	ErrFenced   = errors.New("the chain has a newer owner")
	ErrGap      = errors.New("the archive lacks what comes before")
	ErrDiverged = errors.New("the chain has another history here")
)

// Term is one spell of ownership of a shared chain. An archive remembers the newest that it has met, and takes
// nothing from an older one.
type Term struct {
	// Epoch is the fencing number. It is in the header of each entry made in the term.
	Epoch uint64 `json:"epoch"`
	Owner string `json:"owner"`
	// Solo makes the owner's entries settled at once, with no second archive.
	Solo bool `json:"solo,omitempty"`
}

// Mark names an entry, or with number 0 the start of a chain.
type Mark struct {
	Number uint64 `json:"number"`
	Epoch  uint64 `json:"epoch"`
	Hash   []byte `json:"hash,omitempty"`
}

// Position is how far an archive has a chain. No later owner undoes what is Settled.
type Position struct {
	Head    Mark `json:"head"`
	Settled Mark `json:"settled"`
}

// share is a row of the table of terms.
type share struct {
	Term
	settled uint64
}

// replica is what an archive knows of its shared chains. The archive's mu guards it.
type replica struct {
	shares map[string]share
	// alone has the solo terms that this process has owned.
	alone map[string]Term
	// unsaved has the chains whose settled number is ahead of the disk's.
	unsaved map[string]bool
	// progress has a channel, which the next settling closes, for each chain that someone waits on.
	progress map[string]chan struct{}
	tap      func([]Segment)
}

func loadShares(ctx context.Context, q database.Querier) (map[string]share, error) {
	shares := map[string]share{}
	return shares, database.Each(ctx, q, func(rows *sql.Rows) error {
		var chain string
		var s share
		err := rows.Scan(&chain, &s.Epoch, &s.Owner, &s.Solo, &s.settled)
		shares[chain] = s
		return err
	}, "SELECT chain, epoch, owner, solo, settled FROM terms")
}

// Terms returns the newest term of each shared chain.
func (a *Archive) Terms() map[string]Term {
	a.mu.Lock()
	defer a.mu.Unlock()
	terms := make(map[string]Term, len(a.replica.shares))
	for chain, s := range a.replica.shares {
		terms[chain] = s.Term
	}
	return terms
}

// Term returns the newest term of a chain, which is zero unless the chain is shared.
func (a *Archive) Term(chain string) Term {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.replica.shares[chain].Term
}

// Settled returns the last entry of a chain that no change of owner can undo: its head, unless it is shared.
func (a *Archive) Settled(chain string) uint64 {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.settled(chain)
}

func (a *Archive) settled(chain string) uint64 {
	if s, shared := a.replica.shares[chain]; shared {
		return s.settled
	}
	return a.heads[chain]
}

// AwaitSettled reports whether an entry that Append has returned becomes settled within a limit. It is false as
// soon as the chain has another term, in which that number may be another entry's.
func (a *Archive) AwaitSettled(entry Entry, limit time.Duration) bool {
	var expired <-chan time.Time
	for {
		settled, progress := a.progressTo(entry)
		if progress == nil {
			return settled
		}
		if expired == nil {
			expired = time.After(limit)
		}
		select {
		case <-progress:
		case <-expired:
			return false
		case <-a.stop:
			return false
		}
	}
}

// progressTo returns a channel to wait on, or nil and the answer.
func (a *Archive) progressTo(entry Entry) (settled bool, progress <-chan struct{}) {
	a.mu.Lock()
	defer a.mu.Unlock()
	s, shared := a.replica.shares[entry.Chain]
	if !shared || s.Epoch != entry.Epoch || s.settled >= entry.Number {
		return !shared || s.Epoch == entry.Epoch, nil
	}
	if a.replica.progress[entry.Chain] == nil {
		a.replica.progress[entry.Chain] = make(chan struct{})
	}
	return false, a.replica.progress[entry.Chain]
}

// Confirm tells the owner that another archive has its chain up to an entry made in this term.
func (a *Archive) Confirm(chain string, term Term, number uint64) {
	a.mu.Lock()
	s := a.replica.shares[chain]
	news := s.Term == term && number > s.settled
	if news {
		s.settled, a.replica.unsaved[chain] = number, true
		a.share(chain, s)
	}
	watchers := a.watchers
	a.mu.Unlock()
	for _, watch := range watchers {
		if news {
			watch(chain)
		}
	}
}

// share needs mu.
func (a *Archive) share(chain string, s share) {
	s.settled = max(s.settled, a.replica.shares[chain].settled)
	a.replica.shares[chain] = s
	if progress := a.replica.progress[chain]; progress != nil {
		close(progress)
		delete(a.replica.progress, chain)
	}
}

// Stuck reports whether the last commit of entries or audio has failed, or one has waited longer than a limit.
func (a *Archive) Stuck(limit time.Duration) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.failure != nil || a.lag() > limit
}

// SaveSettled stores what Confirm has noted. Without it a restart only knows less to be settled.
func (a *Archive) SaveSettled() error {
	a.mu.Lock()
	chains := maps.Clone(a.replica.unsaved)
	clear(a.replica.unsaved)
	a.mu.Unlock()
	if len(chains) == 0 {
		return nil
	}
	return a.do(func(j *journal) error {
		for chain := range chains {
			j.moveShare(chain, a.shareOf(j, chain))
		}
		return nil
	})
}

// shareOf returns a chain's share within a transaction. One that is not shared yet is settled up to its head.
func (a *Archive) shareOf(j *journal, chain string) share {
	s := j.share(chain)
	s.settled = max(s.settled, a.Settled(chain))
	return s
}

// Fence makes the archive refuse every term before this one, its own included, and returns how far it has the
// chain. A term that is not newer than the one known, nor that same one, gives ErrFenced.
func (a *Archive) Fence(chain string, term Term) (at Position, err error) {
	err = a.doOrRefuse(func(j *journal) error {
		if err := a.enter(j, chain, term); err != nil {
			return err
		}
		if at.Head, err = j.mark(chain, a.Head(chain)); err == nil {
			at.Settled, err = j.mark(chain, j.share(chain).settled)
		}
		return err
	})
	return at, err
}

// enter makes a term the chain's, unless it has a newer one.
func (a *Archive) enter(j *journal, chain string, term Term) error {
	s := a.shareOf(j, chain)
	if term != s.Term && term.Epoch <= s.Epoch || term.Epoch == 0 {
		return fmt.Errorf("%w: %s has epoch %d, and %s offers %d", ErrFenced, s.Owner, s.Epoch, term.Owner, term.Epoch)
	}
	s.Term = term
	j.moveShare(chain, s)
	return nil
}

// Own lets this archive write a shared chain until it meets a newer term or is closed. It seals, as cut, the
// transmissions that are open, so call it once for a term.
func (a *Archive) Own(chain string, term Term) error {
	if term.Solo {
		a.mu.Lock()
		a.replica.alone[chain] = term
		a.mu.Unlock()
	}
	return a.doOrRefuse(func(j *journal) error {
		if err := a.enter(j, chain, term); err != nil {
			return err
		}
		j.owned[chain] = term
		return a.sealLeftOpen(j, chain)
	})
}

func (a *Archive) sealLeftOpen(j *journal, chain string) error {
	ctx := context.Background()
	starts, err := selectRecords(ctx, j.conn, "WHERE h.id IN (SELECT entry FROM transmissions WHERE seal IS NULL) AND +h.chain = ? ORDER BY h.id", chain)
	for _, start := range starts {
		t, err := readTrack(ctx, j.conn, start)
		if err != nil {
			return err
		}
		if err := j.putSeal(start, t.seal(0, true), nil, moment{wall: a.now()}); err != nil {
			return err
		}
	}
	return err
}

// doOrRefuse is do, but gives the errors of sharing as they are: they are no fault of the disk.
func (a *Archive) doOrRefuse(write func(*journal) error) error {
	var refusal error
	err := a.do(func(j *journal) error { refusal = write(j); return refusal })
	if isRefusal(refusal) {
		return refusal
	}
	return err
}

func isRefusal(err error) bool {
	return errors.Is(err, ErrFenced) || errors.Is(err, ErrGap) || errors.Is(err, ErrDiverged)
}

// Mark names one of the archive's entries, or gives ErrNotFound.
func (a *Archive) Mark(ctx context.Context, chain string, number uint64) (mark Mark, err error) {
	err = a.read(func(q database.Querier) error {
		mark, err = markOf(ctx, q, chain, number)
		return err
	})
	return mark, err
}
