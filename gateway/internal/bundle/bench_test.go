package bundle

import (
	"cmp"
	"flag"
	"io"
	"runtime/metrics"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/recorder"
)

var (
	benchEntries = flag.Int("export.entries", 10_000, "entries in the benchmark's archive")
	benchHours   = flag.Float64("export.hours", 1, "hours of audio in it, in transmissions of 5 s")
	benchData    = flag.String("export.data", "", "keep its archive in this `folder`, and use it again")
)

// fill spreads the entries and the audio over twice the audio's length.
func (r *railway) fill(entries, transmissions int) {
	const batch = 50
	speech, words := tone(300, 250), strings.Repeat("A 9721 számú vonat Bak állomásig jöhet. ", 10)
	for done := 0; done < transmissions; done += batch {
		var writers sync.WaitGroup
		for i := range batch {
			recording := r.at(float64(done+i) * 10).begin(speech)
			recording.End(nil)
			writers.Go(func() { must(recording.Result()) })
			for range entries*(done+i+1)/transmissions - entries*(done+i)/transmissions - 2 {
				writers.Go(func() { r.say(words) })
			}
		}
		writers.Wait()
	}
}

func BenchmarkExport(b *testing.B) {
	r := newRailway(b, cmp.Or(*benchData, b.TempDir()))
	if r.Head(chain) == 1 {
		r.fill(*benchEntries, int(*benchHours*720))
	}
	order := r.order(time.Time{}, time.Time{})
	order.Archive = must(recorder.OpenReadOnly(r.dir))
	defer order.Archive.Close()
	live, peak, calls := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0), 0
	order.Progress = func(float64) {
		if calls++; calls%1000 == 0 {
			metrics.Read(live)
			peak = max(peak, live[0].Value.Uint64())
		}
	}
	for b.Loop() {
		must(must(NewPlan(b.Context(), order)).Write(b.Context(), io.Discard))
	}
	b.ReportMetric(float64(peak)/1e6, "MB-live")
}
