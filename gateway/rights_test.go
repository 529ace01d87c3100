package gateway

import (
	"cmp"
	"database/sql"
	"maps"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// rightsRow is one request, and what each of callers gets for it.
type rightsRow struct {
	cells, name string
	// then is the error of those who are let through, or empty if they succeed.
	then, body string
}

func (row rightsRow) isFrame() bool  { return !strings.Contains(row.name, " ") }
func (row rightsRow) demoOnly() bool { return strings.HasPrefix(row.name, "sim-") }

func (row rightsRow) cell(caller int) byte { return strings.ReplaceAll(row.cells, " ", "")[caller] }

// documented returns the route as the OpenAPI document writes it.
func (row rightsRow) documented() string {
	return regexp.MustCompile(`:(\w+)\??`).ReplaceAllString(row.name, "{$1}")
}

func rowNames(keep func(rightsRow) bool) (names []string) {
	for _, row := range rights {
		if keep(row) {
			names = append(names, row.name)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

func simulatedPhones(c *Config) { c.Phone.Simulated = true }

func TestEveryRouteFrameAndRoleIsInTheTable(t *testing.T) {
	t.Parallel()
	served := slices.Concat(slices.Collect(maps.Keys(orderedFrames)), slices.Collect(maps.Keys(promptFrames)), []string{api.FrameSimPhone, api.FrameSimAudio})
	for _, route := range start(t, simulatedPhones).app.GetRoutes(true) {
		if route.Method != http.MethodHead {
			served = append(served, route.Method+" "+route.Path)
		}
	}
	wantSameNames(t, "rows", rowNames(func(rightsRow) bool { return true }), served)

	var roles []string
	for _, c := range callers {
		if c.role != "" && !c.elsewhere {
			roles = append(roles, c.role)
		}
	}
	wantSameNames(t, "roles", roles, staff.Roles())
	for _, row := range rights {
		want(t, "cells of "+row.name, len(strings.ReplaceAll(row.cells, " ", "")), len(callers))
	}
}

func wantSameNames(t testing.TB, what string, got, wanted []string) {
	t.Helper()
	for _, name := range slices.Concat(got, wanted) {
		if !slices.Contains(got, name) {
			t.Errorf("%s: %s is missing", what, name)
		} else if !slices.Contains(wanted, name) {
			t.Errorf("%s: %s is one too many", what, name)
		}
	}
}

func TestRights(t *testing.T) {
	t.Parallel()
	t.Run("in production", func(t *testing.T) {
		t.Parallel()
		twilio := must(standin.Start(standin.Config{}))
		t.Cleanup(twilio.Close)
		checkRights(start(t, production, throughStandIn(twilio)), false)
	})
	t.Run("in the demo", func(t *testing.T) {
		t.Parallel()
		checkRights(start(t, onlyLine(everyPostLine), simulatedPhones), true)
	})
}

// asker is one of callers, signed in. Their socket is nil if the gateway gives them none.
type asker struct {
	*client.Client
	name   string
	socket *client.Socket
	fill   *strings.Replacer
}

func (r *rig) asker(role, post string, elsewhere bool) asker {
	a := asker{Client: client.Resume(r.URL(), api.Session{}), name: cmp.Or(role, "nobody") + ".1"}
	if elsewhere {
		a.name += ".elsewhere"
		a.Client = r.hire(a.name, role, "another-line")
	} else if role != "" {
		a.Client = r.hire(a.name, role, everyPostLine)
	}
	another := map[bool]string{true: "worker:2", false: "driver:2"}[role == "driver"]
	a.fill = strings.NewReplacer(
		"LINE", everyPostLine, "OWN", cmp.Or(post, "driver:2"), "ANOTHER", another, "WHO", a.name,
		":line?", everyPostLine, ":line", everyPostLine, ":number", "1", "*", "",
	)
	if a.socket, _ = a.Connect(r.ctx, nil); a.socket != nil {
		r.t.Cleanup(a.socket.Close)
	}
	if post != "" && !elsewhere {
		must(a.socket.Take(r.ctx, api.Take{Line: everyPostLine, Post: post}))
	}
	return a
}

// ask also holds every answer to the OpenAPI document, so that each refusal is one that it lists.
func (r *rig) ask(a asker, row rightsRow) (code string) {
	body := a.fill.Replace(row.body)
	switch {
	case row.isFrame() && a.socket == nil:
		return codeOf(errOf(a.Connect(r.ctx, nil)))
	case row.isFrame():
		return codeOf(a.socket.Request(r.ctx, row.name, parse[any]([]byte(body)), nil))
	}
	method, path, _ := strings.Cut(a.fill.Replace(row.name), " ")
	response, answer := r.roundTrip(bearer(a.Client), method, path, body)
	if row.name != pagesRoute {
		if err := openAPI().CheckHTTP(&response, []byte(body), answer); err != nil {
			r.t.Errorf("by %s: %v", a.name, err)
		}
	}
	if response.StatusCode < http.StatusBadRequest {
		return ""
	}
	return parse[api.ErrorBody](answer).Error.Code
}

func checkRights(r *rig, demo bool) {
	var askers []asker
	for _, c := range callers {
		a := r.asker(c.role, c.post, c.elsewhere)
		if askers = append(askers, a); c.role != "" {
			want(r.t, "lines of "+a.name, len(must(a.Lines(r.ctx))), map[bool]int{false: 1}[c.elsewhere])
		}
	}
	for _, row := range rights {
		if row.demoOnly() && !demo {
			row.then = api.UnknownFrame
		}
		for i, a := range askers {
			wanted := map[byte]string{'+': row.then, '.': api.Forbidden, 'o': api.SignedOut, 'p': api.NotYourPost}[row.cell(i)]
			want(r.t, row.name+" "+row.body+" by "+a.name, r.ask(a, row), wanted)
		}
	}
}

func TestAnOpenSocketObeysTheRosterAsItIsNow(t *testing.T) {
	t.Parallel()
	for name, now := range map[string]staff.Person{
		"an investigator": {Roles: []string{"investigator"}},
		"a driver":        {Roles: []string{"driver"}},
		"on another line": {Roles: []string{"dispatcher"}, Lines: []string{"another-line"}},
	} {
		r := start(t)
		desk := r.connect(r.hire("d001", "dispatcher")).at(lenti)
		// Removing and adding the person would end the session.
		db := must(sql.Open("sqlite", filepath.Join(r.config.Data, "staff.db")+"?_pragma=busy_timeout(30000)"))
		must(db.ExecContext(r.ctx, "UPDATE people SET roles = ?, lines = ?", encode(now.Roles), encode(now.Lines)))
		check(db.Close())
		must(r.roster.Refresh(r.ctx))
		for _, row := range rights {
			needsNoPost := row.name == api.FrameWatch || row.name == api.FrameEmergency
			if row.isFrame() && !row.demoOnly() && (!needsNoPost || name != "a driver") && (row.name != api.FrameICE || name == "an investigator") {
				body := strings.NewReplacer("LINE", line23, "OWN", lenti, "ANOTHER", terminus).Replace(row.body)
				want(t, row.name+" by one who is now "+name, codeOf(desk.request(row.name, parse[any]([]byte(body)))), api.Forbidden)
			}
		}
	}
}

func TestARemovedPersonWhoOnlyListensLosesTheSocketAndTheCall(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.connect(r.hire("m001", "driver")).at(cab)
	check(desk.socket.Answer(r.ctx, driver.ring(lenti)))
	desk.drain()
	check(r.roster.Remove(r.ctx, "m001"))
	await(desk, api.FrameCalls, func(own api.Calls) bool { return len(own.Calls) == 0 })
	<-driver.socket.Done()
	wantCode(t, driver.request(api.FramePress, nil), api.SignedOut)
}
