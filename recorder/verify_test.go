package recorder

import (
	"context"
	"crypto/sha256"
	"errors"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/format"
)

const (
	dropGuards = "DROP TRIGGER headers_no_update; DROP TRIGGER headers_no_delete; DROP TRIGGER headers_no_replace;"
	flipAudio  = "UPDATE chunks SET chunk = unhex(substr(hex(chunk), 1, length(chunk) * 2 - 1) || '0') WHERE position = 1"
)

// sample returns a function that copies a closed archive: three notes, a transmission (4)
// of two chunks, its seal (5) and a last note. Row ids equal the numbers.
func sample(t *testing.T) (duplicate func() string) {
	source := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		a := open(t, source, Options{})
		for _, word := range []string{"one", "two", "three"} {
			must(a.Append(Draft{Chain: line, Kind: "note", Key: word, Tags: []string{"train:9721", word}, Words: word}))
		}
		r := a.Record(note("speech"))
		say(r, speech(2))
		pass(time.Second)
		say(r, speech(4)[2:])
		r.End(nil)
		must(a.Append(note("last")))
		check(t, a.Close())
	})
	return func() string {
		return copyFolder(t, source)
	}
}

func copyFolder(t testing.TB, source string) string {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(source)))
	return dir
}

func damaged(t *testing.T, err error, number uint64, problem string) {
	t.Helper()
	var d Damage
	if !errors.As(err, &d) || d.Number != number || (d.Chain == line) != (number > 0) {
		t.Fatalf("got %v, want damage at entry %d", err, number)
	}
	fails(t, d, problem)
}

func TestVerifyNamesTheDamage(t *testing.T) {
	duplicate := sample(t)
	var guards string
	check(t, connect(t, duplicate()).QueryRow("SELECT group_concat(sql || ';', '') FROM sqlite_schema WHERE type = 'trigger'").Scan(&guards))
	const swap = "UPDATE headers SET number = -number WHERE id IN (2, 3); UPDATE headers SET number = 5 + number WHERE number < 0"
	for name, c := range map[string]struct {
		script  string
		number  uint64
		problem string
	}{
		"alter a body":     {"UPDATE bodies SET body = unhex(replace(hex(body), hex('two'), hex('six'))) WHERE entry = 2", 2, "body does not match"},
		"alter a header":   {"UPDATE headers SET header = unhex(replace(hex(header), hex('note'), hex('nota'))) WHERE id = 2", 2, "header does not match"},
		"remove a body":    {"DELETE FROM bodies WHERE entry = 2", 2, "body is missing"},
		"remove an entry":  {"DELETE FROM headers WHERE id = 2", 2, "it is missing"},
		"remove the tail":  {"DELETE FROM headers WHERE id > 3", 4, "should run to entry 6"},
		"remove the chain": {"DELETE FROM headers", 1, "should run to entry 6"},
		"remove the head":  {"DELETE FROM chains", 1, "beyond the recorded head"},
		"alter the head":   {"UPDATE chains SET time = time + 1", 6, "does not match the recorded head"},
		"insert an entry": {`UPDATE headers SET number = -number WHERE id > 2; UPDATE headers SET number = 1 - number WHERE id > 2;
			INSERT INTO headers SELECT 99, chain, 3, time, kind, hash, header FROM headers WHERE id = 1`, 3, "taken by entry 1"},
		"reorder entries":   {swap, 2, "taken by entry 3"},
		"hide by kind":      {"UPDATE headers SET kind = 'other' WHERE id = 2", 2, "another time or kind"},
		"hide by time":      {"UPDATE headers SET time = 0 WHERE id = 2", 2, "another time or kind"},
		"edit a tag":        {"UPDATE tags SET tag = 'train:9722' WHERE entry = 2 AND tag = 'train:9721'", 2, "tag index"},
		"add a tag":         {"INSERT INTO tags VALUES (6, '')", 6, "tag index"},
		"remove tags":       {"DELETE FROM tags WHERE entry = 3", 3, "tag index"},
		"remove a key":      {"DELETE FROM keys WHERE entry = 2", 2, "key index"},
		"move a key":        {"UPDATE keys SET chain = 'other' WHERE entry = 2", 2, "key index"},
		"edit the words":    {"UPDATE words SET text = 'six' WHERE rowid = 2", 2, "searchable text"},
		"edit their index":  {"UPDATE words SET text = 'six' WHERE rowid = 2; UPDATE words_content SET c0 = 'two' WHERE id = 2", 0, "integrity check"},
		"flip an audio bit": {flipAudio, 4, "does not match the seal in entry 5"},
		"lose first chunk":  {"DELETE FROM chunks WHERE position = 1", 4, "chunk 1 of its audio is missing"},
		"lose last chunk":   {"DELETE FROM chunks WHERE position = 2", 4, "does not match the seal"},
		"add a chunk":       {"INSERT INTO chunks SELECT 9, entry, 3, chunk FROM chunks WHERE position = 1", 4, "does not match the seal"},
		"garble a chunk":    {"UPDATE chunks SET chunk = x'01' WHERE position = 2", 4, "cannot be read"},
		"unseal":            {"UPDATE transmissions SET seal = NULL", 4, "index of transmissions"},
		"audio on a note":   {"INSERT INTO chunks SELECT 9, 2, 1, chunk FROM chunks WHERE position = 1", 2, "not a transmission"},
		"orphan audio":      {"INSERT INTO chunks SELECT 9, 99, 1, chunk FROM chunks WHERE position = 1", 0, "audio that belongs to no entry"},
		"orphan key":        {"INSERT INTO keys VALUES (99, 'line', 'next')", 0, "a key that belongs to no entry"},
		"drop a table":      {"DROP TABLE bodies", 0, "table bodies was"},
		"drop the guards":   {"", 0, "trigger headers_no_delete was"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := duplicate()
			execute(t, dir, dropGuards+c.script)
			_, err := Verify(t.Context(), dir)
			damaged(t, err, c.number, c.problem)
			// Without the dropped guards to give it away, the direct reading must still refuse it.
			if c.script != "" {
				execute(t, dir, guards+"PRAGMA wal_checkpoint(TRUNCATE)")
				_, err = verifyDirectly(t.Context(), dir)
				equal(t, "refused directly", err != nil, true)
			}
		})
	}
}

func TestVerifyNoticesAHeaderRewrittenWithItsHash(t *testing.T) {
	duplicate := sample(t)
	for _, c := range []struct {
		id      int
		rewrite func(*format.Header)
		number  uint64
		problem string
	}{
		{2, func(h *format.Header) { h.Wall++ }, 3, "does not follow"},
		{6, func(h *format.Header) { h.Wall++ }, 6, "recorded head"},
		{2, func(h *format.Header) { h.Time-- }, 2, "time goes back"},
		{2, func(h *format.Header) { h.Epoch = 0 }, 2, "epoch goes back"},
	} {
		dir := duplicate()
		var stored []byte
		check(t, connect(t, dir).QueryRow("SELECT header FROM headers WHERE id = ?", c.id).Scan(&stored))
		h := must(format.DecodeHeader(stored))
		c.rewrite(&h)
		hash := sha256.Sum256(h.Encode())
		execute(t, dir, dropGuards+"UPDATE headers SET header = ?, hash = ?, time = ? WHERE id = ?", h.Encode(), hash[:], h.Time, c.id)
		_, err := Verify(t.Context(), dir)
		damaged(t, err, c.number, c.problem)
	}
}

func TestReadsRefuseDamagedData(t *testing.T) {
	dir := sample(t)()
	execute(t, dir, dropGuards+flipAudio+"; DELETE FROM headers WHERE id = 3; UPDATE bodies SET body = x'00' WHERE entry = 1")
	a := open(t, dir, Options{})
	_, err := a.ByKey(t.Context(), line, "one")
	damaged(t, err, 1, "body does not match")
	_, err = a.Entries(t.Context(), line, 1, 0)
	damaged(t, err, 3, "missing")
	_, err = a.Audio(t.Context(), line, 4)
	damaged(t, err, 4, "does not match the seal")
}

func TestHeadersAreAppendOnly(t *testing.T) {
	db := connect(t, sample(t)())
	for _, statement := range []string{"UPDATE headers SET kind = 'x'", "DELETE FROM headers", "REPLACE INTO headers SELECT * FROM headers"} {
		_, err := db.Exec(statement)
		fails(t, err, "append-only")
	}
}

func TestVerifyCreatesNothing(t *testing.T) {
	empty := t.TempDir()
	_, err := Verify(t.Context(), empty)
	fails(t, err, "there is no archive")
	equal(t, "files", len(must(os.ReadDir(empty))), 0)

	dir := sample(t)()
	equal(t, "entries", verified(t, dir).Entries, 6)
	equal(t, "files", len(must(os.ReadDir(dir))), 4)
}

func TestCancelledVerifyReportsNoDamage(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Verify(ctx, sample(t)())
	is(t, err, context.Canceled)
}
