package recorder

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

// OpenReadOnly opens the archive in dir for reading, whether its gateway serves, has stopped or has crashed.
// It takes no lock and needs no private key. Head and Chains stay as they were at this call; all else is read anew.
func OpenReadOnly(dir string) (*Archive, error) {
	path, err := archivePath(dir)
	if err != nil {
		return nil, err
	}
	a := &Archive{now: time.Now, readOnly: true, closed: true, stopped: make(chan struct{})}
	close(a.stopped)
	err = a.loadReadOnly(path, database.ReadOnly)
	if err != nil && !hasLog(path) { // on a read-only medium SQLite cannot make the log's index, and nobody writes
		err = a.loadReadOnly(path, database.Immutable)
	}
	if err == nil {
		a.notary.key, err = readPublicKey(dir)
	}
	if err != nil {
		return nil, fmt.Errorf("open %s: %w", path, errors.Join(err, a.release()))
	}
	return a, nil
}

func (a *Archive) loadReadOnly(path string, mode database.Mode) (err error) {
	ctx := context.Background()
	if err := errors.Join(a.release(), a.openReaders(path, mode)); err != nil {
		return err
	}
	if _, err := database.CurrentVersion(ctx, a.readers); err != nil {
		return err
	}
	a.heads, err = loadHeads(ctx, a.readers)
	return err
}

// refusal is why the archive takes no writing, or nil.
func (a *Archive) refusal() error {
	if a.isClosed() {
		return a.errClosed()
	}
	return nil
}

func (a *Archive) errClosed() error {
	if a.readOnly {
		return ErrReadOnly
	}
	return ErrClosed
}
