package recorder

import (
	"bytes"
	"sync"
	"testing"
	"time"
)

// copyOf is one gateway's archive, with what it has committed as an owner and nobody has fetched.
type copyOf struct {
	*Archive
	t   *testing.T
	dir string

	mu     sync.Mutex
	tapped []Segment
}

func newCopy(t *testing.T) *copyOf {
	c := &copyOf{t: t, dir: t.TempDir()}
	c.restart()
	return c
}

func (c *copyOf) restart() {
	if c.Archive != nil {
		c.Abort()
	}
	c.Archive = open(c.t, c.dir, Options{})
	c.Tap(func(segments []Segment) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.tapped = append(c.tapped, segments...)
	})
}

func (c *copyOf) stream() (segments []Segment) {
	c.mu.Lock()
	defer c.mu.Unlock()
	segments, c.tapped = c.tapped, nil
	return segments
}

// take imports segments, and confirms them to their owner.
func (c *copyOf) take(from *copyOf, segments ...Segment) (last Imported) {
	for i, result := range must(c.Import(segments)) {
		from.Confirm(line, segments[i].Term, result.Settled)
		last = result
	}
	return last
}

func (c *copyOf) fetch(from *copyOf) Imported {
	return c.take(from, must(from.Segment(c.t.Context(), line, c.Settled(line))))
}

func (c *copyOf) words() (words []string) {
	for _, e := range must(c.Entries(c.t.Context(), line, 0, 0)) {
		words = append(words, e.Words)
	}
	return words
}

func (c *copyOf) verify() {
	c.t.Helper()
	check(c.t, c.Close())
	_, err := Verify(c.t.Context(), c.dir)
	check(c.t, err)
}

// say records packets, and returns once they are durable and tapped.
func (c *copyOf) say(r *Recording, from, to uint16) {
	for sequence := from; sequence <= to; sequence++ {
		r.Write(Packet{Sequence: sequence, Timestamp: 960 * uint32(sequence), Payload: []byte{0xf8, byte(sequence)}})
	}
	for stored := 0; stored < int(to); {
		must(c.Append(Draft{Chain: "other", Kind: "note"}))
		stored = len(must(c.Audio(c.t.Context(), line, r.Number())))
	}
	must(c.Append(Draft{Chain: "other", Kind: "note"})) // readers see a commit before the tap is given it
}

var termA, termB = Term{Epoch: 1, Owner: "a"}, Term{Epoch: 2, Owner: "b"}

func TestAnEntryIsSettledOnceASecondArchiveHasIt(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, termA))
	entry := must(a.Append(Draft{Chain: line, Kind: "note", Key: "k", Tags: []string{"train:1"}, Words: "mehet"}))
	equal(t, "settled alone", a.AwaitSettled(entry, time.Millisecond), false)

	b.take(a, a.stream()...)
	equal(t, "settled with a standby", a.AwaitSettled(entry, time.Minute), true)
	equal(t, "the copy", must(b.ByKey(t.Context(), line, "k")), entry)
	equal(t, "found in the copy", must(b.Search(t.Context(), Query{Tags: []string{"train:1"}, Words: "meh"})), []Entry{entry})
	_, err := b.Append(note("not the owner"))
	is(t, err, ErrNotOwner)

	check(t, a.SaveSettled())
	for _, c := range []*copyOf{a, b} {
		c.restart()
		equal(t, "settled after a crash", c.Settled(line), 1)
		_, err = c.Append(note("no term has begun"))
		is(t, err, ErrNotOwner)
		c.verify()
	}
}

func TestAFencedArchiveRefusesAFormerOwnerForGood(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, termA))
	must(b.Fence(line, termB))
	b.restart()
	late := must(a.Append(note("late")))
	is(t, b.take(a, a.stream()...).Refused, ErrFenced)
	equal(t, "settled", a.AwaitSettled(late, time.Millisecond), false)
	_, err := b.Fence(line, Term{Epoch: termB.Epoch, Owner: "c"})
	is(t, err, ErrFenced)

	must(a.Fence(line, termB))
	_, err = a.Append(note("later"))
	is(t, err, ErrNotOwner)
	check(t, a.Own(line, Term{Epoch: 3, Owner: "a"}))
	_, err = a.Append(Draft{Chain: line, Kind: "note", Epoch: termA.Epoch})
	is(t, err, ErrNotOwner)
}

func TestWhatNoStandbyConfirmedIsSetAsideAndWhatOneDidNever(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, termA))
	must(a.Append(note("one")))
	b.take(a, a.stream()...)
	lost := must(a.Append(Draft{Chain: line, Kind: "note", Key: "k", Tags: []string{"t"}, Words: "unconfirmed"}))
	tape := a.Record(note("voice"))
	a.say(tape, 1, 3)

	check(t, b.Own(line, termB))
	must(b.Append(Draft{Chain: line, Kind: "note", Key: "k", Words: "two"}))
	equal(t, "set aside", a.fetch(b), Imported{Settled: 2, SetAside: 2})
	equal(t, "the former owner's chain", a.words(), []string{"one", "two"})
	equal(t, "the lost entry counts as settled", a.AwaitSettled(lost, time.Minute), false)
	tape.End(nil)
	_, err := tape.Result()
	is(t, err, ErrNotOwner)
	var entries, chunks int
	check(t, connect(t, a.dir).QueryRowContext(t.Context(), "SELECT count(header), count(*) - count(header) FROM set_aside").Scan(&entries, &chunks))
	equal(t, "entries and audio kept", []bool{entries == 2, chunks > 0}, []bool{true, true})

	stranger := newCopy(t)
	check(t, stranger.Own(line, Term{Epoch: 9, Owner: "c"}))
	must(stranger.Append(note("another history")))
	is(t, a.take(stranger, stranger.stream()...).Refused, ErrDiverged)
	equal(t, "the term after a refusal", a.Term(line), termB)
	equal(t, "the chain after a refusal", a.words(), []string{"one", "two"})
	a.verify()
}

func TestAnEarlierTermsEntryIsSettledOnlyWithOneOfThePresent(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, termA))
	must(a.Append(note("old")))
	check(t, a.Own(line, Term{Epoch: 3, Owner: "a"}))
	equal(t, "alone", b.fetch(a).Settled, 0)
	must(a.Append(note("new")))
	equal(t, "with a new one", b.fetch(a).Settled, 2)
}

func TestASealIsCopiedOnlyWithAllItsAudio(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, termA))
	tape := a.Record(note("voice"))
	a.say(tape, 1, 2)
	b.take(a, a.stream()...)
	a.say(tape, 3, 4)
	a.stream() // lost on the way
	a.say(tape, 5, 6)
	tape.End(nil)
	must(tape.Result())

	is(t, b.take(a, a.stream()...).Refused, ErrGap)
	equal(t, "fetched", b.fetch(a), Imported{Settled: 2})
	equal(t, "audio", must(b.Audio(t.Context(), line, 1)), must(a.Audio(t.Context(), line, 1)))
	b.verify()
}

func TestARefusedSegmentLeavesNoSearchRowsAndTakesNoneOfAnother(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, termA))
	for _, word := range []string{"one", "two", "three", "four"} {
		must(a.Append(Draft{Chain: line, Kind: "note", Words: word, Tags: []string{"word:" + word}}))
	}
	sent := a.stream()
	sent[1].Entries = append(sent[1].Entries, sent[3].Entries...) // a gap after a sound entry
	is(t, must(b.Import(sent[:2]))[1].Refused, ErrGap)
	equal(t, "the chain", b.words(), []string{"one"})
	b.verify()
}

func TestANewOwnerSealsWhatItHasOfAnOpenTransmission(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, termA))
	tape := a.Record(note("voice"))
	a.say(tape, 1, 2)
	b.take(a, a.stream()...)
	a.say(tape, 3, 4)
	a.restart()
	equal(t, "a restart seals nothing of a shared chain", a.Head(line), 1)

	check(t, b.Own(line, termB))
	equal(t, "fetched", a.fetch(b), Imported{Settled: 2})
	for _, c := range []*copyOf{a, b} {
		equal(t, "packets", len(must(c.Audio(t.Context(), line, 1))), 2)
		equal(t, "cut", bytes.Contains(must(c.Entries(t.Context(), line, 1, 1))[0].Data, []byte(`"cut":true`)), true)
		c.verify()
	}
}

func TestASoloOwnerNeedsNoStandbyAndALongChainComesInPages(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	must(a.Append(note("before it was shared")))
	check(t, a.Own(line, Term{Epoch: 1, Owner: "a", Solo: true}))
	var writers sync.WaitGroup
	for range segmentEntries {
		writers.Go(func() { equal(t, "settled", a.AwaitSettled(must(a.Append(note("solo"))), 0), true) })
	}
	writers.Wait()
	first := must(a.Segment(t.Context(), line, 0))
	equal(t, "a page", []any{len(first.Entries), first.More}, []any{segmentEntries, true})
	b.take(a, first)
	equal(t, "the rest", b.fetch(a), Imported{Settled: segmentEntries + 1})
	b.verify()
}

func TestAChainIsCopiedWithItsExpiries(t *testing.T) {
	t.Parallel()
	a, b := newCopy(t), newCopy(t)
	check(t, a.Own(line, Term{Epoch: 1, Owner: "a", Solo: true}))
	transmit(a.Archive, "all gone")
	transmit(a.Archive, "audio gone")
	must(journalExpiry(a.Archive, Expiry{Bodies: Spans{{1, 2}}, Audio: Spans{{1, 3}}}))
	check(t, a.Sweep(t.Context()))
	equal(t, "fetched", b.fetch(a), Imported{Settled: 5})
	equal(t, "entries", must(b.Entries(t.Context(), line, 0, 0)), must(a.Entries(t.Context(), line, 0, 0)))
	_, err := b.Audio(t.Context(), line, 3)
	is(t, err, ErrExpired)
	b.verify()
}
