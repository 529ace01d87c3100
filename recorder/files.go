package recorder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

var (
	errArchiveLost = Damage{Problem: "the file " + fileName + " is missing, though its key is there; restore it from a backup"}
	errLogLost     = Damage{Problem: "the file " + fileName + "-wal is missing, and with it the latest entries; restore it, or delete " +
		fileName + "-shm to go on without them"}
)

func hasFile(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return !errors.Is(err, fs.ErrNotExist)
}

func hasKey(dir string) bool { return hasFile(dir, PrivateKeyFile) || hasFile(dir, PublicKeyFile) }

func hasLog(path string) bool { return hasFile(filepath.Split(path + "-wal")) }

// hasLogged is false for the empty log that a reader leaves behind, too.
func hasLogged(path string) bool {
	info, err := os.Lstat(path + "-wal")
	return !errors.Is(err, fs.ErrNotExist) && (err != nil || info.Size() > 0)
}

// checkLog finds a write-ahead log that was taken away. SQLite makes the log before its index, and deletes it after.
func checkLog(path string) error {
	// Each file is looked for twice, as a gateway may be starting or stopping.
	for range 2 {
		if !hasFile(filepath.Split(path+"-shm")) || hasLog(path) {
			return nil
		}
	}
	return errLogLost
}

// archivePath finds the file of an archive that must exist.
func archivePath(dir string) (string, error) {
	path, err := filepath.EvalSymlinks(filepath.Join(dir, fileName))
	switch {
	case errors.Is(err, fs.ErrNotExist) && hasKey(dir):
		return "", errArchiveLost
	case errors.Is(err, fs.ErrNotExist):
		return "", fmt.Errorf("there is no archive in %s: %w", dir, err)
	case err != nil:
		return "", err
	}
	if _, err := database.Stat(path); err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return path, checkLog(path)
}
