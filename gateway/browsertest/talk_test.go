package browsertest

import (
	_ "embed"
	"encoding/binary"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"
)

// studioScript gives a page the object "studio", which stands for its microphone and can disturb it.
//
//go:embed testdata/studio.js
var studioScript string

// station is a page with a studio, and the way that its user presses to talk.
type station struct {
	*tab
	demo           *site
	post           string
	press, release func()
}

// openStations returns a driver who talks by the button and a dispatcher who talks by the space bar.
func openStations(t testing.TB) (handheld, console station) {
	t.Helper()
	demo := startDemo(t)
	desk, phone := demo.open(dispatcher, equipment{script: studioScript}), demo.open(driver, equipment{script: studioScript})
	handheld = station{phone, demo, driverPost, func() { phone.hold(id("talk")) }, phone.letGo}
	console = station{desk, demo, dispatcherPost, desk.holdSpace, desk.letGoOfSpace}
	desk.readyRadio()
	phone.readyRadio()
	return handheld, console
}

func (s station) learn(w word) {
	s.t.Helper()
	samples, err := binary.Append(nil, binary.LittleEndian, []float32(w.sound))
	check(s.t, err)
	s.run("studio.learn", samples)
}

// wantFloorFreed checks that the page gave the floor up, and that no time limit did it instead.
func (s station) wantFloorFreed(listener station) {
	s.t.Helper()
	if reason := ask[string](s.tab, "studio.turnEnded"); reason != "released" {
		s.t.Errorf("the %s's turn ended as %q, want released", s.name, reason)
	}
	listener.see(talk("idle"))
}

// sayWhole presses at a word's first sample and releases at its last, and checks what was heard and recorded.
func (s station) sayWhole(w word, listener station) {
	s.t.Helper()
	s.see(talk("idle"))
	s.learn(w)
	listener.run("probe.listen")
	s.run("studio.sayOnPress", true)
	s.press()
	s.run("studio.said")
	s.release()
	s.wantFloorFreed(listener)
	listener.run("probe.hearOut", 0.5)

	heard, recorded := lossOf(listener.heard(), w.sound), lossOf(s.demo.lastRecording(s.post).sound, w.sound)
	s.t.Logf("%s from the %s: heard, it %v; recorded, it %v", w.name, s.name, heard, recorded)
	if !heard.whole() || !recorded.whole() {
		s.t.Errorf("%s from the %s did not arrive whole", w.name, s.name)
	}
}

// background puts another tab in front of the page, and returns the way back.
func (p *tab) background() (comeBack func()) {
	p.t.Helper()
	other, err := chromedp.CallBrowser(p.ctx, target.CreateTarget, target.CreateTargetParams{
		URL: "about:blank", BrowserContextID: chromedp.FromContext(p.ctx).BrowserContextID,
	})
	check(p.t, err)
	p.run("() => probe.until(() => document.hidden)")
	return func() {
		p.t.Helper()
		_, err := chromedp.CallBrowser(p.ctx, target.CloseTarget, target.CloseTargetParams(other))
		check(p.t, err)
		call(p, page.BringToFront, struct{}{})
		p.run("() => probe.until(() => !document.hidden)")
	}
}

func TestWordsAtThePressAndTheReleaseArriveWhole(t *testing.T) {
	handheld, console := openStations(t)
	for _, w := range wordsToSay(t) {
		handheld.sayWhole(w, console)
		console.sayWhole(w, handheld)
	}
}

func TestLeavingTheWindowWhileHoldingFreesTheFloor(t *testing.T) {
	handheld, console := openStations(t)
	for _, pair := range [][2]station{{handheld, console}, {console, handheld}} {
		speaker, listener := pair[0], pair[1]
		takeFloor := func() {
			speaker.see(talk("idle"))
			speaker.press()
			speaker.see(talk("talking"))
			listener.see(talk("receiving"))
		}

		takeFloor()
		comeBack := speaker.background()
		speaker.wantFloorFreed(listener)
		comeBack()
		speaker.release()

		// A headless window cannot lose the focus and stay in sight, so only the event is real to the page.
		takeFloor()
		speaker.run("() => dispatchEvent(new FocusEvent('blur'))")
		speaker.wantFloorFreed(listener)
		speaker.release()
	}
}

func TestReleaseBeforeTheGrantFreesTheFloor(t *testing.T) {
	handheld, console := openStations(t)
	for _, pair := range [][2]station{{handheld, console}, {console, handheld}} {
		speaker, listener := pair[0], pair[1]
		speaker.see(talk("idle"))
		speaker.run("studio.holdFramesBack")
		speaker.press()
		listener.see(talk("receiving"))
		speaker.see(talk("asking"))
		speaker.release()
		speaker.run("studio.deliverFrames")
		speaker.wantFloorFreed(listener)
		speaker.see(talk("idle"))
	}
}

func TestADeadMicrophoneOrSpeakerIsShownAndRestored(t *testing.T) {
	handheld, console := openStations(t)
	w := builtinWord(t, "over")

	for _, how := range []string{"mute", "ended"} {
		handheld.press()
		console.see(talk("receiving"))
		handheld.run("studio.takeMicrophone", how)
		handheld.see(talk("mic-missing"))
		handheld.wantFloorFreed(console)
		handheld.release()

		comeBack := handheld.background()
		handheld.run("studio.giveMicrophoneBack")
		comeBack()
		handheld.sayWhole(w, console)
	}

	handheld.run("studio.takeSpeaker")
	handheld.see(id("sound-blocked"))
	handheld.run("studio.giveSpeakerBack")
	handheld.run("s => probe.until(() => !probe.has(s))", id("sound-blocked"))
	console.sayWhole(w, handheld)
}
