package gateway

import (
	"net/http"
	"net/url"
	"slices"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
)

func TestAnEmergencyAndAStopOrderOutliveTheirHostOnHold(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	owner, others := g.owner()
	desk, driver := owner.post(lenti), owner.post(cab)
	permit := desk.permit()
	g.awaitWhole()
	g.redis.Stop()
	owner.awaitHeld(api.HeldNoRedis)
	check(desk.request(api.FrameEmergency, api.Raise{Stop: true}))
	stop := desk.command(cab, "stop")
	desk.send(stop)
	owner.eventually("the others have what was kept", func() bool {
		return !slices.ContainsFunc(others, func(m *member) bool {
			return len(must(m.archive.Search(m.ctx, recorder.Query{Chain: owner.ownChain(), Kinds: []string{api.KindKept}}))) < 2
		})
	})

	owner.Abort()
	others[0].eventually("the caretaker has the emergency", func() bool {
		return others[0].boards[line23].AllStop() || others[1].boards[line23].AllStop()
	})
	driver = others[0].rejoin(driver.Session, cab)
	await(driver, api.FrameUnrecorded, func(e api.Entry) bool { return must(e.Message()).Command.ID == stop.ID })
	desk = others[1].rejoin(desk.Session, lenti)
	check(desk.socket.EndEmergency(owner.ctx, await[api.Emergency](desk, api.FrameEmergency, nil).Ref()))

	g.redis.Start()
	owner.restart()
	owner.eventually("its raising and its end are journalled", func() bool {
		events := must(owner.archive.Search(owner.ctx, recorder.Query{Chain: "line/" + line23, Kinds: []string{api.KindEmergency}}))
		return len(events) == 2
	})
	want(t, "a repeat of the stop order", must(desk.insist(stop).Message()).Kept, true)
	desk.insist(permit)
	g.awaitWhole()
	for _, m := range g.members {
		want(t, "the emergency stands", m.boards[line23].AllStop(), false)
	}
	g.verify()
}

func TestAReplacementHasTheRecordOfTheGatewayThatIsGone(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	gone, left := g.members[0], g.members[1]
	desk := gone.post(lenti)
	want(t, "a permit", must(desk.insist(desk.permit()).Message()).Outcome, messaging.OK)
	opened := must(gone.signIn("investigator", "office").OpenCase(gone.ctx, line23, api.NewCase{ID: "first", Title: "Próba"}))
	hasAll := func(m *member) func() bool {
		head := gone.archive.Head(gone.ownChain())
		return func() bool { return m.archive.Head(gone.ownChain()) >= head }
	}
	left.eventually("the case is copied", hasAll(left))
	check(gone.Close())
	g.awaitWhole()
	left.eventually("it is forgotten", func() bool { return errOf(left.operator().Forget(left.ctx, "a")) == nil })

	fresh := g.add("d")
	fresh.eventually("the replacement has its chain", hasAll(fresh))
	g.awaitWhole()
	office := fresh.signIn("investigator", "office")
	want(t, "the case", must(office.Case(fresh.ctx, line23, opened.ID)).Title, "Próba")
	want(t, "permits found", len(must(office.Search(fresh.ctx, line23, url.Values{"form": {"permit"}})).Entries), 1)
	offered, _ := fresh.askForExport(office, "{}")
	status, exported := left.followLink(offered)
	want(t, "an export that is asked of one gateway, from another", status, http.StatusOK)
	left.verifiedExport(exported)
	g.verify()
}

func TestAFolderThatWasServedWithoutRedisCanBeServedWithItAgain(t *testing.T) {
	t.Parallel()
	redis := needs.Redis(t)
	r := start(t, func(c *Config) { c.Redis = redis.URL })
	for _, step := range []struct{ redis, train string }{{"", "9721"}, {redis.URL, "9723"}} {
		r.config.Redis = step.redis
		r.crash()
		r.post(lenti).say("log", "stock", "train="+step.train, "place=Lenti")
	}
}

func TestALineStaysWithTheOnlyGatewayThatKnowsOfAnUrgentMessage(t *testing.T) {
	t.Parallel()
	r := start(t)
	driver := r.seat(cab)
	stays := func() bool { _, stays := r.lineIsBusy("line/" + line23); return stays }
	mend := r.breakJournal()
	want(t, "before", stays(), false)
	driver.send(driver.command(lenti, "danger", "text=fa a pályán"))
	want(t, "while it is unrecorded", stays(), true)
	mend()
	r.eventually("it is recorded", func() bool { return !stays() })
}
