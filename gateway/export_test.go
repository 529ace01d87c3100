package gateway

import (
	"archive/zip"
	"bytes"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/bundle"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/recorder"
)

const exportsPath = api.Root + "/lines/" + line23 + "/exports"

func (r *rig) askForExport(c *client.Client, body string) (offered api.Export, code string) {
	request := must(http.NewRequestWithContext(r.ctx, http.MethodPost, r.URL()+exportsPath, strings.NewReader(body)))
	request.Header.Set("Authorization", "Bearer "+c.Session.Token)
	status, answer := fetch(request)
	if status != http.StatusOK {
		return offered, parse[api.ErrorBody](answer).Error.Code
	}
	return parse[api.Export](answer), ""
}

func (r *rig) followLink(offered api.Export) (int, []byte) {
	return fetch(must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+offered.Link, nil)))
}

func (r *rig) verifiedExport(archive []byte) bundle.Report {
	path, key := filepath.Join(r.t.TempDir(), "export.zip"), r.archive.Key()
	if err := os.WriteFile(path, archive, 0o600); err != nil {
		r.t.Fatal(err)
	}
	return must(bundle.Verify(r.ctx, path, recorder.Witnesses{Key: &key}))
}

func (r *rig) exportsJournalled() (bodies []string) {
	for _, entry := range must(r.archive.Search(r.ctx, recorder.Query{Kinds: []string{api.KindExported}})) {
		bodies = append(bodies, string(entry.Data))
	}
	return bodies
}

func TestAnExportsLinkWorksOnceAndIsJournalled(t *testing.T) {
	t.Parallel()
	r := start(t)
	r.recordTone(cab)
	r.advance(time.Minute)
	reader := r.signIn("investigator", "office")
	offered, _ := r.askForExport(reader, encode(api.NewExport{From: dawn, To: dawn.Add(10 * time.Second)}))
	state := func() api.Export { return investigated[api.Export](r, reader, "LINE/exports/"+offered.ID) }
	want(t, "before", []any{state().State, len(r.exportsJournalled())}, []any{api.ExportWaiting, 0})
	_, code := r.call(r.hire("other", "investigator").Session.Token, http.MethodGet, "/lines/"+line23+"/exports/"+offered.ID, "")
	want(t, "to another investigator", code, api.NotFound)
	_, code = r.call(offered.ID, http.MethodGet, "/session", "")
	want(t, "as a token", code, api.SignedOut)

	_, archive := r.followLink(offered)
	report := r.verifiedExport(archive)
	want(t, "after", []any{report.Transmissions, report.Until, state().State}, []any{1, dawn.Add(10 * time.Second).UTC(), api.ExportDone})
	wantParts(t, strings.Join(r.exportsJournalled(), ""), `"id":"investigator"`, `"device":"office"`, `"line":"`+line23, `"to":"`)
	status, _ := r.followLink(offered)
	want(t, "again", []int{status, len(r.exportsJournalled())}, []int{http.StatusNotFound, 1})

	offered, _ = r.askForExport(reader, `{}`)
	r.advance(exportLife)
	status, _ = r.followLink(offered)
	want(t, "too late", status, http.StatusNotFound)
	for body, wanted := range map[string]string{
		`{"from": "06:00"}`: api.Malformed, encode(api.NewExport{From: dawn, To: dawn}): api.Malformed,
		encode(api.NewExport{From: dawn.Add(time.Hour)}): api.NotFound,
	} {
		_, code = r.askForExport(reader, body)
		want(t, body, code, wanted)
	}
	_, code = r.askForExport(r.hire("elsewhere", "investigator", "another-line"), `{}`)
	want(t, "on another's line", code, api.Forbidden)
}

func TestAnExportThatCannotBeJournalledIsNotGivenOut(t *testing.T) {
	t.Parallel()
	r := start(t)
	reader := r.signIn("investigator", "office")
	offered, _ := r.askForExport(reader, `{}`)
	defer r.breakJournal()()
	status, _ := r.followLink(offered)
	state := investigated[api.Export](r, reader, "LINE/exports/"+offered.ID)
	want(t, "refused", []any{status, state.State, state.Failure.Code}, []any{http.StatusServiceUnavailable, api.ExportFailed, api.Unavailable})
}

func TestAnyGatewayOfAGroupServesTheLink(t *testing.T) {
	t.Parallel()
	g := startGroup(t, 3)
	owner, others := g.owner()
	reader := owner.signIn("investigator", "office")
	offered, code := owner.askForExport(reader, `{}`)
	want(t, "refusal", code, "")
	status, archive := others[0].followLink(offered)
	if status != http.StatusOK {
		t.Fatalf("%d %s", status, archive)
	}
	want(t, "line", others[0].verifiedExport(archive).Line, line23)
	want(t, "state", investigated[api.Export](others[1].rig, reader, "LINE/exports/"+offered.ID).State, api.ExportDone)
}

func TestTheCommandsExportIsJournalledAndHasNoPhoneCode(t *testing.T) {
	f := startFallback(t).plain()
	f.text(f.code + " ez nem érthető")
	must(f.archive.Checkpoint(f.ctx, "line/"+line23))
	exporter := must(OpenExporter(f.ctx, f.config.Data, "23"))
	defer exporter.Close()
	var archive bytes.Buffer
	must(exporter.Write(f.ctx, &archive, api.NewExport{}, "vera", nil))
	f.verifiedExport(archive.Bytes())
	code, all := regexp.MustCompile(`[^0-9a-f]`+f.code+`[^0-9a-f]`), ""
	for _, file := range must(zip.NewReader(bytes.NewReader(archive.Bytes()), int64(archive.Len()))).File {
		if content := must(io.ReadAll(must(file.Open()))); !strings.HasPrefix(file.Name, "pages/bundle") {
			all += string(content)
		}
	}
	want(t, "the words, and the code", []bool{strings.Contains(all, "ez nem érthető"), code.MatchString(all)}, []bool{true, false})
	f.eventually("the note is journalled and gone", func() bool {
		return len(f.exportsJournalled()) == 1 && len(must(filepath.Glob(filepath.Join(f.config.Data, "*exported-*")))) == 0
	})
	wantParts(t, f.exportsJournalled()[0], `"name":"vera"`, `"device":"vetel export"`, `"line":"`+line23)
}
