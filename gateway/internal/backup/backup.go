// Package backup copies a data folder whose gateway may be serving.
package backup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/vetel-rail/vetel/gateway/internal/diskspace"
	"github.com/vetel-rail/vetel/gateway/internal/whole"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	rosterFile = "staff.db"
	// spare is left free, since the gateway may write to the same disk.
	spare = 64 << 20
)

// Report describes a backup, as read back from the copy.
type Report struct {
	Archive recorder.Report
	People  int
	// Files are relative to the folder.
	Files []string
	Bytes int64
}

// Make copies the folder data to the new folder out. That name appears only once the copy is verified and durable.
func Make(ctx context.Context, data, out string) (report Report, err error) {
	archive, err := recorder.OpenReadOnly(data)
	if err != nil {
		return report, err
	}
	defer archive.Close()
	if report.Files, report.Bytes, err = list(data, ""); err != nil {
		return report, err
	}
	draft, err := prepare(data, out, report.Bytes)
	if err != nil {
		return report, err
	}
	defer os.RemoveAll(draft)
	if report.Files, err = copyAll(ctx, data, draft, report.Files); err != nil {
		return report, err
	}
	if err := report.verify(ctx, draft); err != nil {
		return report, keepDamaged(draft, out, err)
	}
	if _, report.Bytes, err = list(draft, ""); err != nil {
		return report, err
	}
	return report, publish(draft, out)
}

// keepDamaged leaves a copy that does not verify under another name: damage in an append-only journal never clears,
// and the entries after it need a copy all the more.
func keepDamaged(draft, out string, cause error) error {
	if _, damaged := errors.AsType[recorder.Damage](cause); !damaged || publish(draft, out+".damaged") != nil {
		return fmt.Errorf("the copy does not verify: %w", cause)
	}
	return fmt.Errorf("the copy does not verify: %w; it is kept as %s.damaged; run vetel verify on the data folder to see whether the damage is there too", cause, out)
}

// prepare makes the folder in which the copy grows, beside out.
func prepare(data, out string, size int64) (draft string, err error) {
	if isWithin(out, data) {
		return "", fmt.Errorf("%s is in the data folder; choose a place outside it, best on another disk", out)
	}
	switch there, err := os.ReadDir(out); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil || len(there) > 0:
		return "", fmt.Errorf("%s exists, and a backup replaces nothing; name a new folder", out)
	case os.Remove(out) != nil:
		return "", fmt.Errorf("%s is empty but cannot be replaced; name a new folder inside it", out)
	}
	parent := filepath.Dir(out)
	if err := os.MkdirAll(parent, 0o700); err != nil {
		return "", err
	}
	if space, err := diskspace.Of(parent); err == nil && space.Free < uint64(size)+spare {
		return "", fmt.Errorf("the backup needs %d MiB, and %s has %d MiB free", (size+spare)>>20, parent, space.Free>>20)
	}
	return os.MkdirTemp(parent, "."+filepath.Base(out)+".partial-")
}

// isWithin compares the folders themselves, since links and case give one many names.
func isWithin(path, dir string) bool {
	outer, _ := os.Stat(dir)
	for {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		if info, err := os.Stat(path); err == nil && os.SameFile(info, outer) {
			return true
		}
		if path == filepath.Dir(path) {
			return false
		}
		path = filepath.Dir(path)
	}
}

func (r *Report) verify(ctx context.Context, draft string) (err error) {
	if r.Archive, err = recorder.Verify(ctx, draft); err != nil {
		return err
	}
	if staff.Exists(draft) {
		if r.People, err = countPeople(ctx, draft); err != nil {
			return err
		}
	}
	// Reading leaves an empty log and its index.
	for _, name := range r.Files {
		if isDatabase(name) {
			err = errors.Join(err, os.RemoveAll(filepath.Join(draft, name+"-shm")), os.RemoveAll(filepath.Join(draft, name+"-wal")))
		}
	}
	return err
}

// countPeople reads a second copy, because opening migrates a roster, and the backup may be for going back a release.
func countPeople(ctx context.Context, draft string) (int, error) {
	scratch := filepath.Join(draft, ".check")
	defer os.RemoveAll(scratch)
	if _, err := copyAll(ctx, draft, scratch, []string{rosterFile}); err != nil {
		return 0, err
	}
	roster, err := staff.Open(scratch)
	if err != nil {
		return 0, fmt.Errorf("the roster: %w", errors.Unwrap(err))
	}
	defer roster.Close()
	people, err := roster.List(ctx)
	return len(people), err
}

func publish(draft, out string) error {
	err := filepath.WalkDir(draft, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			whole.SyncFolder(path)
		}
		return err
	})
	if err != nil {
		return err
	}
	defer whole.SyncFolder(filepath.Dir(out))
	return os.Rename(draft, out)
}
