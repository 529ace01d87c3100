package bundle

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

var (
	book  = must(rulebook.Find(rulebook.Builtin(), "redics-zalaegerszeg"))
	chain = live.Chain(book.ID)
	dawn  = time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC)
)

func must[Value any](value Value, err error) Value {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func second(n float64) time.Time { return dawn.Add(time.Duration(n * float64(time.Second))) }

// railway is an archive on a clock that the test sets.
type railway struct {
	*recorder.Archive
	t     testing.TB
	dir   string
	clock atomic.Int64
}

func newRailway(t testing.TB, dir string) *railway {
	r := &railway{t: t, dir: dir}
	r.at(0)
	r.Archive = must(recorder.Open(dir, recorder.Options{Now: func() time.Time { return time.Unix(0, r.clock.Load()) }}))
	t.Cleanup(func() { check(r.Close()) })
	if r.Head(chain) == 0 {
		r.add(api.KindRulebook, api.RulebookVersion{Hash: book.Hash(), Rulebook: must(json.Marshal(book))})
	}
	return r
}

func (r *railway) at(seconds float64) *railway {
	r.clock.Store(second(seconds).UnixNano())
	return r
}

func (r *railway) add(kind string, body any) {
	must(r.Append(recorder.Draft{Chain: chain, Kind: kind, Data: must(json.Marshal(body))}))
}

func (r *railway) say(words string) {
	r.add(api.KindMessage, map[string]any{"speaker": "dispatcher:Lenti", "form": "note", "outcome": "ok", "words": map[string]string{"hu": words}})
}

// tone returns Opus packets of 20 ms.
func tone(hertz float64, count int) (payloads [][]byte) {
	encoder, samples := must(oggopus.NewNarrowEncoder()), make([]float32, 160)
	for i := range count {
		for j := range samples {
			samples[j] = float32(0.3 * math.Sin(2*math.Pi*hertz*float64(i*160+j)/8000))
		}
		payloads = append(payloads, slices.Clone(must(encoder.Encode(samples))))
	}
	return payloads
}

func (r *railway) begin(payloads [][]byte) *recorder.Recording {
	recording := r.Record(live.TransmissionDraft(book.ID, api.Transmission{Holder: api.Holder{Post: "driver:9721"}}))
	for i, payload := range payloads {
		recording.Write(recorder.Packet{Offset: time.Duration(i) * 20 * time.Millisecond, Sequence: uint16(i), Timestamp: uint32(i * 960), Payload: payload})
	}
	return recording
}

// talk records a tone of two seconds.
func (r *railway) talk(from, hertz float64) {
	recording := r.at(from).begin(tone(hertz, 100))
	r.add("call", struct{}{}) // it waits for the transmission's entry, before the clock moves on
	r.at(from + 2)
	recording.End(nil)
	must(recording.Result())
}

// morning is exported from second 100 to second 120.
//
//	1 rulebook, 2 message, 3-5 a transmission across the start, 6 and 7 messages, 8-10 a transmission,
//	11 message, 12-14 a transmission across the end, 15 and 16 messages
func morning(t testing.TB) *railway {
	r := newRailway(t, t.TempDir())
	r.at(50).say("BEFORE")
	r.talk(99, 300)
	r.at(103).say("Bakig mehet")
	r.at(104).say("=1+1</script>")
	r.talk(110, 500)
	r.at(115).say("Vétel")
	r.talk(119, 700)
	r.at(125).say("AFTER")
	r.at(200).say("AFTER")
	return r
}

func (r *railway) order(from, to time.Time) Order {
	return Order{
		Archive: r.Archive, Signer: must(recorder.OpenManifestSigner(r.dir)), Checkpoint: must(r.Checkpoint(r.t.Context(), chain)),
		Book: book, From: from, To: to, Made: second(300), By: "Minta Vera", Gateways: []string{"gateway"},
	}
}

func (r *railway) export(from, to time.Time) files { return export(r.t, r.order(from, to)) }

func export(t testing.TB, o Order) files {
	var out bytes.Buffer
	must(must(NewPlan(t.Context(), o)).Write(t.Context(), &out))
	return unzip(out.Bytes())
}

// files are a bundle, unpacked.
type files map[string][]byte

func unzip(archive []byte) files {
	unpacked := files{}
	for _, file := range must(zip.NewReader(bytes.NewReader(archive), int64(len(archive)))).File {
		unpacked[file.Name] = must(io.ReadAll(must(file.Open())))
	}
	return unpacked
}

func (f files) zip(more func(*zip.Writer)) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, content := range f {
		size := uint64(len(content))
		must(must(w.CreateRaw(&zip.FileHeader{Name: name, CRC32: crc32.ChecksumIEEE(content), CompressedSize64: size, UncompressedSize64: size})).Write(content))
	}
	if more != nil {
		more(w)
	}
	check(w.Close())
	return out.Bytes()
}

func save(t testing.TB, content []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	check(os.WriteFile(path, content, 0o600))
	return path
}

func (f files) verify(t testing.TB, copies ...string) (Report, error) {
	return Verify(t.Context(), save(t, f.zip(nil)), recorder.Witnesses{Copies: copies}, nil)
}

func (f files) manifest() (m Manifest) {
	key := must(proof.ParseKey(string(f[keyFile])))
	check(json.Unmarshal([]byte(must(proof.OpenManifest(string(f[manifestFile]), key))), &m))
	return m
}

func (f files) rehash() {
	var sums []byte
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if name != sumsFile && name != manifestFile {
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(f[name]), name)
		}
	}
	f[sumsFile] = sums
}

// sign does what the key's holder can.
func (f files) sign(r *railway, m Manifest) {
	f.rehash()
	m.Sums = fmt.Sprintf("%x", sha256.Sum256(f[sumsFile]))
	f[manifestFile] = []byte(must(must(recorder.OpenManifestSigner(r.dir)).Sign(string(must(json.Marshal(m))) + "\n")))
}

func wantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func want(t testing.TB, what string, got, wanted any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(wanted) {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func (f files) wantText(t testing.TB, name string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !bytes.Contains(f[name], []byte(part)) {
			t.Errorf("%s lacks %q", name, part)
		}
	}
}
