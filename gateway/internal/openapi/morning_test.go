package openapi

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/demo"
	"github.com/vetel-rail/vetel/messaging/books"
)

// The demo's morning has far more in its ledger and books than a test would write by hand.
func TestARecordedMorningAndEveryRulebookFitTheDocument(t *testing.T) {
	t.Parallel()
	noon := time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC)
	config := gateway.Config{Data: t.TempDir(), Listen: "127.0.0.1:0", Now: func() time.Time { return noon }}
	running := must(demo.Start(t.Context(), demo.Config{Config: config, Morning: true}))
	defer running.Close()
	reader, d := must(client.SignIn(t.Context(), running.URL(), api.SignIn{Sample: "investigator"})), must(Read(root))

	paths := []string{"/entries?limit=1000", "/figures?from=2026-03-01&to=2026-03-02", "/lines/23/timeline?from=2026-03-01T00:00:00Z&to=2026-03-03T00:00:00Z"}
	for _, line := range must(reader.Lines(t.Context())) {
		for _, part := range []string{"", "/state", "/timetable", "/cases"} {
			paths = append(paths, "/lines/"+line.ID+part)
		}
	}
	for _, name := range books.Names() {
		paths = append(paths, "/lines/23/books/"+name)
	}
	for _, path := range paths {
		request := must(http.NewRequestWithContext(t.Context(), http.MethodGet, running.URL()+api.Root+path, nil))
		request.Header.Set("Authorization", "Bearer "+reader.Session.Token)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		body := must(io.ReadAll(response.Body))
		response.Body.Close()
		if err := d.CheckHTTP(response, nil, body); err != nil || response.StatusCode != http.StatusOK {
			t.Errorf("%s: %s: %v", path, response.Status, err)
		}
		if path == paths[0] && !strings.Contains(string(body), `"permits":`) {
			t.Error("the morning has no permit")
		}
	}
}
