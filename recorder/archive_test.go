package recorder

import (
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

const line = "line"

var morning = time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %+v, want %+v", what, got, want)
	}
}

func fails(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got error %v, want one with %q", err, want)
	}
}

func is(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got error %v, want %v", err, want)
	}
}

func open(t testing.TB, dir string, o Options) *Archive {
	t.Helper()
	a, err := Open(dir, o)
	check(t, err)
	t.Cleanup(a.Abort)
	return a
}

func note(words string) Draft { return Draft{Chain: line, Kind: "note", Words: words} }

// connect opens the file as any other SQLite program would.
func connect(t testing.TB, dir string) *sql.DB {
	db := must(database.Open(filepath.Join(dir, fileName), database.ReadWrite))
	t.Cleanup(func() { db.Close() })
	return db
}

func execute(t testing.TB, dir, script string, args ...any) {
	t.Helper()
	db := connect(t, dir)
	_, err := db.Exec(script, args...)
	check(t, errors.Join(err, db.Close()))
}

func verified(t testing.TB, dir string) Report {
	t.Helper()
	report, err := Verify(t.Context(), dir)
	check(t, err)
	return report
}

func TestArchiveSurvivesReopeningUnderAnyFolderName(t *testing.T) {
	for _, name := range []string{"plain", "two words", "a?mode=memory", "a#b", "100% %41", "Próba őű"} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			equal(t, "exists before", Exists(name), false)
			a := open(t, name, Options{})
			first := must(a.Append(note("first")))
			check(t, a.Close())
			equal(t, "exists after", Exists(name), true)
			equal(t, "folders made", len(must(os.ReadDir("."))), 1)
			equal(t, "folder mode", must(os.Stat(name)).Mode().Perm(), 0o700)
			equal(t, "file mode", must(os.Stat(filepath.Join(name, fileName))).Mode().Perm(), 0o600)
			chains := verified(t, name).Chains
			equal(t, "chains", chains, []ChainReport{{line, 1, first.Hash, 1, chains[0].SignedAt}})

			a = open(t, name, Options{})
			equal(t, "head", a.Head(line), 1)
			equal(t, "entries", must(a.Entries(t.Context(), line, 0, 0)), []Entry{first})
		})
	}
}

func TestWriterSyncsEveryCommit(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	var mode string
	var synchronous int
	check(t, a.journal.conn.QueryRowContext(t.Context(), "SELECT * FROM pragma_journal_mode, pragma_synchronous").Scan(&mode, &synchronous))
	equal(t, "journal mode", mode, "wal")
	equal(t, "synchronous (2 is FULL)", synchronous, 2)
}

func TestSecondOpenerIsLockedOut(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	_, err := Open(dir, Options{})
	is(t, err, ErrLocked)
	must(a.Append(note("still mine")))
	a.Abort()
	equal(t, "head", open(t, dir, Options{}).Head(line), 1)
}

func TestUnusableArchiveIsRefusedAndLeftAlone(t *testing.T) {
	for want, spoil := range map[string]func(dir, path string){
		"is empty":            func(_, path string) { check(t, os.Truncate(path, 0)) },
		"malformed":           func(_, path string) { check(t, os.Truncate(path, 8192)) },
		"not a database":      func(_, path string) { check(t, os.WriteFile(path, []byte(strings.Repeat("text ", 999)), 0o600)) },
		"not an archive":      func(dir, _ string) { execute(t, dir, "PRAGMA application_id = 0") },
		"use a newer release": func(dir, _ string) { execute(t, dir, "PRAGMA user_version = 99") },
		"should run to entry": func(dir, _ string) { execute(t, dir, "DROP TRIGGER headers_no_delete; DELETE FROM headers") },
		"beyond the recorded": func(dir, _ string) { execute(t, dir, "DELETE FROM chains") },
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, fileName)
		a := open(t, dir, Options{})
		must(a.Append(note("first")))
		check(t, a.Close())
		spoil(dir, path)
		before := must(os.ReadFile(path))
		for range 2 { // a failed Open keeps no lock
			_, err := Open(dir, Options{})
			fails(t, err, want)
		}
		_, err := Verify(t.Context(), dir)
		fails(t, err, want)
		equal(t, want+": unchanged", string(must(os.ReadFile(path))) == string(before), true)
	}
}

func TestLogWithoutItsFileIsNotReplacedByANewArchive(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, fileName+"-wal"), []byte("log"), 0o600))
	_, err := Open(dir, Options{})
	fails(t, err, "archive file is missing")
}

func TestInterruptedCreationIsStartedAgain(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, fileName+".new"), []byte("half"), 0o600))
	equal(t, "number", must(open(t, dir, Options{}).Append(note("first"))).Number, 1)
}

func TestCallsAfterCloseFail(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	check(t, a.Close())
	check(t, a.Close())
	errs := make([]error, 6)
	_, errs[0] = a.Append(note("late"))
	_, errs[1] = a.ByKey(t.Context(), line, "key")
	_, errs[2] = a.Entries(t.Context(), line, 0, 0)
	_, errs[3] = a.Search(t.Context(), Query{})
	_, errs[4] = a.Audio(t.Context(), line, 1)
	_, errs[5] = a.Record(note("late")).Result()
	for _, err := range append(errs, a.AudioErr()) {
		is(t, err, ErrClosed)
	}
}

func TestWatchersHearOfEveryEntryOnceItIsReadable(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	var kinds []string
	a.Watch(func(chain string) {
		for _, e := range must(a.Entries(t.Context(), chain, uint64(len(kinds)), 0)) {
			kinds = append(kinds, e.Kind)
		}
	})
	must(a.Append(note("first")))
	r := a.Record(note("speech"))
	r.End(nil)
	must(r.Result())
	equal(t, "kinds", kinds, []string{"note", KindTransmission, KindTransmissionEnd})
}
