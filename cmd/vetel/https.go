package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	qr "github.com/piglig/go-qr"
	"golang.org/x/term"

	"github.com/vetel-rail/vetel/gateway"
)

type httpsFlags struct {
	PublicURL     string   `group:"HTTPS" placeholder:"URL" env:"VETEL_PUBLIC_URL" help:"HTTPS address at which people and Twilio reach this gateway. Behind a proxy or a NAT, links need it."`
	TLSCert       string   `group:"HTTPS" name:"tls-cert" type:"path" placeholder:"FILE" env:"VETEL_TLS_CERT" help:"Certificate chain, in PEM. A new one is taken up within seconds."`
	TLSKey        string   `group:"HTTPS" name:"tls-key" type:"path" placeholder:"FILE" env:"VETEL_TLS_KEY" help:"Its private key, in PEM."`
	ACMEDomain    []string `group:"HTTPS" name:"acme-domain" placeholder:"NAME" env:"VETEL_ACME_DOMAIN" help:"Get and renew a certificate for this name, accepting the CA's terms. The CA must reach the gateway on port 443. May be repeated."`
	ACMEEmail     string   `group:"HTTPS" name:"acme-email" placeholder:"ADDRESS" env:"VETEL_ACME_EMAIL" help:"Where the CA can reach you."`
	ACMEDirectory string   `group:"HTTPS" name:"acme-directory" placeholder:"URL" env:"VETEL_ACME_DIRECTORY" help:"The CA's ACME directory (default: Let's Encrypt's)."`
	LocalCA       bool     `group:"HTTPS" name:"local-ca" env:"VETEL_LOCAL_CA" help:"For a trial on a LAN: make a CA that vouches for this gateway only, and show a QR code to install it on a phone."`
}

func (f httpsFlags) apply(config *gateway.Config) error {
	config.PublicURL, config.Phone.PublicURL = f.PublicURL, f.PublicURL
	config.HTTPS = gateway.HTTPS{
		CertFile: f.TLSCert, KeyFile: f.TLSKey, LocalCA: f.LocalCA,
		ACMEDomains: f.ACMEDomain, ACMEEmail: f.ACMEEmail, ACMEDirectory: f.ACMEDirectory,
	}
	return nil
}

func describeLocalCA(out io.Writer, ca gateway.LocalCA) {
	if ca.Replaced {
		fmt.Fprintln(out, "\nThe local CA is a new one, since the address has changed or the old one was near its end. Remove that from each phone.")
	}
	fmt.Fprintf(out, "\nOn each phone, first install the certificate: %s\n", ca.Link)
	printQR(out, ca.Link)
	fmt.Fprintf(out, "Its SHA-256 fingerprint is\n  %s\n  %s\n", ca.Fingerprint[:len(ca.Fingerprint)/2], ca.Fingerprint[len(ca.Fingerprint)/2+1:])
}

// printQR draws the light modules, two to a character. A terminal is told the colours, since its own may be either way round.
func printQR(out io.Writer, link string) {
	const quietZone = 4
	code, err := qr.EncodeText(link, qr.Low)
	if err != nil {
		return // no address is that long, and the link has been printed
	}
	var begin, end string
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("NO_COLOR") == "" {
		begin, end = "\x1b[97;40m", "\x1b[0m"
	}
	blocks := map[[2]bool]string{{false, false}: "█", {false, true}: "▀", {true, false}: "▄", {true, true}: " "}
	var picture strings.Builder
	for y := -quietZone; y < code.Size()+quietZone; y += 2 {
		picture.WriteString(begin)
		for x := -quietZone; x < code.Size()+quietZone; x++ {
			picture.WriteString(blocks[[2]bool{code.Module(x, y), code.Module(x, y+1)}])
		}
		picture.WriteString(end + "\n")
	}
	fmt.Fprint(out, picture.String())
}
