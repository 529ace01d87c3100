package gateway

import (
	"fmt"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
)

func TestTextsAndPhoneCallsReachTheOwnerThroughAnyGateway(t *testing.T) {
	t.Parallel()
	twilio := must(standin.Start(standin.Config{PublicURL: "https://vetel.invalid", CallEvery: time.Millisecond}))
	t.Cleanup(twilio.Close)
	g := startGroup(t, 2, throughStandIn(twilio))
	owner, others := g.owner()
	twilio.Forward(others[0].URL())
	f := (&fallback{rig: owner.rig, twilio: twilio, desk: owner.post(lenti), mobile: twilio.Phone(cabNumber)}).plain()

	exchange := fmt.Sprint(f.issue())
	check(twilio.Await(f.ctx, func() bool { return len(f.mobile.Texts()) > 0 }))
	wantParts(t, f.text(exchange+" 9721 redics allomas "+f.code), "ÉRVÉNYES")
	want(t, "the permit", f.permitStatus(), "in-force")
	want(t, "texts: the permit, the read-back and its answer", len(f.mobile.Texts()), 3)

	line := f.mobile.Dial()
	want(t, "the caller", f.desk.awaitPhone(api.Connected).Caller.Post, cab)
	line.HangUp()
	f.desk.awaitCallEvent("ended")

	owner.Abort()
	others[0].eventually("solo mode", func() bool { return errOf(others[0].operator().Solo(f.ctx)) == nil })
	wantParts(t, f.text("!departed place=Lenti "+f.code), "Rögzítve")
	want(t, "the code outlasts its gateway", others[0].snapshot().State.Trains["9721"].Position.Moving, true)
}
