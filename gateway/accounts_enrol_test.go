package gateway

import (
	"bytes"
	"encoding/base64"
	"image/png"
	"strings"
	"testing"
	"time"

	qr "github.com/piglig/go-qr"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/staff"
)

func TestACodeEnrolsOneDeviceOnceAndSoon(t *testing.T) {
	t.Parallel()
	r := start(t, proxied)
	admin, phone := r.administrator(), r.visit("")
	admin.addDriver()
	admin.header.Set("X-Forwarded-Proto", "https")
	admin.header.Set("X-Forwarded-Host", "vetel.example")
	replaced := admin.codeFor("m001")
	issued := parse[api.EnrolmentCode](must(admin.ask("POST /staff/m001/codes", nil)))
	picture := must(base64.StdEncoding.DecodeString(strings.TrimPrefix(issued.QR, "data:image/png;base64,")))
	want(t, "the QR code", must(qr.Decode(must(png.Decode(bytes.NewReader(picture))))), "https://vetel.example/enrol#"+issued.Code)
	want(t, "an earlier code", phone.code("POST /enrolments", api.Enrol{Code: replaced}), api.Expired)

	r.advance(staff.CodeLife - time.Second)
	purpose := parse[api.CodePurpose](must(phone.ask("POST /code-checks", api.Code{Code: issued.Code})))
	want(t, "purpose", purpose, api.CodePurpose{Person: api.Person{ID: "m001", Name: "Minta Béla"}})
	want(t, "a short password", phone.code("POST /enrolments", api.Enrol{Code: issued.Code, Password: "short"}), api.Malformed)
	enrolled := parse[api.Admission](must(phone.ask("POST /enrolments", api.Enrol{Code: issued.Code, Password: password})))
	r.connect(r.resume(enrolled)).at(cab)
	must(client.SignIn(r.ctx, r.URL(), api.SignIn{ID: "m001", Password: password}))
	want(t, "a second use", phone.code("POST /enrolments", api.Enrol{Code: issued.Code}), api.Expired)

	late := admin.codeFor("m001")
	want(t, "a second password", phone.code("POST /enrolments", api.Enrol{Code: late, Password: password + "2"}), api.Malformed)
	r.advance(staff.CodeLife)
	want(t, "a late code", phone.code("POST /enrolments", api.Enrol{Code: late}), api.Expired)
}

func TestAnEnrolledDeviceNeverNeedsTheOfficeWhileItIsUsed(t *testing.T) {
	t.Parallel()
	r := start(t, proxied)
	admin := r.administrator()
	admin.addDriver()
	enrolled := admin.enrolDevice("m001")
	renew := func() (api.Admission, error) {
		body, err := r.visit("").ask("POST /device-sessions", api.DeviceKey{Key: enrolled.Key})
		if err != nil {
			return api.Admission{}, err
		}
		return parse[api.Admission](body), nil
	}
	driver := r.connect(r.resume(enrolled)).at(cab)
	must(admin.ask("PUT /staff/m001/password", api.NewPassword{Password: password}))
	r.advance(sessionLife)
	wantCode(t, errOf(driver.Lines(r.ctx)), api.SignedOut)
	wantCode(t, driver.request(api.FrameSteps, nil), "")
	check(r.resume(must(renew())).SignOut(r.ctx))
	<-driver.socket.Done()

	r.crash()
	for range 3 {
		want(t, "device", must(renew()).Device, enrolled.Device)
		for device, _, _ := r.roster.CheckKey(enrolled.Key, r.now()); !device.Seen.Equal(r.now()); {
			check(r.ctx.Err())
			r.noteSeen()
			device, _, _ = r.roster.CheckKey(enrolled.Key, r.now())
		}
		r.advance(90*24*time.Hour - time.Second)
	}
	r.advance(time.Second)
	wantCode(t, errOf(renew()), api.SignedOut)
}

func TestRevocationEndsSessionsAndCallsAtOnceAndFreesNoTrack(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ route, spare string }{
		"the device": {"DELETE /staff/m001/devices/DEVICE", ""},
		"everything": {"DELETE /staff/m001/access", api.SignedOut},
		"the person": {"DELETE /staff/m001", api.SignedOut},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := start(t)
			admin := r.administrator()
			admin.addDriver()
			lost, spare, unused := admin.enrolDevice("m001"), admin.enrolDevice("m001"), admin.codeFor("m001")
			desk, driver := r.seat(lenti), r.connect(r.resume(lost)).at(cab)
			desk.send(desk.permit())
			check(desk.socket.Answer(r.ctx, driver.ring(lenti)))
			desk.drain()

			must(admin.ask(strings.Replace(c.route, "DEVICE", lost.Device, 1), nil))
			for _, open := range r.openSockets() {
				want(t, "the socket of "+open.session.Person+" has ended", open.ctx.Err() != nil, open.session.Person == "m001")
			}
			await(desk, api.FrameCalls, func(own api.Calls) bool { return len(own.Calls) == 0 })
			<-driver.socket.Done()
			want(t, "section", r.sectionHolders(), []string{"9721"})

			_, _ = admin.ask("POST /staff", api.NewMember{ID: "m001", Details: api.Details{Name: "Minta Új", Roles: []string{"driver"}}})
			wantCode(t, errOf(driver.Lines(r.ctx)), api.SignedOut)
			want(t, "its key", r.visit("").code("POST /device-sessions", api.DeviceKey{Key: lost.Key}), api.SignedOut)
			wantCode(t, errOf(r.resume(spare).Lines(r.ctx)), c.spare)
			want(t, "an unused code works", r.visit("").code("POST /enrolments", api.Enrol{Code: unused}) == "", c.spare == "")
		})
	}
}

func TestRevocationEndsACallThatWaitsForALostSocket(t *testing.T) {
	t.Parallel()
	r := start(t)
	admin := r.administrator()
	admin.addDriver()
	desk, driver := r.seat(lenti), r.connect(r.resume(admin.enrolDevice("m001"))).at(cab)
	check(desk.socket.Answer(r.ctx, driver.ring(lenti)))
	desk.drain()
	driver.socket.Close()
	desk.awaitAway(cab)
	must(admin.ask("DELETE /staff/m001/access", nil))
	await(desk, api.FrameCalls, func(own api.Calls) bool { return len(own.Calls) == 0 })
}

func TestADeviceCanGiveUpOnlyItsOwnKey(t *testing.T) {
	t.Parallel()
	r := start(t)
	admin, phone := r.administrator(), r.visit("")
	admin.addDriver()
	enrolled := admin.enrolDevice("m001")
	must(phone.ask("POST /device-revocations", api.DeviceKey{Key: enrolled.Device + ".WRONG"}))
	wantCode(t, errOf(r.resume(enrolled).Lines(r.ctx)), "")
	must(phone.ask("POST /device-revocations", api.DeviceKey{Key: enrolled.Key}))
	wantCode(t, errOf(r.resume(enrolled).Lines(r.ctx)), api.SignedOut)
}

func TestTheFirstAdminLinkWorksOnce(t *testing.T) {
	t.Parallel()
	want(t, "the demo's link", start(t).FirstAdminLink(), "")
	r := start(t, proxied)
	asked := api.FirstAdmin{ID: "a001", Name: "Minta Mária", Password: password}
	asked.Code = strings.TrimPrefix(r.FirstAdminLink(), r.URL()+"/enrol#")
	r.advance(foundingLife)
	want(t, "a day late", r.visit("").code("POST /first-admin", asked), api.Expired)

	r.crash()
	want(t, "the link of an earlier start", r.visit("").code("POST /first-admin", asked), api.Expired)
	asked.Code = strings.TrimPrefix(r.FirstAdminLink(), r.URL()+"/enrol#")
	want(t, "purpose", parse[api.CodePurpose](must(r.visit("").ask("POST /code-checks", api.Code{Code: asked.Code}))).FirstAdmin, true)
	first := parse[api.Admission](must(r.visit("").ask("POST /first-admin", asked)))
	want(t, "administering", r.visit(first.Token).code("GET /staff", nil), "")
	asked.ID = "a002"
	want(t, "a second use", r.visit("").code("POST /first-admin", asked), api.Expired)
	r.crash()
	want(t, "the link after that", r.FirstAdminLink(), "")
}
