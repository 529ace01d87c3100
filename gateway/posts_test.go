package gateway

import (
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
)

func TestOneHolderPerPost(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		holder, comer  string
		away, takeOver bool
		code           string
	}{
		"held":                           {holder: "dispatcher", comer: "relief", code: api.PostHeld},
		"taken over while connected":     {holder: "dispatcher", comer: "relief", takeOver: true},
		"away":                           {holder: "dispatcher", comer: "relief", away: true, code: api.PostAway},
		"taken over":                     {holder: "dispatcher", comer: "relief", away: true, takeOver: true},
		"the same person's other device": {holder: "dispatcher", comer: "dispatcher"},
		"a simulated colleague yields":   {holder: "simulated", comer: "relief"},
		"a person does not yield":        {holder: "dispatcher", comer: "simulated", takeOver: true, code: api.PostHeld},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := start(t)
			driver := r.seat(cab)
			holder := r.connect(r.signIn(c.holder, "first")).at(lenti)
			if c.away {
				holder.socket.Close()
				driver.awaitAway(lenti)
			}
			comer, before := r.connect(r.signIn(c.comer, "second")), r.head()
			wantCode(t, comer.request(api.FrameTake, api.Take{Line: "23", Post: "Dispatcher:lenti", TakeOver: c.takeOver}), c.code)

			winner, loser, entries := comer, holder, uint64(1)
			if c.code != "" {
				winner, loser, entries = holder, comer, 0
			}
			want(t, "entries", r.head()-before, entries)
			want(t, "device at the post", r.snapshot().Holders[0].Device, winner.Session.Device)
			if c.code == "" {
				want(t, "whom the entry names", r.lastTaken().From.Person, holder.Session.Person)
			}
			note := holder.command("log", "visibility", "state=poor")
			wantCode(t, errOf(loser.Send(r.ctx, line23, note)), api.NotYourPost)
			if loser == comer || !c.away {
				wantCode(t, loser.request(api.FrameCommand, note), api.NotYourPost)
			}
			sent := must(winner.Send(r.ctx, line23, note))
			if loser == holder && !c.away {
				want(t, "successor", await[api.Holder](holder, api.FrameDisplaced, nil).Device, "second")
				await(holder, api.FrameEntry, func(e api.Entry) bool { return e.Hash == sent.Hash })
			}
		})
	}
}

func TestAPostOutlivesARestart(t *testing.T) {
	t.Parallel()
	r := start(t)
	r.seat(lenti)
	r.crash()
	before := r.head()
	wantCode(t, r.connect(r.signIn("relief", "desk")).request(api.FrameTake, api.Take{Line: line23, Post: lenti}), api.PostAway)
	r.seat(lenti)
	want(t, "entries after the holder's return", r.head(), before)
	want(t, "holders", r.snapshot().Holders, []api.Holder{{Post: lenti, Person: samples[0].Person, Device: "desk", Online: true}})
}

func TestTakingAnotherPostLeavesTheFirst(t *testing.T) {
	t.Parallel()
	r := start(t)
	driver := r.seat(cab).at("driver:9723")
	want(t, "holders", r.snapshot().Holders, []api.Holder{{Post: "driver:9723", Person: driver.Session.Person, Device: "desk", Online: true}})
	check(driver.socket.Leave(r.ctx))
	r.crash()
	want(t, "holders", r.snapshot().Holders, []api.Holder{})
}
