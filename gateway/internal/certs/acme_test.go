package certs

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/crypto/acme"
)

const domain = "vetel.example"

// mockCA speaks enough ACME for one order. It makes its challenge to the listener under test, on loopback.
type mockCA struct {
	*httptest.Server
	root *x509.Certificate
	key  *ecdsa.PrivateKey

	mu      sync.Mutex
	gateway string
	orders  int
	proved  bool
	chain   []byte
}

func newMockCA(t *testing.T) *mockCA {
	ca := &mockCA{key: must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))}
	template, _ := templates([]string{domain}, time.Now())
	ca.root = must(x509.ParseCertificate(must(x509.CreateCertificate(rand.Reader, template, template, ca.key.Public(), ca.key))))
	ca.Server = httptest.NewServer(ca)
	t.Cleanup(ca.Close)
	return ca
}

func (ca *mockCA) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ca.mu.Lock()
	defer ca.mu.Unlock()
	answer := func(status int, body string, args ...any) {
		w.Header().Set("Replay-Nonce", rand.Text())
		w.Header().Set("Location", "http://"+r.Host+"/order")
		w.WriteHeader(status)
		fmt.Fprintf(w, strings.ReplaceAll(body, `"/`, `"http://`+r.Host+"/"), args...)
	}
	const order = `{"status": %q, "authorizations": ["/authorization"], "finalize": "/finalize", "certificate": "/certificate"}`
	proved := map[bool]string{false: "pending", true: "valid"}
	switch r.URL.Path {
	case "/directory", "/nonce":
		answer(http.StatusOK, `{"newNonce": "/nonce", "newAccount": "/account", "newOrder": "/new-order"}`)
	case "/account":
		answer(http.StatusCreated, `{"status": "valid"}`)
	case "/new-order":
		if ca.orders++; ca.gateway == "" {
			answer(http.StatusForbidden, `{"type": "urn:ietf:params:acme:error:rejectedIdentifier", "detail": "no such host"}`)
			return
		}
		answer(http.StatusCreated, order, "pending")
	case "/authorization":
		answer(http.StatusOK, `{"status": %q, "challenges": [{"type": "tls-alpn-01", "url": "/challenge", "token": "sample"}]}`, proved[ca.proved])
	case "/challenge":
		ca.proved = ca.challenge()
		answer(http.StatusOK, `{"status": %q}`, proved[ca.proved])
	case "/order":
		answer(http.StatusOK, order, "ready")
	case "/finalize":
		ca.issue(r)
		answer(http.StatusOK, order, "valid")
	case "/certificate":
		answer(http.StatusOK, "%s", ca.chain)
	}
}

func (ca *mockCA) challenge() bool {
	// The answer to a challenge is self-signed.
	conn := must(tls.Dial("tcp", ca.gateway, &tls.Config{ServerName: domain, NextProtos: []string{acme.ALPNProto}, InsecureSkipVerify: true}))
	defer conn.Close()
	state := conn.ConnectionState()
	return state.NegotiatedProtocol == acme.ALPNProto && len(state.PeerCertificates[0].UnhandledCriticalExtensions) == 1
}

func (ca *mockCA) issue(r *http.Request) {
	var signed, payload map[string]string
	must(0, json.NewDecoder(r.Body).Decode(&signed))
	must(0, json.Unmarshal(must(base64.RawURLEncoding.DecodeString(signed["payload"])), &payload))
	asked := must(x509.ParseCertificateRequest(must(base64.RawURLEncoding.DecodeString(payload["csr"]))))
	_, leaf := templates(asked.DNSNames, time.Now())
	ca.chain = encodeCertificate(must(x509.CreateCertificate(rand.Reader, leaf, ca.root, asked.PublicKey, ca.key)))
}

func (ca *mockCA) ordered() int {
	ca.mu.Lock()
	defer ca.mu.Unlock()
	return ca.orders
}

func TestACMEGetsACertificateOnceAndKeepsIt(t *testing.T) {
	ca, dir := newMockCA(t), t.TempDir()
	source := must(NewACME(dir, []string{domain}, ca.URL+"/directory", "", time.Now))
	listener := Listen(must(net.Listen("tcp", "127.0.0.1:0")), source, "https://"+domain)
	defer listener.Close()
	go func() { _ = http.Serve(listener, http.NotFoundHandler()) }()
	ca.mu.Lock()
	ca.gateway = listener.Addr().String()
	ca.mu.Unlock()
	must(0, source.Refresh())

	roots := x509.NewCertPool()
	roots.AddCert(ca.root)
	must(tls.Dial("tcp", listener.Addr().String(), &tls.Config{ServerName: domain, RootCAs: roots})).Close()
	if _, err := source.Certificate(&tls.ClientHelloInfo{ServerName: "other.example"}); err == nil {
		t.Error("a name that was not given got a certificate")
	}
	restarted := must(NewACME(dir, []string{domain}, ca.URL+"/directory", "", time.Now))
	if err := restarted.Refresh(); err != nil || !bytes.Equal(restarted.Leaf().Raw, source.Leaf().Raw) || ca.ordered() != 1 {
		t.Errorf("after a restart: %v, with %d orders", err, ca.ordered())
	}
}

func TestARefusedOrderSaysWhyAndIsNotHammered(t *testing.T) {
	ca := newMockCA(t)
	source := must(NewACME(t.TempDir(), []string{domain}, ca.URL+"/directory", "", time.Now))
	for range 3 {
		if err := source.Refresh(); err == nil || !strings.Contains(err.Error(), "no such host") || ca.ordered() != 1 || source.Leaf() != nil {
			t.Errorf("got %v, with %d orders", err, ca.ordered())
		}
	}
}
