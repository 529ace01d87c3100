package client

import (
	"context"
	"crypto/x509"
	"net/http"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

// Config says how to reach one gateway, or any of a group.
type Config struct {
	// Gateways are URLs such as "https://radio.example:8443". One is used until it fails, and then the next.
	Gateways []string
	// RootCAs are trusted in place of the system's, or of those that HTTP has.
	RootCAs *x509.CertPool
	// HTTP replaces http.DefaultClient. If its transport is an *http.Transport, sockets use the same TLS settings,
	// proxy and dialer. Any other transport is for requests alone, and must know its own roots.
	HTTP *http.Client
	// Patience is how long a gateway has to answer while another is left to try, and any gateway to answer a Link's
	// sign-in or handshake. It is 5 s by default.
	Patience time.Duration
}

// SignIn opens a session with a staff id and password, or a sample account.
func (c Config) SignIn(ctx context.Context, credentials api.SignIn) (*Client, error) {
	client, _, err := newGateways(c).admit(ctx, "/sessions", credentials)
	return client, err
}

// SignInByKey opens a session with the key that an enrolment gave.
func (c Config) SignInByKey(ctx context.Context, key string) (*Client, error) {
	client, _, err := newGateways(c).admit(ctx, "/device-sessions", api.DeviceKey{Key: key})
	return client, err
}

// Resume returns a client for a session that is open already. An empty session serves for the routes that need none.
func (c Config) Resume(session api.Session) *Client {
	return &Client{Session: session, gateways: newGateways(c)}
}

func (g *gateways) admit(ctx context.Context, path string, proof any) (client *Client, voucher string, err error) {
	client = &Client{gateways: g}
	var admission api.Admission
	if err := client.Do(ctx, http.MethodPost, path, proof, &admission); err != nil {
		return nil, "", err
	}
	client.Session = admission.Session
	return client, admission.Voucher, nil
}
