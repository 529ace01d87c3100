package staff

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

	_ "modernc.org/sqlite" // registers the driver
)

const (
	fileName = "staff.db"

	// The default rollback journal keeps the roster in one file. Writers wait for
	// other processes, and secure_delete wipes the hashes that were replaced.
	connectionOptions = "_txlock=immediate&_pragma=busy_timeout(30000)&_pragma=synchronous(FULL)&_pragma=secure_delete(ON)"
)

// migrations[n] takes the schema from version n to n+1. Only ever append.
var migrations = []string{
	`CREATE TABLE people (
		id            TEXT NOT NULL COLLATE NOCASE PRIMARY KEY,
		name          TEXT NOT NULL,
		roles         TEXT NOT NULL, -- JSON array
		lines         TEXT NOT NULL, -- JSON array; empty for every line
		password_hash TEXT NOT NULL  -- PHC format
	) STRICT`,
	`ALTER TABLE people ADD COLUMN phone TEXT NOT NULL DEFAULT ''`,
	devicesAndVersions,
}

func openDatabase(path string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if err := ensurePrivateFile(path); err != nil {
		return nil, err
	}
	db, err := sql.Open("sqlite", fileURI(path))
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1) // goroutines queue here, not in SQLite's busy loop
	if err := migrate(db); err != nil {
		_ = db.Close()
		return nil, err
	}
	return db, nil
}

// ensurePrivateFile never opens an existing file: closing it again would drop
// the locks that SQLite holds on it elsewhere in this process.
func ensurePrivateFile(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err == nil {
		return file.Close()
	}
	if !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a file")
	case info.Mode().Perm()&0o077 != 0:
		return os.Chmod(path, 0o600)
	}
	return nil
}

// fileURI escapes an absolute path, in which SQLite would give ? # and % a meaning.
func fileURI(path string) string {
	rooted := "/" + strings.TrimPrefix(filepath.ToSlash(path), "/") // C:/data becomes /C:/data
	return (&url.URL{Scheme: "file", Path: rooted, RawQuery: connectionOptions}).String()
}

// migrate reads the version under the write lock, so two processes may start together.
func migrate(db *sql.DB) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()

	var version int
	if err := tx.QueryRow("PRAGMA user_version").Scan(&version); err != nil {
		return err
	}
	if version < 0 {
		return fmt.Errorf("its schema version %d is not that of a roster", version)
	}
	if version > len(migrations) {
		return fmt.Errorf("its schema version %d is newer than this program's %d; upgrade vetel", version, len(migrations))
	}
	for ; version < len(migrations); version++ {
		if _, err := tx.Exec(fmt.Sprintf("%s;\nPRAGMA user_version = %d", migrations[version], version+1)); err != nil {
			return fmt.Errorf("migrate to schema version %d: %w", version+1, err)
		}
	}
	return tx.Commit()
}

// write runs change in one transaction, and then brings the mirror up to date.
func (r *Roster) write(ctx context.Context, change func(*sql.Tx) error) error {
	tx, err := r.db.BeginTx(ctx, nil)
	if err != nil {
		return fmt.Errorf("write the roster: %w", err)
	}
	defer func() { _ = tx.Rollback() }()
	if err := change(tx); err != nil {
		return err
	}
	if err := tx.Commit(); err != nil {
		return fmt.Errorf("write the roster: %w", err)
	}
	if r.mirror.used.Load() {
		_, _ = r.Refresh(ctx) // the change is made; the next refresh sees it if this one fails
	}
	return nil
}

// changeSome runs a statement, and returns ifUnchanged when it touched no row.
func changeSome(ctx context.Context, tx *sql.Tx, ifUnchanged error, statement string, args ...any) error {
	result, err := tx.ExecContext(ctx, statement, args...)
	switch {
	case err != nil && strings.Contains(err.Error(), ErrLastAdministrator.Error()):
		return ErrLastAdministrator
	case err != nil:
		return fmt.Errorf("write the roster: %w", err)
	}
	changed, err := result.RowsAffected()
	if err == nil && changed == 0 {
		return ifUnchanged
	}
	return err
}

// querier is the database, or a transaction on it.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// selectAll returns a query's rows. columns lists where each column of a row goes.
func selectAll[Row any](ctx context.Context, db querier, columns func(*Row) []any, query string, args ...any) (all []Row, err error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, fmt.Errorf("read the roster: %w", err)
	}
	defer rows.Close()
	for rows.Next() {
		var row Row
		if err := rows.Scan(columns(&row)...); err != nil {
			return nil, fmt.Errorf("read the roster: %w", err)
		}
		all = append(all, row)
	}
	if err := rows.Err(); err != nil {
		return nil, fmt.Errorf("read the roster: %w", err)
	}
	return all, nil
}
