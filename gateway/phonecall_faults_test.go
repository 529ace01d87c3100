package gateway

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base64"
	"encoding/xml"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/phonecall"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
)

func (r *rig) signAsCarrier(address string, form url.Values) http.Header {
	mac := hmac.New(sha1.New, []byte(r.telephone.settings.Token))
	mac.Write([]byte(address))
	for _, name := range slices.Sorted(maps.Keys(form)) {
		mac.Write([]byte(name + form.Get(name)))
	}
	return http.Header{carrier.SignatureHeader: {base64.StdEncoding.EncodeToString(mac.Sum(nil))}}
}

type offeredStream struct {
	URL       string `xml:"url,attr"`
	Parameter struct {
		Value string `xml:"value,attr"`
	}
}

// offerCall plays the carrier's webhook of a stranger's call, and returns the two-way stream of the answer.
func (r *rig) offerCall(query, call string) (stream offeredStream, status int) {
	form, path := url.Values{"CallSid": {call}, "From": {strangerMobile}}, phonecall.IncomingPath+query
	request := must(http.NewRequestWithContext(r.ctx, http.MethodPost, r.URL()+path, strings.NewReader(form.Encode())))
	request.Header = r.signAsCarrier(r.telephone.settings.URL(path), form)
	status, document := fetch(request)
	var answer struct {
		Stream offeredStream `xml:"Connect>Stream"`
	}
	if status == http.StatusOK {
		check(xml.Unmarshal(document, &answer))
	}
	return answer.Stream, status
}

func (r *rig) streamToken(call string) string {
	stream, _ := r.offerCall("", call)
	return stream.Parameter.Value
}

func (r *rig) shakeHands(query, signedFor string) (*websocket.Conn, int) {
	address := "ws://" + r.listener.Addr().String() + phonecall.StreamPath + query
	conn, response, err := new(websocket.Dialer).DialContext(r.ctx, address, r.signAsCarrier(signedFor, nil))
	response.Body.Close()
	if err == nil {
		r.t.Cleanup(func() { conn.Close() })
		check(conn.SetReadDeadline(time.Now().Add(patience)))
	}
	return conn, response.StatusCode
}

// startStream opens a signed stream that does nothing by itself.
func (r *rig) startStream(query, call, token, encoding string) *websocket.Conn {
	conn, _ := r.shakeHands(query, r.telephone.settings.StreamURL(phonecall.StreamPath+query))
	check(conn.WriteJSON(map[string]any{"event": "start", "streamSid": "MZ1", "start": map[string]any{
		"callSid": call, "customParameters": map[string]string{"token": token},
		"mediaFormat": map[string]any{"encoding": encoding, "sampleRate": 8000, "channels": 1},
	}}))
	return conn
}

const mulaw = "audio/x-mulaw"

func TestAStreamNeedsItsSignatureAndAFreshTokenInAParameter(t *testing.T) {
	t.Parallel()
	r := start(t, withStandIn)
	desk := r.seat(lenti)
	offered, _ := r.offerCall("?line="+line23, "CA1")
	want(t, "the stream's address", offered.URL, "wss://vetel.invalid/twilio/stream/"+line23)
	_, status := r.offerCall("?line=none", "CA1")
	want(t, "a number set up for an unknown line", status, http.StatusNotFound)
	_, status = r.shakeHands("", "ws://"+r.listener.Addr().String()+phonecall.StreamPath)
	want(t, "signed for the address behind the proxy", status, http.StatusForbidden)

	refused := func(what string, conn *websocket.Conn) {
		if _, sent, err := conn.ReadMessage(); !websocket.IsCloseError(err, websocket.CloseNormalClosure) {
			t.Errorf("%s: got %s, %v", what, sent, err)
		}
	}
	refused("a made-up token", r.startStream("", "CA1", "made-up", mulaw))
	refused("a token in the query", r.startStream("?token="+r.streamToken("CA1"), "CA1", "", mulaw))
	refused("another call's token", r.startStream("", "CA1", r.streamToken("CA2"), mulaw))
	refused("other audio", r.startStream("", "CA1", r.streamToken("CA1"), "audio/l16"))
	r.advance(3 * time.Minute)
	refused("an old token", r.startStream("", "CA1", offered.Parameter.Value, mulaw))
	want(t, "calls so far", len(desk.calls().Calls), 0)

	token := r.streamToken("CA3")
	r.startStream("", "CA3", token, mulaw)
	desk.awaitPhone(api.Connected)
	refused("a used token", r.startStream("", "CA3", token, mulaw))
}

func TestABrokenStreamEndsItsCallAndSlowsNobody(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(*websocket.Conn){
		"stalled": func(*websocket.Conn) {},
		"cut":     func(conn *websocket.Conn) { conn.Close() },
		"garbled": func(conn *websocket.Conn) {
			check(conn.WriteMessage(websocket.TextMessage, []byte(`{"event":"media","media":{"payload":"?"}}`)))
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := start(t, withStandIn)
			desk, driver := r.seat(lenti), r.seat(cab)
			deskSet, cabSet := desk.radio(), driver.radio()
			conn := r.startStream("", "CA1", r.streamToken("CA1"), mulaw)
			id := desk.awaitPhone(api.Connected).ID
			check(desk.request(api.FrameAdd, api.Invitation{Call: id, To: cab}))
			check(driver.socket.Answer(r.ctx, id))
			check(desk.socket.Answer(r.ctx, id))
			must(desk.socket.Press(r.ctx))
			spoil(conn)
			r.speak(deskSet, cabSet)
			lost := desk.awaitCallEvent("lost")
			want(t, "lost", []string{lost.By.ByPhone, lost.Reason}, []string{strangerMobile, api.PhoneStreamLost})
			want(t, "who goes on", states(lost.Call), map[string]string{lenti: api.Connected, cab: api.Connected})
			r.until("the carrier was asked to hang up", func() bool { return r.telephone.standin.Requests() == 1 })
		})
	}
}

func TestTheDeskIsToldWhyAPhoneWasNotReached(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		mode   standin.Mode
		faults standin.Faults
		reason string
	}{
		"busy":      {standin.Busy, standin.Faults{Duplicate: true, Disorder: true}, api.PhoneBusy},
		"no answer": {standin.NoAnswer, standin.Faults{}, api.PhoneNoAnswer},
		"off":       {standin.Off, standin.Faults{}, api.PhoneFailed},
		"refused":   {standin.Answers, standin.Faults{Status: http.StatusUnauthorized}, api.PhoneFailed},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := start(t, withStandIn)
			desk := r.seat(lenti)
			r.seat(cab).carrying(cabMobile)
			r.mobile(cabMobile).Set(c.mode)
			r.telephone.standin.Break(c.faults)
			must(desk.socket.Call(r.ctx, api.Dial{To: []string{cab}, Phone: true}))
			want(t, "reason", desk.awaitCallEvent("lost").Reason, c.reason)
			desk.awaitCallEvent("ended")
		})
	}
}

func TestOnlyADeskRingsAPhoneAndNeverWaitsForTheCarrier(t *testing.T) {
	t.Parallel()
	r := start(t, withStandIn)
	desk, driver := r.seat(lenti), r.seat(cab).carrying(cabMobile)
	r.seat(terminus)
	dial := api.Dial{To: []string{cab}, Phone: true}
	wantCode(t, driver.request(api.FrameCall, dial), api.Forbidden)
	wantCode(t, desk.request(api.FrameCall, api.Dial{To: []string{terminus}, Phone: true}), api.NobodyThere)
	wantCode(t, desk.request(api.FrameCall, api.Dial{Phone: true}), api.Malformed)
	wantCode(t, desk.request(api.FrameAdd, api.Invitation{Call: "none", To: cab, Phone: true}), api.NoCall)
	if desk.request(api.FrameCall, api.Dial{To: []string{strangerMobile}, Phone: true}) == nil {
		t.Error("a number was rung that is no post's")
	}
	want(t, "requests", r.telephone.standin.Requests(), 0)

	r.telephone.standin.Break(standin.Faults{Stall: true})
	call := must(desk.socket.Call(r.ctx, dial))
	wantCode(t, desk.request(api.FrameCall, dial), api.Malformed)
	r.telephone.standin.Break(standin.Faults{})
	line := must(r.mobile(cabMobile).AwaitCall(r.ctx, 0))
	check(desk.request(api.FrameHangUp, api.CallRef{Call: call.ID}))
	r.until("the phone stopped ringing", line.Over)
	want(t, "status", line.Status(), "canceled")

	off := start(t).seat(lenti)
	wantCode(t, off.request(api.FrameCall, dial), api.Unavailable)
	wantCode(t, off.request(api.FrameSimAudio, api.SimAudio{Number: cabMobile}), api.UnknownFrame)
}

func TestStrangersCannotCrowdAPostOut(t *testing.T) {
	t.Parallel()
	r := start(t, withStandIn)
	desk := r.seat(lenti)
	r.seat(cab).carrying(cabMobile)
	queued := func(n int) []api.Call {
		return await(desk, api.FrameCalls, func(own api.Calls) bool { return len(own.Calls) == n }).Calls
	}
	for range 8 {
		r.mobile(standin.Hidden).Dial()
	}
	queued(8)
	r.until("a ninth was turned away", r.mobile(strangerMobile).Dial().Over)
	line := r.mobile(cabMobile).Dial()
	want(t, "the last in the queue", queued(9)[8].Caller.Post, cab)
	check(r.Close())
	r.until("stopping the gateway hung up", line.Over)
}
