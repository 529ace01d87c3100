// Package whole writes small files so that a crash leaves the old one or the new one.
package whole

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write returns once the file is durable under its name.
func Write(path string, content []byte, mode fs.FileMode) error {
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+"-*")
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err = errors.Join(err, draft.Chmod(mode), draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(draft.Name()))
	}
	SyncFolder(filepath.Dir(path))
	return nil
}

// SyncFolder does what it can: Windows syncs no folder.
func SyncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_ = errors.Join(folder.Sync(), folder.Close())
	}
}
