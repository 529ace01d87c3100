package browsertest

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/demo"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
)

// demoAfterItsMorning runs in this process, at noon on 2 March 2026.
func demoAfterItsMorning(t *testing.T, speech gateway.Transcription) *site {
	t.Helper()
	s := &site{t: t, chromium: needs.Program(t, "sudo apt-get install chromium", "chromium", "chromium-browser", "google-chrome")}
	offset := time.Until(time.Date(2026, 3, 2, 11, 0, 0, 0, time.UTC))
	running, err := demo.Start(t.Context(), demo.Config{Morning: true, Config: gateway.Config{
		Data: t.TempDir(), Listen: "127.0.0.1:0", Log: slog.New(slog.NewTextHandler(t.Output(), nil)),
		Transcription: speech,
		Now:           func() time.Time { return time.Now().Add(offset) },
	}})
	check(t, err)
	t.Cleanup(func() { check(t, running.Close()) })
	s.url = running.URL()
	return s
}

func TestACasesMarkupStaysTextAndTheChartsShowTheMorning(t *testing.T) {
	const markup = `<img src=x onerror="alert(1)"><b>9713</b> &amp;`
	page := demoAfterItsMorning(t, gateway.Transcription{}).open(investigator, equipment{})
	goTo := func(view string) { page.run(`(hash) => { location.hash = hash }`, "line="+line+"&view="+view) }

	goTo("cases")
	page.click(id("case-link"))
	page.wantText(id("range"), "2026-03-02 07:51:30–07:54:30 UTC+01:00")
	page.write(id("new-note")+" textarea", markup)
	page.click(id("new-note") + " [type=submit]")
	added := id("note") + " + " + id("note")
	page.wantText(added, markup)
	page.click(added + " " + id("edit-note-open"))
	page.write(id("edit-note")+" textarea", " Second thoughts.")
	page.click(id("edit-note") + " [type=submit]")
	page.click(id("earlier") + " summary")
	page.wantText(id("earlier"), markup)
	page.wantText(added, "Second thoughts.")
	if page.has(id("case") + " :is(img, b)") {
		t.Error("the note's markup has become elements")
	}
	page.click(id("close-open"))
	page.click(id("close") + " [type=submit]")
	page.wantText(id("released"), "Released from hold: 2026-03-02 07:51:30–07:54:30")

	// The morning has 25 orders. One was read back late, and one wrongly at first.
	goTo("figures&first=2026-03-01&last=2026-03-02")
	wrong := id("figure", "metric=wrong")
	page.wantText(wrong+" "+id("figure-total"), "1 of 26")
	page.wantText(id("figure", "metric=overdue")+" "+id("figure-total"), "1 of 25")
	page.see(wrong + " " + id("day", "basis=26") + " rect")
	if page.has(wrong + " " + id("day", "basis=0") + " rect") {
		t.Error("a day without read-backs has a column")
	}
	page.click(id("figures-as"))
	page.wantText(id("figures-table"), "3.8% (1 of 26)")
}

func TestAMachineTranscriptIsLabelledAndFoundByItsWords(t *testing.T) {
	const heard = "Szarvasok vannak a pályán."
	var asked atomic.Int32
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		if asked.Add(1) == 1 {
			http.Error(w, "loading", http.StatusServiceUnavailable)
			return
		}
		_, _ = io.WriteString(w, `{"text": "`+heard+`"}`)
	}))
	t.Cleanup(service.Close)
	speech := gateway.Transcription{URL: service.URL, Model: "minta-1", Timeout: patience}
	page := demoAfterItsMorning(t, speech).open(investigator, equipment{})

	page.click(id("result", "kind=transmission"))
	page.click(id("ask-service"))
	page.wantText(id("transcripts")+" .failure", "the speech service answered 503")
	page.click(id("ask-service"))
	page.wantText(id("transcript", "machine=true"), heard)
	page.wantText(id("transcript", "machine=true"), "Machine-made (minta-1)")

	page.write(id("search")+" [name=words]", "szarvas palyan\r")
	found := id("results", "state=ready") + " > ol > :only-child"
	page.wantText(found, heard)
	page.wantText(found, "machine-made")
}
