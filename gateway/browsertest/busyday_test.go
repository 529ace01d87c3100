package browsertest

import (
	"slices"
	"strconv"
	"testing"
	"time"
)

// watchFrames notes the time between frames, and each task that held the page up for over 50 ms.
const watchFrames = `() => {
  globalThis.timings = { Frames: [], Long: [] };
  new PerformanceObserver((seen) => timings.Long.push(...seen.getEntries().map(({ duration }) => duration))).observe({ type: "longtask" });
  let last;
  const frame = (now) => {
    if (last) timings.Frames.push(now - last);
    last = now;
    requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
}`

// BenchmarkConsoleWith300Trains opens a console after a day of 300 trains, and times its frames while more
// trains run, at five messages a second. Every tenth train never ends, and so stays on the screen.
func BenchmarkConsoleWith300Trains(b *testing.B) {
	line := startQuietLine(b)
	desk, trains := line.seat("dispatcher", dispatcherPost), 0
	run := func(pace time.Duration) {
		trains++
		desk.runTrain(strconv.Itoa(1000+2*trains), pace, trains%10 != 0)
	}
	for range 300 {
		run(0)
	}
	console := line.open(dispatcher, equipment{})
	desk = line.deskOf(console)
	console.see(id("entry", "form=arrived", "train=1600"))
	console.run(watchFrames)
	for b.Loop() {
		run(200 * time.Millisecond)
	}
	timings := ask[struct{ Frames, Long []float64 }](console, "() => timings")
	slices.Sort(timings.Frames)
	for unit, share := range map[string]float64{"frame-p50-ms": 0.5, "frame-p99-ms": 0.99} {
		b.ReportMetric(timings.Frames[int(share*float64(len(timings.Frames)))], unit)
	}
	b.ReportMetric(float64(len(timings.Long)), "long-tasks")
	b.ReportMetric(slices.Max(append(timings.Long, 0)), "longest-task-ms")
	b.ReportMetric(ask[float64](console, "() => document.querySelectorAll('*').length"), "elements")
	b.ReportMetric(0, "ns/op")
}

// runTrain takes a train over one section in three minutes of the line's clock. It arrives where staff choose the
// track, so that the trains that stand there are in nobody's way.
func (v voiceOf) runTrain(train string, pace time.Duration, end bool) {
	pause := func() {
		v.line.ahead.Add(int64(30 * time.Second))
		time.Sleep(pace)
	}
	crew := v.asking(train, "Rédics", "Lenti")
	pause()
	permit := v.say(crew.post, "permit", 0, "to=Lenti")
	pause()
	crew.say(dispatcherPost, "readback", permit, "train="+train, "to=Lenti", "limit=station")
	pause()
	crew.say(dispatcherPost, "departed", 0, "place=Rédics")
	pause()
	v.say("log", "arrived", 0, "train="+train, "place=Lenti")
	pause()
	if end {
		crew.say(dispatcherPost, "terminate", 0, "place=Lenti")
	}
	pause()
	check(v.line.t, crew.SignOut(v.line.t.Context()))
}
