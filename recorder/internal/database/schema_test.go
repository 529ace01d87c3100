package database

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestFailedMigrationLeavesNothingBehind(t *testing.T) {
	path := filepath.Join(t.TempDir(), "archive.db")
	if err := CreateIfMissing(path); err != nil {
		t.Fatal(err)
	}
	db, err := Open(path, ReadWrite)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	err = migrate(t.Context(), db, len(migrations), append(slices.Clone(migrations), "CREATE TABLE half (a); DROP TABLE absent"))
	if err == nil || !strings.Contains(err.Error(), fmt.Sprint("migration ", len(migrations)+1)) {
		t.Fatalf("got %v, want the last migration to fail", err)
	}
	if version, err := Version(t.Context(), db); version != len(migrations) || err != nil {
		t.Errorf("version is %d, %v", version, err)
	}
	if changed, err := ChangedDefinition(t.Context(), db, len(migrations)); changed != "" || err != nil {
		t.Errorf("left behind: %q, %v", changed, err)
	}
}
