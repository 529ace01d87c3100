package gateway

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/recorder"
)

// postToLine returns the code of the error, or "".
func (r *rig) postToLine(c *client.Client, path string, body any) string {
	_, code := r.call(c.Session.Token, http.MethodPost, "/lines/23"+path, encode(body))
	return code
}

func (r *rig) handoversFor(c *client.Client) api.Handovers {
	request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+api.Root+"/lines/23/handovers", nil))
	request.Header.Set("Authorization", "Bearer "+c.Session.Token)
	_, body := fetch(request)
	return parse[api.Handovers](body)
}

func (r *rig) acceptAs(c *client.Client, offer api.Handover) string {
	return r.postToLine(c, "/handovers/accept", api.AcceptHandover{Post: lenti, Digest: offer.Digest})
}

func (r *rig) lastTaken() api.PostTaken {
	query := recorder.Query{Chain: live.Chain(line23), Kinds: []string{api.KindPostTaken}, Newest: true, Limit: 1}
	return parse[api.PostTaken](must(r.archive.Search(r.ctx, query))[0].Data)
}

func TestAHandoverWithAPermitPending(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver, relief := r.seat(lenti), r.seat(cab), r.signIn("relief", "second")
	want(t, "offer", r.postToLine(desk.Client, "/handovers", api.OfferHandover{Post: lenti, Note: "Mind the gate"}), "")
	stale := r.handoversFor(relief).Offers[0]
	permit := must(desk.send(desk.permit()).Message())

	before := r.head()
	want(t, "accepting a list that has changed", r.acceptAs(relief, stale), api.Conflict)
	offer := r.handoversFor(relief).Offers[0]
	want(t, "accepting one's own offer", r.acceptAs(desk.Client, offer), api.Forbidden)
	want(t, "accepting", r.acceptAs(relief, offer), "")
	want(t, "accepting again", r.acceptAs(relief, offer), "")
	want(t, "entries", r.head()-before, uint64(1))

	taken := r.lastTaken()
	want(t, "the former holder", taken.From.Person, desk.Session.Person)
	want(t, "the journalled list", *taken.Handover, offer)
	want(t, "the permit is listed as pending", slices.ContainsFunc(offer.Items, func(item api.OpenItem) bool {
		return item.Kind == "permit" && item.Status == string(ledger.Pending) && item.Words["hu"] == permit.Words["hu"]
	}), true)
	want(t, "who displaced the holder", await[api.Holder](desk, api.FrameDisplaced, nil).Person, relief.Session.Person)
	wantCode(t, desk.request(api.FrameCommand, desk.command("log", "visibility", "state=poor")), api.NotYourPost)
	want(t, "what is left for the former holder", r.handoversFor(desk.Client), api.Handovers{Offers: []api.Handover{}})

	successor := r.connect(relief).at(lenti)
	want(t, "entries once the successor has sat down", r.head()-before, uint64(1))
	readBack := driver.command(lenti, "readback", "train=9721", "to="+permit.Fields["to"], "limit=station")
	readBack.Exchange = permit.Exchange
	sent := driver.send(readBack)
	await(successor, api.FrameEntry, func(e api.Entry) bool { return e.Hash == sent.Hash })
	issued := r.snapshot().State.Permits.Rows()[0]
	want(t, "the permit", issued.Status, ledger.InForce)
	want(t, "its issuer's name", issued.Issued.Fields["name"], desk.Session.Person.Name)
}

func TestAnOfferOutlivesARestartButNotItsWithdrawalOrItsHolder(t *testing.T) {
	t.Parallel()
	r := start(t)
	asked := api.OfferHandover{Post: lenti}
	desk := r.seat(lenti)
	want(t, "another's offer", r.postToLine(r.signIn("relief", "second"), "/handovers", asked), api.NotYourPost)
	want(t, "a long note", r.postToLine(desk.Client, "/handovers", api.OfferHandover{Post: lenti, Note: strings.Repeat("é", api.MaxText+1)}), api.TooLarge)
	want(t, "offer", r.postToLine(desk.Client, "/handovers", asked), "")
	first := r.handoversFor(desk.Client).Offers[0]
	want(t, "a repeat", r.postToLine(desk.Client, "/handovers", asked), "")

	r.crash()
	desk, relief := r.seat(lenti), r.signIn("relief", "second")
	want(t, "offers after a restart", r.handoversFor(relief).Offers, []api.Handover{first})
	want(t, "withdrawal", r.postToLine(desk.Client, "/handovers/withdraw", api.WithdrawHandover{Post: lenti}), "")
	want(t, "accepting what was withdrawn", r.acceptAs(relief, first), api.NotFound)

	want(t, "second offer", r.postToLine(desk.Client, "/handovers", asked), "")
	want(t, "accepting the first offer in its place", r.acceptAs(relief, first), api.Conflict)
	check(desk.socket.Leave(r.ctx))
	want(t, "offers once the holder has left", r.handoversFor(relief).Offers, []api.Handover{})
}

func TestATakeOverDisplacesOnlyThePersonNamedAndTellsThem(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, relief := r.seat(lenti), r.signIn("relief", "second")
	want(t, "naming someone else", r.postToLine(relief, "/take-over", api.TakeOver{Post: lenti, From: "simulated"}), api.PostHeld)
	want(t, "naming the holder", r.postToLine(relief, "/take-over", api.TakeOver{Post: lenti, From: "dispatcher"}), "")
	want(t, "who displaced the holder", await[api.Holder](desk, api.FrameDisplaced, nil).Person, relief.Session.Person)
	want(t, "whom the entry names", r.lastTaken().From.Person, desk.Session.Person)

	r.crash()
	back := r.signIn("dispatcher", "third")
	want(t, "who took it, after a restart", r.handoversFor(back).Lost.By.Person, relief.Session.Person)
	want(t, "taking it back", r.postToLine(back, "/take-over", api.TakeOver{Post: lenti, From: "relief"}), "")
	want(t, "what is lost once it is taken back", r.handoversFor(back).Lost, (*api.LostPost)(nil))
}

func TestPhoneFallbackFollowsAHandover(t *testing.T) {
	f := startFallback(t).plain()
	exchange, before := f.issue(), f.desk.phoneState().Code
	relief := f.signIn("relief", "second")
	want(t, "offer", f.postToLine(f.desk.Client, "/handovers", api.OfferHandover{Post: lenti}), "")
	want(t, "accepting", f.acceptAs(relief, f.handoversFor(relief).Offers[0]), "")

	state := f.connect(relief).at(lenti).phoneState()
	want(t, "the former holder's code still counts", state.Code == before, false)
	want(t, "who is reached at the desk", slices.ContainsFunc(state.Posts, func(reach api.Reach) bool {
		return reach.Post == lenti && reach.Person == relief.Session.Person
	}), true)
	want(t, "the delivery that the successor sees", state.Deliveries[0].Exchange, exchange)
}

func TestAnEmergencyThatStandsHeadsTheListAndChangesIt(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver, relief := r.seat(lenti), r.seat(cab), r.signIn("relief", "second")
	want(t, "offer", r.postToLine(desk.Client, "/handovers", api.OfferHandover{Post: lenti}), "")
	quiet := r.handoversFor(relief).Offers[0]

	raised := driver.raise(false)
	calling := r.handoversFor(relief).Offers[0]
	want(t, "the list", calling.Items, []api.OpenItem{{Kind: "emergency", Key: raised.ID, Post: cab}})
	want(t, "accepting the list from before the emergency", r.acceptAs(relief, quiet), api.Conflict)
	raised = driver.raise(true)
	want(t, "its status", r.handoversFor(relief).Offers[0].Items[0].Status, "all-stop")
	want(t, "accepting the list from before the stop", r.acceptAs(relief, calling), api.Conflict)

	check(desk.socket.EndEmergency(r.ctx, raised.Ref()))
	want(t, "the offer once it has ended", r.handoversFor(relief).Offers[0], quiet)
}
