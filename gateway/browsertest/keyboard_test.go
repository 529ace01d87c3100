package browsertest

import (
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp/kb"
)

// tabTo presses Tab until a control has the focus, and wants that to show.
func (p *tab) tabTo(selector string) {
	p.t.Helper()
	p.see(selector + ":not(:disabled)")
	for presses := 0; !ask[bool](p, "s => document.activeElement.matches(s)", selector); presses++ {
		if presses == 100 {
			p.t.Fatalf("Tab never reaches %s", selector)
		}
		p.strike(kb.Tab)
	}
	if ask[bool](p, `() => getComputedStyle(document.activeElement).outlineStyle === "none"`) {
		p.t.Errorf("the focus does not show on %s", selector)
	}
}

// arrowTo picks an option of a list, from whichever of its ends is nearer.
func (p *tab) arrowTo(list, value string) {
	p.t.Helper()
	p.tabTo(list)
	options := ask[[]string](p, "() => [...document.activeElement.options].map(({ value }) => value)")
	if at := slices.Index(options, value); at < len(options)/2 {
		p.strike(kb.Home + strings.Repeat(kb.ArrowDown, at))
	} else {
		p.strike(kb.End + strings.Repeat(kb.ArrowUp, len(options)-1-at))
	}
}

func (p *tab) enter(selector string) {
	p.t.Helper()
	p.tabTo(selector)
	p.strike(kb.Enter)
}

// holdEnter keeps the key down on a control until something is shown.
func (p *tab) holdEnter(selector, until string) {
	p.t.Helper()
	p.tabTo(selector)
	key := input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeKeyDown, Code: "Enter", Key: "Enter"}
	call(p, input.DispatchKeyEvent, key)
	p.see(until)
	key.Type = input.DispatchKeyEventTypeKeyUp
	call(p, input.DispatchKeyEvent, key)
}

func TestAShiftAtTheConsoleNeedsNoMouse(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t)
	console := line.open(role{"", "/console", 1366, 768}, equipment{})
	console.name = "keyboard"
	console.tabTo(id("sign-in") + " [name=id]")
	console.strike("d7" + kb.Tab + deskPassword + kb.Enter)
	console.arrowTo("[name=line]", deskLine)
	console.audit("the choice of a post")
	console.enter(id("post-picker") + " [type=submit]")
	console.see(id("link", "state=live"))

	console.strike("m")
	console.arrowTo(sheet+"[name=form]", "stock")
	console.tabTo(sheet + id("field", "field=train") + " input")
	console.strike("9721")
	console.arrowTo(sheet+id("field", "field=place")+" select", "Bak")
	console.enter(sheet + id("send"))
	console.see(id("train", "train=9721"))

	crew := line.driverOf("9721")
	crew.say(dispatcherPost, "request", 0, "to=Gutorfölde")
	console.see(grant("9721", driverPost, "allowed") + ":enabled")
	console.strike("p" + kb.Enter)
	console.see(permitOf("9721", "pending"))
	console.strike("t")
	console.enter(stepFor("withdraw", "9721"))
	// A second Enter must not close the form, as if it had been sent.
	console.see(sheet + id("send"))
	console.strike(kb.Enter)
	console.enter(sheet + id("send"))
	console.see(id("entry", "form=withdraw", "outcome=ok"))

	line.driverOf("9731").say(dispatcherPost, "arrived", 0, "place=Rédics")
	alarm := id("card", "state=alarm")
	console.see(alarm + " " + id("answer") + ":enabled")
	console.audit("an alarm")
	console.strike("q")
	console.see(selectedCard + alarm)
	console.enter(alarm + " " + id("answer"))
	console.gone(alarm)

	console.strike("g" + kb.ArrowLeft)
	console.see(".graph-paper.pointing")
	call(console, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeKeyDown, Code: "Enter", Key: "Enter"})
	console.see(id("picked-entry") + " " + id("words"))
	console.strike(kb.Escape + "c")
	console.see(id("dialog"))
	console.audit("the dialler")
	console.strike(kb.Escape)
	console.see(talk("idle"))
	console.holdSpace()
	console.see(talk("talking"))
	console.letGoOfSpace()

	console.strike("e")
	console.holdEnter(id("emergency-raise"), id("emergency-board"))
	console.holdEnter(id("emergency-end"), id("emergency-ended"))

	console.strike("h")
	console.enter(id("handover-offer"))
	console.tabTo("[name=read]")
	console.strike(" ")
	console.enter(id("accept-as", "sample=relief"))
	console.wantText(id("taken-from"), "Handed over by Minta Anna")
}
