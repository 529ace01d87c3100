package main

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/recorder"
)

// serveOnce starts a gateway and stops it.
func serveOnce(t *testing.T, dir string, flags ...string) {
	out, in := io.Pipe()
	ctx, stop := context.WithCancel(t.Context())
	status := make(chan int)
	go func() {
		got := run(ctx, append(args("serve", "--data", dir, "--listen", "127.0.0.1:0"), flags...), terminal{strings.NewReader(""), in, io.Discard})
		in.Close()
		status <- got
	}()
	printedURL(t, out)
	stop()
	if got := <-status; got != 0 {
		t.Fatalf("serve ended with status %d", got)
	}
}

func TestCopiedCheckpointsExposeARollback(t *testing.T) {
	t.Parallel()
	dir, older, mount := t.TempDir(), t.TempDir(), t.TempDir()
	posted := must(os.Create(filepath.Join(t.TempDir(), "posted")))
	defer posted.Close()
	witness := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { must(io.Copy(posted, r.Body)) }))
	defer witness.Close()

	serveOnce(t, dir)
	must(0, os.CopyFS(older, os.DirFS(dir)))
	archive := must(recorder.Open(dir, recorder.Options{}))
	must(archive.Append(recorder.Draft{Chain: archive.Chains()[0], Kind: "note"}))
	archive.Abort()
	vetel(t, "", args("verify", dir), 0, "no checkpoint covers 1 entries yet", "enclosed key", archive.Key().Fingerprint())
	serveOnce(t, dir, "--checkpoints-to", mount, "--checkpoints-to", witness.URL, "--keep-audio", "90d", "--keep-journal", "5y")

	for copies, key := range map[string]string{mount: archive.Key().String(), posted.Name(): filepath.Join(dir, recorder.PublicKeyFile)} {
		vetel(t, "", args("verify", "--key", key, "--checkpoints", copies, dir), 0, "cover every entry", "No copy covers 0 entries", "the key given")
		vetel(t, "", args("verify", "--key", key, "--checkpoints", copies, older), 1, "is missing", "the checkpoint signed at")
	}
	private := filepath.Join(dir, recorder.PrivateKeyFile)
	vetel(t, "", args("verify", "--key", private, dir), 1, "it is a private key")
	vetel(t, "", args("verify", "--key", "vetel+1234", dir), 1, "neither a public key nor a file")

	must(0, os.Remove(private))
	vetel(t, "", args("verify", dir), 0, "proof.key is missing")
	vetel(t, "", args("serve", "--data", dir, "--listen", "127.0.0.1:0"), 1, "proof.key", "--new-proof-key")
	serveOnce(t, dir, "--new-proof-key")
	vetel(t, "", args("verify", "--key", archive.Key().String(), dir), 1, "signed by another key")
	vetel(t, "", args("verify", "--checkpoints", mount, dir), 0, "No copy covers 0 entries")
}

func TestBadProofFlagsAreRefused(t *testing.T) {
	t.Parallel()
	for flag, c := range map[string][2]string{
		"--keep-audio":        {"6m", "such as 90d"},
		"--keep-journal":      {"1h", "too short"},
		"--trust-clock-until": {"today", "not a date"},
	} {
		vetel(t, "", args("serve", "--data", t.TempDir(), "--listen", "127.0.0.1:0", flag, c[0]), 2, c[1])
		vetel(t, "", args("serve", "--config", writeConfig(t, "data: d\n"+flag[2:]+": "+c[0])), 2, "vetel.yaml:2", c[1])
	}
	vetel(t, "", args("serve", "--data", t.TempDir(), "--listen", "127.0.0.1:0", "--checkpoints-to", "ftp://127.0.0.1/"), 1, "must be a folder")
}
