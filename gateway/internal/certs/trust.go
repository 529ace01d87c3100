package certs

import (
	"bytes"
	_ "embed" // for the page
	"html/template"
)

// TrustPath is the page from which a phone installs a local CA.
const TrustPath = "/trust"

var (
	//go:embed trust.html
	trustSource string
	//go:embed trust.css
	trustStyle []byte
	trustPage  = template.Must(template.New("trust").Parse(trustSource))
)

// File returns what a phone needs to install the CA, by its path, or nil. The page leads on to origin.
func (l *Local) File(path, origin string) (content []byte, contentType string) {
	switch path {
	case TrustPath:
		var page bytes.Buffer
		_ = trustPage.Execute(&page, map[string]string{"Name": l.Authority.Subject.CommonName, "Origin": origin}) // it only fills in strings
		return page.Bytes(), "text/html; charset=utf-8"
	case "/trust.css":
		return trustStyle, "text/css; charset=utf-8"
	case "/vetel-ca.crt":
		return l.Authority.Raw, "application/x-x509-ca-cert"
	}
	return nil, ""
}
