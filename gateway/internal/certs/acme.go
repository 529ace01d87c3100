package certs

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/acme"
	"golang.org/x/crypto/acme/autocert"
)

// retryAfter keeps failed orders within the five an hour that Let's Encrypt allows.
const retryAfter = 15 * time.Minute

// ACME gets and renews certificates by the TLS-ALPN-01 challenge, which the CA makes to port 443.
type ACME struct {
	manager *autocert.Manager
	domains []string
	now     func() time.Time
	leaf    atomic.Pointer[x509.Certificate]
	failure atomic.Pointer[failure]
}

type failure struct {
	error
	until time.Time
}

// NewACME asks the CA for nothing yet. Its keys and certificates are kept in the folder acme of dir, each CA's apart.
// The directory is Let's Encrypt's by default.
func NewACME(dir string, domains []string, directory, email string, now func() time.Time) (*ACME, error) {
	directory = cmp.Or(directory, autocert.DefaultACMEDirectory)
	at, err := url.Parse(directory)
	if err != nil || at.Host == "" || at.Scheme != "https" && (at.Scheme != "http" || !net.ParseIP(at.Hostname()).IsLoopback()) {
		return nil, errors.New("the ACME directory must be an https address, such as " + autocert.DefaultACMEDirectory)
	}
	for _, domain := range domains {
		if !strings.Contains(strings.Trim(domain, "."), ".") || strings.ContainsAny(domain, "*/: ") || net.ParseIP(domain) != nil {
			return nil, fmt.Errorf("ACME needs a full host name such as vetel.example.org, not %q", domain)
		}
	}
	return &ACME{domains: domains, now: now, manager: &autocert.Manager{
		Prompt: autocert.AcceptTOS, HostPolicy: autocert.HostWhitelist(domains...), Email: email,
		Cache:  autocert.DirCache(filepath.Join(dir, "acme", strings.ReplaceAll(at.Host, ":", "_"))),
		Client: &acme.Client{DirectoryURL: directory},
	}}, nil
}

// Certificate implements Source. A client that names no host, such as a health check, gets the first domain's.
func (a *ACME) Certificate(hello *tls.ClientHelloInfo) (*tls.Certificate, error) {
	named := *hello
	named.ServerName = cmp.Or(hello.ServerName, a.domains[0])
	return a.manager.GetCertificate(&named)
}

// Leaf is the certificate that ends first, as of the last Refresh.
func (a *ACME) Leaf() *x509.Certificate { return a.leaf.Load() }

// Refresh orders the certificates that are missing, so that no client waits for that. It may take minutes.
func (a *ACME) Refresh() error {
	if last := a.failure.Load(); last != nil && a.now().Before(last.until) {
		return last.error
	}
	var first *x509.Certificate
	for _, domain := range a.domains {
		pair, err := a.Certificate(&tls.ClientHelloInfo{ServerName: domain, CipherSuites: []uint16{tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256}})
		if err != nil {
			err = fmt.Errorf("no certificate for %s; the CA must reach this gateway by that name, on port 443: %w", domain, err)
			a.failure.Store(&failure{err, a.now().Add(retryAfter)})
			return err
		}
		if first == nil || pair.Leaf.NotAfter.Before(first.NotAfter) {
			first = pair.Leaf
		}
	}
	a.leaf.Store(first)
	return nil
}
