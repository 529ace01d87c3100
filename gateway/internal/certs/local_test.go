package certs

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func TestALocalCACouldVouchForNoOtherSiteEvenWithItsKey(t *testing.T) {
	now, key := time.Now(), must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	sign := func(template, by *x509.Certificate) *x509.Certificate {
		return must(x509.ParseCertificate(must(x509.CreateCertificate(rand.Reader, template, by, key.Public(), key))))
	}
	names := []string{"192.168.1.5", "fd00::5", "vetel.lan"}
	for _, own := range names {
		template, _ := templates([]string{own}, now)
		authority, roots := sign(template, template), x509.NewCertPool()
		roots.AddCert(authority)
		for _, name := range slices.Concat(names, []string{"192.168.1.1", "bank.example", "othervetel.lan"}) {
			_, leaf := templates([]string{name}, now)
			if _, err := sign(leaf, authority).Verify(x509.VerifyOptions{Roots: roots, DNSName: name}); (err == nil) != (name == own) {
				t.Errorf("the CA of %s, for %s: %v", own, name, err)
			}
		}
	}
}

func TestALocalCALastsUntilItsAddressOrTimeIsOver(t *testing.T) {
	dir, now := t.TempDir(), time.Now()
	last := must(OpenLocal(dir, []string{"192.168.1.5"}, now))
	stored := string(must(os.ReadFile(filepath.Join(dir, localFile))))
	if last.Replaced || strings.Count(stored, "BEGIN PRIVATE KEY") != 1 {
		t.Errorf("replaced: %v, with %d keys", last.Replaced, strings.Count(stored, "BEGIN PRIVATE KEY"))
	}
	for _, c := range []struct {
		address  string
		after    time.Duration
		replaced bool
	}{{"192.168.1.5", 300 * day, false}, {"192.168.1.5", 380 * day, true}, {"192.168.1.6", 380 * day, true}} {
		next := must(OpenLocal(dir, []string{c.address}, now.Add(c.after)))
		if next.Replaced != c.replaced || next.Authority.Equal(last.Authority) == c.replaced {
			t.Errorf("%+v: replaced is %v", c, next.Replaced)
		}
		last = next
	}
}

func TestFilesAreTakenUpAgainUnlessTheyAreBroken(t *testing.T) {
	dir := t.TempDir()
	both := filepath.Join(dir, localFile)
	must(OpenLocal(dir, []string{"old.example"}, time.Now()))
	files := must(OpenFiles(both, both))
	renewed := must(OpenLocal(dir, []string{"new.example"}, time.Now())).Leaf()
	if err := files.Refresh(); err != nil || !must(files.Certificate(nil)).Leaf.Equal(renewed) {
		t.Errorf("after a renewal: %v, %v", files.Leaf().DNSNames, err)
	}
	must(0, os.Truncate(both, 100))
	if err := files.Refresh(); err == nil || !files.Leaf().Equal(renewed) {
		t.Errorf("with half a file: %v, %v", files.Leaf().DNSNames, err)
	}
}

func TestThePhonesNetworkIsPreferred(t *testing.T) {
	at := func(device, address string) ownAddress { return ownAddress{device, netip.MustParseAddr(address)} }
	own := []ownAddress{at("lo", "127.0.0.1"), at("docker0", "172.17.0.1"), at("wlan0", "fd00::5"), at("eth0", "203.0.113.7"), at("wlan0", "192.168.1.5")}
	if got, err := likeliest(slices.Clone(own[:1])); err == nil {
		t.Errorf("with only loopback: %v", got)
	}
	if got := must(likeliest(own)); got.String() != "192.168.1.5" {
		t.Errorf("got %v", got)
	}
}
