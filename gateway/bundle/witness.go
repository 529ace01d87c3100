package bundle

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder/proof"
)

// Copies says how far checkpoints that were copied off the machine vouch for a bundle.
type Copies struct {
	// Compared counts those that the bundle allows to be checked: they end within its run, or with its checkpoint.
	Compared int
	// Uncovered counts the entries of the range that none of those covers.
	Uncovered uint64
	// Unreadable counts the lines that hold no checkpoint.
	Unreadable int
}

// witness compares copied checkpoints with the entries as they pass.
type witness struct {
	Copies
	claim proof.Range
	own   proof.Checkpoint
	// copied has the roots that were signed within the run, by size.
	copied  map[uint64]tlog.Hash
	roots   *proof.Roots
	covered uint64
	// fault waits until the bundle is known to be sound in itself.
	fault error
}

func newWitness(paths []string, claim proof.Range, own proof.Checkpoint) (*witness, error) {
	w := &witness{claim: claim, own: own, copied: map[uint64]tlog.Hash{}}
	for _, path := range paths {
		files := []string{path}
		if children, err := os.ReadDir(path); err == nil {
			files = nil
			for _, child := range children {
				if strings.HasSuffix(child.Name(), proof.CopiesExtension) {
					files = append(files, filepath.Join(path, child.Name()))
				}
			}
		}
		found := 0
		for _, file := range files {
			if err := w.read(file, &found); err != nil {
				return nil, fmt.Errorf("the copied checkpoints cannot be read: %w", err)
			}
		}
		if found == 0 {
			return nil, fmt.Errorf("%s holds no copied checkpoint", path)
		}
	}
	return w, nil
}

func (w *witness) read(path string, found *int) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	unreadable, err := proof.ReadCopies(file, func(_ int, c proof.Checkpoint) error {
		if *found++; c.Chain == w.own.Chain {
			w.take(c)
		}
		return nil
	})
	w.Unreadable += unreadable
	return err
}

func (w *witness) take(c proof.Checkpoint) {
	other, known := w.copied[c.Size]
	switch {
	case c.Size > w.own.Size && c.Time.Before(w.own.Time):
		w.fail("the journal was cut off: it had %d entries at %s, and the bundle's later checkpoint has %d", c.Size, c.Time.Format(time.RFC3339), w.own.Size)
	case c.Size >= w.claim.First && c.Size <= w.claim.Last:
		if known && other != c.Root {
			w.fail("the history was rewritten: two copied checkpoints of entries 1 to %d differ", c.Size)
		}
		w.copied[c.Size] = c.Root
	case c.Size == w.own.Size:
		w.compare(c.Size, c.Root, w.own.Root)
	}
}

func (w *witness) fail(problem string, args ...any) {
	if w.fault == nil {
		w.fault = damage(rawEntriesFile, problem, args...)
	}
}

func (w *witness) compare(size uint64, copied, own tlog.Hash) {
	if copied != own {
		w.fail("the history was rewritten: entries 1 to %d are not those of the copied checkpoint", size)
	}
	w.Compared, w.covered = w.Compared+1, max(w.covered, size)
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
	w.roots.Add(e.raw.Header)
	if copied, known := w.copied[e.Number]; known {
		w.compare(e.Number, copied, w.roots.Root())
	}
	return nil
}

func (w *witness) finish(s Summary) (Copies, error) {
	w.Uncovered = min(s.Entries, s.Last-min(s.Last, w.covered))
	return w.Copies, w.fault
}
