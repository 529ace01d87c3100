package backup

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"modernc.org/sqlite"
)

// pagesAtOnce is how much of a database is copied between two looks at the context.
const pagesAtOnce = 2048

// transient matches what is left out. All else is copied, so that a key which a later release adds is never missed.
var transient = regexp.MustCompile(`^(\..*|disk-probe|lost\+found|.*\.(lock|new)|.*\.(db|new)-(wal|shm|journal))$`)

func isDatabase(name string) bool { return filepath.Ext(name) == ".db" }

// list returns the files to copy from a subfolder of data, and their size at most. It follows links.
func list(data, folder string) (names []string, size int64, err error) {
	entries, err := os.ReadDir(filepath.Join(data, folder))
	if err != nil {
		return nil, 0, err
	}
	for _, entry := range entries {
		name := filepath.Join(folder, entry.Name())
		info, err := os.Stat(filepath.Join(data, name))
		switch {
		case err == nil && strings.HasSuffix(name, ".db-wal"):
			size += info.Size()
		case transient.MatchString(entry.Name()), errors.Is(err, fs.ErrNotExist) && entry.Type()&fs.ModeSymlink == 0:
		case err != nil:
			return nil, 0, err
		case info.IsDir():
			inner, innerSize, err := list(data, name)
			if err != nil {
				return nil, 0, err
			}
			names, size = append(names, inner...), size+innerSize
		case info.Mode().IsRegular():
			names, size = append(names, name), size+info.Size()
		}
	}
	return names, size, nil
}

// copyAll takes the databases last: an import that waits as a file may be gone by its turn, and is then in the archive.
func copyAll(ctx context.Context, from, to string, names []string) (copied []string, err error) {
	for _, databases := range []bool{false, true} {
		for _, name := range names {
			if isDatabase(name) != databases {
				continue
			}
			switch err := copyOne(ctx, filepath.Join(from, name), filepath.Join(to, name)); {
			case err == nil:
				copied = append(copied, name)
			case !errors.Is(err, errGone):
				return nil, fmt.Errorf("copy %s: %w", name, err)
			}
		}
	}
	slices.Sort(copied)
	return copied, nil
}

var errGone = errors.New("the file has gone")

func copyOne(ctx context.Context, from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o700); err != nil {
		return err
	}
	if isDatabase(from) {
		return create(to, func(*os.File) error { return copyDatabase(ctx, from, to) })
	}
	source, err := os.Open(from)
	if errors.Is(err, fs.ErrNotExist) {
		return errGone
	}
	if err != nil {
		return err
	}
	defer source.Close()
	return create(to, func(file *os.File) error {
		_, err := io.Copy(file, source)
		return err
	})
}

// create makes a private file, and syncs it once it is filled.
func create(path string, fill func(*os.File) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	return errors.Join(fill(file), file.Sync(), file.Close())
}

// copyDatabase copies page by page within one read transaction. That gives one moment's state, and SQLite need not
// begin again at each write by the gateway.
func copyDatabase(ctx context.Context, from, to string) error {
	db, err := sql.Open("sqlite", address(from, "mode=ro&_pragma=busy_timeout(30000)"))
	if err != nil {
		return err
	}
	defer db.Close()
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	if _, err := conn.ExecContext(ctx, "BEGIN; SELECT count(*) FROM sqlite_schema"); err != nil {
		return err
	}
	return conn.Raw(func(raw any) error {
		source, ok := raw.(interface {
			NewBackup(string) (*sqlite.Backup, error)
		})
		if !ok {
			return errors.ErrUnsupported
		}
		copying, err := source.NewBackup(address(to, "mode=rw"))
		if err != nil {
			return err
		}
		for more := true; more && err == nil && ctx.Err() == nil; {
			more, err = copying.Step(pagesAtOnce)
		}
		return errors.Join(err, ctx.Err(), copying.Finish())
	})
}

// address is SQLite's name for an absolute path.
func address(path, options string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimLeft(filepath.ToSlash(path), "/"), RawQuery: options}).String()
}
