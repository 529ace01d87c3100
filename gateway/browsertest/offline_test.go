package browsertest

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging"
)

// loadBudget is for all that a new handheld loads until it is at work and installed, headers and all.
const loadBudget = 150_000

// bodyWatch notes what the page asks of the phone's motor and screen.
const bodyWatch = `
	globalThis.felt = { vibrations: 0, locks: [] };
	navigator.vibrate = () => ++felt.vibrations > 0;
	navigator.wakeLock.request = async () => felt.locks[felt.locks.push({ released: false, release() {} }) - 1];`

func (p *tab) await(condition string) {
	p.t.Helper()
	p.run("() => probe.until(async () => Boolean(" + condition + "))")
}

func (p *tab) awaitInstalled() {
	p.t.Helper()
	p.await("navigator.serviceWorker.controller")
}

func (p *tab) address(selector string) string {
	p.t.Helper()
	p.see(selector)
	return ask[string](p, "s => document.querySelector(s).href", selector)
}

func (s *site) signedInAs(sample string) *client.Client {
	s.t.Helper()
	c, err := client.SignIn(s.t.Context(), s.url, api.SignIn{Sample: sample})
	check(s.t, err)
	return c
}

// driversMessages lists what the sample driver has said since the first read-back, as the archive has it.
func (s *site) driversMessages() (said []string) {
	s.t.Helper()
	found, err := s.signedInAs("investigator").Search(s.t.Context(), "23", url.Values{"person": {"driver"}, "kind": {"message"}})
	check(s.t, err)
	for _, entry := range found.Entries {
		m, err := entry.Message()
		check(s.t, err)
		if said != nil || m.Form == "readback" {
			said = append(said, fmt.Sprint(m.Form, " ", m.Channel, " ", m.Outcome))
		}
	}
	return said
}

// textFromPhone has the demo's simulated phone send what an sms: link holds.
func (s *site) textFromPhone(number, link string) {
	s.t.Helper()
	address, err := url.Parse(link)
	check(s.t, err)
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	defer cancel()
	socket, err := s.signedInAs("station").Connect(ctx, func(api.Frame) {})
	check(s.t, err)
	defer socket.Close()
	check(s.t, socket.Request(ctx, api.FrameSimPhone, api.SimAction{Number: number, Action: "sms", Text: address.Query().Get("body")}, nil))
}

// grantAsDispatcher gives the sample driver's train its permits, for which a simulated dispatcher would wait.
func (s *site) grantAsDispatcher() {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	defer cancel()
	news := make(chan struct{}, 1)
	desk, err := s.signedInAs(dispatcher.sample).Connect(ctx, func(api.Frame) {
		select {
		case news <- struct{}{}:
		default:
		}
	})
	check(s.t, err)
	defer desk.Close()
	_, err = desk.Take(ctx, api.Take{Line: deskLine, Post: dispatcherPost})
	check(s.t, err)
	for listener := ""; listener != driverPost; {
		offered, err := desk.Steps(ctx)
		check(s.t, err)
		at := slices.IndexFunc(offered.Steps, func(step messaging.Step) bool {
			return step.Form == "permit" && step.Train == "9721" && step.Due && step.Reasons == nil
		})
		if at < 0 {
			select {
			case <-news:
			case <-ctx.Done():
			}
			continue
		}
		step := offered.Steps[at]
		listener = step.Listener
		_, err = desk.Send(ctx, api.Command{ID: listener, Post: dispatcherPost, Listener: listener, Form: step.Form, Fields: step.Fields, Exchange: step.Exchange})
		check(s.t, err)
	}
	check(s.t, desk.Leave(ctx))
}

func TestAHandheldGoesOfflineAndBackInMidExchange(t *testing.T) {
	t.Parallel()
	const number = "+36305550177"
	demo := startDemo(t)
	remote, network := demo.behindCoverage()
	handheld := remote.open(driver, equipment{script: bodyWatch})
	handheld.awaitInstalled()
	askForPermit(handheld)
	demo.grantAsDispatcher()
	handheld.see(banner("read-back"))
	handheld.await("felt.vibrations > 0")
	handheld.click(id("own-number"))
	handheld.write(id("phone-card")+" [name=number]", number)
	handheld.click(id("save-number"))
	handheld.await("document.body.textContent.includes('" + number + "')")

	// The read-back reaches the gateway, and its answer is lost on a link that does not close.
	handheld.write(id("read-back")+" "+id("field", "field=train")+" input", "9721")
	handheld.click(choice("to", "Bak"))
	handheld.click(choice("limit", "station"))
	network.deaf.Store(true)
	handheld.click(nextStep("readback"))
	handheld.see(id("last-known", "state=read-back"))
	network.lose()
	handheld.do(chromedp.Reload())
	handheld.see(banner("no-link") + " " + id("last-known", "state=read-back"))
	handheld.see(nextStep("readback") + ":disabled")
	if handheld.has(id("read-back")+" :checked") || handheld.has(id("outbox")) {
		t.Error("the read-back has been kept")
	}
	network.regain()
	handheld.see(banner("go"))

	// Both reports of the run are made without coverage. The first goes by SMS too.
	handheld.await("localStorage.getItem('vetel.handheld.picture.line').includes('\"form\":\"arrived\"')")
	network.lose()
	handheld.wantText(id("last-known", "state=go"), "Bak")
	handheld.click(nextStep("departed"))
	demo.textFromPhone(number, handheld.address(id("sms-link")))
	handheld.click(nextStep("arrived"))
	handheld.click(id("duties"))
	handheld.click(id("dialog") + " " + id("duty", "form=danger"))
	handheld.write(id("dialog")+" "+id("field", "field=text")+" input", "<b>tree</b> on the line")
	handheld.click(id("dialog") + " " + id("send"))
	handheld.see(id("outbox", "state=urgent"))
	handheld.do(chromedp.Reload())
	handheld.wantText(id("outbox", "state=urgent"), "NOBODY HAS THIS YET")
	handheld.wantText(id("waiting-report", "form=danger"), "<b>tree</b>")
	if link := handheld.address(id("tel-link")); !strings.HasPrefix(link, "tel:+") {
		t.Errorf("the dispatcher's number is %q", link)
	}
	if small := handheld.smallTargets(); len(small) > 0 {
		t.Errorf("targets under 56 px: %q", small)
	}
	handheld.audit("no link, with an urgent report waiting")
	handheld.click(id("train-sheet"))
	handheld.see(id("sheet-age"))
	handheld.audit("the train sheet")
	handheld.click(id("dialog-close"))

	// The gateway has lost the session meanwhile, and must know the text from its journal.
	demo.kill()
	demo.start()
	network.regain()
	handheld.run(`() => void dispatchEvent(new Event("online"))`)
	handheld.see(banner("stand"))
	handheld.await("JSON.parse(localStorage.getItem('vetel.handheld.outbox')).length === 0")
	want := []string{"readback app ok", "departed sms ok", "arrived app ok", "danger app ok"}
	if got := demo.driversMessages(); !slices.Equal(got, want) {
		t.Errorf("the record has %q, want %q", got, want)
	}
}

func (p *tab) smallTargets() []string {
	return ask[[]string](p, `() => [...document.querySelectorAll("button, a, summary, select, input")]
		.filter((e) => e.checkVisibility() && Math.min(e.offsetWidth, e.offsetHeight) < (e.type === "radio" ? 54 : 56))
		.map((e) => e.outerHTML.slice(0, 120))`)
}

func TestTheHandheldIsSmallInstallableAwakeAndLearnsATalkKey(t *testing.T) {
	t.Parallel()
	demo := startDemo(t)
	remote, network := demo.behindCoverage()
	handheld := remote.open(driver, equipment{script: bodyWatch})
	handheld.see(nextStep("register"))
	handheld.awaitInstalled()
	sizes := ask[[]int](handheld, `async () => {
		const { icons } = await (await fetch(document.querySelector("[rel=manifest]").href)).json();
		return Promise.all(icons.map(async ({ src }) => (await createImageBitmap(await (await fetch(src)).blob())).width));
	}`)
	if !slices.Equal(sizes, []int{192, 512}) {
		t.Errorf("the icons are %v px wide", sizes)
	}
	loaded := network.loaded.Load()
	if t.Logf("the handheld loaded %d bytes, and its socket brought %d", loaded, network.streamed.Load()); loaded >= loadBudget {
		t.Errorf("that is over %d", loadBudget)
	}
	cached := ask[[]string](handheld, `async () => (await (await caches.open((await caches.keys())[0])).keys()).map(({ url }) => url)`)
	if slices.ContainsFunc(cached, func(address string) bool { return strings.Contains(address, api.Root) }) {
		t.Errorf("an answer of the API is cached: %q", cached)
	}

	handheld.readyRadio()
	handheld.click(id("menu"))
	handheld.click(id("learn-key"))
	handheld.see(id("learn-key", "state=learning"))
	sideKey := func(event input.DispatchKeyEventType) {
		call(handheld, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: event, Code: "F13", Key: "F13"})
	}
	sideKey(input.DispatchKeyEventTypeKeyDown)
	sideKey(input.DispatchKeyEventTypeKeyUp)
	handheld.see(id("learn-key", "key=F13", "state=idle"))
	sideKey(input.DispatchKeyEventTypeKeyDown)
	handheld.see(talk("talking"))
	sideKey(input.DispatchKeyEventTypeKeyUp)
	handheld.see(talk("idle"))

	// A phone takes the lock from a page that it hides.
	const setHidden = `(hidden) => {
		Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
		for (const lock of felt.locks) lock.released = true;
		document.dispatchEvent(new Event("visibilitychange"));
	}`
	const online = `(token, post, online) => probe.until(async () => {
		const state = await fetch("/api/v1/lines/23/state", { headers: { Authorization: "Bearer " + token } });
		return (await state.json()).holders.some((holder) => holder.post === post && Boolean(holder.online) === online);
	})`
	token := demo.signedInAs("station").Session.Token
	handheld.run(setHidden, true)
	handheld.run(online, token, driverPost, false)
	handheld.run(setHidden, false)
	handheld.run(online, token, driverPost, true)
	handheld.await("felt.locks.length === 2")
}
