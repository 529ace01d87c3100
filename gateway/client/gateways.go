package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
)

// gateways carries requests and handshakes to whichever gateway answers.
type gateways struct {
	roots    []string
	http     *http.Client
	dialer   websocket.Dialer
	patience time.Duration
	// current is the index of the root to try first.
	current atomic.Int64
	// fault is what is wrong with the Config.
	fault error
}

func newGateways(c Config) *gateways {
	g := &gateways{http: cmp.Or(c.HTTP, http.DefaultClient), patience: cmp.Or(c.Patience, 5*time.Second)}
	g.roots, g.fault = rootsOf(c.Gateways)
	g.dialer = websocket.Dialer{Subprotocols: []string{api.Subprotocol}, TLSClientConfig: &tls.Config{RootCAs: c.RootCAs}}
	transport, plain := cmp.Or(g.http.Transport, http.DefaultTransport).(*http.Transport)
	if !plain {
		return g
	}
	transport = transport.Clone()
	transport.TLSClientConfig = cmp.Or(transport.TLSClientConfig, new(tls.Config))
	if c.RootCAs != nil {
		own := *g.http
		transport.TLSClientConfig.RootCAs, own.Transport, g.http = c.RootCAs, transport, &own
	}
	g.dialer.Proxy, g.dialer.NetDialContext, g.dialer.TLSClientConfig = transport.Proxy, transport.DialContext, transport.TLSClientConfig.Clone()
	g.dialer.TLSClientConfig.NextProtos = nil // the handshake is HTTP/1.1
	return g
}

func rootsOf(addresses []string) (roots []string, err error) {
	if len(addresses) == 0 {
		return nil, errors.New("no gateway is named")
	}
	for _, address := range addresses {
		parsed, err := url.Parse(address)
		if err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
			return nil, fmt.Errorf("the gateway %q is not a URL such as https://radio.example:8443", address)
		}
		roots = append(roots, strings.TrimSuffix(parsed.String(), "/")+api.Root)
	}
	return roots, nil
}

// moveOn gives the next gateway the first try.
func (g *gateways) moveOn() { g.current.Add(1) }

// each tries the gateways in turn until one gives an answer that another would give too. A slow try is waited for.
func (g *gateways) each(ctx context.Context, slow bool, try func(ctx context.Context, root string) error) error {
	if g.fault != nil {
		return g.fault
	}
	var failures []error
	first, count := g.current.Load(), int64(len(g.roots))
	for i := range count {
		limited, cancel := ctx, func() {}
		if i < count-1 && !slow {
			limited, cancel = context.WithTimeout(ctx, g.patience)
		}
		err := try(limited, g.roots[(first+i)%count])
		cancel()
		if code := codeOf(err); err == nil || code != "" && code != api.Unavailable {
			g.current.Store(first + i)
			return err
		}
		if failures = append(failures, err); ctx.Err() != nil {
			break
		}
	}
	if len(failures) == 1 {
		return failures[0]
	}
	return errors.Join(failures...)
}

// codeOf is empty unless a gateway sent the error.
func codeOf(err error) string {
	if sent, ok := errors.AsType[*api.Error](err); ok {
		return sent.Code
	}
	return ""
}

type request struct {
	method, path string
	body         any
	slow         bool
}

func (g *gateways) fetch(ctx context.Context, token string, r request) (answer []byte, err error) {
	var body []byte
	if r.body != nil {
		if body, err = json.Marshal(r.body); err != nil {
			return nil, err
		}
	}
	err = g.each(ctx, r.slow, func(ctx context.Context, root string) error {
		sent, err := http.NewRequestWithContext(ctx, r.method, root+r.path, bytes.NewReader(body))
		if err != nil {
			return err
		}
		sent.Header = bearing(token)
		sent.Header.Set("Content-Type", "application/json")
		response, err := g.http.Do(sent)
		if err != nil {
			return err
		}
		defer response.Body.Close()
		if response.StatusCode >= http.StatusBadRequest {
			return failure(response)
		}
		answer, err = io.ReadAll(response.Body)
		return err
	})
	return answer, err
}

func (g *gateways) dial(ctx context.Context, token string) (conn *websocket.Conn, err error) {
	err = g.each(ctx, false, func(ctx context.Context, root string) error {
		opened, response, err := g.dialer.DialContext(ctx, "ws"+strings.TrimPrefix(root, "http")+"/socket", bearing(token))
		if response != nil {
			defer response.Body.Close()
		}
		if conn = opened; err != nil && response != nil {
			return failure(response)
		}
		return err
	})
	return conn, err
}

func bearing(token string) http.Header {
	header := http.Header{}
	if token != "" {
		header.Set("Authorization", "Bearer "+token)
	}
	return header
}

func failure(response *http.Response) error {
	var body api.ErrorBody
	if json.NewDecoder(response.Body).Decode(&body) != nil || body.Error == nil {
		return fmt.Errorf("the gateway answered %s", response.Status)
	}
	return body.Error
}
