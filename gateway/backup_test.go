package gateway

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/recorder"
)

func TestARestoredBackupServesAsTheOriginalDid(t *testing.T) {
	t.Parallel()
	r := start(t, func(c *Config) { c.Phone.Simulated = true })
	desk := r.connect(r.hire("d001", "dispatcher")).at(lenti)
	desk.send(desk.permit())
	code := desk.signOnPhone(api.PhoneSignOn{Number: "+36305550123"}).Code
	later := filepath.Join("later", "release.key")
	check(os.Mkdir(filepath.Join(r.config.Data, "later"), 0o700))
	check(os.WriteFile(filepath.Join(r.config.Data, later), []byte("sample"), 0o600))
	state, head, fingerprint := encode(r.snapshot().State), r.head(), r.ProofFingerprint()

	busy, stop := context.WithCancel(r.ctx)
	written := make(chan struct{})
	go func() {
		defer close(written)
		for busy.Err() == nil {
			check(r.journal("signed-in", caller{}, nil))
		}
	}()
	out := filepath.Join(t.TempDir(), "night #1")
	report, err := Backup(r.ctx, r.config.Data, out)
	stop()
	<-written
	check(err)
	want(t, "people", report.People, 1)
	want(t, "files", report.Files, []string{"archive.db", later, "phone.key", "proof.key", "proof.pub", "push.key", "staff.db"})
	want(t, "what is in the folder", len(must(os.ReadDir(out))), len(report.Files))
	want(t, "what is beside it", len(must(os.ReadDir(filepath.Dir(out)))), 1)

	restored := t.TempDir()
	check(os.CopyFS(restored, os.DirFS(out)))
	again := start(t, func(c *Config) { c.Data, c.Phone.Simulated = restored, true })
	want(t, "state", encode(again.snapshot().State), state)
	want(t, "has every entry", again.head() >= head, true)
	desk = again.connect(must(client.SignIn(r.ctx, again.URL(), api.SignIn{ID: "d001", Password: password, Device: "desk"}))).at(lenti)
	want(t, "phone code", desk.phoneState().Code, code)
	desk.say("log", "visibility", "state=poor")
	check(again.Close())
	want(t, "key", must(recorder.Verify(r.ctx, restored)).Key.Fingerprint(), fingerprint)
}

func TestABackupThatFailsLeavesNothing(t *testing.T) {
	t.Parallel()
	r := start(t)
	r.seat(lenti).say("log", "visibility", "state=poor")
	check(r.Close())
	data, shelf, taken := r.config.Data, t.TempDir(), t.TempDir()
	refused := func(ctx context.Context, data, out, cause string) {
		t.Helper()
		if _, err := Backup(ctx, data, out); err == nil || !strings.Contains(err.Error(), cause) || len(must(os.ReadDir(shelf))) > 0 {
			t.Errorf("got %v and %v, want %q and nothing", err, must(os.ReadDir(shelf)), cause)
		}
	}
	out := filepath.Join(shelf, "copy")
	cancelled, cancel := context.WithCancel(r.ctx)
	cancel()
	refused(cancelled, data, out, "canceled")
	refused(r.ctx, taken, out, "no archive")
	refused(r.ctx, data, filepath.Join(data, "backups", "1"), "in the data folder")
	check(os.WriteFile(filepath.Join(taken, "notes"), nil, 0o600))
	refused(r.ctx, data, taken, "replaces nothing")
}

func TestACopyThatDoesNotVerifyIsKeptUnderAnotherName(t *testing.T) {
	t.Parallel()
	for name, damage := range map[string]func(data string){
		"an entry": func(data string) {
			db := must(sql.Open("sqlite", filepath.Join(data, "archive.db")))
			check(errors.Join(errOf(db.ExecContext(t.Context(), "UPDATE bodies SET body = x'00' WHERE entry = 1")), db.Close()))
		},
		"the key": func(data string) {
			check(os.WriteFile(filepath.Join(data, recorder.PublicKeyFile), []byte(start(t).archive.Key().File()), 0o600))
		},
	} {
		r, out := start(t), filepath.Join(t.TempDir(), "copy")
		r.seat(lenti)
		check(r.Close())
		damage(r.config.Data)
		said := codeOf(errOf(Backup(r.ctx, r.config.Data, out)))
		want(t, name+": "+said, strings.Contains(said, "does not verify") && strings.Contains(said, out+".damaged"), true)
		want(t, name+": the copies", []bool{recorder.Exists(out), recorder.Exists(out + ".damaged")}, []bool{false, true})
	}
}

func TestALostRosterIsReported(t *testing.T) {
	t.Parallel()
	r := start(t)
	r.seat(lenti)
	check(errors.Join(r.Close(), os.Remove(filepath.Join(r.config.Data, "staff.db"))))
	var logged bytes.Buffer
	r.config.Log = slog.New(slog.NewTextHandler(&logged, nil))
	check(must(Start(r.ctx, r.config)).Close())
	want(t, "the log", strings.Contains(logged.String(), "restore staff.db"), true)
}
