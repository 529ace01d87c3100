package browsertest

import (
	"slices"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// countStrokes notes the pitch of each stroke of the bell, and the number of each receipt that is sent.
const countStrokes = `
globalThis.strokes = [];
globalThis.receipts = [];
{
  const { start } = OscillatorNode.prototype;
  OscillatorNode.prototype.start = function (...all) { strokes.push(this.frequency.value); return start.apply(this, all); };
  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (text) {
    const { type, data } = JSON.parse(text);
    if (type === "received") receipts.push(data.number);
    return send.call(this, text);
  };
}`

const selectedCard = "li:focus "

func TestTheUsualPermitTakesTwoKeystrokes(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t)
	console := line.open(dispatcher, equipment{script: countStrokes})
	desk := line.deskOf(console)
	desk.asking("9721", "Bak", "Gutorfölde")
	console.see(grant("9721", driverPost, "allowed") + ":enabled")

	console.strike("p")
	console.wantText(selectedCard+".answer "+id("words"), "a 9721 számú vonat Gutorfölde állomásig jöhet. Próba Piroska.")
	console.run("() => probe.until(() => strokes.length > 0)")

	// Something more urgent neither moves the selected card nor takes its Enter.
	top := func() float64 {
		return ask[float64](console, "s => document.querySelector(s).getBoundingClientRect().top", "li:focus")
	}
	before := top()
	line.driverOf("9731").say(dispatcherPost, "arrived", 0, "place=Rédics")
	console.see(id("outranked"))
	if after := top(); after != before {
		t.Errorf("the selected card moved from %v to %v", before, after)
	}
	console.strike(kb.Enter)
	console.see(id("train", "train=9721") + " " + id("permit", "state=pending"))
	console.strike(kb.Enter)
	console.see(`li:first-child ` + id("card", "state=alarm"))
	console.run("() => probe.until(() => Math.max(...strokes) > strokes[0])")

	// One that would be refused says why, and Enter does not send it.
	desk.asking("9722", "Gutorfölde", "Bak")
	console.see(grant("9722", "driver:9722", "refusable") + ":enabled")
	console.strike("p")
	console.see(selectedCard + id("reason", "code=section-held", "train=9721"))
	if console.has(selectedCard + "[data-usual]") {
		t.Error("a request that cannot be granted has an answer for Enter")
	}
	console.strike("?")
	console.wantText(id("dialog"), "Hand the shift over")
	console.strike(kb.Escape)
	console.see(selectedCard + id("card", "train=9722"))
}

func TestACardOutOfSightIsNotConfirmed(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t)
	console := line.open(reliefDispatcher, equipment{script: countStrokes})
	desk := line.deskOf(console)
	for _, train := range []string{"9721", "9723", "9725", "9727"} {
		desk.asking(train, "Lenti", "Rédics")
	}
	console.see(id("card", "train=9727"))
	console.see(id("unseen"))
	last := ask[float64](console, "s => +document.querySelector(s).dataset.number", id("entry", "form=request", "train=9727"))
	if receipts := ask[[]float64](console, "() => receipts"); slices.Max(append(receipts, 0)) >= last {
		t.Errorf("entry %v was confirmed while its card was out of sight: %v", last, receipts)
	}
	for _, card := range []string{"1", "2", "3", "4"} {
		console.strike(card)
		console.see("li:focus:not([data-unseen])")
	}
	console.run("last => probe.until(() => receipts.some(number => number >= last))", last)
}
