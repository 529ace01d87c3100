package recorder

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// speech returns 20 ms packets whose sequence numbers and timestamps wrap around.
func speech(count int) (packets []Packet) {
	for i := range count {
		packets = append(packets, Packet{time.Duration(i) * 20 * time.Millisecond, uint16(65534 + i), uint32(4294966000 + 960*i), []byte{0xf8, byte(i)}})
	}
	return packets
}

func say(r *Recording, packets []Packet) {
	for _, p := range packets {
		r.Write(p)
	}
}

// pass lets d go by on the simulated clock of a synctest bubble.
func pass(d time.Duration) {
	<-time.After(d)
	synctest.Wait()
}

func sealIn(t *testing.T, a *Archive, number uint64) (seal Seal) {
	t.Helper()
	e := must(a.Entries(t.Context(), line, number-1, 1))[0]
	equal(t, "kind", e.Kind, KindTransmissionEnd)
	check(t, json.Unmarshal(e.Data, &seal))
	return seal
}

func TestTransmissionIsStoredAsReceivedAndSealed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		a := open(t, dir, Options{})
		packets, began := speech(10), time.Now().UTC()
		packets[3].Sequence, packets[4].Sequence = packets[4].Sequence, packets[3].Sequence
		r := a.Record(Draft{Chain: line, Tags: []string{"post:a"}})
		reused := make([]byte, 2)
		for i, p := range packets {
			p.Payload = append(reused[:0], p.Payload...)
			r.Write(p)
			pass(200 * time.Millisecond)
			equal(t, "durable within 200 ms", must(a.Audio(t.Context(), line, 1)), packets[:i+1])
		}
		equal(t, "unsealed", verified(t, dir).Unsealed, 1)
		r.End(nil)
		r.End(nil)
		r.Write(packets[0])
		seal := must(r.Result())

		var chunks []byte
		check(t, connect(t, dir).QueryRow("SELECT unhex(group_concat(hex(chunk), '' ORDER BY position)) FROM chunks").Scan(&chunks))
		equal(t, "seal", seal, Seal{Transmission: 1, DurationMs: 2000, Packets: 10, Audio: fmt.Sprintf("%x", sha256.Sum256(chunks))})
		equal(t, "stored seal", sealIn(t, a, 2), seal)
		tagged := must(a.Search(t.Context(), Query{Tags: []string{"post:a"}}))
		equal(t, "times", []time.Time{tagged[0].Time, tagged[1].Time}, []time.Time{began, began.Add(2 * time.Second)})
		report := verified(t, dir)
		equal(t, "entries, transmissions, unsealed", []int{report.Entries, report.Transmissions, report.Unsealed}, []int{2, 1, 0})
		equal(t, "free memory", a.room, audioMemory)
		_, err := a.Audio(t.Context(), line, 2)
		is(t, err, ErrNotFound)
	})
}

func TestAbortLeavesACutTransmissionThatPlays(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		a := open(t, dir, Options{})
		r := a.Record(note("speech"))
		say(r, speech(5))
		pass(200 * time.Millisecond)
		say(r, speech(8)[5:])
		a.Abort()
		_, err := r.Result()
		is(t, err, ErrClosed)
		equal(t, "unsealed", verified(t, dir).Unsealed, 1)

		pass(time.Hour)
		a = open(t, dir, Options{})
		seal := sealIn(t, a, 2)
		equal(t, "seal", seal, Seal{Transmission: 1, DurationMs: 100, Packets: 5, Cut: true, Audio: seal.Audio})
		equal(t, "audio", must(a.Audio(t.Context(), line, 1)), speech(5))
		equal(t, "head", a.Head(line), 2)
		equal(t, "unsealed", verified(t, dir).Unsealed, 0)
	})
}

func TestCloseStoresAndSealsEverything(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	ended, running := a.Record(note("ended")), a.Record(note("running"))
	say(running, speech(3))
	ended.End(nil)
	check(t, a.Close())
	equal(t, "cut", []bool{must(ended.Result()).Cut, must(running.Result()).Cut}, []bool{false, true})
	equal(t, "unsealed", verified(t, dir).Unsealed, 0)
	equal(t, "audio", must(open(t, dir, Options{}).Audio(t.Context(), line, 2)), speech(3))
}

func TestRefusedRecordingSaysWhyAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	must(a.Append(Draft{Chain: line, Kind: "note", Key: "taken"}))
	for want, d := range map[string]Draft{"chain is empty": {}, "already has": {Chain: line, Key: "taken"}} {
		r := a.Record(d)
		say(r, speech(3))
		r.End(nil)
		_, err := r.Result()
		fails(t, err, want)
	}
	check(t, a.Close())
	equal(t, "entries", verified(t, dir).Entries, 1)
	equal(t, "free memory", a.room, audioMemory)
}

func TestStalledDiskBlocksNoCallerAndMemoryStaysBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		a := open(t, dir, Options{})
		const fit = 4
		resume := stall(a)
		r := a.Record(note("speech"))
		a.room = startReserve + fit*(packetOverhead+2)
		say(r, speech(10))
		r.End(nil)
		late := a.Record(note("no room for its audio"))
		say(late, speech(2))
		late.End(nil)
		a.room -= startReserve
		_, err := a.Record(note("no room at all")).Result()
		is(t, err, errNoRoom)

		pass(time.Second)
		fails(t, a.AudioErr(), "1s behind")
		resume()
		first, second := must(r.Result()), must(late.Result())
		equal(t, "stored and dropped", []int{first.Packets, first.Dropped, second.Packets, second.Dropped}, []int{fit, 6, 0, 2})
		pass(lagHold)
		check(t, a.AudioErr())
		equal(t, "transmissions", verified(t, dir).Transmissions, 2)
	})
}

func TestSealCarriesDetailsTagsAndLoss(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	r := a.Record(Draft{Chain: line, Tags: []string{"post:a"}})
	packets := slices.Delete(speech(10), 4, 7)
	packets[0], packets[2] = packets[2], packets[0]
	say(r, packets)
	r.End(json.RawMessage(`{"heard":["b"]}`), "heard:b", "post:a", "")
	must(r.Result())
	seal := sealIn(t, a, 2)
	equal(t, "number, lost, details", fmt.Sprint(r.Number(), seal.Lost, " ", string(seal.Details)), `1 3 {"heard":["b"]}`)
	equal(t, "tags", must(a.Entries(t.Context(), line, 1, 1))[0].Tags, []string{"post:a", TagGap, "heard:b"})
	equal(t, "audio", must(a.Audio(t.Context(), line, 1)), packets)
}

func TestNoDetailsOrTagsKeepAudioFromItsSeal(t *testing.T) {
	a := open(t, t.TempDir(), Options{})
	var tags []string
	for i := range 2 * maxTags {
		tags = append(tags, fmt.Sprint("heard:", i))
	}
	for want, details := range map[string][]byte{"not valid JSON": []byte("{"), "more than 1 MiB": make([]byte, maxDetails+1)} {
		r := a.Record(note("speech"))
		r.End(details, tags...)
		fails(t, fmt.Errorf("%s", must(r.Result()).Details), want)
	}
}

func TestJournalKeepsTimeWithAudioAfterTheClockStepsBack(t *testing.T) {
	dir, wall := t.TempDir(), morning
	a := open(t, dir, Options{Now: func() time.Time { return wall }})
	at := func(step time.Duration) time.Duration {
		wall = wall.Add(step)
		return must(a.Append(note("now"))).Time.Sub(morning)
	}
	first := a.Record(note("across the step"))
	equal(t, "before, at and after the step", []time.Duration{at(time.Second), at(-time.Hour), at(time.Second)},
		[]time.Duration{time.Second, time.Second, 2 * time.Second})
	first.End(nil)
	equal(t, "length", must(first.Result()).DurationMs, 2000)
	equal(t, "in silence", at(time.Minute), 2*time.Second)

	second := a.Record(note("behind the journal"))
	equal(t, "during", at(3*time.Second), 5*time.Second)
	wall = wall.Add(time.Second)
	second.End(nil)
	equal(t, "length", must(second.Result()).DurationMs, 4000)
	equal(t, "after, and once the clock has caught up", []time.Duration{at(0), at(time.Hour)}, []time.Duration{6 * time.Second, 66 * time.Second})
	verified(t, dir)
}

func TestTheWaitAfterAReleaseIsNoPartOfTheDuration(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := open(t, t.TempDir(), Options{}).Record(Draft{Chain: line})
		pass(300 * time.Millisecond)
		r.Release()
		say(r, speech(10))
		pass(time.Second)
		r.End(nil)
		seal := must(r.Result())
		equal(t, "packets", seal.Packets, 10)
		equal(t, "duration", seal.DurationMs, 300)
	})
}
