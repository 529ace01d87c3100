// Package certs gives a gateway its HTTPS certificate: from files, by ACME, or from a local CA for a trial.
package certs

import (
	"crypto/tls"
	"crypto/x509"
)

// Source is where a server's certificate comes from. It is safe for concurrent use.
type Source interface {
	// Certificate answers a handshake.
	Certificate(*tls.ClientHelloInfo) (*tls.Certificate, error)
	// Leaf is the certificate in use, or nil while there is none.
	Leaf() *x509.Certificate
	// Refresh takes a newer certificate if there is one. If it fails, the one in use stays.
	Refresh() error
}
