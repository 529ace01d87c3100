package browsertest

import (
	"flag"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

var largeArchive = flag.String("archive", "", "the folder that vetel-load archive has made, for BenchmarkFirstSound")

// soundTimer makes firstSound() give the ms from a click until a sound has passed the audio device's own latency.
const soundTimer = `
globalThis.firstSound = (() => {
  let pressed, heard;
  addEventListener("click", (event) => { [pressed, heard] = [event.timeStamp, undefined]; }, true);
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when, offset) {
    const watch = setInterval(() => {
      if (this.context.currentTime < when) return;
      heard ??= performance.now() + 1000 * (this.context.outputLatency - (this.context.currentTime - when));
      clearInterval(watch);
    }, 2);
    return start.call(this, when, offset);
  };
  return async () => { await probe.until(() => heard); return heard - pressed; };
})();`

// BenchmarkFirstSound opens a timeline at a transmission in a new browser each time, and presses Play twice.
func BenchmarkFirstSound(b *testing.B) {
	if *largeArchive == "" {
		b.Skip("it needs -archive DIR")
	}
	s := &site{t: b, data: filepath.Join(*largeArchive, "data")}
	s.chromium = needs.Program(b, "sudo apt-get install chromium", "chromium", "chromium-browser", "google-chrome")
	sample := api.Sample{Person: api.Person{ID: "investigator", Name: "Minta Vera"}, Roles: []string{"investigator"}}
	server, err := gateway.Start(b.Context(), gateway.Config{Data: s.data, Listen: "127.0.0.1:0", Lines: largeArchiveLines(b), Samples: []api.Sample{sample}})
	check(b, err)
	defer server.Close()
	s.url = server.URL()
	archive, err := recorder.OpenReadOnly(s.data)
	check(b, err)
	defer archive.Close()

	var first, again []float64
	for after := uint64(0); b.Loop(); {
		after = (after + archive.Head(live.Chain(line))*618/1000) % (archive.Head(live.Chain(line)) - 200)
		spoken, err := archive.Search(b.Context(), recorder.Query{Chain: live.Chain(line), Kinds: []string{api.KindTransmission}, After: after, Limit: 1})
		check(b, err)
		desk := s.open(investigator, equipment{script: soundTimer})
		desk.see(id("search"))
		desk.run("hash => { location.hash = hash }", fmt.Sprintf("view=timeline&line=%s&at=%s", line, url.QueryEscape(spoken[0].Time.Format(time.RFC3339Nano))))
		for _, times := range []*[]float64{&first, &again} {
			desk.click(id("transport", "state=paused"))
			*times = append(*times, ask[float64](desk, "firstSound"))
			desk.click(id("transport", "state=playing"))
		}
		desk.close()
	}
	slices.Sort(first)
	slices.Sort(again)
	b.ReportMetric(first[len(first)/2], "ms-first-press")
	b.ReportMetric(slices.Max(first), "ms-worst-first-press")
	b.ReportMetric(again[len(again)/2], "ms-second-press")
}

func largeArchiveLines(b *testing.B) []*rulebook.Rulebook {
	books := rulebook.Builtin()
	files, err := filepath.Glob(filepath.Join(*largeArchive, "lines", "*.yaml"))
	check(b, err)
	for _, file := range files {
		source, err := os.ReadFile(file)
		check(b, err)
		book, err := rulebook.Load(file, source)
		check(b, err)
		books = append(books, book)
	}
	return books
}
