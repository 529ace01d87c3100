package certs

import (
	"bufio"
	"bytes"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"golang.org/x/crypto/acme"
)

const (
	handshakeRecord = 0x16
	// longestPlain is how much of a request in plain HTTP is read.
	longestPlain = 80 << 10
)

// Listen serves TLS on a listener. A request in plain HTTP never reaches its server: it is sent on to origin, or
// given the files of a local CA.
func Listen(bare net.Listener, source Source, origin string) net.Listener {
	config := &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: source.Certificate, NextProtos: []string{"http/1.1"}}
	if _, challenged := source.(*ACME); challenged {
		config.NextProtos = append(config.NextProtos, acme.ALPNProto)
	}
	local, _ := source.(*Local)
	return &listener{bare, config, local, origin}
}

type listener struct {
	net.Listener
	config *tls.Config
	local  *Local
	origin string
}

func (l *listener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return tls.Server(&sniffer{Conn: conn, listener: l}, l.config), nil
}

// sniffer looks at the first bytes during the handshake, so the server's deadlines and limits apply to plain HTTP too.
type sniffer struct {
	net.Conn
	// listener is nil once the first bytes have come.
	listener *listener
}

func (s *sniffer) Read(p []byte) (int, error) {
	n, err := s.Conn.Read(p)
	l := s.listener
	if l == nil || n == 0 {
		return n, err
	}
	if s.listener = nil; p[0] == handshakeRecord {
		return n, err
	}
	request, err := http.ReadRequest(bufio.NewReader(io.LimitReader(io.MultiReader(bytes.NewReader(p[:n]), s.Conn), longestPlain)))
	if err == nil {
		_ = l.answer(request).Write(s.Conn)      //nolint:bodyclose // Write closes it
		_, _ = io.Copy(io.Discard, request.Body) // unread bytes would reset the connection, and lose the answer
	}
	return 0, io.EOF
}

// SetReadDeadline spares fasthttp an error on which it panics. The next read reports it.
func (s *sniffer) SetReadDeadline(t time.Time) error {
	if err := s.Conn.SetReadDeadline(t); !errors.Is(err, net.ErrClosed) {
		return err
	}
	return nil
}

func (l *listener) answer(request *http.Request) *http.Response {
	status, content, contentType := http.StatusBadRequest, []byte("This port speaks HTTPS, not plain HTTP. Use "+l.origin+"\n"), "text/plain; charset=utf-8"
	header := http.Header{"Cache-Control": {"no-store"}, "X-Content-Type-Options": {"nosniff"}, "Content-Security-Policy": {"default-src 'none'; style-src 'self'"}}
	// Only a read is redirected. A program that sends a password or a token in the clear should be noticed.
	if (request.Method == http.MethodGet || request.Method == http.MethodHead) && request.Header.Get("Authorization") == "" {
		if file, fileType := l.file(request.URL.Path); file != nil {
			status, content, contentType = http.StatusOK, file, fileType
		} else {
			status = http.StatusTemporaryRedirect
			header.Set("Location", l.origin+"/"+strings.TrimLeft(request.URL.RequestURI(), "/"))
		}
	}
	header.Set("Content-Type", contentType)
	return &http.Response{
		StatusCode: status, ProtoMajor: 1, ProtoMinor: 1, Request: request, Header: header, Close: true,
		ContentLength: int64(len(content)), Body: io.NopCloser(bytes.NewReader(content)),
	}
}

func (l *listener) file(path string) (content []byte, contentType string) {
	if l.local == nil {
		return nil, ""
	}
	if path == "/" { // whoever types the bare address has most likely not installed the CA
		path = TrustPath
	}
	return l.local.File(path, l.origin)
}
