// Package recorder is the archive: hash-chained journals and their audio in one
// SQLite file. It knows no railway rule. docs/archive.md gives the stored format.
package recorder

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

const (
	fileName        = "archive.db"
	lockName        = "archive.lock"
	readConnections = 8
)

// Errors to test for with errors.Is.
var (
	ErrLocked       = errors.New("the archive is in use by another program")
	ErrClosed       = errors.New("the archive is closed")
	ErrReadOnly     = errors.New("the archive is open for reading only")
	ErrExpired      = errors.New("expired")
	ErrDuplicateKey = errors.New("the chain already has an entry with this key")
	ErrNotFound     = errors.New("not found in the archive")
)

// Options adjust Open.
type Options struct {
	// Now is the wall clock; nil means time.Now. It must not block or call the archive.
	Now func() time.Time
	// CopyTo are folders and HTTP addresses that get each checkpoint as it is made.
	CopyTo []string
	// NewKey lets an archive whose private key is lost be signed, as it stands, with a new one.
	NewKey bool
	// Log is told when checkpoints cannot be signed or copied. It may be nil.
	Log *slog.Logger
}

// Archive is an open data folder. It is safe for concurrent use.
type Archive struct {
	now      func() time.Time
	lock     *flock.Flock
	journal  *journal // after Open, only the writing goroutine uses it
	notary   notary
	sweeper  sweeper
	readOnly bool

	reading sync.RWMutex // shared by reads, held alone to close readers
	readers *sql.DB

	wake, stop, stopped chan struct{}
	chores              chan chore
	closing             sync.Once
	replica             replica

	mu       sync.Mutex // guards the rest; never held during disk access
	closed   bool
	heads    map[string]uint64
	watchers []func(chain string)
	queue    []*job                  // in call order; a job stays until it is settled
	live     map[*Recording]struct{} // neither sealed nor given up
	dirty    map[*Recording]struct{} // with audio to store
	room     int                     // bytes that audio may still take in memory
	lastWall time.Time
	steady   time.Duration // the time that has passed up to lastWall
	pace     pace
	failure  error // why the last group failed
}

// Exists reports whether dir holds an archive, sound or not. It is false only when there is certainly none.
func Exists(dir string) bool { return hasFile(dir, fileName) }

// Open opens the archive in dir, creating both if need be, and seals as cut the
// transmissions that a crash left open. A second opener gets ErrLocked. An empty
// or unreadable archive file is an error and is left as it is.
func Open(dir string, o Options) (*Archive, error) {
	a := &Archive{
		now:     o.Now,
		wake:    make(chan struct{}, 1),
		chores:  make(chan chore),
		stop:    make(chan struct{}),
		stopped: make(chan struct{}),
		live:    map[*Recording]struct{}{},
		dirty:   map[*Recording]struct{}{},
		room:    audioMemory,
	}
	if a.now == nil {
		a.now = time.Now
	}
	if err := a.lockFolder(dir); err != nil {
		return nil, fmt.Errorf("open the data folder %s: %w", dir, err)
	}
	if err := a.load(filepath.Join(filepath.Dir(a.lock.Path()), fileName), o); err != nil {
		a.notary.stopCouriers(false)
		return nil, fmt.Errorf("open %s: %w", filepath.Join(dir, fileName), errors.Join(err, a.release()))
	}
	go a.run()
	a.notary.running.Go(a.keepSigning)
	return a, nil
}

func (a *Archive) lockFolder(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	path, err := filepath.Abs(filepath.Join(dir, lockName))
	if err != nil {
		return err
	}
	a.lock = flock.New(path)
	locked, err := a.lock.TryLock()
	if err == nil && !locked {
		return ErrLocked
	}
	return err
}

func (a *Archive) load(path string, o Options) (err error) {
	ctx, dir := context.Background(), filepath.Dir(path)
	if !Exists(dir) && hasKey(dir) {
		return errArchiveLost
	}
	if err := checkLog(path); err != nil {
		return err
	}
	if err := database.CreateIfMissing(path); err != nil {
		return err
	}
	if a.journal, err = openJournal(path); err != nil {
		return err
	}
	if err := a.openReaders(path, database.ReadOnly); err != nil {
		return err
	}
	if err := checkHeads(ctx, a.readers); err != nil {
		return err
	}
	a.replica = replica{shares: maps.Clone(a.journal.shares), alone: map[string]Term{}, unsaved: map[string]bool{}, progress: map[string]chan struct{}{}}
	if err := a.openNotary(ctx, dir, o); err != nil {
		return err
	}
	if err := a.sealInterrupted(ctx); err != nil {
		return err
	}
	if a.heads, err = loadHeads(ctx, a.readers); err != nil {
		return err
	}
	return a.notary.startCouriers(o.CopyTo)
}

func (a *Archive) openReaders(path string, mode database.Mode) (err error) {
	if a.readers, err = database.Open(path, mode); err == nil {
		a.readers.SetMaxOpenConns(readConnections)
		a.readers.SetMaxIdleConns(readConnections)
	}
	return err
}

// Close stores what is waiting, seals open transmissions as cut, signs every chain, and releases the
// folder. Closing again returns nil; other later calls fail with ErrClosed.
func (a *Archive) Close() error { return a.shutDown(true) }

// Abort does what a crash does: it drops buffered audio, seals nothing, and releases the folder.
func (a *Archive) Abort() { _ = a.shutDown(false) }

func (a *Archive) shutDown(flush bool) (err error) {
	a.closing.Do(func() {
		if a.readOnly {
			err = a.release()
			return
		}
		a.refuseWork(flush)
		close(a.stop)
		<-a.stopped
		a.notary.running.Wait()
		if flush {
			err = a.commitWaiting(true)
		}
		a.abandonWork(errors.Join(ErrClosed, err))
		if flush {
			err = errors.Join(err, a.signLast())
		}
		a.notary.stopCouriers(flush)
		err = errors.Join(err, a.release())
	})
	return err
}

func (a *Archive) refuseWork(seal bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if seal {
		for r := range a.live {
			r.end(ending{cut: true})
		}
	}
	a.closed = true
}

func (a *Archive) abandonWork(cause error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, j := range a.queue {
		if j.recording == nil {
			j.reply <- outcome{err: cause}
		}
	}
	a.queue = nil
	for r := range a.live {
		r.finish(Seal{}, cause)
	}
}

// release closes the writer last, so that it folds the write-ahead log into the file.
func (a *Archive) release() (err error) {
	a.reading.Lock()
	defer a.reading.Unlock()
	if a.readers != nil {
		err = a.readers.Close()
		a.readers = nil
	}
	if a.journal != nil {
		err = errors.Join(err, a.journal.close())
	}
	if a.lock != nil {
		err = errors.Join(err, a.lock.Unlock())
	}
	return err
}

// Head returns the number of the chain's last durable entry, or 0.
func (a *Archive) Head(chain string) uint64 {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.heads[chain]
}

// Watch has f called after each commit that added entries to a chain, before the
// Append returns or Done closes. Writing waits for f, so f must not block, append
// or close, nor take a lock that is held around Append.
func (a *Archive) Watch(f func(chain string)) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.watchers = append(a.watchers, f)
}
