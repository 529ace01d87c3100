// Package database creates, opens and migrates the archive's SQLite file.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// Mode is a set of SQLite URI parameters. No mode creates a missing file.
type Mode string

// The ways to open an archive. Immutable takes no locks and makes no side
// files, so it suits only a file that nobody is writing.
const (
	ReadWrite Mode = "mode=rw&_pragma=busy_timeout(5000)&_pragma=synchronous(FULL)&_pragma=fullfsync(1)&_pragma=secure_delete(1)&_pragma=journal_size_limit(67108864)"
	ReadOnly  Mode = "mode=ro&_pragma=busy_timeout(5000)"
	Immutable Mode = "mode=ro&immutable=1"
)

// LargeCache is added to a mode for reading a whole archive: 16 MiB a connection.
const LargeCache Mode = "&_pragma=cache_size(-16384)"

// Open returns a pool of connections to the file at path.
func Open(path string, mode Mode) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: string(mode)}
	return sql.Open("sqlite", uri.String())
}

// Stat describes the archive file, and refuses an empty one: SQLite would
// take that for a new database and discard the log beside it.
func Stat(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if err == nil && info.Size() == 0 {
		return nil, errors.New("the archive file is empty; restore it from a backup")
	}
	return info, err
}

// CreateIfMissing builds a new archive under another name and renames it, so a
// crash never leaves half of one. The caller holds the folder's lock.
func CreateIfMissing(path string) error {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if _, err := os.Lstat(path + "-wal"); err == nil {
		return errors.New("the archive file is missing, but its write-ahead log is there; restore it from a backup")
	}
	draft := path + ".new"
	if err := os.WriteFile(draft, nil, 0o600); err != nil {
		return err
	}
	if err := initialise(draft); err != nil {
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return err
	}
	SyncFolder(filepath.Dir(path))
	return nil
}

func initialise(path string) error {
	db, err := Open(path, ReadWrite)
	if err != nil {
		return err
	}
	return errors.Join(migrate(context.Background(), db, 0, migrations), db.Close())
}

// SyncFolder is best effort, because some systems cannot sync a folder.
func SyncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// Prepare checks that db is an archive, turns on write-ahead logging and brings the schema up to date.
func Prepare(ctx context.Context, db *sql.DB) error {
	version, err := Version(ctx, db)
	if err != nil {
		return err
	}
	var mode string
	if err := db.QueryRowContext(ctx, "PRAGMA journal_mode = WAL").Scan(&mode); err != nil {
		return err
	}
	if mode != "wal" {
		return fmt.Errorf("this file system allows no write-ahead log (journal mode is %q)", mode)
	}
	return migrate(ctx, db, version, migrations)
}

// EmptyLog folds the write-ahead log into the file and cuts it to nothing, so that no deleted row lingers there.
// It waits for nobody: while a reader or the writer is in the way, it reports false.
func EmptyLog(ctx context.Context, path string) (emptied bool, err error) {
	db, err := Open(path, "mode=rw&_pragma=synchronous(FULL)&_pragma=fullfsync(1)")
	if err != nil {
		return false, err
	}
	defer db.Close()
	var busy bool
	// The passive round does the copying beside the writer, and leaves little for the one that holds it up.
	for _, mode := range []string{"PASSIVE", "TRUNCATE"} {
		err := db.QueryRowContext(ctx, "PRAGMA wal_checkpoint("+mode+")").Scan(&busy, new(int), new(int))
		if IsBusy(err) {
			return false, nil
		}
		if err != nil {
			return false, err
		}
	}
	return !busy, nil
}

// FoldLog copies the write-ahead log into the file, and holds up no writer. A second round takes what was
// committed during the first.
func FoldLog(ctx context.Context, path string) error {
	db, err := Open(path, "mode=rw&_pragma=synchronous(FULL)&_pragma=fullfsync(1)")
	if err != nil {
		return err
	}
	_, err = db.ExecContext(ctx, "PRAGMA wal_checkpoint(PASSIVE); PRAGMA wal_checkpoint(PASSIVE)")
	return errors.Join(err, db.Close())
}

// IsBusy reports whether err is a timed-out wait for another program's lock.
func IsBusy(err error) bool { return hasCode(err, codes.SQLITE_BUSY) }

// IsCorrupt reports whether err means that SQLite cannot make sense of the file.
func IsCorrupt(err error) bool {
	return hasCode(err, codes.SQLITE_CORRUPT) || hasCode(err, codes.SQLITE_NOTADB)
}

func hasCode(err error, code int) bool {
	var cause *sqlite.Error
	return errors.As(err, &cause) && cause.Code()&0xff == code
}

// Querier is a pool, a connection or a transaction.
type Querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// Each calls visit for every row of a query, and stops at its first error.
func Each(ctx context.Context, q Querier, visit func(*sql.Rows) error, query string, args ...any) error {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
