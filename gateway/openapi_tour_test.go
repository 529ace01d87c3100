package gateway

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/openapi"
	"github.com/vetel-rail/vetel/messaging/books"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/radio"
)

func TestEveryRouteAndFrameWorksAsDocumented(t *testing.T) {
	t.Parallel()
	o := &tour{rig: start(t, production), seen: map[string]bool{}}
	o.administer()

	const timetable = "train,kind,place,arrival,departure\n9721,passenger,Zalaegerszeg,,06:40\n9721,passenger,Bak,06:58,\n"
	o.rig = start(t, simulatedPhones)
	o.do(o.hire("a001", "admin"), "POST /lines/23/timetable?name=t.csv&check=false&lang=hu", timetable)
	desk, driver, station := o.join("dispatcher", lenti), o.join("driver", cab), o.join("station", terminus)
	o.exchangeMessages(desk, driver)
	transmission := o.talk(desk, driver)
	o.ringAndAlert(desk, driver, station)
	o.fallBack(desk, driver)
	o.answerTheCarrier()
	o.handOver(desk, station)
	o.investigate(transmission)
	o.loseTheJournal(driver)
	o.wantAllSeen()
}

func (o *tour) administer() {
	nobody := client.Resume(o.URL(), api.Session{})
	admitted := func(route string, body any) (*client.Client, string) {
		admission := parse[api.Admission](o.do(nobody, route, encode(body)))
		return client.Resume(o.URL(), admission.Session), admission.Key
	}
	for _, path := range []string{"/healthz", "/readyz", "/metrics"} {
		o.exchange(http.Header{}, http.MethodGet, path, "")
	}
	admin, _ := admitted("POST /first-admin", api.FirstAdmin{Code: o.foundingCode(), ID: "a001", Name: "Minta Anna", Password: password})
	o.do(admin, "POST /staff", `{"id": "m001", "name": "Minta Béla", "roles": ["driver"]}`)
	o.do(admin, "POST /staff/import?name=s.csv&check=false&lang=hu", string(must(os.ReadFile("../docs/example/staff.csv"))))
	o.do(admin, "PUT /staff/m001", `{"name": "Minta Béla", "roles": ["driver", "shunter"]}`)
	o.do(admin, "PUT /staff/m001/password", encode(api.NewPassword{Password: password}))
	code := parse[api.EnrolmentCode](o.do(admin, "POST /staff/m001/codes", "")).Code
	o.do(nobody, "POST /code-checks", encode(api.Code{Code: code}))
	_, key := admitted("POST /enrolments", api.Enrol{Code: code, Label: "cab"})
	enrolled, _ := admitted("POST /device-sessions", api.DeviceKey{Key: key})
	want(o.t, "device", must(client.Config{Gateways: []string{o.URL()}}.SignInByKey(o.ctx, key)).Session.Device, enrolled.Session.Device)
	driver, _ := admitted("POST /sessions", api.SignIn{ID: "m001", Password: password})
	for _, route := range []string{"GET /session", "GET /lines", "GET /proof-key", "DELETE /session"} {
		o.do(driver, route, "")
	}
	for _, route := range []string{
		"GET /staff", "GET /staff/m001", "DELETE /staff/m001/devices/" + enrolled.Session.Device, "DELETE /staff/m001/access", "DELETE /staff/m001",
	} {
		o.do(admin, route, "")
	}
	o.do(nobody, "POST /device-revocations", encode(api.DeviceKey{Key: key}))
	o.checkOwnChain()
}

func (o *tour) checkOwnChain() {
	for _, entry := range must(o.archive.Search(o.ctx, recorder.Query{Chain: o.ownChain()})) {
		at := slices.IndexFunc(openapi.GatewayKinds, func(kind openapi.Kind) bool { return kind.Name == entry.Kind })
		if at < 0 {
			o.t.Errorf("the kind %s is not documented", entry.Kind)
		} else if err := openAPI().CheckValue(openapi.SchemaName(openapi.GatewayKinds[at].Body), entry.Data); err != nil {
			o.t.Errorf("%s: %v", entry.Kind, err)
		}
	}
}

func (o *tour) exchangeMessages(desk, driver *user) {
	permit := desk.permit()
	o.send(desk, api.FramePreview, permit)
	entry := parse[api.Entry](o.send(desk, api.FrameCommand, permit))
	o.do(desk.Client, "POST /lines/23/commands", encode(desk.command("driver:9723", "permit", "to=Rédics")))
	o.send(driver, api.FrameWatch, api.Watch{Line: line23})
	o.send(driver, api.FrameReceived, api.Received{Number: entry.Number})
	o.send(driver, api.FrameVisibility, api.Visibility{})
	o.send(driver, api.FramePush, api.PushSubscription{})
	for _, bare := range []string{api.FrameSteps, api.FrameOutlook, api.FrameICE} {
		o.send(driver, bare, nil)
	}
	o.do(desk.Client, "POST /lines/23/books/remarks", `{"id": "r1", "book": "faults", "date": "2026-03-02", "text": "x"}`)
	paths := []string{"", "/state", "/timetable?date=2026-03-02", "/books/train-sheet?train=9721", "/books/graph?format=table", fmt.Sprint("/books/entries/", entry.Number)}
	for _, name := range books.Names() {
		paths = append(paths, "/books/"+name+"?date=2026-03-02", "/books/"+name+"?format=csv&lang=en", fmt.Sprint("/books/", name, "?after=", o.head()))
	}
	for _, path := range paths {
		o.do(desk.Client, "GET /lines/23"+path, "")
	}
	o.do(desk.Client, "GET /sign-in-options", "")
}

func (o *tour) talk(desk, driver *user) (transmission uint64) {
	own := must(radio.New(true))
	o.t.Cleanup(func() { own.Close() })
	negotiate := func(frameType, offer string) {
		check(own.Accept(o.ctx, parse[api.Description](o.send(driver, frameType, api.Description{SDP: offer})).SDP))
	}
	negotiate(api.FrameVoice, must(own.Offer()))
	listener := desk.radio()
	o.send(driver, api.FramePress, nil)
	o.speak(own, listener)
	transmission = driver.transmission()
	o.send(driver, api.FrameRelease, nil)
	await(driver, api.FrameEntry, isSeal)
	negotiate(api.FrameRestart, must(own.RestartOffer()))
	o.do(driver.Client, "GET /lines/23/recent", "")
	o.do(driver.Client, fmt.Sprintf("GET /lines/23/recent/%d/audio", transmission), "")
	return transmission
}

func (o *tour) ringAndAlert(desk, driver, station *user) {
	call := api.CallRef{Call: parse[api.Call](o.send(driver, api.FrameCall, api.Dial{To: []string{api.MyDispatcher}})).ID}
	for _, frameType := range []string{api.FrameAnswer, api.FrameHold, api.FrameAnswer} {
		o.send(desk, frameType, call)
	}
	o.send(desk, api.FrameAdd, api.Invitation{Call: call.Call, To: terminus})
	o.send(station, api.FrameHangUp, call)
	o.send(desk, api.FrameTransfer, api.Invitation{Call: call.Call, To: terminus})
	o.send(driver, api.FrameHangUp, call)

	alert := parse[api.Emergency](o.send(driver, api.FrameEmergency, api.Raise{Stop: true})).Ref()
	for _, frameType := range []string{api.FrameEmergencyGot, api.FrameEmergencyConfirm, api.FrameEmergencyEnd} {
		o.send(desk, frameType, alert)
	}
}

// fallBack moves the driver to a plain phone, whose read-back lacks its code.
func (o *tour) fallBack(desk, driver *user) {
	o.send(desk, api.FramePhone, nil)
	o.send(driver, api.FrameLeave, nil)
	o.send(desk, api.FramePhoneSignOn, api.PhoneSignOn{Post: cab, Number: cabNumber, Name: "Minta"})
	o.send(desk, api.FrameSimPhone, api.SimAction{Number: cabNumber, Action: "sms", Text: toRedics})
	waiting := await(desk, api.FramePhone, func(p api.Phone) bool { return len(p.Waiting) > 0 }).Waiting[0]
	o.send(desk, api.FramePhoneConfirm, api.PhoneConfirm{ID: waiting.ID, Accept: true})
	stop := desk.send(desk.command(cab, "stop"))
	open := await(desk, api.FramePhone, func(p api.Phone) bool {
		return len(p.Deliveries) > 0 && p.Deliveries[len(p.Deliveries)-1].Entry == stop.Number
	}).Deliveries
	o.send(desk, api.FramePhoneSend, api.PhoneSend{Delivery: open[len(open)-1].ID, Channel: api.BySMS})
	o.send(desk, api.FramePhoneSignOff, api.PhoneSignOff{Post: cab})
	o.send(driver, api.FrameTake, api.Take{Line: line23, Post: cab})

	o.send(desk, api.FrameSimPhone, api.SimAction{Number: strangerMobile, Action: "dial"})
	await(desk, api.FrameSimPhone, func(p api.SimPhone) bool {
		return p.Number == strangerMobile && p.Call != nil && p.Call.State == "connected"
	})
	o.send(desk, api.FrameSimAudio, api.SimAudio{Number: strangerMobile, PCM: make([]byte, 640)})
	o.send(desk, api.FrameSimPhone, api.SimAction{Number: strangerMobile, Action: "hang-up"})
}

func (o *tour) answerTheCarrier() {
	form := url.Values{"MessageSid": {"SM1"}, "CallSid": {"CA1"}, "From": {strangerMobile}, "Body": {"?"}}
	for _, path := range []string{"sms", "status", "speak", "voice?line=" + line23, "voice/answered", "voice/progress"} {
		o.exchange(o.signAsCarrier(o.telephone.settings.URL("/twilio/"+path), form), http.MethodPost, "/twilio/"+path, form.Encode())
	}
	_, status := o.shakeHands("/"+line23, o.telephone.settings.StreamURL("/twilio/stream/"+line23))
	want(o.t, "the stream's handshake", status, http.StatusSwitchingProtocols)
	o.note("GET /twilio/stream/{line}", nil)
}

func (o *tour) handOver(desk, station *user) {
	relief, post := o.signIn("relief", "desk"), encode(api.OfferHandover{Post: lenti})
	o.do(desk.Client, "POST /lines/23/handovers", post)
	o.do(desk.Client, "POST /lines/23/handovers/withdraw", post)
	o.do(desk.Client, "POST /lines/23/handovers", post)
	o.eventually("the list stands still, and is accepted", func() bool {
		offer := parse[api.Handovers](o.do(relief, "GET /lines/23/handovers", "")).Offers[0]
		accept := encode(api.AcceptHandover{Post: lenti, Digest: offer.Digest})
		_, code := o.call(relief.Session.Token, http.MethodPost, "/lines/23/handovers/accept", accept)
		return code == "" && o.do(relief, "POST /lines/23/handovers/accept", accept) != nil
	})
	await[api.Holder](desk, api.FrameDisplaced, nil)
	o.do(desk.Client, "POST /lines/23/take-over", encode(api.TakeOver{Post: lenti, From: "relief"}))
	o.do(relief, "GET /lines/23/handovers", "")

	check(station.SignOut(o.ctx))
	await[api.Error](station, api.FrameError, nil)
}

func (o *tour) investigate(transmission uint64) {
	reader := o.signIn("investigator", "office")
	do := func(route, body string) []byte {
		return o.do(reader, strings.ReplaceAll(route, "NUMBER", fmt.Sprint(transmission)), body)
	}
	const day = "from=2026-03-02T00:00:00Z&to=2026-03-03T00:00:00Z"
	opened := parse[api.Case](do("POST /lines/23/cases", `{"id": "c1", "title": "Próba"}`)).ID
	do("POST /lines/23/cases/"+opened+"/changes", `{"id": "c2", "action": "mark", "from": "2026-03-02T04:00:00Z", "to": "2026-03-02T05:00:00Z"}`)
	do("POST /lines/23/cases/"+opened+"/changes", `{"id": "c3", "action": "note", "text": "x"}`)
	do("POST /lines/23/transmissions/NUMBER/transcripts", `{"id": "t1", "text": "Vétel."}`)
	for _, path := range []string{
		"/cases", "/cases/" + opened, "/transmissions/NUMBER/transcripts", "/transmissions/NUMBER/audio", "/waveforms?transmissions=NUMBER",
		"/timeline?" + day, "/rulebooks/" + book23().Hash(), "/books/keys", "/entries?words=vetel",
	} {
		do("GET /lines/23"+path, "")
	}
	const filters = "train=9721&post=log&place=Lenti&form=stock&outcome=ok&thread=1&kind=message&mark=gap&channel=app&words=a&after=1&before=9&newest=true"
	for path, more := range map[string]string{"/lines/23/entries": filters, "/entries": filters, "/access": "kind=played"} {
		do("GET "+path+"?person=Minta&"+day+"&"+more, "")
		next := parse[struct{ Next string }](do("GET "+path+"?limit=1", "")).Next
		do("GET "+path+"?page="+url.QueryEscape(next), "")
	}
	do("GET /figures?from=2026-03-02&to=2026-03-02&line=23", "")
	export := parse[api.Export](do("POST /lines/23/exports", "{}"))
	o.exchange(http.Header{}, http.MethodGet, export.Link, "")
	do("GET /lines/23/exports/"+export.ID, "")
	o.checkOwnChain()
}

func (o *tour) loseTheJournal(driver *user) {
	defer o.breakJournal()()
	o.send(driver, api.FrameCommand, driver.command(lenti, "danger", "text=fa a pályán"))
	await[api.Entry](driver, api.FrameUnrecorded, nil)
}
