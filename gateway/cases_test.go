package gateway

import (
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/recorder"
)

// caseFile is one case as its investigator works on it.
type caseFile struct {
	*rig
	by *client.Client
	id string
}

func (r *rig) newCase(id string) caseFile {
	by := r.signIn("investigator", "office")
	return caseFile{r, by, must(by.OpenCase(r.ctx, line23, api.NewCase{ID: id, Title: "Ügy " + id})).ID}
}

func (f caseFile) change(change api.CaseChange) (api.Case, error) {
	return f.by.ChangeCase(f.ctx, line23, f.id, change)
}

// mark takes minutes since dawn.
func (f caseFile) mark(id string, from, to time.Duration) api.Case {
	span := sinceDawn(from, to)
	return must(f.change(api.CaseChange{ID: id, Action: api.ActionMark, From: span.From, To: span.To}))
}

func sinceDawn(from, to time.Duration) api.Span {
	return api.Span{From: dawn.Add(from * time.Minute), To: dawn.Add(to * time.Minute)}
}

func (r *rig) wantHeld(what string, spans ...api.Span) {
	r.t.Helper()
	var wanted []heldRange
	for _, span := range spans {
		wanted = append(wanted, heldRange{line23, span.From, span.To})
	}
	want(r.t, "held "+what, must(r.heldRanges(r.ctx)), wanted)
}

func (r *rig) caseworkEntries(kinds ...string) []recorder.Entry {
	return must(r.archive.Search(r.ctx, recorder.Query{Chain: r.ownChain(), Kinds: kinds}))
}

func lastReleased(c api.Case) []api.Span { return c.History[len(c.History)-1].Released }

func TestACaseHoldsItsRangesAndSaysWhatItReleases(t *testing.T) {
	t.Parallel()
	r := start(t)
	first, second := r.newCase("a"), r.newCase("b")
	first.mark("1", 0, 60)
	late := first.mark("2", 100, 120).Ranges[1]
	second.mark("3", 20, 30)
	second.mark("4", 50, 70)
	r.wantHeld("by both", sinceDawn(0, 70), sinceDawn(100, 120))

	want(t, "released with a range", lastReleased(must(first.change(api.CaseChange{ID: "5", Action: api.ActionUnmark, Target: late.ID}))), []api.Span{late.Span})
	wantCode(t, errOf(first.change(api.CaseChange{ID: "6", Action: api.ActionUnmark, Target: late.ID})), api.Conflict)
	want(t, "released by closing", lastReleased(must(first.change(api.CaseChange{ID: "7", Action: api.ActionClose}))), []api.Span{sinceDawn(0, 20), sinceDawn(30, 50)})
	r.wantHeld("by the second", sinceDawn(20, 30), sinceDawn(50, 70))
	wantCode(t, errOf(first.change(api.CaseChange{ID: "8", Action: api.ActionNote, Text: "késő"})), api.Conflict)

	must(first.change(api.CaseChange{ID: "9", Action: api.ActionReopen}))
	r.crash()
	r.wantHeld("after reopening and a crash", sinceDawn(0, 70))
}

func TestAnEditKeepsTheEarlierTextAndARepeatAddsNothing(t *testing.T) {
	t.Parallel()
	r := start(t)
	file, head := r.newCase("a"), r.head()
	note := api.CaseChange{ID: "1", Action: api.ActionNote, Text: "<b>első</b>'; DROP TABLE headers"}
	var senders sync.WaitGroup
	for range 4 {
		senders.Go(func() { must(file.change(note)) })
	}
	senders.Wait()
	r.crash()
	again := r.newCase("a")
	want(t, "the case that a repeat opens", again.id, file.id)
	target := must(again.change(note)).Notes[0].ID
	must(again.change(api.CaseChange{ID: "2", Action: api.ActionNote, Target: target, Text: "második"}))
	must(again.change(api.CaseChange{ID: "3", Action: api.ActionRename, Text: "Új cím"}))
	wantCode(t, errOf(again.change(api.CaseChange{ID: "1", Action: api.ActionNote, Text: "más"})), api.IDReused)

	read := must(again.by.Case(r.ctx, "23", file.id))
	versions := read.Notes[0].Versions
	want(t, "texts", []string{read.Title, read.History[0].Text, versions[0].Text, versions[1].Text}, []string{"Új cím", "Ügy a", note.Text, "második"})
	want(t, "entries of notes, and of readings", []int{len(r.caseworkEntries(api.KindCaseNoted)), len(r.caseworkEntries("searched"))}, []int{2, 1})
	want(t, "the line's own journal", r.head(), head)
}

func TestACaseIsFoldedFromEveryGatewaysChain(t *testing.T) {
	t.Parallel()
	r := start(t)
	file := r.newCase("a")
	file.mark("1", 0, 10)
	// The other gateway's clock is behind, and a retry has left it a copy of the mark.
	r.advance(-time.Hour)
	marked := r.caseworkEntries(api.KindCaseMarked)[0]
	closing := api.CaseEvent{CaseChange: api.CaseChange{ID: "2", Action: api.ActionClose}, Line: line23, Case: file.id, Revision: 3}
	must(r.archive.Append(recorder.Draft{Chain: gatewayChain + "/other", Kind: marked.Kind, Tags: marked.Tags, Data: marked.Data}))
	must(r.archive.Append(recorder.Draft{Chain: gatewayChain + "/other", Kind: api.KindCaseClosed, Tags: marked.Tags, Data: []byte(encode(closing))}))
	r.wantHeld("once the other has closed it")
	reopened := must(file.change(api.CaseChange{ID: "3", Action: api.ActionReopen}))
	want(t, "ranges and events", []int{len(reopened.Ranges), len(reopened.History)}, []int{1, 4})
	r.wantHeld("once this has reopened it", sinceDawn(0, 10))
}

func TestAnInvestigatorSeesOnlyTheCasesOfTheirLines(t *testing.T) {
	t.Parallel()
	r := start(t, production)
	elsewhere := r.config.Lines[0].ID
	own, outsider := r.hire("i001", "investigator", line23), r.hire("i002", "investigator", elsewhere)
	id := must(own.OpenCase(r.ctx, line23, api.NewCase{ID: "a", Title: "Próba"})).ID
	want(t, "their own list", must(outsider.Cases(r.ctx, elsewhere)), []api.Case{})
	wantCode(t, errOf(outsider.Cases(r.ctx, line23)), api.Forbidden)
	wantCode(t, errOf(outsider.Case(r.ctx, elsewhere, id)), api.NotFound)
	wantCode(t, errOf(outsider.ChangeCase(r.ctx, elsewhere, id, api.CaseChange{ID: "1", Action: api.ActionClose})), api.NotFound)
	wantCode(t, errOf(r.hire("s001", "supervisor").Cases(r.ctx, line23)), api.Forbidden)
}

func TestABadChangeOfACaseIsNamed(t *testing.T) {
	t.Parallel()
	r := start(t)
	file := r.newCase("a")
	for body, wanted := range map[string]string{
		`"action": "delete"`:                 api.Malformed,
		`"action": "open", "text": "x"`:      api.Malformed,
		`"action": "note", "text": " \n"`:    api.Malformed,
		`"action": "close", "target": "x"`:   api.Malformed,
		`"action": "unmark"`:                 api.Malformed,
		`"action": "mark"`:                   api.Malformed,
		`"action": "mark", "from": "reggel"`: api.Malformed,
		`"action": "mark", "from": "2026-03-02T07:00:00Z", "to": "2026-03-02T07:30:00+01:00"`: api.Malformed,
		`"action": "mark", "from": "2026-03-02T07:00:00Z", "to": "9999-01-01T00:00:00Z"`:      api.Malformed,
		`"action": "rename", "text": "` + strings.Repeat("ő", api.MaxTitle+1) + `"`:           api.TooLarge,
		`"action": "note", "text": "` + strings.Repeat("ő", api.MaxCaseText+1) + `"`:          api.TooLarge,
		`"action": "note", "text": "x", "target": "none"`:                                     api.NotFound,
		`"action": "unmark", "target": "none"`:                                                api.NotFound,
		`"action": "reopen"`:                                                                  api.Conflict,
	} {
		_, code := r.call(file.by.Session.Token, http.MethodPost, "/lines/23/cases/"+file.id+"/changes", `{"id": "1", `+body+`}`)
		want(t, body[:min(len(body), 90)], code, wanted)
	}
	want(t, "events", len(must(file.by.Case(r.ctx, line23, file.id)).History), 1)
}
