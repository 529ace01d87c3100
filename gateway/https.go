package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/certs"
)

// HTTPS has at most one source of a certificate. With none the gateway speaks plain HTTP, which it does only on
// loopback or to a trusted proxy.
type HTTPS struct {
	// CertFile and KeyFile are in PEM. They are read again while the gateway serves.
	CertFile, KeyFile string
	// ACMEDomains get certificates from the CA at ACMEDirectory, by default Let's Encrypt, whose terms are accepted.
	ACMEDomains              []string
	ACMEDirectory, ACMEEmail string
	// LocalCA makes a CA in the data folder, for phones to install in a trial. It can vouch for this gateway only.
	LocalCA bool
}

// On reports whether the gateway itself speaks HTTPS.
func (h HTTPS) On() bool { return h.CertFile != "" || len(h.ACMEDomains) > 0 || h.LocalCA }

func (h HTTPS) check() error {
	switch files, acme := h.CertFile != "", len(h.ACMEDomains) > 0; {
	case files != (h.KeyFile != ""):
		return errors.New("--tls-cert and --tls-key go together")
	case files && acme || h.LocalCA && (files || acme):
		return errors.New("choose one of --tls-cert, --acme-domain and --local-ca")
	case !acme && h.ACMEDirectory+h.ACMEEmail != "":
		return errors.New("ACME has no name to ask for: give --acme-domain, or leave its other options out")
	}
	return nil
}

// LocalCA is what somebody needs to install a gateway's local CA on a phone.
type LocalCA struct {
	// Link is a page in plain HTTP that offers the certificate.
	Link string
	// Fingerprint is its SHA-256, to be compared on the phone.
	Fingerprint string
	// Replaced is true if this start has made a new CA in place of an earlier one.
	Replaced bool
}

// LANAddress returns the address of this machine that a phone beside it is most likely to reach.
func LANAddress() (netip.Addr, error) { return certs.LANAddress() }

// entrance is how clients reach the gateway.
type entrance struct {
	address *net.TCPAddr
	// origin is the public address: a scheme and a host.
	origin *url.URL
	// source is nil for plain HTTP. local is the same, if it is a local CA.
	source certs.Source
	local  *certs.Local
	// inner and pass are set for sample accounts over HTTPS.
	inner net.Listener
	pass  string
}

// LocalCA returns false for a gateway that has none.
func (s *Server) LocalCA() (LocalCA, bool) {
	e := &s.entrance
	if e.local == nil {
		return LocalCA{}, false
	}
	host := net.JoinHostPort(e.origin.Hostname(), cmp.Or(e.origin.Port(), "443")) // the page is on the HTTPS port
	return LocalCA{Link: "http://" + host + certs.TrustPath, Fingerprint: e.local.Fingerprint(), Replaced: e.local.Replaced}, true
}

// checkEntrance refuses settings that are unusable or unsafe. It opens no port and writes nothing.
func (s *Server) checkEntrance(context.Context) (err error) {
	c, e := s.config, &s.entrance
	if c.Listen == "" {
		return errors.New("an address to listen on is needed, such as 127.0.0.1:8023")
	}
	if e.address, err = net.ResolveTCPAddr("tcp", c.Listen); err != nil {
		return fmt.Errorf("cannot listen on %q: %w", c.Listen, err)
	}
	switch exposed, samples := !e.address.IP.IsLoopback() && !c.HTTPS.On(), len(c.Samples) > 0; {
	case exposed && samples:
		return fmt.Errorf("cannot listen on %q: accounts without a password are for loopback only, such as 127.0.0.1:%d; "+
			"for a phone, use --lan", c.Listen, e.address.Port)
	case exposed && len(c.Access.TrustedProxies) == 0:
		return fmt.Errorf("cannot listen on %q in plain HTTP: passwords would cross the network, and phones would give no microphone. "+
			"Give --tls-cert and --tls-key, --acme-domain, --local-ca for a trial, or --trusted-proxy for an HTTPS proxy", c.Listen)
	case samples && c.HTTPS.On() && c.Redis != "":
		return errors.New("accounts without a password cannot be both on a LAN and in Redis")
	}
	if e.origin, err = parseOrigin(c.PublicURL); err != nil {
		return err
	}
	switch err = errors.Join(c.HTTPS.check(), c.TURN.check()); {
	case err != nil:
	case c.HTTPS.CertFile != "":
		e.source, err = certs.OpenFiles(c.HTTPS.CertFile, c.HTTPS.KeyFile)
	case len(c.HTTPS.ACMEDomains) > 0:
		e.source, err = certs.NewACME(c.Data, c.HTTPS.ACMEDomains, c.HTTPS.ACMEDirectory, c.HTTPS.ACMEEmail, c.Now)
	}
	return err
}

// parseOrigin drops a path, which only Twilio's webhooks may have. It gives nil for no address.
func parseOrigin(public string) (*url.URL, error) {
	if public == "" {
		return nil, nil
	}
	at, err := url.Parse(public)
	if err != nil || at.Scheme != "https" || at.Hostname() == "" || at.User != nil || at.RawQuery+at.Fragment != "" {
		return nil, errors.New("the public URL must be https, without a user or a query, as in https://vetel.example.org")
	}
	return &url.URL{Scheme: at.Scheme, Host: at.Host}, nil
}

// secure settles the public address, and puts TLS on the listener. A local CA needs the data folder to be locked.
func (s *Server) secure(context.Context) (err error) {
	e := &s.entrance
	if e.origin == nil {
		if e.origin, err = s.guessOrigin(); err != nil {
			return err
		}
	}
	if s.config.HTTPS.LocalCA {
		if e.local, err = certs.OpenLocal(s.config.Data, []string{e.origin.Hostname()}, time.Now()); err != nil {
			return err
		}
		e.source = e.local
	}
	if e.source != nil {
		s.listener = certs.Listen(s.listener, e.source, e.origin.String())
	}
	return nil
}

// guessOrigin takes the host from the certificate, or else from the address that is listened on.
func (s *Server) guessOrigin() (*url.URL, error) {
	h, e := s.config.HTTPS, &s.entrance
	host, port, _ := net.SplitHostPort(s.listener.Addr().String())
	switch everywhere := net.ParseIP(host).IsUnspecified(); {
	case len(h.ACMEDomains) > 0:
		host = h.ACMEDomains[0]
	case h.LocalCA && everywhere:
		address, err := LANAddress()
		if err != nil {
			return nil, err
		}
		host = address.String()
	case h.CertFile != "" && e.source.Leaf().VerifyHostname(host) != nil:
		names := slices.DeleteFunc(slices.Clone(e.source.Leaf().DNSNames), func(name string) bool { return strings.Contains(name, "*") })
		for _, address := range e.source.Leaf().IPAddresses {
			names = append(names, address.String())
		}
		if host = cmp.Or(names...); host == "" {
			return nil, errors.New("the certificate does not say by which name the gateway is reached; give --public-url")
		}
	case everywhere:
		host = "127.0.0.1"
	}
	if !h.On() {
		return &url.URL{Scheme: "http", Host: net.JoinHostPort(host, port)}, nil
	}
	return &url.URL{Scheme: "https", Host: net.JoinHostPort(host, port)}, nil
}
