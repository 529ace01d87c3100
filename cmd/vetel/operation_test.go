package main

import (
	"bufio"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
)

// launch runs a command until stop or the end of the test, and returns what it has printed up to the line with last.
// stop returns its log.
func launch(t *testing.T, last string, command ...string) (printed string, stop func() string) {
	t.Helper()
	out, in := io.Pipe()
	log := must(os.Create(filepath.Join(t.TempDir(), "log")))
	ctx, cancel := context.WithCancel(t.Context())
	status := make(chan int, 1)
	go func() {
		status <- run(ctx, command, terminal{strings.NewReader(""), in, log})
		in.Close()
	}()
	stop = sync.OnceValue(func() string {
		cancel()
		got, logged := <-status, string(must(os.ReadFile(log.Name())))
		if log.Close(); got != 0 {
			t.Errorf("status %d\n%s", got, logged)
		}
		return logged
	})
	t.Cleanup(func() { stop() })
	for lines := bufio.NewScanner(out); !strings.Contains(printed, last); printed += lines.Text() + "\n" {
		if !lines.Scan() {
			t.Fatalf("no %q in %q", last, printed)
		}
	}
	go func() { _, _ = io.Copy(io.Discard, out) }()
	return printed, stop
}

func find(t *testing.T, pattern, text string) string {
	t.Helper()
	found := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if found == nil {
		t.Fatalf("no %s in\n%s", pattern, text)
	}
	return found[len(found)-1]
}

func TestFromAnEmptyFolderToARestoredBackup(t *testing.T) {
	t.Parallel()
	dir, backup := filepath.Join(t.TempDir(), "data"), filepath.Join(t.TempDir(), "backup")
	serving := func(dir string) []string {
		return args("serve", "--data", dir, "--listen", "127.0.0.1:0", "--public-url", "https://vetel.example/hooks", "--log-format", "json")
	}
	printed, stop := launch(t, "/enrol#", serving(dir)...)
	code, fingerprint := find(t, `  https://vetel\.example/enrol#(\w+)`, printed), find(t, `fingerprint is ([^.]+)\.`, printed)
	admin := api.FirstAdmin{Code: code, ID: "a001", Name: "Minta Anna", Password: "próba jelszó 1"}
	must(0, client.Resume(find(t, `http://\S+`, printed), api.Session{}).Do(t.Context(), http.MethodPost, "/first-admin", admin, new(api.Admission)))
	vetel(t, "", args("backup", "--data", dir, "--out", backup), 0, "verified backup", "1 people", "proof.key, proof.pub, push.key, staff.db", fingerprint)
	vetel(t, "", args("backup", "--data", dir, "--out", backup), 1, "no verified backup was made")
	logged := stop()
	for line := range strings.Lines(logged) {
		if !json.Valid([]byte(line)) || strings.Contains(line, code) || strings.Contains(line, admin.Password) {
			t.Errorf("logged %s", line)
		}
	}
	find(t, `(?s)"msg":"serving".*"msg":"stopped"`, logged)

	printed, stop = launch(t, "fingerprint is "+fingerprint, append(serving(backup), "--log-level", "error")...)
	must(client.SignIn(t.Context(), find(t, `http://\S+`, printed), api.SignIn{ID: admin.ID, Password: admin.Password}))
	if logged := stop(); logged != "" {
		t.Errorf("at the level error: %s", logged)
	}
	vetel(t, "", args("verify", backup), 0, "is intact", "cover every entry", fingerprint)
}

func TestTheFolderIsJudgedBeforeThePort(t *testing.T) {
	t.Parallel()
	dir, busy := t.TempDir(), must(net.Listen("tcp", "127.0.0.1:0"))
	defer busy.Close()
	again := args("serve", "--data", dir, "--listen", busy.Addr().String())
	_, stop := launch(t, "serving at", "serve", "--data", dir, "--listen", "127.0.0.1:0")
	vetel(t, "", again, 1, "a gateway is serving this folder already", dir)
	stop()
	vetel(t, "", again, 1, "cannot listen")
	for _, c := range [][2]string{{"staff.db", "schema version 999 is newer"}, {"archive.db", "schema version 999, but"}} {
		db := must(sql.Open("sqlite", filepath.Join(dir, c[0])))
		must(db.ExecContext(t.Context(), "PRAGMA user_version = 999"))
		must(0, db.Close())
		vetel(t, "", again, 1, c[0], c[1])
		vetel(t, "", args("backup", "--data", dir, "--out", filepath.Join(t.TempDir(), "copy")), 1, c[1])
	}
}

func TestPasswordsInAddressesStayOutOfTheLog(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	monitoringFlags{}.logger(&out).Error("failed", "cause", errors.New("redis://user:hush@host/0?password=hush&db=1"), "to", "https://a:hu@sh@witness/")
	if got := out.String(); strings.Contains(got, "sh") || !strings.Contains(got, "redis://xxx@host/0?password=xxx&db=1") {
		t.Errorf("logged %s", got)
	}
}
