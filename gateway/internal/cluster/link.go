package cluster

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"net"
	"net/http"
	"time"
)

const (
	// peerName is the name in the one certificate that all of a group's gateways show each other.
	peerName   = "gateway.invalid"
	callPrefix = "/peer/"
)

// Link reaches the peer ports of a group. Both ends prove by TLS that they know its secret.
type Link struct {
	tls    *tls.Config
	client *http.Client
}

func newLink(secret string) (*Link, error) {
	seed := sha256.Sum256([]byte("vetel peer key " + secret))
	key := ed25519.NewKeyFromSeed(seed[:])
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), DNSNames: []string{peerName},
		NotBefore: time.Unix(0, 0), NotAfter: time.Date(9999, time.December, 31, 0, 0, 0, 0, time.UTC),
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	certificate, err := x509.ParseCertificate(der)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	pool.AddCert(certificate)
	config := &tls.Config{
		Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}}, MinVersion: tls.VersionTLS13,
		RootCAs: pool, ServerName: peerName, ClientCAs: pool, ClientAuth: tls.RequireAndVerifyClientCert,
	}
	link := &Link{tls: config}
	link.client = &http.Client{Transport: &http.Transport{
		DialTLSContext:      func(ctx context.Context, _, address string) (net.Conn, error) { return link.dial(ctx, address) },
		MaxIdleConnsPerHost: 64, IdleConnTimeout: time.Minute, DisableCompression: true,
	}}
	return link, nil
}

func (l *Link) dial(ctx context.Context, address string) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, DefaultLease)
	defer cancel()
	return (&tls.Dialer{Config: l.tls}).DialContext(ctx, "tcp", address)
}

// refusal is a gateway's answer that it will not do something, as against a failure to reach it.
type refusal string

func (r refusal) Error() string { return string(r) }

func (l *Link) call(ctx context.Context, address, name string, asked, answer any) error {
	body, err := json.Marshal(asked)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "https://"+address+callPrefix+name, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header["Idempotency-Key"] = nil // every call may be repeated, so a dead connection is replaced at once
	response, err := l.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body, err = io.ReadAll(response.Body)
	switch {
	case err != nil:
		return err
	case response.StatusCode != http.StatusOK:
		return refusal(body)
	case answer == nil:
		return nil
	}
	return json.Unmarshal(body, answer)
}

// Call asks another gateway's Host.Calls.
func (n *Node) Call(ctx context.Context, gateway, name string, asked, answer any) error {
	return n.callWithin(ctx, n.config.Lease, gateway, name, asked, answer)
}

func (n *Node) callWithin(ctx context.Context, patience time.Duration, gateway, name string, asked, answer any) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if err := n.link.call(ctx, n.address(gateway), name, asked, answer); err != nil {
		return fmt.Errorf("the gateway %s: %w", gateway, err)
	}
	return nil
}

// Dial connects to another gateway's peer port, where whatever is not a Call goes to its Host.Relayed.
func (n *Node) Dial(ctx context.Context, gateway string) (net.Conn, error) {
	return n.link.dial(ctx, n.address(gateway))
}

// Forward sends a client's request to another gateway's Host.Relayed.
func (n *Node) Forward(gateway string, request *http.Request) (*http.Response, error) {
	request.URL.Scheme, request.URL.Host = "https", n.address(gateway)
	return n.link.client.Transport.RoundTrip(request)
}

func (n *Node) address(gateway string) string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.identity.Members[gateway]
}
