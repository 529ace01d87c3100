package database

import (
	"context"
	"database/sql"
	_ "embed" // for the migrations
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// applicationID marks a SQLite file as an archive: "VETL".
const applicationID = 0x5645544c

//go:embed migrations/001-journal.sql
var journalMigration string

//go:embed migrations/002-proof.sql
var proofMigration string

//go:embed migrations/003-replicas.sql
var replicasMigration string

// migrations[n] takes the schema from version n to n+1. A released one is never edited.
var migrations = []string{journalMigration, proofMigration, replicasMigration}

// Version returns the schema version. It refuses other programs' files and newer schemas.
func Version(ctx context.Context, q Querier) (int, error) {
	var application, version int
	err := q.QueryRowContext(ctx, "SELECT * FROM pragma_application_id, pragma_user_version").Scan(&application, &version)
	switch {
	case err != nil:
		return 0, err
	case application != applicationID || version < 1:
		return 0, errors.New("the file is a SQLite database, but not an archive")
	case version > len(migrations):
		return 0, fmt.Errorf("the archive has schema version %d, but this program knows only up to %d; use a newer release", version, len(migrations))
	}
	return version, nil
}

// CurrentVersion is Version for a reader, which cannot migrate, and so refuses an older schema too.
func CurrentVersion(ctx context.Context, q Querier) (int, error) {
	version, err := Version(ctx, q)
	if err == nil && version < len(migrations) {
		return 0, fmt.Errorf("the archive has the older schema version %d; serve a copy of it once with this release, or use the release that wrote it", version)
	}
	return version, err
}

// Touch returns a statement that changes nothing but makes the next commit write to the disk.
func Touch() string { return fmt.Sprintf("PRAGMA application_id = %d", applicationID) }

func migrate(ctx context.Context, db *sql.DB, from int, steps []string) error {
	for version := from + 1; version <= len(steps); version++ {
		script := fmt.Sprintf("%s;\n%s;\nPRAGMA user_version = %d", steps[version-1], Touch(), version)
		if err := runAtomically(ctx, db, script); err != nil {
			return fmt.Errorf("migration %d: %w", version, err)
		}
	}
	return nil
}

func runAtomically(ctx context.Context, db *sql.DB, script string) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, script); err != nil {
		_ = tx.Rollback() // SQLite may have rolled back already
		return err
	}
	return tx.Commit()
}

// ChangedDefinition names the first table, index or trigger that differs from
// what the migrations up to version make, or returns "".
func ChangedDefinition(ctx context.Context, q Querier, version int) (string, error) {
	want, err := modelDefinitions(ctx, version)
	if err != nil {
		return "", err
	}
	got, err := definitions(ctx, q)
	if err != nil {
		return "", err
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got))) {
		if got[name] != want[name] {
			return name, nil
		}
	}
	return "", nil
}

func modelDefinitions(ctx context.Context, version int) (map[string]string, error) {
	model, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, err
	}
	defer model.Close()
	model.SetMaxOpenConns(1)
	if err := migrate(ctx, model, 0, migrations[:version]); err != nil {
		return nil, err
	}
	return definitions(ctx, model)
}

// definitions leaves out what SQLite and FTS5 define for themselves, as their wording may vary by release.
func definitions(ctx context.Context, q Querier) (map[string]string, error) {
	found := map[string]string{}
	err := Each(ctx, q, func(rows *sql.Rows) error {
		var name, definition string
		err := rows.Scan(&name, &definition)
		found[name] = strings.Join(strings.Fields(definition), " ")
		return err
	}, `SELECT type || ' ' || name, sql FROM sqlite_schema
		WHERE sql IS NOT NULL AND NOT (type = 'table' AND (name GLOB 'sqlite_*' OR name GLOB 'words_*'))`)
	return found, err
}
