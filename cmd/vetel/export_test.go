package main

import (
	"database/sql"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestADrillIsExportedAndVerified(t *testing.T) {
	t.Parallel()
	dir, out := t.TempDir(), filepath.Join(t.TempDir(), "evidence.zip")
	vetel(t, "", args("drill", "--data", dir, drillFile(t, shift+"pending\n")), 0)
	export := func(more ...string) []string { return append(args("export", "--data", dir, "--line", "23"), more...) }
	vetel(t, "", export("--out", out), 0, "Exporting: 100%", "No entry of the line", "mix.wav begins")
	vetel(t, "", args("verify", out), 0, "is intact", "the enclosed key was used")
	vetel(t, "", args("verify", "--key", filepath.Join(dir, "proof.pub"), out), 0, "signed by the key given")

	vetel(t, "", export("--out", filepath.Join(dir, "archive.db")), 1, "exists, and is left alone")
	vetel(t, "", export("--out", out), 1, "exists, and is left alone")
	earlier := out
	out = filepath.Join(filepath.Dir(out), "second.zip")
	vetel(t, "", export("--out", out, "--from", "2026-03-02 22:00", "--to", "06:00"), 1,
		"--from is understood as 2026-03-02 22:00:00 +01:00 and --to as 2026-03-02 06:00:00 +01:00")
	vetel(t, "", export("--out", filepath.Join(dir, "no", "x.zip")), 1, "cannot be written")
	vetel(t, "", export("--out", out, "--from", "at dawn"), 1, `--from "at dawn" is not a time`)
	vetel(t, "", export("--out", out, "--from", "2150-01-01"), 1, "ends before the range")
	vetel(t, "", args("export", "--data", dir, "--line", "nowhere", "--out", out), 1, "the lines are redics-zalaegerszeg")
	vetel(t, "", args("export", "--data", t.TempDir(), "--line", "23", "--out", out), 1, "archive")
	vetel(t, "", args("verify", filepath.Join(dir, "proof.pub")), 1, "neither a data folder nor a whole ZIP")
	if notes := must(filepath.Glob(filepath.Join(dir, "exported-*"))); len(notes) != 1 {
		t.Errorf("one export left the notes %v", notes)
	}

	db := must(sql.Open("sqlite", filepath.Join(dir, "archive.db")))
	_, err := db.ExecContext(t.Context(), "UPDATE bodies SET body = unhex(replace(hex(body), hex('9721'), hex('9723'))) "+
		"WHERE entry = (SELECT id FROM headers WHERE chain = 'line/redics-zalaegerszeg' AND number = 3)")
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
	vetel(t, "", export("--out", out), 1, "entry 3")
	vetel(t, "", args("verify", earlier), 0, "is intact")
	if left := must(os.ReadDir(filepath.Dir(out))); len(left) != 1 {
		t.Errorf("the failed exports left %v", left)
	}
}

func TestOnlyAnEmptyFileIsReplaced(t *testing.T) {
	t.Parallel()
	for other, kept := range map[string]string{"": "ours", "PK theirs": "PK theirs"} {
		path := filepath.Join(t.TempDir(), "evidence.zip")
		err := writeZIP(path, func(w io.Writer) error {
			must(io.WriteString(w, "ours"))
			return os.WriteFile(path, []byte(other), 0o600) // the name is taken during the export
		})
		if got := string(must(os.ReadFile(path))); got != kept || (err == nil) != (other == "") {
			t.Errorf("over %q the export left %q, with the error %v", other, got, err)
		}
	}
}

func TestTimesAreReadOnTheLinesClock(t *testing.T) {
	t.Parallel()
	now := time.Date(2026, 7, 1, 12, 0, 0, 0, must(time.LoadLocation("Europe/Budapest")))
	for _, c := range [][3]string{
		{"2026-03-02 06:00", "8:30", "03-02 05:00:00, 03-02 07:30:00"},
		{"2026-03-02", "2026-03-02", "03-01 23:00:00, 03-02 23:00:00"},
		{"2026. 03. 02. 6:00:05,5", "2026.3.2. 24:00", "03-02 05:00:05.5, 03-02 23:00:00"},
		{"06:00", "07:00 UTC-01:30", "07-01 04:00:00, 07-01 08:30:00"},
		{"2026-03-02T06:00:00Z", "2026-03-02T09:00+02", "03-02 06:00:00, 03-02 07:00:00"},
		{"2026-10-25 02:30", "02:30", "10-25 00:30:00, 10-25 01:30:00"},
		{"2026-10-25 02:30+01:00", "04:00", "10-25 01:30:00, 10-25 03:00:00"},
		{"2026-03-29 02:30", "02:30", "03-29 00:30:00, 03-29 01:30:00"},
	} {
		const layout = "01-02 15:04:05.9"
		asked := must(parseRange(c[0], c[1], now))
		if got := asked.From.UTC().Format(layout) + ", " + asked.To.UTC().Format(layout); got != c[2] {
			t.Errorf("%q to %q is %s UTC, want %s", c[0], c[1], got, c[2])
		}
	}
	for _, typed := range []string{" ", "2026-02-30", "2026-13-01", "25:00", "06:60", "02/03/2026", "0001-01-01", "2026-03-026:00"} {
		if asked, err := parseRange(typed, "", now); err == nil {
			t.Errorf("%q is taken as %v", typed, asked.From)
		}
	}
}
