package certs

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/whole"
)

const (
	// AuthorityFile in the data folder is the local CA's certificate, for clients.
	AuthorityFile = "local-ca.crt"
	// localFile has the server's key, its certificate and the CA's, so that all three are replaced at once.
	localFile = "local-tls.key"

	day = 24 * time.Hour
	// localLife is under the 398 days that phones accept. A start with less than leastLife left makes a new CA.
	localLife, leastLife = 395 * day, 30 * day
	// noName is a domain that cannot exist. A kind of name that is not constrained at all would be free.
	noName = "vetel.invalid"
)

// Local is a CA that has signed one certificate. It is constrained to that certificate's names, and since some phones
// ignore the constraints of a root, its private key is never stored.
type Local struct {
	// Authority is what a phone installs.
	Authority *x509.Certificate
	// Replaced is true if the folder had another CA, which phones may have installed.
	Replaced bool
	pair     tls.Certificate
}

// OpenLocal returns the folder's CA, or makes one if that does not cover the names and addresses or is near its end.
func OpenLocal(dir string, names []string, now time.Time) (*Local, error) {
	stored, missing := os.ReadFile(filepath.Join(dir, localFile))
	if missing != nil && !errors.Is(missing, os.ErrNotExist) {
		return nil, missing
	}
	l, err := parseLocal(stored)
	if err != nil || !l.serves(names, now) {
		if l, err = createLocal(dir, names, now); err != nil {
			return nil, fmt.Errorf("the local CA cannot be made: %w", err)
		}
		l.Replaced = missing == nil
	}
	// This copy is for convenience, and a full disk must not keep the radio off.
	_ = whole.Write(filepath.Join(dir, AuthorityFile), encodeCertificate(l.Authority.Raw), 0o600)
	return l, nil
}

func parseLocal(stored []byte) (l *Local, err error) {
	l = new(Local)
	if l.pair, err = tls.X509KeyPair(stored, stored); err == nil {
		l.Authority, err = x509.ParseCertificate(l.pair.Certificate[len(l.pair.Certificate)-1])
	}
	return l, err
}

func (l *Local) serves(names []string, now time.Time) bool {
	leaf := l.Leaf()
	return now.After(leaf.NotBefore) && now.Add(leastLife).Before(leaf.NotAfter) &&
		!slices.ContainsFunc(names, func(name string) bool { return leaf.VerifyHostname(name) != nil })
}

func createLocal(dir string, names []string, now time.Time) (*Local, error) {
	authority, leaf := templates(names, now)
	authorityKey, err1 := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	key, err2 := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err := errors.Join(err1, err2); err != nil {
		return nil, err
	}
	authorityDER, err := x509.CreateCertificate(rand.Reader, authority, authority, authorityKey.Public(), authorityKey)
	if err == nil {
		authority, err = x509.ParseCertificate(authorityDER)
	}
	if err != nil {
		return nil, err
	}
	leafDER, err1 := x509.CreateCertificate(rand.Reader, leaf, authority, key.Public(), authorityKey)
	keyDER, err2 := x509.MarshalPKCS8PrivateKey(key)
	if err := errors.Join(err1, err2); err != nil {
		return nil, err
	}
	stored := slices.Concat(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER}), encodeCertificate(leafDER), encodeCertificate(authorityDER))
	if err := whole.Write(filepath.Join(dir, localFile), stored, 0o600); err != nil {
		return nil, err
	}
	return parseLocal(stored)
}

func templates(names []string, now time.Time) (authority, leaf *x509.Certificate) {
	from, until, servers := now.Add(-day), now.Add(localLife), []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth}
	leaf = &x509.Certificate{
		Subject: pkix.Name{CommonName: "Vetel gateway"}, NotBefore: from, NotAfter: until,
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: servers, BasicConstraintsValid: true,
	}
	authority = &x509.Certificate{
		Subject: pkix.Name{CommonName: "Vetel trial " + rand.Text()[:6]}, NotBefore: from, NotAfter: until,
		KeyUsage: x509.KeyUsageCertSign, ExtKeyUsage: servers, BasicConstraintsValid: true, IsCA: true, MaxPathLenZero: true,
		PermittedDNSDomainsCritical: true, PermittedEmailAddresses: []string{noName}, PermittedURIDomains: []string{noName},
	}
	for _, name := range names {
		ip := net.ParseIP(name)
		if ip == nil {
			leaf.DNSNames = append(leaf.DNSNames, name)
			continue
		}
		if four := ip.To4(); four != nil {
			ip = four
		}
		leaf.IPAddresses = append(leaf.IPAddresses, ip)
		authority.PermittedIPRanges = append(authority.PermittedIPRanges, &net.IPNet{IP: ip, Mask: net.CIDRMask(8*len(ip), 8*len(ip))})
	}
	if authority.PermittedDNSDomains = leaf.DNSNames; leaf.DNSNames == nil {
		authority.PermittedDNSDomains = []string{noName}
	}
	if leaf.IPAddresses == nil {
		authority.ExcludedIPRanges = []*net.IPNet{{IP: net.IPv4zero.To4(), Mask: net.CIDRMask(0, 32)}, {IP: net.IPv6zero, Mask: net.CIDRMask(0, 128)}}
	}
	return authority, leaf
}

func encodeCertificate(der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
}

// Fingerprint is the SHA-256 of the CA's certificate, as phones show it.
func (l *Local) Fingerprint() string { return fmt.Sprintf("% X", sha256.Sum256(l.Authority.Raw)) }

// Certificate implements Source.
func (l *Local) Certificate(*tls.ClientHelloInfo) (*tls.Certificate, error) { return &l.pair, nil }

// Leaf implements Source.
func (l *Local) Leaf() *x509.Certificate { return l.pair.Leaf }

// Refresh finds nothing: a new CA would shut out every phone, so only a start makes one.
func (*Local) Refresh() error { return nil }
