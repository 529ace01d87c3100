package recorder

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"
)

func everything(before uint64) Policy {
	return Policy{Before: before, Audio: func(Span) bool { return true }, Body: func(uint64, string) bool { return true }}
}

func journalExpiry(a *Archive, e Expiry) (Entry, error) {
	return a.Append(Draft{Chain: line, Kind: KindExpiry, Data: must(json.Marshal(e))})
}

func transmit(a *Archive, payload string) {
	r := a.Record(note("speech"))
	r.Write(Packet{Payload: []byte(payload)})
	r.End(nil)
	must(r.Result())
}

func TestExpiredContentIsGoneFromTheFilesAndTheRestVerifies(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	for round := range 20 {
		fill(t, a, 10, func(i int) Draft {
			n := fmt.Sprint(round, "x", i)
			return Draft{Chain: line, Kind: "note", Key: "secretkey" + n, Tags: []string{"secrettag" + n}, Words: "secretword" + n, Data: []byte(`"secretdata"`)}
		})
	}
	transmit(a, "secretaudio")
	transmit(a, "kept audio")
	expiry := must(a.PlanExpiry(t.Context(), line, everything(204)))
	equal(t, "plan", expiry, Expiry{Bodies: Spans{{1, 202}}, Audio: Spans{{201, 201}}})
	must(journalExpiry(a, expiry))
	check(t, a.Sweep(t.Context()))
	check(t, a.Sweep(t.Context()))

	for _, name := range []string{fileName, fileName + "-wal"} {
		stored := must(os.ReadFile(filepath.Join(dir, name)))
		if at := bytes.Index(stored, []byte("secret")); at >= 0 {
			t.Errorf("%s still holds %q", name, stored[at:at+16])
		}
	}
	entries := must(a.Entries(t.Context(), line, 201, 2))
	equal(t, "marks", []bool{entries[0].Expired, entries[0].Data == nil, entries[1].Expired}, []bool{true, true, false})
	equal(t, "found", numbers(must(a.Search(t.Context(), Query{Chain: line, Limit: 2}))), []uint64{203, 204})
	_, err := a.Audio(t.Context(), line, 201)
	is(t, err, ErrExpired)
	equal(t, "kept", string(must(a.Audio(t.Context(), line, 203))[0].Payload), "kept audio")
	check(t, a.RawEntries(t.Context(), line, 201, 201, func(raw RawEntry) error {
		equal(t, "raw", raw, RawEntry{raw.Header, nil, 205, 205})
		return nil
	}))
	report := verified(t, dir)
	equal(t, "expired", []int{report.ExpiredBodies, report.ExpiredAudio}, []int{202, 1})
	equal(t, "next plan", must(a.PlanExpiry(t.Context(), line, everything(206))), Expiry{Bodies: Spans{{203, 204}}, Audio: Spans{{203, 203}}})
}

func TestOnlyAbsencesThatASignedExpiryNamesAreAccepted(t *testing.T) {
	source := sample(t)()
	a := open(t, source, Options{})
	must(journalExpiry(a, Expiry{Bodies: Spans{{1, 1}}}))
	check(t, a.Sweep(t.Context()))
	check(t, a.Close())
	a = open(t, source, Options{})
	check(t, a.Own(line, termA))
	must(journalExpiry(a, Expiry{Bodies: Spans{{2, 2}}, Audio: Spans{{4, 4}}}))
	check(t, a.Sweep(t.Context()))
	check(t, a.Close())
	equal(t, "expired before its entry is signed", verified(t, source).ExpiredBodies, 1)

	const dropTwo = "DELETE FROM bodies WHERE entry = 2; DELETE FROM keys WHERE entry = 2; DELETE FROM tags WHERE entry = 2; DELETE FROM words WHERE rowid = 2;"
	for name, c := range map[string]struct {
		script  string
		number  uint64
		problem string
	}{
		"not named":      {dropTwo + "INSERT INTO expired VALUES (2, 7, 0)", 2, "no signed expiry"},
		"not signed":     {dropTwo + "INSERT INTO expired VALUES (2, 8, 0)", 2, "no signed expiry"},
		"not an expiry":  {dropTwo + "INSERT INTO expired VALUES (2, 6, 0)", 2, "no signed expiry"},
		"audio":          {"DELETE FROM chunks; INSERT INTO expired VALUES (4, 0, 7)", 4, "no signed expiry"},
		"hidden":         {"INSERT INTO expired VALUES (2, 7, 0)", 2, "hides its body"},
		"index is left":  {"INSERT INTO tags VALUES (1, 'one')", 1, "tag index"},
		"expiry is gone": {"DELETE FROM bodies WHERE entry = 7; INSERT INTO expired VALUES (7, 7, 0)", 7, "cannot be read"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := copyFolder(t, source)
			execute(t, dir, c.script)
			_, err := Verify(t.Context(), dir)
			damaged(t, err, c.number, c.problem)
		})
	}
}

func TestAnInterruptedSweepVerifiesAndIsFinishedAfterARestart(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	transmit(a, "audio")
	fill(t, a, 3*bodiesAtOnce, numbered)
	order := must(journalExpiry(a, must(a.PlanExpiry(t.Context(), line, everything(math.MaxUint64)))))
	must(a.Checkpoint(t.Context(), line))
	check(t, a.do(func(j *journal) error { return j.deleteBodies([]int64{3, 4}, order.Number) }))
	execute(t, dir, "INSERT INTO expired VALUES (1, 0, ?)", order.Number)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	is(t, a.Sweep(ended), context.Canceled)
	a.Abort()
	equal(t, "expired", verified(t, dir).ExpiredBodies, 2)

	a = open(t, dir, Options{})
	check(t, a.Sweep(t.Context()))
	equal(t, "expired", verified(t, dir).ExpiredBodies, int(order.Number)-1)
	equal(t, "chunks", must(selectColumn[int](t.Context(), a, "SELECT count(*) FROM chunks")), []int{0})
}

func TestNoExpiryTakesASealFromKeptAudioOrAnotherExpiry(t *testing.T) {
	dir := sample(t)()
	a := open(t, dir, Options{})
	keepAudio := everything(7)
	keepAudio.Audio = func(Span) bool { return false }
	equal(t, "plan", must(a.PlanExpiry(t.Context(), line, keepAudio)), Expiry{Bodies: Spans{{1, 3}, {6, 6}}})
	must(journalExpiry(a, Expiry{Bodies: Spans{{1, 6}}}))
	must(journalExpiry(a, Expiry{Bodies: Spans{{7, 7}}}))
	check(t, a.Sweep(t.Context()))
	equal(t, "expired", verified(t, dir).ExpiredBodies, 4)
	equal(t, "audio", must(a.Audio(t.Context(), line, 4)), speech(4))
	for _, spans := range []Spans{{{0, 1}}, {{3, 2}}, {{1, 9}}, {{3, 4}, {1, 2}}} {
		_, err := journalExpiry(a, Expiry{Audio: spans})
		fails(t, err, "must name earlier entries")
	}
}

func TestAgoCountsOnlyTheTimeThatTheJournalHasSeen(t *testing.T) {
	const day = 24 * time.Hour
	var days atomic.Int64
	on := func(n int64) time.Time { return morning.Add(time.Duration(n) * day) }
	a := open(t, t.TempDir(), Options{Now: func() time.Time { return on(days.Load()) }})
	for _, n := range []int64{0, 1, 2, 3, 4, 3004, 3005} {
		days.Store(n)
		must(a.Append(note("daily")))
	}
	for _, c := range []struct {
		back          time.Duration
		trusted, want time.Time
		doubted       time.Duration
	}{
		{day, time.Time{}, on(3004), 0},
		{3 * day, time.Time{}, on(2), 3000 * day},
		{3 * day, on(100), on(2), 3000 * day},
		{6 * day, time.Time{}, time.Time{}, 3000 * day},
		{3 * day, on(3004), on(3002), 0},
	} {
		got, doubted, err := a.Ago(t.Context(), c.back, c.trusted)
		if err != nil || !got.Equal(c.want) || doubted != c.doubted {
			t.Errorf("%v ago: got %v, %v, %v; want %v, %v", c.back, got, doubted, err, c.want, c.doubted)
		}
	}
}
