package gateway

import (
	"bytes"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

func (r *rig) post(post string) *user {
	sample, _, _ := strings.Cut(post, ":")
	return r.rejoin(r.signIn(sample, "desk").Session, post)
}

// permitted stands 9721 at Lenti with a permit to Rédics in force.
func permitted(desk, driver *user) {
	desk.insist(desk.command("log", "stock", "train=9721", "place=Lenti"))
	permit := must(desk.insist(desk.command(cab, "permit", "to=Rédics")).Message())
	readBack := driver.command(lenti, "readback", "train=9721", "to=Rédics", "limit=station")
	readBack.Exchange = permit.Exchange
	want(desk.rig.t, "the read-back", must(driver.insist(readBack).Message()).Outcome, messaging.OK)
}

func TestMessagesAndVoiceCrossBetweenGateways(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 2)
	owner, others := g.owner()
	standby := others[0]
	desk, driver := owner.post(lenti), standby.post(cab)

	report := driver.insist(driver.command(lenti, "danger", "text=fa a pályán"))
	want(t, "the standby's entries when the sender is answered", standby.head() >= report.Number, true)
	await(desk, api.FrameEntry, func(e api.Entry) bool { return e.Hash == report.Hash })
	byHTTP := client.Resume(standby.URL(), desk.Session)
	want(t, "a command by HTTP", must(must(byHTTP.Send(owner.ctx, line23, desk.permit())).Message()).Outcome, messaging.OK)
	want(t, "online, asked of the standby", must(byHTTP.State(owner.ctx, line23)).Holders[0].Online, true)

	deskSet, cabSet := desk.radio(), driver.radio()
	check(driver.request(api.FramePress, nil))
	spoken := owner.speak(cabSet, deskSet)
	check(driver.request(api.FrameRelease, nil))
	seal := parse[recorder.Seal](await(driver, api.FrameEntry, isSeal).Body)
	file := must(standby.signIn("investigator", "office").Audio(owner.ctx, line23, seal.Transmission))
	packets := must(oggopus.Read(bytes.NewReader(file)))
	want(t, "the standby plays the last packet", slices.ContainsFunc(packets, func(p []byte) bool { return bytes.Equal(p, spoken[len(spoken)-1]) }), true)

	check(client.Resume(standby.URL(), desk.Session).SignOut(owner.ctx))
	<-desk.socket.Done()
	owner.eventually("the post is left", func() bool { return len(owner.snapshot().Holders) == 1 })
	g.verify()
}

func TestGatewaysDivideTheLinesAndShareTheRoster(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3, production)
	a, c := g.members[0], g.members[2]
	a.eventually("the five lines are divided", func() bool {
		view, _ := a.Gateways()
		load := map[string]int{}
		for _, l := range view.Lines {
			load[l.Host]++
		}
		return len(load) == 3 && max(load["a"], load["b"], load["c"]) == 2
	})
	desk := c.rejoin(a.hire("d001", "dispatcher").Session, lenti)
	must(client.SignIn(c.ctx, c.URL(), api.SignIn{ID: "d001", Password: password}))
	check(a.roster.Remove(a.ctx, "d001"))
	<-desk.socket.Done()
	g.verify()
}

func TestAStandbyTakesOverWithEveryAcknowledgedEntry(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	first, others := g.owner()
	desk := others[0].post(lenti)
	permit := desk.permit()
	granted := desk.insist(permit)
	before := first.archive.Term(live.Chain(line23))

	first.Abort()
	<-desk.socket.Done()
	want(t, "a repeat", desk.insist(permit).Hash, granted.Hash)
	desk.insist(desk.command("log", "stock", "train=9723", "place=Lenti"))
	opposing := must(desk.insist(desk.command("driver:9723", "permit", "to=Rédics")).Message())
	want(t, "another train's permit", opposing.Reasons[0].Code, "section-held")
	next, _ := g.owner()
	want(t, "a newer fencing number", next.archive.Term(live.Chain(line23)).Epoch > before.Epoch, true)

	first.restart()
	g.awaitWhole()
	want(t, "the former owner's view", first.sectionHolders(), []string{"9721"})
	g.verify()
}

func TestAnOwnerThatIsCutOffGrantsNothing(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	cut, others := g.owner()
	stranded := cut.post(lenti)
	permit := stranded.permit()
	g.awaitWhole()

	cut.toRedis.cut()
	cut.fromPeers.cut()
	_, err := stranded.socket.Send(cut.ctx, permit)
	want(t, "the cut-off owner's answer is an error", err != nil, true)
	others[0].eventually("a takeover", func() bool { return others[0].lines[line23].Decides() || others[1].lines[line23].Decides() })
	desk := others[0].rejoin(stranded.Session, lenti)
	desk.insist(desk.command("log", "stock", "train=9723", "place=Lenti"))
	want(t, "reasons against another train's permit", must(desk.insist(desk.command("driver:9723", "permit", "to=Rédics")).Message()).Reasons, nil)

	cut.toRedis.mend()
	cut.fromPeers.mend()
	g.awaitWhole()
	for _, m := range g.members {
		want(t, "who holds the section", m.sectionHolders(), []string{"9723"})
	}
	g.verify()
}

func TestWithoutAStandbyNothingIsGrantedUntilSolo(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 2)
	gone, others := g.owner()
	left := others[0]
	desk, driver := left.post(lenti), left.post(cab)
	permitted(desk, driver)
	_, err := left.operator().Solo(left.ctx)
	want(t, "solo mode while all is well", strings.Contains(err.Error(), "no line is on hold"), true)

	gone.Abort()
	left.awaitHeld(api.HeldNoStandby)
	desk, driver = left.rejoin(desk.Session, lenti), left.rejoin(driver.Session, cab)
	await(desk, api.FrameHeartbeat, func(h api.Heartbeat) bool { return h.Held == api.HeldNoStandby })
	want(t, "who holds the section", left.sectionHolders(), []string{"9721"})
	stock := desk.command("log", "stock", "train=9722", "place=Bak")
	wantCode(t, errOf(desk.socket.Send(left.ctx, stock)), api.Unavailable)

	driver.send(driver.command(lenti, "departed", "place=Lenti"))
	arrival := driver.command(lenti, "arrived", "place=Rédics")
	want(t, "a report is kept", must(driver.send(arrival).Message()).Kept, true)
	await(desk, api.FrameUnrecorded, func(e api.Entry) bool { return must(e.Message()).Command.ID == arrival.ID })
	deskSet, cabSet := desk.radio(), driver.radio()
	check(driver.request(api.FramePress, nil))
	spoken := left.speak(cabSet, deskSet)
	check(driver.request(api.FrameRelease, nil))
	left.eventually("the transmission is kept", func() bool {
		return len(must(left.archive.Search(left.ctx, recorder.Query{Chain: left.ownChain(), Kinds: []string{api.KindTransmissionEnd}}))) == 1
	})
	_, err = left.operator().Forget(left.ctx, gone.group.node.Name())
	want(t, "forgetting while on hold", strings.Contains(err.Error(), "on hold"), true)

	left.restart()
	want(t, "solo", must(left.operator().Solo(left.ctx)).Lines[0].Solo, true)
	desk, driver = left.rejoin(desk.Session, lenti), left.rejoin(driver.Session, cab)
	want(t, "a command in solo mode", must(desk.insist(stock).Message()).Outcome, messaging.OK)
	want(t, "the kept arrival", must(driver.insist(arrival).Message()).Outcome, messaging.Alarm)
	want(t, "who holds the section after it", left.sectionHolders(), []string{"9721"})
	office := left.signIn("investigator", "office")
	found := func(kind string) []api.Entry {
		return must(office.Search(left.ctx, line23, url.Values{"kind": {kind}})).Entries
	}
	owners := found(api.KindOwner)
	want(t, "who ordered it", parse[api.Owner](owners[len(owners)-1].Body).By, "Minta Mária")
	tapes := found(api.KindTransmission)
	want(t, "packets of the kept transmission", len(must(left.archive.Audio(left.ctx, live.Chain(line23), tapes[0].Number))), len(spoken))

	gone.restart()
	g.awaitWhole()
	want(t, "transmissions after solo mode has ended", len(found(api.KindTransmission)), 1)
	g.verify()
}

func TestNobodyTakesOverFromASoloOwnerEvenIfRedisHasForgotten(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	solo, others := g.owner()
	desk := solo.post(lenti)
	permit := desk.permit()
	for _, m := range others {
		m.Abort()
	}
	solo.awaitHeld(api.HeldNoStandby)
	must(solo.operator().Solo(solo.ctx))
	desk.insist(permit)
	solo.Abort()
	g.redis.Stop()
	g.redis.Start()

	for _, m := range others {
		m.restart()
	}
	var caretaker *member
	others[0].eventually("the history is in doubt", func() bool {
		at := slices.IndexFunc(others, func(m *member) bool { return m.lines[line23].Standing().Held == api.HeldInDoubt })
		caretaker = others[max(at, 0)]
		return at >= 0
	})
	desk = caretaker.post(lenti)
	wantCode(t, errOf(desk.socket.Send(caretaker.ctx, desk.command("log", "stock", "train=9722", "place=Rédics"))), api.Unavailable)

	solo.restart()
	g.awaitWhole()
	want(t, "who holds the section", caretaker.sectionHolders(), []string{"9721"})
	g.verify()
}

func TestEmergenciesCrossGatewaysWithoutRedis(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	owner, others := g.owner()
	desk, driver := others[0].post(lenti), others[1].post(cab)
	permit := desk.permit()
	g.redis.Stop()
	owner.awaitHeld(api.HeldNoRedis)
	wantCode(t, errOf(desk.socket.Send(owner.ctx, permit)), api.Unavailable)

	owner.Abort()
	others[0].eventually("the two agree on a caretaker", func() bool {
		a, _ := others[0].hostOf(line23)
		b, _ := others[1].hostOf(line23)
		return a.gateway == b.gateway && a.gateway != owner.group.node.Name()
	})
	// Each now comes by the gateway that it did not sign in at.
	desk, driver = others[1].rejoin(desk.Session, lenti), others[0].rejoin(driver.Session, cab)
	check(driver.request(api.FrameEmergency, api.Raise{Stop: true}))
	want(t, "the desk's alert", await[api.Emergency](desk, api.FrameEmergency, nil).Stop, true)

	g.redis.Start()
	owner.restart()
	owner.eventually("the emergency is in the line's journal", func() bool { return owner.boards[line23].AllStop() })
	want(t, "a permit while all trains are to stop", must(desk.insist(permit).Message()).Outcome, messaging.Refused)
	g.verify()
}

func TestAForgottenGatewayNoLongerCountsAndCannotReturn(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	owner, others := g.owner()
	name := others[0].group.node.Name()
	_, err := owner.operator().Forget(owner.ctx, name)
	want(t, "forgetting one that runs", strings.Contains(err.Error(), "stop it first"), true)
	check(others[0].Close())
	owner.eventually("it is forgotten", func() bool { return errOf(owner.operator().Forget(owner.ctx, name)) == nil })
	want(t, "its return at once", strings.Contains(codeOf(errOf(Start(owner.ctx, others[0].config))), "has forgotten"), true)
	others[1].eventually("the other has heard", func() bool { view, _ := others[1].Gateways(); return len(view.Gateways) == 2 })
}

func TestAFolderThatWouldSplitAGroupIsRefused(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 2)
	a, b := g.members[0], g.members[1]
	check(b.Close())
	twin, alone := t.TempDir(), start(t)
	check(os.CopyFS(twin, os.DirFS(b.config.Data)))
	check(alone.Close())
	b.restart()
	for cause, change := range map[string]func(*Config){
		"from a copy of this folder":  func(c *Config) { c.Data, c.Group = twin, Group{} },
		"must be served with --redis": func(c *Config) { c.Data, c.Redis = twin, "" },
		"cannot be renamed":           func(c *Config) { c.Data, c.Group.Name = twin, "z" },
		"has a history of its own":    func(c *Config) { c.Data, c.Group.Name = alone.config.Data, "z" },
		"belongs to another folder":   func(c *Config) { c.Data = t.TempDir() },
		"use up to 32 small letters":  func(c *Config) { c.Data, c.Group.Name = t.TempDir(), "Gép/1" },
	} {
		config := a.config
		change(&config)
		if _, err := Start(a.ctx, config); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want a refusal with %q", err, cause)
		}
	}
	response, err := (&http.Transport{}).RoundTrip(must(http.NewRequestWithContext(a.ctx, http.MethodPost, "http://"+a.group.node.Addr().String()+"/peer/view", nil)))
	if err == nil {
		response.Body.Close()
		t.Error("the peer port answered a client without the group's key")
	}
}

func TestASingleGatewayWorksWhileRedisIsDownAndWithoutItLater(t *testing.T) {
	t.Parallel()
	redis := needs.Redis(t)
	r := start(t, func(c *Config) { c.Redis = redis.URL })
	desk := r.seat(lenti)
	redis.Stop()
	driver := r.seat(cab)
	permitted(desk, driver)

	redis.Start()
	for _, u := range []*user{desk, driver} {
		r.eventually("the session is back in Redis", func() bool {
			must(u.Lines(r.ctx))
			return errOf(r.remembered.Store.Get(r.ctx, r.sessionKey(u.Session.Token))) == nil
		})
	}
	r.config.Redis = ""
	r.crash()
	r.seat(lenti).say("log", "stock", "train=9722", "place=Bak")
	want(t, "who holds the section", r.sectionHolders(), []string{"9721"})
}
