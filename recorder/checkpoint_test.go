package recorder

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/vetel-rail/vetel/recorder/proof"
)

// fill adds count entries in one transaction, a second apart from morning on.
func fill(t testing.TB, a *Archive, count int, draft func(i int) Draft) {
	check(t, a.do(func(j *journal) error {
		for i := range count {
			d := draft(i)
			last := must(j.tip(d.Chain))
			must(j.put(must(prepare(d)), moment{wall: morning.Add(time.Duration(last.number) * time.Second)}))
		}
		return nil
	}))
}

func numbered(i int) Draft { return note(fmt.Sprint("note ", i+1)) }

func TestTrafficIsSignedWithinTenSecondsAndAtShutdown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		a := open(t, dir, Options{})
		must(a.Append(note("first")))
		equal(t, "unsigned", verified(t, dir).Unsigned, 1)
		pass(10 * time.Second)
		first := must(a.LatestCheckpoint(t.Context(), line))
		equal(t, "size", first.Size, 1)
		pass(time.Minute)
		equal(t, "idle", must(a.LatestCheckpoint(t.Context(), line)), first)
		equal(t, "on demand", must(a.Checkpoint(t.Context(), line)).Time, time.Now().UTC())
		_, err := a.Checkpoint(t.Context(), "empty")
		is(t, err, ErrNotFound)

		a.Record(note("speech"))
		check(t, a.Close())
		equal(t, "signed", verified(t, dir).Chains[0].Signed, 3)
	})
}

func TestManyChainsAndABacklogAreSigned(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	fill(t, a, 400, func(i int) Draft { return Draft{Chain: fmt.Sprintf("line/ő %d\n%%2F", i%200), Kind: "note"} })
	fill(t, a, longestStep+70, func(int) Draft { return note("") })
	check(t, a.Close())
	report := verified(t, dir)
	equal(t, "chains and unsigned", []int{len(report.Chains), report.Unsigned}, []int{201, 0})
}

func TestNothingBeyondTheSettledEntryIsSigned(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	check(t, a.Own(line, termA))
	fill(t, a, 130, numbered)
	a.Confirm(line, termA, 63)
	c := must(a.Checkpoint(t.Context(), line))
	equal(t, "size and pending", []uint64{c.Size, c.Pending}, []uint64{63, 67})
	equal(t, "nodes", must(selectColumn[int](t.Context(), a, "SELECT count(*) FROM nodes")), []int{0})
	equal(t, "unsigned", verified(t, dir).Unsigned, 67)
	a.Confirm(line, termA, 130)
	check(t, a.Close())
	equal(t, "unsigned", verified(t, dir).Unsigned, 0)
}

func TestOpenAudioIsSignedToo(t *testing.T) {
	dir := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		a := open(t, dir, Options{})
		r := a.Record(note("speech"))
		pass(10 * time.Second)
		say(r, speech(2))
		pass(10 * time.Second)
		say(r, speech(4)[2:])
		pass(time.Second)
	})
	equal(t, "unsealed", verified(t, dir).Unsealed, 1)
	for _, script := range []string{flipAudio, "DELETE FROM chunks"} {
		spoilt := copyFolder(t, dir)
		execute(t, spoilt, script)
		_, err := Verify(t.Context(), spoilt)
		damaged(t, err, 1, "its audio does not match the checkpoint")
		_, err = Open(spoilt, Options{})
		damaged(t, err, 1, "its audio does not match the checkpoint")
	}
	check(t, open(t, dir, Options{}).Close())
	equal(t, "unsealed", verified(t, dir).Unsealed, 0)
}

func TestTheKeyIsNeverSilentlyRemade(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	fill(t, a, 70, numbered)
	check(t, a.Close())
	private, public := filepath.Join(dir, PrivateKeyFile), filepath.Join(dir, PublicKeyFile)
	equal(t, "mode", must(os.Stat(private)).Mode().Perm(), 0o600)

	check(t, os.Remove(public))
	check(t, open(t, dir, Options{NewKey: true}).Close())
	equal(t, "public key", string(must(os.ReadFile(public))), a.Key().File())

	check(t, os.WriteFile(private, []byte("half"), 0o600))
	_, err := Open(dir, Options{})
	fails(t, err, "does not hold a private key")
	check(t, createKey(dir))
	_, err = Open(dir, Options{})
	fails(t, err, "signed by another key")
	check(t, os.Remove(private))
	_, err = Open(dir, Options{})
	is(t, err, ErrKeyLost)

	check(t, open(t, dir, Options{NewKey: true}).Close())
	report := verified(t, dir)
	equal(t, "signed anew", report.Unsigned == 0 && report.Key.String() != a.Key().String(), true)
	equal(t, "old key kept", hasFile(dir, "proof-"+a.Key().Fingerprint()+".pub"), true)
}

func headersOf(t *testing.T, a *Archive, first, last uint64) (headers [][]byte) {
	check(t, a.RawEntries(t.Context(), line, first, last, func(raw RawEntry) error {
		headers = append(headers, raw.Header)
		return nil
	}))
	return headers
}

func runOver(r proof.Range, key proof.Key, headers [][]byte) (*proof.Run, error) {
	run, err := proof.NewRun(r, key)
	for i := 0; err == nil && i < len(headers); i++ {
		err = run.Add(headers[i])
	}
	if err == nil {
		err = run.Finish()
	}
	return run, err
}

func TestAnyRunIsProvedAgainstAnyCheckpoint(t *testing.T) {
	a, random := open(t, t.TempDir(), Options{}), rand.New(rand.NewPCG(1, 2))
	var checkpoints []proof.Checkpoint
	for _, more := range []int{1, 62, 1, 1, 63, 200} {
		fill(t, a, more, numbered)
		checkpoints = append(checkpoints, must(a.Checkpoint(t.Context(), line)))
	}
	all := headersOf(t, a, 1, a.Head(line))
	for i := range 60 {
		c := checkpoints[i%len(checkpoints)]
		last := 1 + random.Uint64N(c.Size)
		first := 1 + random.Uint64N(last)
		var sent proof.Range
		check(t, json.Unmarshal(must(json.Marshal(must(a.Prove(t.Context(), c, first, last)))), &sent))
		equal(t, "checkpoint", must(runOver(sent, a.Key(), all[first-1:last])).Checkpoint, c)
	}
}

func TestARunShowsThatNothingWasChangedOrLeftOut(t *testing.T) {
	at := func(second int) time.Time { return morning.Add(time.Duration(second) * time.Second) }
	a := open(t, t.TempDir(), Options{Now: func() time.Time { return at(100) }})
	fill(t, a, 10, numbered) // entry n is at second n-1
	c := must(a.Checkpoint(t.Context(), line))
	equal(t, "numbers", []uint64{must(a.NumberAt(t.Context(), line, at(-1))), must(a.NumberAt(t.Context(), line, at(3))), must(a.NumberAt(t.Context(), line, at(50)))},
		[]uint64{1, 4, 11})

	r, h := must(a.Prove(t.Context(), c, 3, 6)), headersOf(t, a, 3, 6)
	altered := func(i int) [][]byte {
		copied := slices.Clone(h)
		copied[i] = slices.Clone(h[i])
		copied[i][len(h[i])-40] ^= 1
		return copied
	}
	for want, headers := range map[string][][]byte{
		"entry 4 is missing": {h[0], h[2], h[3]}, "entry 3 is missing": {h[1], h[0], h[2], h[3]}, "entry 6 is missing": h[:3],
		"beyond the proof": headersOf(t, a, 3, 7), "entry 5 does not follow": altered(1), "not those that the checkpoint signed": altered(3),
	} {
		_, err := runOver(r, a.Key(), headers)
		fails(t, err, want)
	}
	_, err := runOver(r, open(t, t.TempDir(), Options{}).Key(), h)
	is(t, err, proof.ErrOtherKey)

	middle := must(runOver(r, a.Key(), h))
	equal(t, "until", must(middle.Covers(at(3), at(5))), at(5))
	_, err = middle.Covers(at(2), at(5))
	fails(t, err, "at the start")
	_, err = middle.Covers(at(3), at(6))
	fails(t, err, "at the end")
	whole := must(runOver(must(a.Prove(t.Context(), c, 1, 10)), a.Key(), headersOf(t, a, 1, 10)))
	equal(t, "until the signing", must(whole.Covers(time.Time{}, at(500))), at(100))
	equal(t, "until the end asked for", must(whole.Covers(time.Time{}, at(50))), at(50))
}

func TestReadOnlyOpeningBesideAServingCrashedOrStoppedArchive(t *testing.T) {
	dir := t.TempDir()
	a := open(t, dir, Options{})
	r := a.Record(note("speech"))
	say(r, speech(3))
	r.End(nil)
	must(r.Result())
	signed := must(a.Checkpoint(t.Context(), line))
	crashed := copyFolder(t, dir)
	read := func(dir string) {
		reader := must(OpenReadOnly(dir))
		defer func() { check(t, reader.Close()) }()
		equal(t, "head", reader.Head(line), 2)
		equal(t, "checkpoint", must(reader.LatestCheckpoint(t.Context(), line)), signed)
		check(t, reader.RawEntries(t.Context(), line, 1, 1, func(raw RawEntry) error {
			equal(t, "entry", []Entry{must(raw.Decode())}, must(reader.Search(t.Context(), Query{Words: "speech"})))
			return nil
		}))
		var packets []Packet
		check(t, reader.RawAudio(t.Context(), line, 1, func(chunk []byte) error {
			packets = append(packets, must(DecodeChunk(chunk))...)
			return nil
		}))
		equal(t, "audio", packets, speech(3))
		_, err := reader.Append(note("refused"))
		is(t, err, ErrReadOnly)
		_, err = reader.Checkpoint(t.Context(), line)
		is(t, err, ErrReadOnly)
	}
	read(dir)
	read(crashed)
	check(t, a.Close())
	read(dir)
	verified(t, dir)
	_, err := OpenReadOnly(t.TempDir())
	fails(t, err, "there is no archive")
}

// BenchmarkCheckpoint signs 200 chains that have all grown, and reports how long that holds the writer at a time.
func BenchmarkCheckpoint(b *testing.B) {
	a := open(b, b.TempDir(), Options{})
	var held []time.Duration
	for b.Loop() {
		b.StopTimer()
		fill(b, a, 2000, func(i int) Draft { return Draft{Chain: fmt.Sprint("line/", i%200), Kind: "note"} })
		b.StartTimer()
		check(b, a.signChains(b.Context(), a.Chains(), false, func(write func(*journal) error) error {
			defer func(began time.Time) { held = append(held, time.Since(began)) }(time.Now())
			return a.do(write)
		}))
	}
	slices.Sort(held)
	b.ReportMetric(held[len(held)/2].Seconds()*1000, "median-ms/transaction")
}
