package bundle

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/recorder"
)

// level is the amplitude of one pitch in 100 ms of 16-bit samples at 16 kHz.
func level(samples []byte, at, hertz float64) float64 {
	var sum complex128
	for i := range 1600 {
		sample := int16(binary.LittleEndian.Uint16(samples[2*(int(at*wideRate)+i):]))
		sum += cmplx.Rect(float64(sample)/math.MaxInt16, 2*math.Pi*hertz*float64(i)/wideRate)
	}
	return cmplx.Abs(sum) / 800
}

func TestABundleHasItsRangeAndWholeTransmissions(t *testing.T) {
	t.Parallel()
	r := morning(t)
	for _, number := range []uint64{8, 99} {
		body := must(json.Marshal(api.Transcript{Line: book.ID, Transmission: number, Text: fmt.Sprint("leirat ", number), MachineMade: true}))
		must(r.Append(recorder.Draft{Chain: "gateway", Kind: api.KindTranscript, Tags: []string{"line:" + book.ID}, Data: body}))
	}
	order, done := r.order(second(100), second(120)), []float64{}
	order.Progress = func(share float64) { done = append(done, share) }
	f := export(t, order)
	want(t, "progress", []any{slices.IsSorted(done), len(done) > 10, done[len(done)-1]}, []any{true, true, 1})

	report := must(f.verify(t))
	want(t, "summary", []any{report.First, report.Last, report.Transmissions, report.Until, report.Unsealed, report.Foreign, report.Rounded},
		[]any{5, 13, 3, second(120), "[]", "[]", 0})
	f.wantText(t, tableFile, "6;2026-03-02 06:01:43;UTC+01:00;", "Bakig mehet", ";'=1+1</script>;", "audio/00000003.opus;outside the range")
	f.wantText(t, transcriptsFile, `"proved":false`, "leirat 8")
	f.wantText(t, rulebookFile(1), `"timezone":"Europe/Budapest"`)
	f.wantText(t, contextFile, "vetelStart", "vetelGraphs")
	private := bytes.TrimSpace(must(os.ReadFile(filepath.Join(r.dir, recorder.PrivateKeyFile))))
	for name, content := range f {
		for _, absent := range []string{"BEFORE", "AFTER", "leirat 99", string(private[len(private)-20:])} {
			if bytes.Contains(content, []byte(absent)) {
				t.Errorf("%s has %q", name, absent)
			}
		}
	}

	want(t, "mix", *report.Mix, Mix{second(97), 26, wideRate})
	want(t, "its size", len(f[mixFile]), wavHeaderSize+26*2*wideRate)
	for start, hertz := range map[float64]float64{99: 300, 110: 500, 119: 700} {
		for at, sounds := range map[float64]bool{-0.11: false, 0.1: true, 1.85: true, 2.01: false} {
			if got := level(f[mixFile][wavHeaderSize:], start+at-97, hertz); got > 0.15 != sounds || !sounds && got > 0 {
				t.Errorf("at second %v the mix has %v Hz at the level %.3f", start+at, hertz, got)
			}
		}
	}

	dir := t.TempDir()
	for name, content := range f {
		check(os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		check(os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	want(t, "unpacked", []any{IsAt(dir), IsAt(r.dir), must(Verify(t.Context(), dir, recorder.Witnesses{}, nil)).Files}, []any{true, false, len(f)})
	check(os.Symlink(linesFile, filepath.Join(dir, "link")))
	_, err := Verify(t.Context(), dir, recorder.Witnesses{}, nil)
	wantError(t, err, `"link" is damaged: it is not a plain file`)
}

func TestOpusdecPlaysTheAudio(t *testing.T) {
	t.Parallel()
	opusdec := needs.Program(t, "sudo apt-get install opus-tools", "opusdec")
	f := morning(t).export(second(100), second(120))
	for number, hertz := range map[uint64]float64{3: 300, 8: 500, 12: 700} {
		heard := must(exec.CommandContext(t.Context(), opusdec, "--quiet", "--rate", "16000", save(t, f[audioFile(number)]), "-").Output())
		want(t, audioFile(number), []any{len(heard), level(heard, 1.5, hertz) > 0.15}, []any{2 * 2 * wideRate, true})
	}
}

func TestOverlappingVoicesAreBothInTheMix(t *testing.T) {
	t.Parallel()
	r := newRailway(t, t.TempDir())
	first := r.at(10).begin(tone(300, 150))
	r.say("közben")
	r.talk(10, 800)
	first.End(nil)
	must(first.Result())
	f := r.export(time.Time{}, time.Time{})
	want(t, "start", must(f.verify(t)).Mix.Start, second(8))
	mix := f[mixFile][wavHeaderSize:]
	want(t, "heard", []bool{level(mix, 3, 300) > 0.15, level(mix, 3, 800) > 0.15, level(mix, 4.5, 800) > 0.05}, []bool{true, true, false})
}

func TestEveryRangeOfAMorningVerifies(t *testing.T) {
	t.Parallel()
	r := morning(t)
	for _, c := range []struct {
		from, to time.Time
		want     string
	}{
		{time.Time{}, time.Time{}, "16 3"}, {time.Time{}, second(99), "2 0"}, {second(120.5), time.Time{}, "3 1"},
		{second(110.5), second(111), "0 1"}, {second(105), second(106), "0 0"}, {second(103), second(104), "1 0"},
		{second(-1e6), second(1), "1 0"}, {second(190), second(1e6), "1 0"},
	} {
		report := must(r.export(c.from, c.to).verify(t))
		want(t, fmt.Sprint(c.from, c.to), fmt.Sprint(report.Entries, report.Transmissions), c.want)
	}
	for part, span := range map[string][2]float64{"begin before it ends": {5, 5}, "begins after the range": {-9, 0}, "ends before the range": {201, 300}} {
		_, err := NewPlan(t.Context(), r.order(second(span[0]), second(span[1])))
		wantError(t, err, part)
	}
}

func TestALongRangeLowersTheRateAndThenHasNoMix(t *testing.T) {
	t.Parallel()
	want(t, "half a day", planMix(dawn, dawn.Add(12*time.Hour)).Rate, wideRate)
	longest := planMix(dawn, dawn.Add(longestMix))
	want(t, "the longest", []any{longest.Rate, 2*longest.samples()+wavHeaderSize < math.MaxUint32}, []any{narrowRate, true})
	r := morning(t)
	r.at(longestMix.Seconds() + 50).say("csend")
	want(t, "cut to the sound", *must(r.export(dawn, second(1e6)).verify(t)).Mix, Mix{second(97), 26, wideRate})
	r.talk(longestMix.Seconds()+100, 300)
	f := r.export(time.Time{}, time.Time{})
	want(t, "too long", []any{must(f.verify(t)).Mix == nil, f[mixFile] == nil, f[audioFile(18)] != nil}, []any{true, true, true})
}

func (r *railway) expire(bodies, audio recorder.Spans) {
	r.add(recorder.KindExpiry, recorder.Expiry{Bodies: bodies, Audio: audio})
	must(r.Checkpoint(r.t.Context(), chain))
	check(r.Sweep(r.t.Context()))
}

func TestWhatHasExpiredIsNamedWithItsExpiryEntry(t *testing.T) {
	t.Parallel()
	r := morning(t)
	r.at(900).expire(recorder.Spans{{First: 2, Last: 6}}, recorder.Spans{{First: 3, Last: 8}})
	f := r.export(second(99), second(120))
	report := must(f.verify(t))
	want(t, "expired", []any{report.ExpiredBodies, report.ExpiredAudio, f[audioFile(8)] == nil, f[audioFile(12)] == nil}, []any{4, 2, true, false})
	f.wantText(t, tableFile, "content expired under entry 17", "audio expired under entry 17")
	f.wantText(t, linesFile, `"number":17`, `"expiredBy":17,"body":null`)
	f.wantText(t, stateFile, `"expired":true`)
}

func TestAnExpiryDuringTheExportStopsIt(t *testing.T) {
	t.Parallel()
	r := morning(t)
	order := r.order(second(100), second(120))
	order.Progress = func(done float64) {
		if done > 0.4 && r.Head(chain) == 16 {
			r.expire(recorder.Spans{{First: 11, Last: 11}}, nil)
		}
	}
	_, err := must(NewPlan(t.Context(), order)).Write(t.Context(), io.Discard)
	wantError(t, err, "expired during the export")
}

func TestAnOpenTransmissionHasTheAudioThatIsSigned(t *testing.T) {
	t.Parallel()
	r := newRailway(t, t.TempDir())
	open := r.at(5).begin(tone(300, 50))
	order := r.order(time.Time{}, time.Time{})
	for ; len(order.Checkpoint.Audio) == 0; runtime.Gosched() {
		order = r.order(time.Time{}, time.Time{})
	}
	open.Write(recorder.Packet{Offset: time.Second, Sequence: 50, Timestamp: 50 * 960, Payload: tone(300, 1)[0]})
	open.End(nil)
	must(open.Result())
	f := export(t, order)
	want(t, "unsealed", must(f.verify(t)).Unsealed, "[2]")
	f[rawAudioFile] = appendAudio(nil, entry{Entry: recorder.Entry{Number: 2}})
	_, err := f.verify(t)
	wantError(t, err, "transmission 2 has no seal, and its audio is not what the checkpoint signed")
}

func TestThePagesHoldOnlyTheStartOfAHugeRange(t *testing.T) {
	t.Parallel()
	tally := newTally(Manifest{Line: book.ID}, "")
	record := func(_ context.Context, _ bool, visit func(entry) error) error {
		for number := range uint64(3 * mostShown) {
			if err := visit(entry{Entry: recorder.Entry{Number: number + 1, Time: dawn}, raw: recorder.RawEntry{Body: []byte{1}}}); err != nil {
				return err
			}
		}
		return nil
	}
	check(record(t.Context(), false, func(e entry) error { tally.add(e); return nil }))
	summary, page := tally.finish(dawn), new(bytes.Buffer)
	check(writePageData(t.Context(), record, summary, page))
	want(t, "shown", []any{summary.PagesEndAt, bytes.Count(page.Bytes(), []byte("vetelEntries"))}, []any{mostShown, mostShown})
}
