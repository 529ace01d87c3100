package browsertest

import (
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// noteCommands keeps each command that the page sends.
const noteCommands = `
globalThis.commands = [];
{
  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (text) {
    const { type, data } = JSON.parse(text);
    if (type === "command") commands.push(data);
    return send.call(this, text);
  };
}`

// pair is two gateways that share line 23.
type pair struct {
	t       *testing.T
	configs map[string]gateway.Config
	servers map[string]*gateway.Server
}

func startPair(t *testing.T) *pair {
	book, err := rulebook.Find(rulebook.Builtin(), deskLine)
	check(t, err)
	p, redis := &pair{t, map[string]gateway.Config{}, map[string]*gateway.Server{}}, needs.Redis(t)
	for _, name := range []string{"a", "b"} {
		p.configs[name] = gateway.Config{
			Data: t.TempDir(), Listen: "127.0.0.1:0", Redis: redis.URL, Lines: []*rulebook.Rulebook{book},
			Group:   gateway.Group{Name: name, Lease: 2 * time.Second},
			Samples: []api.Sample{anyone("desk", "Próba Piroska"), anyone("driver", "Minta Márton")},
		}
		p.start(name)
	}
	return p
}

func (p *pair) start(name string) {
	server, err := gateway.Start(p.t.Context(), p.configs[name])
	check(p.t, err)
	p.t.Cleanup(server.Abort)
	p.servers[name] = server
}

// roles waits until both gateways agree on an owner that decides.
func (p *pair) roles() (owner, standby string) {
	for began := time.Now(); time.Since(began) < patience; <-time.After(50 * time.Millisecond) {
		a, _ := p.servers["a"].Gateways()
		b, _ := p.servers["b"].Gateways()
		if len(a.Gateways) == 2 && len(b.Gateways) == 2 && a.Lines[0].Held+b.Lines[0].Held == "" && a.Lines[0].Host == b.Lines[0].Host {
			return a.Lines[0].Host, map[string]string{"a": "b", "b": "a"}[a.Lines[0].Host]
		}
	}
	p.t.Fatal("the gateways agree on no owner")
	return "", ""
}

func TestALineOnHoldSaysSoAndKeepsReports(t *testing.T) {
	t.Parallel()
	chromium := needs.Program(t, "sudo apt-get install chromium", "chromium", "chromium-browser", "google-chrome")
	gateways := startPair(t)
	owner, standby := gateways.roles()
	line := &quietLine{site: &site{t: t, url: gateways.servers[standby].URL(), chromium: chromium}, line: deskLine}
	console := line.console("desk", dispatcherPost)
	console.run("() => {" + noteCommands + "}")
	console.compose("stock", "log", "train=9721", "place=Bak")
	handheld := line.handheld("driver", driverPost)
	handheld.next("request")
	console.click(grant("9721", driverPost, "allowed"))
	handheld.repeat("9721", "train=9721", "to=Gutorfölde", "limit=station")
	handheld.await(`localStorage.getItem("vetel.handheld.picture.line").includes('"form":"arrived"')`)

	gateways.servers[owner].Abort()
	handheld.next("departed")
	for _, p := range []*tab{console, handheld} {
		p.wantText(id("on-hold")+":not([data-reason=changing])", "Calls and emergencies go on")
		p.wantText(id("kept", "form=departed"), "kept")
	}
	handheld.see(nextStep("arrived"))
	handheld.await(`localStorage.getItem("vetel.handheld.outbox") === "[]"`)
	handheld.audit("a line on hold")
	console.click(id("compose"))
	console.choose(sheet+"[name=form]", "order")
	console.choose(sheet+"[name=listener]", driverPost)
	console.fill(sheet, "text=Minta")
	console.click(sheet + id("send"))
	console.wantText(sheet+id("failure"), "on hold")
	console.audit("a line on hold")

	gateways.start(owner)
	console.gone(id("on-hold"))
	console.wantText(id("entry", "form=departed"), "while the line was on hold")
	console.awaitText(id("entry", "kind=owner"), "Gateway in charge")
	handheld.gone(id("kept"))
	console.submit()
	ids := ask[[]string](console, `() => commands.filter(({ form }) => form === "order").map(({ id }) => id)`)
	if len(ids) < 2 || ids[0] != ids[len(ids)-1] {
		t.Errorf("the order was sent under the ids %q", ids)
	}
}
