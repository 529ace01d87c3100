package gateway

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
)

// workTwoDays makes the journal whose figures are worked out below. Midnight on the line is 18 hours after dawn.
func workTwoDays(r *rig) {
	desk, driver := r.seat(lenti), r.seat(cab)
	after := func(seconds time.Duration, u *user, listener, form string, fields ...string) int {
		r.advance(seconds * time.Second)
		return must(u.send(u.command(listener, form, fields...)).Message()).Exchange
	}
	readBack := func(seconds time.Duration, exchange int, outcome messaging.Outcome, fields ...string) {
		r.advance(seconds * time.Second)
		command := driver.command(lenti, messaging.ReadBack, append(fields, "train=9721")...)
		command.Exchange = exchange
		want(r.t, "outcome", must(driver.send(command).Message()).Outcome, outcome)
	}
	desk.say("log", "stock", "train=9721", "place=Bak", "length=48")

	// Denied after 40 s. Then a request that is repeated, and granted 10 s after the repeat.
	after(0, driver, lenti, "request", "to=Gutorfölde")
	after(40, desk, cab, "deny", "train=9721")
	after(60, driver, lenti, "request", "to=Gutorfölde")
	after(30, driver, lenti, "request", "to=Gutorfölde")
	permit := after(10, desk, cab, "permit", "to=Gutorfölde")
	// Incomplete, which does not count; wrong; and right after 25 s in all.
	readBack(5, permit, messaging.Refused)
	readBack(5, permit, messaging.Mismatch, "to=Lenti", "limit=station")
	readBack(15, permit, messaging.OK, "to=Gutorfölde", "limit=station")
	readBack(7, after(0, desk, cab, "withdraw"), messaging.OK)

	// Granted after 20 s, 10 s before midnight. The permit becomes overdue, and is read back after 200 s.
	r.advance(dawn.Add(18*time.Hour - 30*time.Second).Sub(r.now()))
	after(0, driver, lenti, "request", "to=Gutorfölde")
	permit = after(20, desk, cab, "permit", "to=Gutorfölde")
	readBack(200, permit, messaging.OK, "to=Gutorfölde", "limit=station")

	// The second day: one order read back after 9 s, and a request that stays unanswered.
	readBack(9, after(60, desk, cab, "withdraw"), messaging.OK)
	after(0, driver, lenti, "request", "to=Gutorfölde")
}

func TestFiguresOfAKnownJournal(t *testing.T) {
	t.Parallel()
	r := start(t)
	workTwoDays(r)
	supervisor := r.hire("s001", "supervisor")
	times := func(count, median, p95 int) api.Times {
		return api.Times{Count: count, MedianSeconds: median, P95Seconds: p95}
	}
	first := api.Measures{Requests: 4, Orders: 3, Overdue: 1, ReadBacks: 4, WrongReadBacks: 1, ToAnswer: times(3, 20, 40), ToReadBack: times(3, 25, 200)}
	second := api.Measures{Requests: 1, Orders: 1, ReadBacks: 1, ToReadBack: times(1, 9, 9)}
	both := api.Measures{Requests: 5, Orders: 4, Overdue: 1, ReadBacks: 5, WrongReadBacks: 1, ToAnswer: times(3, 20, 40), ToReadBack: times(4, 9, 200)}

	got := must(supervisor.Figures(r.ctx, "2026-03-01", "2026-03-03"))
	days := []api.DayFigures{{Date: "2026-03-01"}, {Date: "2026-03-02", Measures: first}, {Date: "2026-03-03", Measures: second}}
	want(t, "totals", []api.Measures{got.Total, got.Lines[0].Total}, []api.Measures{both, both})
	want(t, "days", [][]api.DayFigures{got.Days, got.Lines[0].Days}, [][]api.DayFigures{days, days})
	forms := map[string]api.Measures{}
	for _, form := range got.Lines[0].Forms {
		forms[form.Form] = form.Measures
	}
	want(t, "forms", forms, map[string]api.Measures{
		"request":  {Requests: 5, ToAnswer: times(3, 20, 40)},
		"permit":   {Orders: 2, Overdue: 1, ReadBacks: 3, WrongReadBacks: 1, ToReadBack: times(2, 25, 200)},
		"withdraw": {Orders: 2, ReadBacks: 2, ToReadBack: times(2, 7, 9)},
	})
	want(t, "the first day alone", must(supervisor.Figures(r.ctx, "2026-03-02", "2026-03-02")).Total, first)
	want(t, "the second day alone", must(supervisor.Figures(r.ctx, "2026-03-03", "2026-03-03")).Total, second)
	want(t, "readings in the journal", len(r.caseworkEntries("searched")), 3)
	for _, personal := range []string{"Piroska", "Márton", "dispatcher", "driver", "9721"} {
		want(t, "the figures name "+personal, strings.Contains(encode(got), personal), false)
	}
}

func TestFiguresKeepToASupervisorsLinesAndToAPeriod(t *testing.T) {
	t.Parallel()
	r := start(t, production)
	supervisor := r.hire("s001", "supervisor", line23)
	want(t, "lines", len(must(supervisor.Figures(r.ctx, "2026-01-01", "2027-01-01")).Lines), 1)
	wantCode(t, errOf(supervisor.Search(r.ctx, line23, nil)), api.Forbidden)
	const day = "from=2026-03-02&to=2026-03-02"
	for query, wanted := range map[string]string{
		day + "&line=23": "", day + "&line=35": api.Forbidden, day + "&line=999": api.UnknownLine,
		day + "&person=d001": api.Malformed, day + "&to=2026-03-03": api.Malformed, "from=2026-03-02": api.Malformed,
		"from=2026-03-02&to=2026-03-01": api.Malformed, "from=2026-01-01&to=2027-01-02": api.Malformed,
		"from=0001-01-01&to=9999-12-31": api.Malformed, "from=9999-12-31&to=9999-12-31": "",
	} {
		_, code := r.call(supervisor.Session.Token, http.MethodGet, "/figures?"+query, "")
		want(t, query, code, wanted)
	}
}
