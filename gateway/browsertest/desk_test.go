package browsertest

import (
	"context"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging"
)

const (
	deskLine     = "redics-zalaegerszeg"
	deskPassword = "a sample password 7"
)

var reliefDispatcher = role{"relief", "/console", 1366, 768}

// quietLine is a gateway without simulated colleagues, whose clock can be put forward. The test is its crews.
type quietLine struct {
	*site
	ahead atomic.Int64
	sent  int
	// line is the one that the test speaks on.
	line string
}

// anyone is a sample account with every operating role, and no post of its own.
func anyone(id, name string) api.Sample {
	roles := []string{"driver", "conductor", "shunter", "attendant", "worker", "flagman", "dispatcher", "station", "controller"}
	return api.Sample{Person: api.Person{ID: id, Name: name}, Roles: roles}
}

func startQuietLine(t testing.TB, more ...api.Sample) *quietLine {
	q := &quietLine{site: &site{t: t}, line: deskLine}
	q.chromium = needs.Program(t, "sudo apt-get install chromium", "chromium", "chromium-browser", "google-chrome")
	desk := func(id, name string) api.Sample {
		return api.Sample{Person: api.Person{ID: id, Name: name}, Roles: []string{"dispatcher"}, Line: deskLine, Post: dispatcherPost}
	}
	data := t.TempDir()
	roster, err := staff.Open(data)
	check(t, err)
	check(t, roster.Add(t.Context(), staff.Person{ID: "d7", Name: "Minta Anna", Roles: []string{"dispatcher"}}, deskPassword))
	check(t, roster.Close())
	began, dawn := time.Now(), time.Date(2026, 3, 2, 3, 0, 0, 0, time.UTC)
	server, err := gateway.Start(context.Background(), gateway.Config{
		Data: data, Listen: "127.0.0.1:0",
		Now: func() time.Time { return dawn.Add(time.Since(began) + time.Duration(q.ahead.Load())) },
		Samples: append([]api.Sample{
			desk("dispatcher", "Próba Piroska"), desk("relief", "Próba Péter"),
			{Person: api.Person{ID: "driver", Name: "Minta Márton"}, Roles: []string{"driver"}},
			{Person: api.Person{ID: "admin", Name: "Minta Mária"}, Roles: []string{"admin"}},
		}, more...),
	})
	check(t, err)
	t.Cleanup(func() { check(t, server.Close()) })
	q.url = server.URL()
	return q
}

// voiceOf sends as one post.
type voiceOf struct {
	line *quietLine
	*client.Client
	post string
}

// deskOf speaks for a console, by its own session.
func (q *quietLine) deskOf(console *tab) voiceOf {
	console.see(id("link", "state=live"))
	token := ask[string](console, `() => JSON.parse(sessionStorage["vetel.console.account"]).token`)
	return voiceOf{q, client.Resume(q.url, api.Session{Token: token}), dispatcherPost}
}

func (q *quietLine) driverOf(train string) voiceOf { return q.seat("driver", "driver:"+train) }

// seat gives a post to a sample account, whose device then loses its link.
func (q *quietLine) seat(sample, post string) voiceOf {
	ctx := q.t.Context()
	c, err := client.SignIn(ctx, q.url, api.SignIn{Sample: sample, Device: post})
	check(q.t, err)
	socket, err := c.Connect(ctx, func(api.Frame) {})
	check(q.t, err)
	defer socket.Close()
	_, err = socket.Take(ctx, api.Take{Line: q.line, Post: post})
	check(q.t, err)
	return voiceOf{q, c, post}
}

// say sends a form with fields given as "name=value", and returns its exchange.
func (v voiceOf) say(listener, form string, exchange int, fields ...string) int {
	t := v.line.t
	t.Helper()
	v.line.sent++
	command := api.Command{ID: strconv.Itoa(v.line.sent), Post: v.post, Listener: listener, Form: form, Exchange: exchange, Fields: map[string]string{}}
	for _, field := range fields {
		name, value, _ := strings.Cut(field, "=")
		command.Fields[name] = value
	}
	entry, err := v.Send(t.Context(), v.line.line, command)
	check(t, err)
	message, err := entry.Message()
	check(t, err)
	if message.Outcome == messaging.Refused || message.Outcome == messaging.Mismatch {
		t.Fatalf("%s %v was not accepted: %v %v", form, fields, message.Reasons, message.Mismatch)
	}
	return message.Exchange
}

// asking stands a train at a station, and has its driver ask to go on.
func (v voiceOf) asking(train, at, to string) voiceOf {
	v.line.t.Helper()
	v.say("log", "stock", 0, "train="+train, "place="+at)
	crew := v.line.driverOf(train)
	crew.say(dispatcherPost, "request", 0, "to="+to)
	return crew
}

func (p *tab) strike(keys string) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys))
}
