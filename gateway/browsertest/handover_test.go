package browsertest

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

const tickAsRead = "label:has([name=read])"

func TestAHandoverAtOneDeskWithAPermitPending(t *testing.T) {
	t.Parallel()
	const note = "<b>Mind</b> the gate"
	demo := startDemo(t)
	console := demo.open(dispatcher, equipment{})
	console.see(id("link", "state=live"))
	handheld := demo.open(driver, equipment{})
	askForPermit(handheld)
	console.click(grant("9721", "station:Zalaegerszeg", "allowed"))
	console.see(grant("9721", driverPost, "allowed"))
	console.see(id("card", "train=9722"))

	console.strike("h")
	console.write(id("handover-sheet")+" [name=note]", note)
	console.click(id("handover-offer"))
	console.wantText(id("dialog")+" "+id("handover-note"), note)
	console.click(tickAsRead)
	accept := id("accept-as", "sample=relief")
	console.see(accept + ":enabled")

	console.click(grant("9721", driverPost, "allowed"))
	console.see(id("open-item", "kind=permit", "state=pending", "change=new"))
	console.see(id("list-changed"))
	console.see(accept + ":disabled")
	console.audit("a handover whose list has changed")
	console.click(tickAsRead)
	console.click(accept)

	console.wantText(id("taken-from"), "Handed over by Próba Piroska")
	console.wantText(id("menu"), "Próba Péter")
	console.see(id("card", "train=9721", "state=awaited") + " " + id("inherited"))
	handheld.wantText(id("read-back")+" "+id("words"), "Próba Piroska")
	readBack(handheld, "Bak")
	handheld.see(banner("go"))
	console.see(id("train", "train=9721") + " " + id("permit", "state=in-force") + ":not([data-line-clear=true])")
}

func TestAHandoverToASecondConsoleATakeOverAndAHandoverByPassword(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t)
	first := line.open(dispatcher, equipment{})
	desk := line.deskOf(first)
	desk.asking("9721", "Bak", "Gutorfölde")
	desk.say("log", "stock", 0, "train=9724", "place=Lenti")
	desk.say("driver:9724", "key-issue", 0, "key=7")
	line.driverOf("9724").say(dispatcherPost, "terminate", 0, "place=Lenti")
	second := line.open(reliefDispatcher, equipment{})
	second.wantText(id("post-claim", "state=held"), "Próba Piroska")

	first.click(id("handover"))
	first.click(id("handover-offer"))
	second.see(id("open-item", "kind=exchange", "state=asked"))
	second.wantText(id("open-item", "kind=master-key", "state=train-ended"), "master key 7")
	second.click(tickAsRead)
	second.click(id("handover-accept"))
	second.wantText(stepFor("key-return", "9724"), "9724")
	second.step(stepFor("key-return", "9724"))
	second.gone(stepFor("key-return", "9724"))
	second.wantText(id("card", "train=9721")+" .answer", "Próba Péter")
	first.wantText(id("standing", "state=displaced"), "Próba Péter")

	first.click(id("other-post"))
	first.click(id("post-picker") + " [type=submit]")
	first.click(id("take-over"))
	first.click(id("take-over-confirm"))
	first.wantText(id("taken-from"), "Taken over from Próba Péter")
	second.wantText(id("standing", "state=displaced"), "Próba Piroska")
	second.click(id("take-back"))
	second.wantText(id("post-claim", "state=held")+" "+id("post-lost"), "Próba Piroska")
	second.audit("another's post")
	second.click(id("other-post"))
	second.see(id("post-picker"))
	second.wantText(id("post-lost"), "Próba Piroska")
	second.close()

	first.click(id("handover"))
	first.click(id("handover-offer"))
	first.click(tickAsRead)
	first.write(id("successor")+" [name=id]", "d7"+kb.Tab+"wrong"+kb.Enter)
	first.wantText(id("successor")+" "+id("failure"), "password is wrong")
	first.write(id("successor")+" [name=id]", "d7"+kb.Tab+deskPassword+kb.Enter)
	first.see(`[data-testid=handover][data-offered=false]`)
	first.wantText(id("holder", "post="+dispatcherPost, "state=online"), "Minta Anna")
}

func TestAHandheldTakesItsPostBackFromAConnectedHolder(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t, anyone("other", "Minta Olga"))
	first := line.handheld("driver", driverPost)
	second := line.open(role{"other", driver.path, driver.width, driver.height}, equipment{})
	second.choosePost(deskLine, driverPost)
	takeOver := func(p *tab) {
		p.click(id("take-over"))
		p.click(id("take-over-confirm"))
		p.see(banner("not-signed-on"))
	}
	takeOver(second)
	first.click(id("take-back"))
	takeOver(first)
	second.wantText(id("standing", "state=displaced"), "Minta Márton")
}
