package browsertest

import (
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
)

const crossingTimetable = `train,kind,place,arrival,departure
9721,passenger,Bak,,04:02
9721,passenger,Gutorfölde,04:20,04:23
9721,passenger,Csömödér-Páka,04:35,
9722,passenger,Csömödér-Páka,,04:06
9722,passenger,Gutorfölde,04:19,04:24
9722,passenger,Bak,04:42,
`

func permitOf(train, state string) string {
	return id("train", "train="+train) + " " + id("permit", "state="+state)
}

func stepFor(form, train string) string { return id("step", "form="+form, "train="+train) }

func TestACrossingInFogOnLine23(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t, anyone("second", "Minta Olga"))
	office := line.open(role{"admin", "/admin", 1366, 768}, equipment{})
	office.click(id("view-imports"))
	office.choose(id("import-timetable")+" select", deskLine)
	office.run("probe.upload", id("import-timetable")+" input", "timetable.csv", crossingTimetable)
	office.click(id("import"))
	office.awaitText(id("done"), "Imported")
	office.close()

	console := line.open(role{dispatcher.sample, dispatcher.path, 1366, 768}, textOnly)
	console.see(".graph-drawing .planned")
	odd, even := line.handheld("driver", driverPost), line.handheld("second", "driver:9722")
	odd.wantInSight(id("next-step") + " " + id("warning"))
	odd.audit("the sign-on")
	odd.next("register", "place=Bak")
	even.next("register", "place=Csömödér-Páka")
	console.step(stepFor("key-issue", "9721"), "key=1")
	console.step(stepFor("key-issue", "9722"), "key=2")

	odd.next("request")
	console.click(grant("9721", driverPost, "allowed"))
	odd.see(banner("read-back"))
	odd.wantInSight(id("read-back") + " :is(input, button)")
	odd.audit("a read-back")
	odd.repeat("9721", "train=9721", "to=Gutorfölde", "limit=station")
	odd.next("departed")

	// The timetable would let both trains in, until fog is reported.
	even.next("request")
	console.see(grant("9722", "driver:9722", "allowed"))
	odd.click(id("duties"))
	odd.step(sheet+id("duty", "form=visibility"), "state=poor")
	console.see(id("answer", "train=9722", "limit=signal", "usual=true") + ":enabled")
	console.strike("p")
	console.see(selectedCard + id("reason", "code=second-train"))
	console.audit("a permit that would be refused")
	console.strike(kb.Enter)
	console.wantText(permitOf("9722", "pending"), "entry signal")
	even.repeat("9722", "train=9722", "to=Gutorfölde", "limit=signal")
	even.see(id("banner", "state=go", "to=Gutorfölde", "limit=signal"))
	even.audit("a permit in force")
	even.next("departed")
	even.next("arrived")
	even.see(banner("stand"))

	// The second train is let in only when the first is in, and its passengers are off the track.
	letIn := stepFor("permit", "9722") + `[data-limit=station]`
	console.click(letIn)
	console.see(sheet + id("reason", "code=second-train"))
	odd.next("arrived")
	console.see(sheet + id("reason", "code=boarding"))
	odd.next("boarded")
	console.see(id("step-form", "state=allowed"))
	console.submit()
	even.repeat("9722", "train=9722", "to=Gutorfölde", "limit=station")
	even.next("departed")
	even.next("arrived")
	for _, crew := range []*tab{odd, even} {
		crew.awaitText(banner("stand"), "at Gutorfölde")
		crew.next("request")
	}
	console.see(grant("9721", driverPost, "allowed"))
	console.see(grant("9722", "driver:9722", "allowed"))
	if console.has(id("card", "state=alarm")) || console.has(id("entry", "outcome=refused")) {
		t.Error("the crossing raised an alarm or met a refusal")
	}
}

func TestTheWitnessedCrossingOnLine127(t *testing.T) {
	t.Parallel()
	const east, west, middle = "dispatcher:Szeghalom", "station:Dévaványa", "Körösladány"
	line := startQuietLine(t, anyone("east", "Próba Éva"), anyone("west", "Próba Vera"), anyone("attendant", "Minta Ákos"), anyone("conductor", "Minta Olga"))
	line.line = "szeghalom-devavanya"
	szeghalom, devavanya := line.console("east", east), line.console("west", west)
	attendant := line.handheld("attendant", "attendant:"+middle)
	attendant.see(id("duty", "form=route-set"))
	attendant.audit("an attendant's duties")
	szeghalom.compose("stock", "log", "train=7422", "place=Szeghalom")
	devavanya.compose("stock", "log", "train=7421", "place=Dévaványa")
	szeghalom.compose("crossing", "log", "train=7421", "other=7422", "place="+middle)
	conductor := line.handheld("conductor", "conductor:7421")

	// Between the desks, a permit is not in force until the attendant has witnessed it.
	sendOff := func(train string, asks, grants *tab) {
		asks.step(stepFor("request", train))
		grants.click(id("answer", "form=permit", "train="+train, "state=allowed"))
		asks.repeat(train, "train="+train, "to="+middle)
		attendant.see(id("next-step", "form=witness"))
		grants.see(permitOf(train, "pending"))
		attendant.repeat(train, "train="+train, "to="+middle)
		grants.see(permitOf(train, "in-force"))
		asks.step(stepFor("departed", train))
		grants.repeat(train, "train="+train)
	}
	sendOff("7421", devavanya, szeghalom)
	sendOff("7422", szeghalom, devavanya)

	// The odd train's conductor speaks for both trains, and the other desk is the witness.
	conductor.next("arrived")
	devavanya.repeat("7421", "train=7421")
	conductor.next("request")
	szeghalom.see(id("card", "train=7421") + " " + id("reason", "code=section-held", "train=7422"))
	conductor.next("arrived")
	szeghalom.repeat("7422", "train=7422")
	szeghalom.click(id("answer", "form=permit", "train=7421", "state=allowed"))
	conductor.repeat("7421", "train=7421", "to=Szeghalom")
	conductor.see(banner("waiting"))
	devavanya.see(id("read-back", "train=7421"))
	devavanya.audit("a permit to witness")
	devavanya.repeat("7421", "train=7421", "to=Szeghalom")
	conductor.see(id("banner", "state=go", "to=Szeghalom"))

	conductor.next("request")
	devavanya.click(id("answer", "form=permit", "train=7422", "state=allowed"))
	conductor.repeat("7422", "train=7422", "to=Dévaványa")
	szeghalom.see(permitOf("7422", "pending"))
	szeghalom.repeat("7422", "train=7422", "to=Dévaványa")
	devavanya.see(permitOf("7422", "in-force"))
	if devavanya.has(id("card", "state=alarm")) || devavanya.has(id("entry", "outcome=refused")) {
		t.Error("the crossing raised an alarm or met a refusal")
	}
}

func TestADictatedOrderOnLine25(t *testing.T) {
	t.Parallel()
	const cab, text = "driver:9102", "Az AS 258 fénysorompó használhatatlan"
	line := startQuietLine(t, anyone("desk", "Próba Éva"))
	line.line = "boba-oriszentpeter"
	console := line.console("desk", "dispatcher:Zalaszentiván")
	handheld := line.handheld("driver", cab)
	handheld.next("register", "place=Ötvös")
	console.repeat("9102", "train=9102")
	handheld.see(banner("signals"))
	console.compose("departed", "log", "train=9102", "place=Ötvös")

	// A moving train is stopped first.
	console.click(id("compose"))
	console.choose(sheet+"[name=form]", "order")
	console.choose(sheet+"[name=listener]", cab)
	console.fill(sheet, "text="+text)
	console.see(sheet + id("reason", "code=train-moving"))
	console.audit("the form for any message")
	console.click(id("dialog-close"))
	console.step(stepFor("stop", "9102"))
	handheld.see(banner("stop"))
	handheld.audit("an order to stop")
	handheld.repeat("9102", "train=9102")
	handheld.step(stepFor("stopped", "9102"), "chainage=255+00", "reason=rendelkezés")

	console.compose("order", cab, "text="+text)
	handheld.next("readback", "text=Az AS 266 fénysorompó használhatatlan")
	handheld.see(id("mismatch", "field=text"))
	console.see(id("card", "train=9102") + " " + id("mismatch"))
	if handheld.has(id("order")) {
		t.Error("an order that was read back wrongly is in force")
	}
	handheld.repeat("9102", "text=az as 258 fenysorompo hasznalhatatlan")
	handheld.wantText(id("order", "number=1"), text)

	// Two places of a long line need no scrolling by hand.
	console.compose("order-speed", cab, "from=Zalabér-Batyk", "to=Pókaszepetk", "speed=40")
	handheld.wantInSight(id("read-back") + " :is([inputmode], [data-field=from] input, [lang])")
	handheld.audit("a read-back with two places")
	handheld.fill(id("read-back")+" ", "order=2", "speed=40", "from=Zalabér-Batyk")
	handheld.wantInSight(id("read-back") + " :is([data-field=to] input, [lang])")
	handheld.next("readback", "to=Pókaszepetk")
	handheld.see(id("order", "number=2"))
	console.step(stepFor("go-on", "9102"))
	handheld.repeat("9102", "train=9102")
	handheld.see(banner("signals"))
}

func TestADriversEmergencyCallReachesEveryoneUntilTheDeskEndsIt(t *testing.T) {
	t.Parallel()
	line := startQuietLine(t, anyone("shunter", "Minta Olga"))
	console := line.open(dispatcher, textOnly)
	caller, other := line.handheld("driver", driverPost), line.handheld("shunter", "shunter:9722")
	other.see(id("duty", "form=shunt-request"))
	console.see(id("link", "state=live"))

	caller.click("footer " + id("emergency"))
	caller.click(id("emergency-guard") + " label:has([name=stop])")
	caller.click(id("emergency-raise"))
	caller.audit("the emergency's guard")
	if console.has(id("emergency-alert")) {
		t.Error("a tap raised the emergency")
	}
	caller.hold(id("emergency-raise"))
	other.wantText(id("emergency-alert", "stop=true"), "Minta Márton")
	caller.letGo()
	other.audit("the emergency's alert")
	console.click(id("emergency-confirm"))
	console.see(id("receipt", "post=shunter:9722", "state=got"))
	other.click(id("emergency-confirm"))
	other.see(banner("stop"))
	console.see(id("receipt", "post=shunter:9722", "state=confirmed"))
	console.audit("an emergency that stands")
	console.click(id("handover"))
	console.click(id("handover-offer"))
	console.wantText(id("open-item", "kind=emergency", "state=all-stop"), "9721")

	caller.see(onCall("emergency"))
	caller.hold(id("talk"))
	for _, listener := range []*tab{console, other} {
		listener.see(id("talk", "state=receiving", "speaker="+driverPost))
	}
	caller.letGo()
	console.hold(id("emergency-end"))
	other.wantText(id("emergency-ended"), "Próba Piroska")
	console.letGo()
	console.see(id("open-item", "kind=emergency", "change=ended"))
	console.click(id("dialog-close"))
	other.see(banner("not-signed-on"))

	// With no message to fetch, the graph's present moves on by itself, and the view with it.
	console.wantText(id("graph-now"), "04:0")
	line.ahead.Add(int64(3 * time.Hour))
	console.run(`() => { const now = Date.now; Date.now = () => now() + 3 * 3600_000; }`)
	console.awaitText(id("graph", "following=true")+" "+id("graph-now"), "07:0")
}
