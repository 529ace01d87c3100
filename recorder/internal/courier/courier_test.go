package courier

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/vetel-rail/vetel/recorder/proof"
)

func checkpoint(note string) proof.Checkpoint { return proof.Checkpoint{Chain: "line", Note: note} }

func destination(t *testing.T, where string) Destination {
	to, err := Parse(where, proof.Key{})
	if err != nil {
		t.Fatal(err)
	}
	return to
}

func TestAMissingMountIsLoggedOnceAndRetriedWithTheNewest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log bytes.Buffer
		mount := filepath.Join(t.TempDir(), "mount")
		to := destination(t, mount)
		c := Start(to, slog.New(slog.NewTextHandler(&log, nil)))
		for _, note := range []string{"older", "newer"} {
			c.Send(checkpoint(note))
			time.Sleep(time.Minute)
		}
		synctest.Wait()
		if err := os.Mkdir(mount, 0o700); err != nil {
			t.Fatal(err)
		}
		time.Sleep(longestRetry)
		synctest.Wait()
		c.Send(checkpoint("last"))
		c.Stop(true)
		got, err := os.ReadFile(to.String())
		if want := "\n{\"checkpoint\":\"newer\"}\n\n{\"checkpoint\":\"last\"}\n"; err != nil || string(got) != want {
			t.Errorf("copied %q, %v; want %q", got, err, want)
		}
		if strings.Count(log.String(), "cannot be copied") != 1 || !strings.Contains(log.String(), "being copied again") {
			t.Errorf("logged %s", &log)
		}
	})
}

type hung struct{ file }

func (hung) deliver(ctx context.Context, _ []byte) error {
	<-ctx.Done()
	return ctx.Err()
}

func TestAHungDestinationHoldsUpNeitherSendingNorShutdown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log bytes.Buffer
		c, began := Start(hung{}, slog.New(slog.NewTextHandler(&log, nil))), time.Now()
		for range 100 {
			c.Send(checkpoint("any"))
			synctest.Wait()
		}
		c.Stop(true)
		if took := time.Since(began); took != lastCall || !strings.Contains(log.String(), "were not copied") {
			t.Errorf("took %v, and logged %s", took, &log)
		}
	})
}

func TestOnlyASuccessfulPostCounts(t *testing.T) {
	received := make(chan string, 3)
	witness := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		switch _, password, _ := r.BasicAuth(); {
		case r.URL.Path == "/moved":
			http.Redirect(w, r, "/", http.StatusFound)
		case password != "secret":
			w.WriteHeader(http.StatusUnauthorized)
		default:
			received <- r.Method + " " + string(body)
		}
	}))
	defer witness.Close()
	known := strings.Replace(witness.URL, "://", "://vetel:secret@", 1)
	for where, want := range map[string]string{witness.URL: "401", known + "/moved": "302"} {
		if err := destination(t, where).deliver(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	to := destination(t, known+"/?token=secret")
	if err := to.deliver(t.Context(), []byte("lines")); err != nil || <-received != "POST lines" || strings.Contains(to.String(), "secret") {
		t.Errorf("delivering to %s gave %v", to, err)
	}
}

func TestABadDestinationIsRefused(t *testing.T) {
	for _, where := range []string{"", " ", "ftp://example.org", "https://", "http://a b"} {
		if _, err := Parse(where, proof.Key{}); err == nil {
			t.Errorf("%q was accepted", where)
		}
	}
}
