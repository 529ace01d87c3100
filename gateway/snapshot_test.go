package gateway

import (
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

// fillToSnapshot sends notes until the line has journalled a snapshot, and returns its number.
func (r *rig) fillToSnapshot(desk *user) uint64 {
	for range live.SnapshotEvery {
		desk.say("log", "visibility", "state=good")
	}
	r.lines[line23].Tend()
	found := must(r.archive.Search(r.ctx, recorder.Query{Chain: live.Chain(line23), Kinds: []string{api.KindSnapshot}}))
	want(r.t, "snapshots", len(found), 1)
	return found[0].Number
}

func TestAStartFromASnapshotKnowsAllThatAWholeFoldWould(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *Config) { c.Phone.Simulated = true })
	desk, driver := r.seat(lenti), r.seat(cab)
	check(driver.request(api.FramePhoneSignOn, api.PhoneSignOn{Number: "+36305550121"}))
	permit := desk.send(desk.permit())
	check(driver.request(api.FrameEmergency, api.Raise{Stop: true}))
	await(desk, api.FrameEntry, func(e api.Entry) bool { return e.Kind == api.KindEmergency })
	r.fillToSnapshot(desk)
	desk.say("log", "stock", "train=9722", "place=Bak")
	phoneOf := func() (code, number string, awaited []uint64) {
		view := r.phoneOf(r.lines[line23]).View()
		own := view.For(api.Holder{Post: cab, Person: driver.Session.Person, Device: "desk"})
		seen := view.For(api.Holder{Post: lenti})
		for _, d := range seen.Deliveries {
			if d.Exchange != 0 {
				awaited = append(awaited, d.Entry)
			}
		}
		return own.Code, seen.Posts[len(seen.Posts)-1].Number, awaited
	}
	before := r.snapshot()
	code, _, _ := phoneOf()

	r.crash()
	want(t, "the ledger", encode(r.snapshot().State), encode(before.State))
	want(t, "holders", len(r.snapshot().Holders), 2)
	want(t, "all trains are to stop", r.boards[line23].AllStop(), true)
	codeAfter, number, awaited := phoneOf()
	want(t, "the phone", []any{len(code), codeAfter, number, awaited}, []any{6, code, "+36305550121", []uint64{permit.Number}})
	want(t, "the line at the permit", len(must(live.At(r.ctx, r.archive, line23, permit.Number)).State.Trains), 1)
	want(t, "the line at the end", encode(must(live.At(r.ctx, r.archive, line23, before.Number)).State), encode(before.State))
}
