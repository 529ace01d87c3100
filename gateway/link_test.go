package gateway

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/recorder"
)

// linked is a program at the desk, with all that its link has told it.
type linked struct {
	*client.Link
	rig *rig

	mu      sync.Mutex
	entries []api.Entry
	ups     []bool
}

func (r *rig) link(signIn api.SignIn, gateways ...string) *linked {
	l := &linked{rig: r}
	l.Link = must(client.Config{Gateways: gateways, Patience: patience}.Link(r.ctx, client.LinkOptions{
		SignIn: signIn, Line: "23", Post: lenti, After: new(uint64(0)),
		Pushed: func(frame api.Frame) {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.entries = append(l.entries, only[api.Entry]([]api.Frame{frame}, api.FrameEntry)...)
		},
		Changed: func(down error) {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.ups = append(l.ups, down == nil)
		},
	}))
	r.t.Cleanup(l.Close)
	return l
}

func (l *linked) stock(train string) api.Entry {
	return must(l.Send(l.rig.ctx, api.Command{Listener: "log", Form: "stock", Fields: map[string]string{"train": train, "place": "Lenti"}}))
}

// wantWhole closes the link once it has an entry. It must have had each before it once, and a message for each train.
func (l *linked) wantWhole(last api.Entry, trains ...string) {
	l.rig.t.Helper()
	l.rig.eventually("the last entry", func() bool {
		l.mu.Lock()
		defer l.mu.Unlock()
		return slices.Contains(numbers(l.entries), last.Number)
	})
	l.Close()
	var stocked []string
	for i, entry := range l.entries {
		want(l.rig.t, "number", entry.Number, uint64(i+1))
		if entry.Kind == api.KindMessage {
			stocked = append(stocked, must(entry.Message()).Train)
		}
	}
	want(l.rig.t, "trains", stocked, trains)
	want(l.rig.t, "up, down and up again", l.ups[:3], []bool{true, false, true})
}

func cableTo(t *testing.T, r *rig) (*cable, string) {
	c := newCable(t)
	c.lead(r.listener.Addr().String())
	return c, "http://" + c.address()
}

func TestALinkSignsInAgainAndResumesAfterACrash(t *testing.T) {
	t.Parallel()
	r := start(t)
	check(r.roster.Add(r.ctx, staff.Person{ID: "d001", Name: "Minta Anna", Roles: []string{"dispatcher"}}, password))
	wire, address := cableTo(t, r)
	desk := r.link(api.SignIn{ID: "d001", Password: password}, address)
	desk.stock("9721")
	before := desk.Client().Session

	wire.lead("")
	r.crash()
	r.seat(cab) // an entry that the link misses
	wire.lead(r.listener.Addr().String())
	last := desk.stock("9723")

	want(t, "a new session", desk.Client().Session.Token != before.Token, true)
	want(t, "the same device", desk.Client().Session.Device, before.Device)
	desk.wantWhole(last, "9721", "9723")
}

func TestALinkMovesToTheGatewayThatTakesOver(t *testing.T) {
	t.Parallel()
	owner, others := startGroup(t, 3).owner()
	desk := others[0].link(api.SignIn{Sample: "dispatcher"}, owner.URL(), others[0].URL(), others[1].URL())
	desk.stock("9721")
	owner.Abort()
	desk.wantWhole(desk.stock("9723"), "9721", "9723")
}

// The first connection goes silent as the command is decided, so that the answer is lost and nothing says so.
func TestALinkRepeatsACommandWhoseAnswerIsLost(t *testing.T) {
	t.Parallel()
	r := start(t)
	var muted atomic.Bool
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if !websocket.IsWebSocketUpgrade(request) {
			http.Redirect(w, request, r.URL()+request.URL.Path, http.StatusTemporaryRedirect)
			return
		}
		near := must(new(websocket.Upgrader).Upgrade(w, request, nil))
		defer near.Close()
		far := r.dial(client.Resume(r.URL(), api.Session{Token: strings.TrimPrefix(request.Header.Get("Authorization"), "Bearer ")}))
		go func() {
			for kind, frame, err := far.ReadMessage(); err == nil && !muted.Load(); kind, frame, err = far.ReadMessage() {
				_ = near.WriteMessage(kind, frame)
			}
		}()
		for kind, frame, err := near.ReadMessage(); err == nil; kind, frame, err = near.ReadMessage() {
			muted.CompareAndSwap(false, parse[api.Frame](frame).Type == api.FrameCommand)
			_ = far.WriteMessage(kind, frame)
		}
	}))
	t.Cleanup(front.Close)
	desk := r.link(api.SignIn{Sample: "dispatcher"}, front.URL, r.URL())
	desk.wantWhole(desk.stock("9721"), "9721")
	want(t, "the answer was lost", muted.Load(), true)
	want(t, "messages", len(must(r.archive.Search(r.ctx, recorder.Query{Chain: live.Chain(line23), Kinds: []string{api.KindMessage}}))), 1)
}

func TestALinkNeverTakesItsPostBack(t *testing.T) {
	t.Parallel()
	for name, away := range map[string]bool{"while connected": false, "while away": true} {
		r := start(t)
		wire, address := cableTo(t, r)
		desk := r.link(api.SignIn{Sample: "dispatcher", Device: "program"}, address)
		if away {
			wire.cut()
		}
		r.seat(lenti)
		if away {
			wire.mend()
		}
		<-desk.Done()
		want(t, "displaced "+name, errors.Is(errOf(desk.Send(r.ctx, api.Command{})), client.ErrPostLost), true)
		want(t, "the holder's device", r.snapshot().Holders[0].Device, "desk")
	}
}

func TestALinkEndsWhenTryingAgainCannotHelp(t *testing.T) {
	t.Parallel()
	r := start(t)
	check(r.roster.Add(r.ctx, staff.Person{ID: "d001", Name: "Minta Anna", Roles: []string{"dispatcher"}}, password))
	desk := r.link(api.SignIn{ID: "d001", Password: password}, r.URL())
	wantCode(t, errOf(desk.Send(r.ctx, api.Command{Listener: "log", Form: "no-such-form"})), api.UnknownForm)
	second := client.LinkOptions{SignIn: api.SignIn{Sample: "relief"}, Line: "23", Post: lenti}
	wantCode(t, errOf(client.Config{Gateways: []string{r.URL()}, Patience: patience}.Link(r.ctx, second)), api.PostHeld)

	check(desk.Client().SignOut(r.ctx))
	<-desk.Done()
	want(t, "after signing out", desk.Err(), client.ErrClosed)

	desk = r.link(api.SignIn{ID: "d001", Password: password}, r.URL())
	check(r.roster.Remove(r.ctx, "d001"))
	<-desk.Done()
	wantCode(t, desk.Err(), api.BadCredentials)
}
