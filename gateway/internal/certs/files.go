package certs

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"sync/atomic"
)

// Files is a certificate chain and its key in PEM files, which another program may replace at any time.
type Files struct {
	chainFile, keyFile string
	pair               atomic.Pointer[tls.Certificate]
}

// OpenFiles fails unless the two files hold a pair that belongs together.
func OpenFiles(chainFile, keyFile string) (*Files, error) {
	f := &Files{chainFile: chainFile, keyFile: keyFile}
	return f, f.Refresh()
}

// Certificate implements Source.
func (f *Files) Certificate(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	return f.pair.Load(), nil
}

// Leaf implements Source.
func (f *Files) Leaf() *x509.Certificate { return f.pair.Load().Leaf }

// Refresh reads both files again. Their times are no guide: a link may have been turned to an older file.
func (f *Files) Refresh() error {
	chain, err := os.ReadFile(f.chainFile)
	if err != nil {
		return fmt.Errorf("the certificate cannot be read: %w", err)
	}
	key, err := os.ReadFile(f.keyFile)
	if err != nil {
		// The path is left out, in case the key itself was given for it.
		return fmt.Errorf("the file with the certificate's key cannot be read: %w", errors.Unwrap(err))
	}
	mark := []byte("\ufeff")
	pair, err := tls.X509KeyPair(bytes.TrimPrefix(chain, mark), bytes.TrimPrefix(key, mark))
	if err != nil {
		return fmt.Errorf("%s and %s are not a PEM certificate and its unencrypted key: %w", f.chainFile, f.keyFile, err)
	}
	f.pair.Store(&pair)
	return nil
}
