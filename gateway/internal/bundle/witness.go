package bundle

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// Copies says how far checkpoints that were copied off the machine vouch for a bundle.
type Copies struct {
	// Compared counts the different ones that can be checked: they end within its run, or with its checkpoint.
	Compared int
	// Uncovered counts the entries of the range that none of those covers.
	Uncovered uint64
	// ReachEnd is true if one of those reaches past the range. If not, the key's holder could have left out its end.
	ReachEnd bool
	// UncoveredExpiries counts the enclosed expiry entries that none of those covers. The key's holder could have
	// made them up to hide what they name.
	UncoveredExpiries int
	// Unreadable counts the lines that hold no checkpoint.
	Unreadable int
}

// copied is what the copies with one size and one root say.
type copied struct {
	source
	root tlog.Hash
	// quiet is the latest time at which the chain had no more entries than that.
	quiet time.Time
}

// witness compares copied checkpoints with the entries as they pass.
type witness struct {
	Copies
	given bool
	key   proof.Key
	claim proof.Range
	own   proof.Checkpoint
	// copied has, by size, what can be compared. Two roots are kept at most, since one of them must then disagree.
	copied map[uint64][]copied
	roots  *proof.Roots
	// The copies vouch for the entries up to covered, and that none is missing before reached.
	covered uint64
	reached time.Time
	// foreign is a file's last copy, if another key signed it.
	foreign *source
	// The first disagreement waits until the bundle is known to be sound in itself.
	problem string
	against source
}

func newWitness(paths []string, key proof.Key, claim proof.Range, own proof.Checkpoint) (*witness, error) {
	w := &witness{given: len(paths) > 0, key: key, claim: claim, own: own, copied: map[uint64][]copied{}}
	for _, path := range paths {
		anyFound := false
		for _, file := range copiesIn(path) {
			found, err := w.read(file)
			if err != nil {
				return nil, fmt.Errorf("the copied checkpoints cannot be read: %w", err)
			}
			anyFound = anyFound || found
		}
		if !anyFound {
			return nil, fmt.Errorf("%s holds no copied checkpoint", path)
		}
	}
	return w, nil
}

func (w *witness) read(path string) (found bool, err error) {
	var last source
	var note string
	unreadable, err := readCopies(path, func(at source, c proof.Checkpoint) {
		if last, note = at, c.Note; c.Chain == w.own.Chain {
			w.take(at, c)
		}
	})
	w.Unreadable += unreadable
	if _, unsigned := w.key.Open(note); errors.Is(unsigned, proof.ErrOtherKey) {
		w.foreign = &last
	}
	return note != "", err
}

func (w *witness) take(at source, c proof.Checkpoint) {
	if c.Size > w.own.Size && c.Time.Before(w.own.Time) {
		w.fail(at, "the journal was cut off: it had %d entries at %s, and the bundle's later checkpoint has %d", c.Size, c.Time.Format(time.RFC3339), w.own.Size)
	}
	if (c.Size < w.claim.First || c.Size > w.claim.Last) && c.Size != w.own.Size {
		return
	}
	var quiet time.Time
	if c.Pending == 0 {
		quiet = c.Time
	}
	known := w.copied[c.Size]
	if i := slices.IndexFunc(known, func(k copied) bool { return k.root == c.Root }); i >= 0 {
		known[i].quiet = later(known[i].quiet, quiet)
	} else if len(known) < 2 {
		w.copied[c.Size] = append(known, copied{at, c.Root, quiet})
	}
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

func (w *witness) fail(against source, problem string, args ...any) {
	if w.problem == "" {
		w.problem, w.against = fmt.Sprintf(problem, args...), against
	}
}

// compare takes the bundle's root at a size, and the time of an entry which that covers.
func (w *witness) compare(size uint64, own tlog.Hash, entryTime time.Time) {
	for _, c := range w.copied[size] {
		if c.root != own {
			w.fail(c.source, "the history was rewritten: entries 1 to %d are not those of the copied checkpoint", size)
		}
		w.Compared, w.covered, w.reached = w.Compared+1, size, later(w.reached, later(entryTime, c.quiet))
	}
}

// add takes each entry once its place has been checked.
func (w *witness) add(e entry) (err error) {
	if len(w.copied) == 0 || e.Number < w.claim.First || e.Number > w.claim.Last {
		return nil
	}
	if e.Number == w.claim.First {
		if w.roots, err = proof.RootsBefore(e.Number, w.own.Size, e.path); err != nil {
			return err
		}
	}
	if w.roots.Add(e.raw.Header); w.copied[e.Number] != nil {
		w.compare(e.Number, w.roots.Root(), e.Time)
	}
	if e.Number == w.claim.Last && e.Number < w.own.Size {
		w.compare(w.own.Size, w.own.Root, e.Time)
	}
	return nil
}

func (w *witness) finish(s Summary, expiries map[uint64]recorder.Expiry) (Copies, error) {
	switch {
	case !w.given:
		return Copies{}, nil
	case w.problem != "":
		return Copies{}, blame(w.problem, w.against, w.key)
	case w.Compared == 0:
		return Copies{}, w.nothingCompared()
	}
	w.Uncovered = min(s.Entries, s.Last-min(s.Last, w.covered))
	w.ReachEnd = w.Uncovered == 0 && !w.reached.Before(later(s.To, s.Until))
	for number := range expiries {
		if number > w.covered {
			w.UncoveredExpiries++
		}
	}
	return w.Copies, nil
}

func (w *witness) nothingCompared() error {
	problem := fmt.Sprintf("no copied checkpoint can be compared with it, so the copies vouch for nothing: "+
		"it needs one of the chain %q that ends at an entry from %d to %d, or at %d", w.own.Chain, w.claim.First, w.claim.Last, w.own.Size)
	if w.foreign != nil {
		return fmt.Errorf("%s. The copy in %v is %s", problem, *w.foreign, problemOtherKey)
	}
	return errors.New(problem)
}
