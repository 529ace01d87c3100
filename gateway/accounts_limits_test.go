package gateway

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/limit"
)

func TestGuessesAtHerIDDoNotLockADispatcherOut(t *testing.T) {
	t.Parallel()
	r := start(t, proxied)
	admin, sameAddress := r.administrator(), r.viaProxy("")
	r.hire("d001", "dispatcher")
	right := api.Credentials{SignIn: api.SignIn{ID: "d001", Password: password}}
	known, enrolled := right, admin.enrolDevice("d001")
	known.Voucher = parse[api.Admission](must(sameAddress.ask("POST /sessions", right))).Voucher
	borrowed := right
	borrowed.Voucher = r.roster.Vouch("a001")

	for range 10 {
		want(t, "a guess", sameAddress.code("POST /sessions", api.SignIn{ID: " D001", Password: "a wrong guess"}), api.BadCredentials)
	}
	want(t, "a stranger, even if right", sameAddress.code("POST /sessions", right), api.RateLimited)
	want(t, "with another's voucher", sameAddress.code("POST /sessions", borrowed), api.RateLimited)
	claiming := r.visit("", "X-Forwarded-For", "198.51.100.7", "X-Forwarded-For", "192.0.2.1")
	want(t, "claiming another address", claiming.code("POST /sessions", right), api.RateLimited)
	want(t, "her known desk", sameAddress.code("POST /sessions", known), "")
	want(t, "her enrolled device", sameAddress.code("POST /device-sessions", api.DeviceKey{Key: enrolled.Key}), "")
	want(t, "a new desk elsewhere", r.visit("", "X-Forwarded-For", "192.0.2.2:4000").code("POST /sessions", right), "")
	want(t, "a password in the id's field", sameAddress.code("POST /sessions", api.SignIn{ID: password}), api.BadCredentials)
	r.advance(time.Minute)
	want(t, "a minute later", sameAddress.code("POST /sessions", right), "")

	check(r.Close())
	r.Server = must(Start(r.ctx, r.config))
	var summaries []string
	for _, entry := range r.ownEntries() {
		if entry.Kind == "sign-ins-failed" {
			summaries = append(summaries, parse[struct{ Details map[string]string }](entry.Data).Details["from"])
		}
	}
	want(t, "journal", summaries, []string{"(unknown id) from 192.0.2.1: 1; d001 from 192.0.2.1: 13"})
}

func TestOnlyATrustedProxyIsBelieved(t *testing.T) {
	t.Parallel()
	for r, wanted := range map[*rig][2]string{start(t): {"127.0.0.1", "http:"}, start(t, proxied): {"192.0.2.1", "https:"}} {
		r.hire("a001", "admin")
		admitted := parse[api.Admission](must(r.viaProxy("").ask("POST /sessions", api.SignIn{ID: "a001", Password: password})))
		address := parse[struct{ Details map[string]string }](r.ownEntries()[1].Data).Details["address"]
		issued := must(r.visit(admitted.Token, "X-Forwarded-Proto", "https").ask("POST /staff/a001/codes", nil))
		want(t, "address and scheme", [2]string{address, strings.Split(parse[api.EnrolmentCode](issued).Link, "/")[0]}, wanted)
	}
}

func TestEveryAnswerCarriesThePolicyAndOnlyHTTPSGetsHSTS(t *testing.T) {
	t.Parallel()
	r := start(t, proxied)
	for path, scheme := range map[string]string{"/": "https", "/admin": "http", "/nothing": "https", api.Root + "/lines": "http"} {
		request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+path, nil))
		request.Host = "vetel.example"
		request.Header.Set("X-Forwarded-Proto", scheme)
		response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
		check(err)
		response.Body.Close()
		policy := response.Header.Get("Content-Security-Policy")
		want(t, path+" is strict", strings.HasPrefix(policy, "default-src 'none'") && !strings.Contains(policy, "unsafe"), true)
		want(t, path+" has HSTS", response.Header.Get("Strict-Transport-Security") != "", scheme == "https")
	}
}

func TestAnotherSiteCanChangeNothingAndOpenNoSocket(t *testing.T) {
	t.Parallel()
	r := start(t)
	token := r.signIn("driver", "cab").Session.Token
	for _, header := range [][]string{
		{"Origin", "https://other.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "same-site"}, {"Origin", "http://other.example", "X-Forwarded-Host", "other.example"},
	} {
		foreign := r.visit(token, header...)
		for _, route := range routes {
			if route.method != http.MethodGet {
				err := errOf(foreign.ask(route.method+" "+route.path, nil))
				want(t, fmt.Sprint(route.method, route.path, header), strings.Contains(fmt.Sprint(err), "may not use the gateway"), true)
			}
		}
		_, status := foreign.socket()
		want(t, fmt.Sprint("socket ", header), status, http.StatusForbidden)
	}
	_, status := r.visit(token, "Origin", r.URL()).socket()
	want(t, "our own page's socket", status, http.StatusSwitchingProtocols)
}

func TestOverTheRateOnlyWhatIsUrgentPasses(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), &user{Client: r.signIn("driver", "cab"), post: cab}
	remote := r.viaProxy(driver.Session.Token)
	send := func(conn *websocket.Conn, frameType, data string) string {
		check(conn.WriteMessage(websocket.TextMessage, fmt.Appendf(nil, `{"type": %q, "ref": "1", "data": %s}`, frameType, data)))
		_, code := answer(conn)
		return code
	}
	flooding, _ := remote.socket()
	for range requestBurst {
		want(t, "within the burst", send(flooding, api.FrameSteps, "null"), api.NotYourPost)
	}
	conn, _ := remote.socket()
	want(t, "taking the post", send(conn, api.FrameTake, `{"line": "23", "post": "driver:9721"}`), "")
	want(t, "a frame", send(conn, api.FrameSteps, "null"), api.RateLimited)
	want(t, "a request", remote.code("GET /lines/23/state", nil), api.RateLimited)
	ordinary := api.Command{ID: "1", Post: cab, Listener: lenti, Text: "próba"}
	want(t, "an ordinary message", []string{send(conn, api.FrameCommand, encode(ordinary)), remote.code("POST /lines/23/commands", ordinary)},
		[]string{api.RateLimited, api.RateLimited})
	want(t, "a colleague at the same address", r.viaProxy(desk.Session.Token).code("GET /lines/23/state", nil), "")

	want(t, "danger by socket", send(conn, api.FrameCommand, encode(driver.command(lenti, "danger", "text=fa"))), "")
	want(t, "danger by HTTP", remote.code("POST /lines/23/commands", driver.command(lenti, "danger", "text=kő")), "")
	for _, text := range []string{"fa", "kő"} {
		await(desk, api.FrameEntry, func(e api.Entry) bool { return e.Kind == api.KindMessage && must(e.Message()).Fields["text"] == text })
	}
	want(t, "an emergency", send(conn, api.FrameEmergency, "{}"), "")
	r.advance(time.Second / requestsPerSecond)
	want(t, "a moment later", send(conn, api.FrameSteps, "null"), "")
}

func TestTheOldestConnectionMakesRoomForTheNewest(t *testing.T) {
	t.Parallel()
	r := start(t)
	remote := r.viaProxy(r.signIn("driver", "cab").Session.Token)
	oldest, _ := remote.socket()
	must(io.ReadAll(must(secondOf(oldest.NextReader()))))
	for range maxSocketsEach {
		_, status := remote.socket()
		want(t, "a new socket", status, http.StatusSwitchingProtocols)
	}
	_, code := answer(oldest)
	want(t, "the oldest socket", code, api.RateLimited)

	crowded := &Server{config: r.config, ctx: r.ctx}
	crowded.accounts.limits.connections = limit.NewCrowd[net.Conn](1)
	app, listener := crowded.newApp(), must(new(net.ListenConfig).Listen(r.ctx, "tcp", "127.0.0.1:0"))
	defer listener.Close()
	go func() { _ = app.Listener(listener) }()
	idle := must(new(net.Dialer).DialContext(r.ctx, "tcp", listener.Addr().String()))
	defer idle.Close()
	status, _ := fetch(must(http.NewRequestWithContext(r.ctx, http.MethodGet, "http://"+listener.Addr().String()+"/healthz", nil)))
	want(t, "the newcomer", status, http.StatusOK)
	check(idle.SetReadDeadline(time.Now().Add(20 * time.Second)))
	want(t, "the idle connection", errOf(idle.Read(make([]byte, 1))), io.EOF)
}

func secondOf[First, Second any](_ First, second Second, err error) (Second, error) {
	return second, err
}

// begin sends the start of a request that announces a long body, and returns the answer that comes without the rest.
func (r *rig) begin(token, path string, length int) (code string, closes bool) {
	conn := must(new(net.Dialer).DialContext(r.ctx, "tcp", r.listener.Addr().String()))
	defer conn.Close()
	must(fmt.Fprintf(conn, "POST %s%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s",
		api.Root, path, token, length, bytes.Repeat([]byte("x"), 16<<10)))
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	check(err)
	defer response.Body.Close()
	return parse[api.ErrorBody](must(io.ReadAll(response.Body))).Error.Code, response.Close
}

func TestABodyIsRefusedWithoutBeingWaitedFor(t *testing.T) {
	t.Parallel()
	r := start(t)
	admin := r.hire("a001", "admin").Session.Token
	const timetable = "/lines/23/timetable"
	for name, c := range map[string]struct {
		token, path string
		length      int
		code        string
	}{
		"a long sign-in":      {"", "/sessions", api.MaxBytes + 1, api.TooLarge},
		"a stranger's upload": {"", timetable, api.MaxUpload, api.SignedOut},
		"a driver's upload":   {r.signIn("driver", "cab").Session.Token, timetable, api.MaxUpload, api.Forbidden},
		"too long an upload":  {admin, timetable, api.MaxUpload + 1, api.TooLarge},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			code, closes := r.begin(c.token, c.path, c.length)
			want(t, "code, and whether the connection closes", []any{code, closes}, []any{c.code, true})
		})
	}
	unannounced := func(text string) io.Reader { return io.MultiReader(strings.NewReader(text)) }
	const signIn = `{"sample": "driver"}`
	want(t, "in chunks", r.visit("").code("POST /sessions", unannounced(signIn+strings.Repeat(" ", api.MaxBytes-len(signIn)))), "")
	want(t, "too many chunks", r.visit("").code("POST /sessions", unannounced(signIn+strings.Repeat(" ", api.MaxBytes))), api.TooLarge)
	want(t, "compressed", r.visit("", "Content-Encoding", "gzip").code("POST /sessions", unannounced(signIn)), api.Malformed)
	want(t, "a long file is read", r.visit(admin).code("POST "+timetable, unannounced(strings.Repeat("x", 2*api.MaxBytes))), api.Malformed)
}
