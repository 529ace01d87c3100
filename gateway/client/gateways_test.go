package client_test

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
)

var desk = client.LinkOptions{SignIn: api.SignIn{Sample: "d001"}, Line: "23", Post: "dispatcher:Lenti"}

func proxyToSampleGateway(t *testing.T) http.Handler {
	address, stop := sampleGateway()
	t.Cleanup(stop)
	target, err := url.Parse(address)
	if err != nil {
		t.Fatal(err)
	}
	return httputil.NewSingleHostReverseProxy(target)
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func TestRequestsAndSocketsTrustTheGivenRootsAlone(t *testing.T) {
	t.Parallel()
	front := httptest.NewUnstartedServer(proxyToSampleGateway(t))
	front.EnableHTTP2, front.TLS = true, &tls.Config{NextProtos: []string{"h2", "http/1.1"}}
	front.Config.ErrorLog = log.New(io.Discard, "", 0)
	front.StartTLS()
	defer front.Close()
	roots, gateways := x509.NewCertPool(), []string{front.URL + "/"}
	roots.AddCert(front.Certificate())

	for name, config := range map[string]client.Config{"roots": {RootCAs: roots}, "an HTTP client": {HTTP: front.Client()}} {
		config.Gateways, config.Patience = gateways, time.Minute
		link, err := config.Link(t.Context(), desk)
		if err != nil {
			t.Fatalf("with %s: %v", name, err)
		}
		link.Close()
	}
	stranger := client.Config{Gateways: gateways}.Resume(api.Session{})
	_, byRequest := stranger.Lines(t.Context())
	_, bySocket := stranger.Connect(t.Context(), nil)
	for _, err := range []error{byRequest, bySocket} {
		if _, refused := errors.AsType[*tls.CertificateVerificationError](err); !refused {
			t.Errorf("without the root: %v", err)
		}
	}
}

func TestAGatewayThatHangsOrFailsIsPassedOverAndNotAskedAgain(t *testing.T) {
	t.Parallel()
	var asked atomic.Int32
	config := client.Config{Patience: 500 * time.Millisecond, Gateways: []string{
		serve(t, func(http.ResponseWriter, *http.Request) { <-t.Context().Done() }),
		serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }),
		serve(t, func(w http.ResponseWriter, _ *http.Request) {
			asked.Add(1)
			http.Error(w, `{"error": {"code": "unavailable"}}`, http.StatusServiceUnavailable)
		}),
		serve(t, proxyToSampleGateway(t).ServeHTTP),
	}}
	c, err := config.SignIn(t.Context(), desk.SignIn)
	if err != nil {
		t.Fatal(err)
	}
	_, err = c.State(t.Context(), "no-such-line")
	if refusal, ok := errors.AsType[*api.Error](err); !ok || refusal.Code != api.UnknownLine || asked.Load() > 1 {
		t.Errorf("got %v, and the failed gateway was asked %d times", err, asked.Load())
	}
	socket, err := config.Resume(c.Session).Connect(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	socket.Close()
	if !errors.Is(socket.Err(), client.ErrDisconnected) {
		t.Errorf("a closed socket says %v", socket.Err())
	}
}

func TestAnUnusableAddressIsNamed(t *testing.T) {
	t.Parallel()
	for cause, gateways := range map[string][]string{"no gateway": nil, `"127.0.0.1" is not a URL`: {"127.0.0.1"}} {
		if _, err := (client.Config{Gateways: gateways}).Link(t.Context(), desk); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gave %v", gateways, err)
		}
	}
}
