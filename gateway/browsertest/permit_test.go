package browsertest

import (
	"cmp"
	"math"
	"slices"
	"testing"
)

// The posts of the sample accounts.
const (
	driverPost     = "driver:9721"
	dispatcherPost = "dispatcher:Lenti"
)

func nextStep(form string) string { return id("next-step", "form="+form) + " " + id("send") }
func banner(state string) string  { return id("banner", "state="+state) }
func talk(state string) string    { return id("talk", "state="+state) }
func choice(field, value string) string {
	return id("field", "field="+field) + ` [data-value="` + value + `"]`
}

func grant(train, listener, state string) string {
	return id("answer", "form=permit", "train="+train, "listener="+listener, "limit=station", "state="+state)
}

func TestAPermitIsGivenReadBackRecordedAndReplayedAfterACrash(t *testing.T) {
	demo := startDemo(t)
	driverSays, dispatcherSays := speech(t, "driver"), speech(t, "dispatcher")
	console := demo.open(dispatcher, equipment{speech: dispatcherSays})
	console.see(id("link", "state=live"))
	handheld := demo.open(driver, equipment{speech: driverSays})

	askForPermit(handheld)
	handheld.see(banner("asked"))

	console.click(grant("9721", "station:Zalaegerszeg", "allowed"))
	console.click(grant("9721", driverPost, "allowed"))
	console.click(grant("9722", "driver:9722", "refusable"))
	console.wantText(id("refusal")+" "+id("reason", "code=section-held", "train=9721"), "9721")

	handheld.wantText(id("read-back")+" "+id("words"), "Bak állomásig")
	readBack(handheld, "Gutorfölde")
	handheld.see(id("field", "field=to", "state=wrong"))
	handheld.see(id("mismatch", "field=to"))
	handheld.see(banner("read-back"))
	handheld.click(choice("to", "Bak"))
	handheld.click(nextStep("readback"))
	handheld.see(banner("go"))

	handheld.readyRadio()
	console.readyRadio()
	heard := transmit(handheld, console, driverPost, func() { handheld.hold(id("talk")) }, handheld.letGo)
	wantSpeech(t, "at the console", heard, driverSays, dispatcherSays)
	heard = transmit(console, handheld, dispatcherPost, console.holdSpace, console.letGoOfSpace)
	wantSpeech(t, "at the handheld", heard, dispatcherSays, driverSays)

	handheld.click(nextStep("departed"))
	handheld.click(nextStep("arrived"))
	handheld.see(banner("stand"))

	demo.kill()
	handheld.see(banner("no-link"))
	demo.start()
	handheld.see(banner("stand"))
	handheld.see(talk("idle"))
	console.see(id("link", "state=live"))
	handheld.close()
	console.close()

	first, second := demo.onlyRecording(driverPost), demo.onlyRecording(dispatcherPost)
	wantSpeech(t, "the driver's recording", first.sound, driverSays, dispatcherSays)
	wantSpeech(t, "the dispatcher's recording", second.sound, dispatcherSays, driverSays)
	investigate(demo.open(investigator, equipment{}), first, second)
}

func TestSimulatedColleaguesLetAPermitComeIntoForce(t *testing.T) {
	t.Parallel()
	handheld := startDemo(t).open(driver, equipment{})
	askForPermit(handheld)
	handheld.see(banner("read-back"))
	readBack(handheld, "Bak")
	handheld.see(banner("go"))
	handheld.run("s => probe.until(() => !!document.querySelector(s))", id("simulated"))
}

func askForPermit(handheld *tab) {
	handheld.t.Helper()
	handheld.click(nextStep("register"))
	handheld.click(nextStep("request"))
}

func readBack(handheld *tab, to string) {
	handheld.t.Helper()
	handheld.write(id("read-back")+" "+id("field", "field=train")+" input", "9721")
	handheld.click(choice("to", to))
	handheld.click(choice("limit", "station"))
	handheld.click(nextStep("readback"))
}

// readyRadio switches the microphone on, unless the page has done so, and waits for a free channel.
func (p *tab) readyRadio() {
	p.t.Helper()
	p.see(talk("mic-off") + "," + talk("idle"))
	if p.has(talk("mic-off")) {
		p.click(id("talk"))
	}
	p.see(talk("idle"))
}

// transmit talks until the listener's loudspeaker has played 4 s of it, and returns what that played.
func transmit(speaker, listener *tab, post string, press, release func()) sound {
	speaker.t.Helper()
	listener.run("probe.listen")
	press()
	speaker.see(talk("talking"))
	listener.see(id("talk", "state=receiving", "speaker="+post))
	listener.run("probe.hear", 4)
	release()
	speaker.see(talk("idle"))
	listener.see(talk("idle"))
	return listener.heard()
}

type moment struct {
	Number uint64
	Label  string
}

// investigate finds the train's conversation, reads it and plays it through.
func investigate(desk *tab, recordings ...recording) {
	t := desk.t
	desk.write(id("search")+" [name=train]", "9721")
	desk.click(id("search") + " [type=submit]")
	desk.run("() => probe.until(() => location.hash.includes('train=9721'))")
	desk.click(id("results", "state=ready") + " " + id("result", "kind=conversation", "train=9721"))
	desk.wantText(id("comparison", "field=to", "state=wrong"), "Gutorfölde")

	moments := ask[[]moment](desk, `s => [...document.querySelectorAll(s)].map(({dataset: d}) =>
		({Number: +d.number, Label: [d.speaker, d.form ?? d.kind, d.outcome ?? ""].join(" ").trim()}))`, id("moment"))
	wantStory(t, moments,
		driverPost+" request ok", dispatcherPost+" permit ok", driverPost+" readback mismatch", driverPost+" readback ok",
		driverPost+" transmission", dispatcherPost+" transmission", driverPost+" departed ok", driverPost+" arrived ok")

	desk.run("probe.followPlayer")
	desk.click(id("play-all", "state=stopped"))
	for i := range moments {
		desk.run("n => probe.until(() => probe.playerStops().length > n)", i)
	}
	desk.see(id("play-all", "state=stopped"))
	lengths := map[uint64]float64{}
	for _, r := range recordings {
		lengths[r.number] = r.sound.seconds()
	}
	for i, stop := range ask[[]struct {
		Number uint64
		Played float64
	}](desk, "probe.playerStops") {
		if want := moments[i].Number; stop.Number != want || math.Abs(stop.Played-lengths[want]) > 0.1 {
			t.Errorf("stop %d was entry %d with %.2f s of audio, want entry %d with %.2f s", i, stop.Number, stop.Played, want, lengths[want])
		}
	}
}

// wantStory checks that moments are in the journal's order, and have these labels among them in this order.
func wantStory(t testing.TB, moments []moment, labels ...string) {
	t.Helper()
	for _, m := range moments {
		if len(labels) > 0 && m.Label == labels[0] {
			labels = labels[1:]
		}
	}
	if len(labels) > 0 || !slices.IsSortedFunc(moments, func(a, b moment) int { return cmp.Compare(a.Number, b.Number) }) {
		t.Fatalf("the conversation is out of order or lacks %q: %v", labels, moments)
	}
}
