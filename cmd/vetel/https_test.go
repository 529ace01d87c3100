package main

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/cookiejar"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	qr "github.com/piglig/go-qr"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
)

// visit checks the status of a request, and returns the answer.
func visit(t *testing.T, browser *http.Client, method, url string, status int) string {
	t.Helper()
	response, err := browser.Do(must(http.NewRequestWithContext(t.Context(), method, url, nil)))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body := string(must(io.ReadAll(response.Body)))
	if response.StatusCode != status {
		t.Errorf("%s %s: status %d, want %d: %.200s", method, url, response.StatusCode, status, body)
	}
	return body
}

// installCA follows what a command has printed as a phone would, and returns that phone's browser.
func installCA(t *testing.T, printed string) *http.Client {
	page := find(t, `certificate: (\S+)`, printed)
	file := find(t, `href="(\S+\.crt)"`, visit(t, http.DefaultClient, http.MethodGet, page, http.StatusOK))
	der := []byte(visit(t, http.DefaultClient, http.MethodGet, strings.TrimSuffix(page, "/trust")+file, http.StatusOK))
	find(t, fmt.Sprintf("% X", sha256.Sum256(der)), strings.Join(strings.Fields(printed), " "))
	roots := x509.NewCertPool()
	roots.AddCert(must(x509.ParseCertificate(der)))
	return &http.Client{Jar: must(cookiejar.New(nil)), Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, DisableKeepAlives: true}}
}

func TestServingOverHTTPS(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	printed, stop := launch(t, "/enrol#", "serve", "--data", dir, "--listen", "127.0.0.1:0", "--local-ca")
	phone := installCA(t, printed)
	visit(t, phone, http.MethodGet, find(t, `https://\S+/enrol#\w+`, printed), http.StatusOK)
	stop()

	// The local certificate now stands for a supplied one.
	pair := filepath.Join(dir, "local-tls.key")
	printed, _ = launch(t, "/enrol#", "serve", "--data", dir, "--listen", "127.0.0.1:0", "--tls-cert", pair, "--tls-key", pair)
	host := find(t, `serving at https://(\S+)`, printed)
	find(t, `vetel_certificate_expiry_timestamp_seconds [1-9]`, visit(t, phone, http.MethodGet, "http://"+host+"/metrics", http.StatusOK))
	find(t, "speaks HTTPS.*https://"+host, visit(t, phone, http.MethodPost, "http://"+host+"/api/v1/sessions", http.StatusBadRequest))
}

func TestUnsafeOrUnusableEntrancesAreRefused(t *testing.T) {
	t.Parallel()
	// The port is held here, so that even a broken guard could open nothing.
	held := must(net.Listen("tcp", "127.0.0.1:0"))
	defer held.Close()
	dir, everywhere := filepath.Join(t.TempDir(), "data"), strings.TrimPrefix(held.Addr().String(), "127.0.0.1")
	for flags, says := range map[string]string{
		"--listen " + everywhere:               "plain HTTP",
		"--tls-cert a":                         "go together",
		"--tls-cert a --tls-key b":             "certificate cannot be read",
		"--tls-cert a --tls-key b --local-ca":  "choose one",
		"--acme-email a@example.org":           "--acme-domain",
		"--acme-domain *.example.org":          "full host name",
		"--public-url http://vetel.example":    "must be https",
		"--metrics-from monitoring.example":    "--metrics-from",
		"--acme-domain a.example --local-ca":   "choose one",
		"--acme-domain a.b --acme-directory c": "ACME directory",
	} {
		vetel(t, "", append(args("serve", "--data", dir, "--listen", held.Addr().String()), strings.Fields(flags)...), 1, says)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("a refused start made its folder")
	}
}

func TestTheDemoOnALANNeedsTheSecretInItsLink(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	printed, _ := launch(t, "Ctrl+C", "demo", "--lan", "--no-morning", "--data", t.TempDir(), "--listen", "127.0.0.1:0")
	phone, link := installCA(t, printed), find(t, `https://\S+`, printed)
	origin, _, _ := strings.Cut(link, "/?")
	gateway := client.Config{Gateways: []string{origin}, HTTP: phone}
	for _, path := range []string{"/", "/handheld", "/?pass=", "/?pass=WRONG", "/API/v1/sign-in-options"} {
		find(t, "link or QR code", visit(t, phone, http.MethodGet, origin+path, http.StatusForbidden))
	}
	_, err := gateway.SignIn(ctx, api.SignIn{Sample: "simulated-dispatcher"})
	wantCode(t, err, api.Forbidden)

	visit(t, phone, http.MethodGet, link, http.StatusOK)
	driver := must(gateway.SignIn(ctx, api.SignIn{Sample: "driver"}))

	// This machine needs no secret, so the colleagues take their posts, and the stand-in's webhooks are answered.
	seated := make(chan struct{}, 1)
	local := must(client.Resume(find(t, `open (\S+)`, printed), driver.Session).Connect(ctx, func(frame api.Frame) {
		if strings.Contains(string(frame.Data), `"simulated":true`) && len(seated) == 0 {
			seated <- struct{}{}
		}
	}))
	defer local.Close()
	if seat := must(local.Take(ctx, api.Take{Line: "23", Post: "driver:9721"})); !strings.Contains(fmt.Sprint(seat), "simulated-") {
		receive(ctx, t, seated)
	}
	must(0, local.Request(ctx, api.FrameSimPhone, api.SimAction{Number: "+36305550123", Action: "sms", Text: "próba"}, nil))
}

func TestTheTerminalsQRCodeHasEveryModule(t *testing.T) {
	t.Parallel()
	const link = "https://192.168.1.5:8023/?pass=SAMPLESAMPLESAMPLESAMPLE26"
	var out strings.Builder
	printQR(&out, link)
	code, rows := must(qr.EncodeText(link, qr.Low)), strings.Split(out.String(), "\n")
	for y := range code.Size() + 8 {
		for x := range code.Size() + 8 {
			if light := strings.ContainsRune([]string{"█▀", "█▄"}[y%2], []rune(rows[y/2])[x]); light == code.Module(x-4, y-4) {
				t.Fatalf("the module %d, %d is wrong:\n%s", x, y, &out)
			}
		}
	}
}
