package gateway

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"strconv"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// The headers of a request that one gateway passes to another. They count only on the peer port.
const (
	hopsHeader    = "Vetel-Hops"
	sessionHeader = "Vetel-Session"
)

// maxHops lets a gateway that cannot reach a line's host use one that can, and ends a circle.
const maxHops = 2

// passedOn is what a request on the peer port says of its way.
type passedOn struct {
	hops int
	// session is vouched for by the gateway that the client reached, so that it needs no Redis here.
	session *session.Session
}

type passedOnKey struct{}

func passedOnOf(c *fiber.Ctx) passedOn {
	way, _ := c.Locals(passedOnKey{}).(passedOn)
	return way
}

func (s *Server) serveRelayed() fasthttp.RequestHandler {
	serve := s.app.Handler()
	return func(request *fasthttp.RequestCtx) {
		var way passedOn
		way.hops, _ = strconv.Atoi(string(request.Request.Header.Peek(hopsHeader)))
		_ = json.Unmarshal(request.Request.Header.Peek(sessionHeader), &way.session) // a webhook has none
		request.SetUserValue(passedOnKey{}, way)
		serve(request)
	}
}

// onward returns the headers with which a client's request or socket goes to another gateway.
func (s *Server) onward(c *fiber.Ctx, who caller) http.Header {
	header := http.Header{hopsHeader: {strconv.Itoa(passedOnOf(c).hops + 1)}}
	if !isLocal(c) {
		header.Set(fiber.HeaderXForwardedFor, s.clientAddress(c).String())
	}
	if who.token != "" {
		vouched, _ := json.Marshal(who.session) // it has only strings and a time
		header.Set(sessionHeader, string(vouched))
		header.Set(fiber.HeaderAuthorization, "Bearer "+who.token)
	}
	return header
}

// hostPaths are the reads that only a line's host can answer. Every gateway has the rest in its own archive.
var hostPaths = map[string]bool{"/lines/:line": true, "/lines/:line/state": true, "/lines/:line/handovers": true}

// remoteHost returns the other gateway that a request about a line must go to, or nil.
func (s *Server) remoteHost(c *fiber.Ctx, line string) *hosting {
	book, err := rulebook.Find(s.config.Lines, line)
	if s.group.node == nil || err != nil || passedOnOf(c).hops >= maxHops {
		return nil
	}
	if host, elsewhere := s.hostOf(book.ID); elsewhere {
		return host
	}
	return nil
}

// atHost returns a route that is passed on, if another gateway must answer it.
func (s *Server) atHost(c *fiber.Ctx, r route) (_ route, remote bool) {
	if r.method == fiber.MethodGet && !hostPaths[r.path] || r.need == investigating || c.Params("line") == "" {
		return r, false
	}
	host := s.remoteHost(c, c.Params("line"))
	if host != nil {
		r.handle = func(s *Server, c *fiber.Ctx, who caller) error { return s.forward(c, who, host) }
	}
	return r, host != nil
}

var errHostGone = api.Errorf(api.Unavailable, "the gateways are changing over; try again")

// forward has another gateway answer a request whose body has been read.
func (s *Server) forward(c *fiber.Ctx, who caller, host *hosting) error {
	request, err := http.NewRequestWithContext(host.ctx, c.Method(), c.OriginalURL(), bytes.NewReader(bytes.Clone(c.BodyRaw())))
	if err != nil {
		return api.Errorf(api.Malformed, "the address cannot be read")
	}
	request.Header = s.onward(c, who)
	for _, name := range []string{fiber.HeaderContentType, carrier.SignatureHeader} {
		request.Header.Set(name, c.Get(name))
	}
	response, err := s.group.node.Forward(host.gateway, request) //nolint:bodyclose // SendStream closes it
	if err != nil {
		return errHostGone
	}
	for _, name := range []string{fiber.HeaderContentType, fiber.HeaderContentDisposition, fiber.HeaderRetryAfter} {
		if value := response.Header.Get(name); value != "" {
			c.Set(name, value)
		}
	}
	return c.Status(response.StatusCode).SendStream(response.Body, int(response.ContentLength))
}

// splice joins a connection that asks for an upgrade, byte for byte, to another gateway.
func (s *Server) splice(c *fiber.Ctx, host *hosting) error {
	far, err := s.group.node.Dial(host.ctx, host.gateway)
	if err != nil {
		return errHostGone
	}
	c.Request().Header.Set(hopsHeader, strconv.Itoa(passedOnOf(c).hops+1))
	c.Request().Header.Del(sessionHeader)
	if _, err := far.Write(c.Request().Header.Header()); err != nil {
		far.Close()
		return errHostGone
	}
	wire := c.Context().Conn()
	c.Context().HijackSetNoResponse(true)
	c.Context().Hijack(func(near net.Conn) {
		ctx, done := context.WithCancel(host.ctx)
		defer done()
		context.AfterFunc(ctx, func() { far.Close(); wire.Close() })
		copied := make(chan struct{})
		go func() {
			defer close(copied)
			_, _ = io.Copy(near, far)
			done()
		}()
		_, _ = io.Copy(far, near)
		done()
		<-copied
	})
	return nil
}
