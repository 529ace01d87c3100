package gateway

import (
	"database/sql"
	"maps"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/staff"
)

const (
	yes, out, no, other = "", api.SignedOut, api.Forbidden, api.NotYourPost
	noteBody            = `{"id": "1", "post": "dispatcher:Lenti", "listener": "log", "form": "visibility", "fields": {"state": "good"}}`
)

var callers = [5]string{"nobody", "driver", "dispatcher", "investigator", "unqualified"}

// rights has what each of callers gets. The driver and the dispatcher hold their posts. A frame's row is the
// socket's own answer for those who get none. The rows run in order.
var rights = slices.Concat(booksRights, handoverRights, handheldRights, timetableRights, investigationRights, casesRights,
	proofRights, exportRights, accountsRights, coreRights)

type rightsRow struct {
	name, body string
	want       [5]string
}

var coreRights = []rightsRow{
	{"GET /healthz", "", [5]string{yes, yes, yes, yes, yes}},
	{"GET /readyz", "", [5]string{yes, yes, yes, yes, yes}},
	{"GET /*", "", [5]string{yes, yes, yes, yes, yes}},
	{"GET /api/v1/sign-in-options", "", [5]string{yes, yes, yes, yes, yes}},
	{"POST /api/v1/sessions", `{"id": "driver", "password": "` + password + `"}`, [5]string{yes, yes, yes, yes, yes}},
	{"GET /api/v1/session", "", [5]string{out, yes, yes, yes, yes}},
	{"GET /api/v1/lines", "", [5]string{out, yes, yes, yes, yes}},
	{"GET /api/v1/lines/:line", "", [5]string{out, yes, yes, yes, no}},
	{"GET /api/v1/lines/:line/state", "", [5]string{out, yes, yes, yes, no}},
	{"POST /api/v1/lines/:line/commands", noteBody, [5]string{out, no, yes, no, no}},
	{"GET /api/v1/lines/:line/recent", "", [5]string{out, yes, yes, no, no}},
	{"GET /api/v1/lines/:line/recent/:number/audio", "", [5]string{out, api.NotFound, api.NotFound, no, no}},
	{"GET /api/v1/socket", "", [5]string{out, api.Malformed, api.Malformed, no, api.Malformed}},
	{"watch", `{"line": "23"}`, [5]string{out, yes, yes, no, no}},
	{"take", `{"line": "23", "post": "dispatcher:Lenti"}`, [5]string{out, no, yes, no, no}},
	{"command", noteBody, [5]string{out, no, yes, no, other}},
	{"preview", noteBody, [5]string{out, other, yes, no, other}},
	{"steps", "null", [5]string{out, yes, yes, no, other}},
	{"voice", `{"sdp": ""}`, [5]string{out, api.Malformed, api.Malformed, no, other}},
	{"press", "null", [5]string{out, api.NoRadio, api.NoRadio, no, other}},
	{"release", "{}", [5]string{out, yes, yes, no, other}},
	{"ice", "null", [5]string{out, yes, yes, no, yes}},
	{"restart", `{"sdp": ""}`, [5]string{out, api.NoRadio, api.NoRadio, no, other}},
	{"call", `{"kind": "crew", "train": "9722"}`, [5]string{out, no, api.NobodyThere, no, other}},
	{"answer", `{"call": "1"}`, [5]string{out, api.NoCall, api.NoCall, no, other}},
	{"hang-up", `{"call": "1"}`, [5]string{out, api.NoCall, api.NoCall, no, other}},
	{"hold", `{"call": "1"}`, [5]string{out, no, api.NoCall, no, other}},
	{"transfer", `{"call": "1", "to": "driver:9721"}`, [5]string{out, no, api.NoCall, no, other}},
	{"add", `{"call": "1", "to": "driver:9721"}`, [5]string{out, no, api.NoCall, no, other}},
	{"emergency", `{"line": "23"}`, [5]string{out, yes, yes, no, no}},
	{"emergency-got", `{"id": "1", "alert": 1}`, [5]string{out, api.NoCall, api.NoCall, no, other}},
	{"emergency-confirm", `{"id": "1", "alert": 1}`, [5]string{out, api.NoCall, api.NoCall, no, other}},
	{"emergency-end", `{"id": "1", "alert": 1}`, [5]string{out, no, api.NoCall, no, other}},
	{"phone", "null", [5]string{out, yes, yes, no, other}},
	{"received", `{"number": 1}`, [5]string{out, yes, yes, no, other}},
	{"phone-sign-on", `{"post": "driver:9722", "number": "+36305550122", "name": "Minta"}`, [5]string{out, no, api.Unavailable, no, other}},
	{"phone-sign-off", `{"post": "driver:9722"}`, [5]string{out, no, api.Unavailable, no, other}},
	{"phone-send", `{"delivery": "1", "channel": "sms"}`, [5]string{out, no, api.Unavailable, no, other}},
	{"phone-confirm", `{"id": "1", "accept": true}`, [5]string{out, no, api.Unavailable, no, other}},
	{"leave", "null", [5]string{out, yes, yes, no, other}},
	{"DELETE /api/v1/session", "", [5]string{out, yes, yes, yes, yes}},
}

func TestEveryRouteAndFrameHasARow(t *testing.T) {
	t.Parallel()
	served := slices.AppendSeq(slices.Collect(maps.Keys(orderedFrames)), maps.Keys(promptFrames))
	for _, route := range start(t).app.GetRoutes(true) {
		if route.Method != http.MethodHead {
			served = append(served, route.Method+" "+route.Path)
		}
	}
	var rows []string
	for _, row := range rights {
		rows = append(rows, row.name)
	}
	want(t, "rows", slices.Sorted(slices.Values(rows)), slices.Sorted(slices.Values(served)))
}

func TestRights(t *testing.T) {
	t.Parallel()
	r := start(t, production)
	clients := [5]*client.Client{
		client.Resume(r.URL(), api.Session{}), r.hire("driver", "driver", line23), r.hire("dispatcher", "dispatcher"),
		r.hire("investigator", "investigator"), r.hire("unqualified", "dispatcher", "another-line"),
	}
	users := [5]*user{1: r.connect(clients[1]).at(cab), 2: r.connect(clients[2]).at(lenti), 4: r.connect(clients[4])}
	want(t, "lines of the unqualified", must(clients[4].Lines(r.ctx)), []api.Line{})
	want(t, "lines of the driver", len(must(clients[1].Lines(r.ctx))), 1)

	for _, row := range rights {
		for i, c := range clients {
			var got string
			switch method, path, isRoute := strings.Cut(row.name, " "); {
			case isRoute:
				path = strings.NewReplacer(":line", line23, ":number", "1", "*", "").Replace(path)
				request := must(http.NewRequestWithContext(r.ctx, method, r.URL()+path, strings.NewReader(row.body)))
				request.Header.Set("Authorization", "Bearer "+c.Session.Token)
				if status, body := fetch(request); status >= http.StatusBadRequest {
					got = parse[api.ErrorBody](body).Error.Code
				}
			case users[i] == nil:
				got = codeOf(errOf(c.Connect(r.ctx, nil)))
			default:
				got = codeOf(users[i].request(row.name, parse[any]([]byte(row.body))))
			}
			want(t, row.name+" by "+callers[i], got, row.want[i])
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
			isFrame := !strings.Contains(row.name, " ")
			needsNoPost := row.name == api.FrameWatch || row.name == api.FrameEmergency
			if isFrame && (!needsNoPost || name != "a driver") && (row.name != api.FrameICE || name == "an investigator") {
				want(t, row.name+" by one who is now "+name, codeOf(desk.request(row.name, parse[any]([]byte(row.body)))), api.Forbidden)
			}
		}
	}
}

func TestAnInvestigatorReadsOnlyTheirOwnLines(t *testing.T) {
	t.Parallel()
	r := start(t)
	c := r.hire("i001", "investigator", "another-line")
	wantCode(t, errOf(c.Search(r.ctx, line23, nil)), api.Forbidden)
	wantCode(t, errOf(c.Audio(r.ctx, line23, 1)), api.Forbidden)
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
