package recorder

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestEntryComesBackByteForByte(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{Now: func() time.Time { return morning }})
	d := Draft{
		Chain: line, Kind: "note", Key: "k'1", Tags: []string{"z", "train:9721", "z", "ő ű"},
		Words: "before\x00after \xff <b>", Data: json.RawMessage(`{ "a" : "<&>", "n": 1.0 }`),
	}
	got := must(a.Append(d))
	want := Entry{line, 1, 1, morning, morning, d.Kind, d.Key, slices.Clone(d.Tags), d.Words, slices.Clone(d.Data), got.Hash, false}
	d.Tags[0], d.Data[0] = "reused", '['
	equal(t, "appended", got, want)
	equal(t, "by key", must(a.ByKey(t.Context(), line, d.Key)), want)
	equal(t, "by a word after NUL", must(a.Search(t.Context(), Query{Words: "after"})), []Entry{want})
	equal(t, "chains", verified(t, dir).Chains, []ChainReport{{line, 1, got.Hash, 0, time.Time{}}})
}

func TestEqualDraftsHaveDifferentDigests(t *testing.T) {
	first, second := must(prepare(note("same"))), must(prepare(note("same")))
	if first.digest == second.digest {
		t.Fatal("the body is not salted")
	}
}

func TestKeyIsUniqueInItsChain(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	first := must(a.Append(Draft{Chain: line, Kind: "note", Key: "k"}))
	_, err := a.Append(Draft{Chain: line, Kind: "other", Key: "k"})
	is(t, err, ErrDuplicateKey)
	equal(t, "first answer", must(a.ByKey(t.Context(), line, "k")), first)
	equal(t, "other chain", must(a.Append(Draft{Chain: "other", Kind: "note", Key: "k"})).Number, 1)
	equal(t, "next number", must(a.Append(note("no key"))).Number, 2)
	_, err = a.ByKey(t.Context(), line, "")
	is(t, err, ErrNotFound)
}

func TestInvalidDraftIsRefusedWithItsCause(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	for want, spoil := range map[string]func(*Draft){
		"chain is empty":       func(d *Draft) { d.Chain = "" },
		"kind is empty":        func(d *Draft) { d.Kind = "" },
		"reserved":             func(d *Draft) { d.Kind = KindTransmissionEnd },
		"key takes 1025 bytes": func(d *Draft) { d.Key = strings.Repeat("k", maxLabel+1) },
		"key is not plain":     func(d *Draft) { d.Key = "a\x00" },
		"tag is not plain":     func(d *Draft) { d.Tags = []string{"\xff"} },
		"257 tags":             func(d *Draft) { d.Tags = make([]string, maxTags+1) },
		"not valid JSON":       func(d *Draft) { d.Data = json.RawMessage("{") },
		"words and data take":  func(d *Draft) { d.Data = make([]byte, maxBody) },
	} {
		d := note("text")
		spoil(&d)
		_, err := a.Append(d)
		fails(t, err, want)
	}
	equal(t, "head", a.Head(line), 0)
}

func TestJournalTimeNeverDecreases(t *testing.T) {
	dir, wall := t.TempDir(), morning
	clock := Options{Now: func() time.Time { return wall }}
	a := open(t, dir, clock)
	step := func(to time.Duration, want time.Time) {
		t.Helper()
		wall = morning.Add(to)
		e := must(a.Append(note("tick")))
		equal(t, "journal and wall time", []time.Time{e.Time, e.Wall}, []time.Time{want, wall})
	}
	step(0, morning)
	step(-time.Hour, morning)
	a.Abort()
	a = open(t, dir, clock)
	step(-time.Minute, morning)
	step(time.Second, morning.Add(time.Second))
	equal(t, "entries", verified(t, dir).Entries, 4)
}

func TestTwelveWritersAtOnce(t *testing.T) {
	const writers, each = 12, 20
	dir := t.TempDir()
	a := open(t, dir, Options{})
	var wg sync.WaitGroup
	for w := range writers {
		wg.Go(func() {
			chain := fmt.Sprint("chain-", w%2)
			r := a.Record(Draft{Chain: chain})
			for i, p := range speech(each) {
				r.Write(p)
				e, err := a.Append(Draft{Chain: chain, Kind: "note", Key: fmt.Sprint(w, "-", i), Words: "text"})
				if stored, readErr := a.ByKey(t.Context(), chain, e.Key); err != nil || stored.Hash != e.Hash {
					t.Errorf("append: %v; read: %v", err, readErr)
				}
			}
			r.End(nil)
			if seal, err := r.Result(); seal.Packets != each {
				t.Errorf("sealed %+v, %v", seal, err)
			}
		})
	}
	verified(t, dir)
	wg.Wait()
	equal(t, "entries", verified(t, dir).Entries, writers*(each+2))
}

func BenchmarkAppend(b *testing.B) {
	for _, writers := range []int{1, 12, 100} {
		b.Run(fmt.Sprint("writers=", writers), func(b *testing.B) {
			a := open(b, b.TempDir(), Options{})
			d := note("Train 9721 may proceed from the first sample station to the second")
			d.Tags, d.Data = []string{"train:9721", "post:dispatcher", "form:permit"}, must(json.Marshal(strings.Repeat("x", 500)))
			var count atomic.Int64
			var wg sync.WaitGroup
			b.ResetTimer()
			for range writers {
				wg.Go(func() {
					for own, n := d, count.Add(1); n <= int64(b.N); n = count.Add(1) {
						own.Key = fmt.Sprint("command-", n)
						must(a.Append(own))
					}
				})
			}
			wg.Wait()
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "entries/s")
		})
	}
}
