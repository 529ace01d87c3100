package gateway

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

func (u *user) setHidden(hidden bool) {
	check(u.request(api.FrameVisibility, api.Visibility{Hidden: hidden}))
}

func (u *user) outlook() (outlook api.Outlook) {
	check(u.socket.Request(u.rig.ctx, api.FrameOutlook, nil, &outlook))
	return outlook
}

func (u *user) awaitReceipt(entry uint64) api.Attempt {
	return parse[api.Attempt](await(u, api.FrameEntry, func(e api.Entry) bool {
		return e.Kind == api.KindAttempt && parse[api.Attempt](e.Body).Entry == entry
	}).Body)
}

// sendOff gives train 9721 a permit in force from Lenti to Rédics, and returns its exchange.
func sendOff(desk, driver *user) int {
	exchange := must(desk.send(desk.permit()).Message()).Exchange
	answer := driver.command(lenti, "readback", "train=9721", "to=Rédics", "limit=station")
	answer.Exchange = exchange
	driver.send(answer)
	return exchange
}

func TestAReceiptIsJournalledOnceWithoutPhoneFallback(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	permit := desk.send(desk.permit())
	check(driver.request(api.FrameReceived, api.Received{Number: permit.Number}))
	receipt := desk.awaitReceipt(permit.Number)
	want(t, "receipt", []string{receipt.Channel, receipt.Status, receipt.Post, receipt.ShownTo.Person.ID}, []string{"app", "reached", cab, "driver"})
	want(t, "the code", driver.phoneState().Code, "")

	r.crash()
	desk, driver = r.seat(lenti), r.seat(cab)
	withdrawal := desk.send(desk.command(cab, "withdraw"))
	for _, u := range []*user{driver, driver, desk} {
		check(u.request(api.FrameReceived, api.Received{Number: withdrawal.Number}))
	}
	desk.awaitReceipt(withdrawal.Number)
	var shown []uint64
	for _, entry := range must(r.archive.Entries(r.ctx, live.Chain(line23), 0, 100)) {
		if entry.Kind == api.KindAttempt {
			shown = append(shown, parse[api.Attempt](entry.Data).Entry)
		}
	}
	want(t, "entries with a receipt", shown, []uint64{permit.Number, withdrawal.Number})
}

func TestAHiddenPageIsUnreachableConfirmsNothingAndIsTextedAtOnce(t *testing.T) {
	f := startFallback(t)
	driver := f.app()
	driver.setHidden(true)
	f.desk.awaitAway(cab)
	f.issue()
	check(driver.request(api.FrameReceived, api.Received{Number: f.head()}))
	f.pass(0)
	f.awaitAttempts("waiting: sms delivered")

	driver.setHidden(false)
	await(driver, api.FrameHolders, func(holders []api.Holder) bool {
		return !slices.ContainsFunc(holders, func(h api.Holder) bool { return !h.Online })
	})
	check(driver.request(api.FrameReceived, api.Received{Number: f.head()}))
	f.awaitAttempts("reached: sms delivered, app reached")
}

func TestALateReportHasItsTrueTimeWhichDecidesNothing(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	sendOff(desk, driver)
	r.advance(20 * time.Minute)

	departure := driver.command(lenti, "departed", "place=Lenti")
	departure.Made = dawn.Add(3 * time.Minute)
	entry := driver.send(departure)
	message := must(entry.Message())
	want(t, "time", message.Fields["time"], "06:03")
	want(t, "made", message.Command.Made.Equal(departure.Made), true)
	want(t, "the ledger's time", r.snapshot().State.Trains["9721"].Position.Since.Equal(r.now()), true)
	want(t, "a repeat", driver.send(departure).Number, entry.Number)

	arrival := driver.command(lenti, "arrived", "place=Rédics")
	arrival.Made = dawn.Add(5 * time.Hour)
	want(t, "a time to come", must(driver.send(arrival).Message()).Fields["time"], "06:20")

	for _, form := range []string{"request", "readback", "register", ""} {
		late := driver.command(lenti, form)
		late.Made = dawn
		wantCode(t, errOf(driver.socket.Send(r.ctx, late)), api.Malformed)
	}
}

func TestTheOutlookHasTheReportsToComeAndTheDispatchersNumber(t *testing.T) {
	t.Parallel()
	r := start(t)
	check(r.roster.Add(r.ctx, staff.Person{ID: "d001", Name: "Minta Anna", Roles: []string{"dispatcher"}, Phone: "+36305550111"}, password))
	desk, driver := r.connect(must(client.SignIn(r.ctx, r.URL(), api.SignIn{ID: "d001", Password: password}))).at(lenti), r.seat(cab)
	permit := sendOff(desk, driver)
	before := r.snapshot().State

	outlook := driver.outlook()
	var due []string
	for _, stage := range outlook.Stages {
		for _, step := range stage {
			if step.Due {
				due = append(due, step.Form+" "+step.Fields["place"])
				want(t, step.Form+" names its permit", step.Exchange == permit, step.Form != "terminate")
			}
		}
	}
	want(t, "due", due, []string{"departed Lenti", "arrived Rédics", "terminate Rédics"})
	want(t, "number", outlook.DispatcherNumber, "+36305550111")
	want(t, "the ledger", r.snapshot().State, before)
}

func TestOnlyFactsMayWaitForAnyRoleOnAnyLine(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *Config) { c.Lines = nil })
	for _, book := range rulebook.Builtin() {
		posts := []string{cab, "conductor:9721", "shunter:9721", "flagman:1", "worker:1"}
		for _, post := range append(posts, slices.DeleteFunc(slices.Clone(book.Posts), calls.IsDesk)...) {
			reports := r.lines[book.ID].Outlook(api.Holder{Post: post}).Reports
			want(t, book.ID+" "+post+" may keep a danger report", slices.Contains(reports, "danger"), true)
			for _, id := range reports {
				if act := book.Form(id).Act; strings.Contains(act, "request") || slices.Contains([]string{"ask", "stop", "order", "register"}, act) || id == "exit-clear" {
					t.Errorf("%s: %s may keep %s in an outbox", book.ID, post, id)
				}
			}
		}
	}
}
