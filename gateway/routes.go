package gateway

import (
	"errors"
	"math"
	"net"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/gofiber/fiber/v2/middleware/recover"
	"github.com/valyala/fasthttp"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// route is one route of the API with the right that it needs. No route is registered any other way.
type route struct {
	method, path string
	need         right
	handle       func(*Server, *fiber.Ctx, caller) error
}

const commandsPath = "/lines/:line/commands"

var routes = []route{
	{fiber.MethodGet, "/sign-in-options", anyone, (*Server).signInOptions},
	{fiber.MethodPost, "/sessions", anyone, (*Server).signIn},
	{fiber.MethodGet, "/session", signedIn, (*Server).showSession},
	{fiber.MethodDelete, "/session", signedIn, (*Server).signOut},
	{fiber.MethodGet, "/lines", signedIn, (*Server).listLines},
	{fiber.MethodGet, "/lines/:line", signedIn, onLine(showRulebook)},
	{fiber.MethodGet, "/lines/:line/state", reading, onLine(showState)},
	{fiber.MethodPost, commandsPath, operating, onLine(followRoute(postCommand))},
	{fiber.MethodGet, "/lines/:line/recent", operating, onLine((*Server).listRecent)},
	{fiber.MethodGet, "/lines/:line/recent/:number/audio", operating, onLine((*Server).playRecent)},
	{fiber.MethodGet, "/socket", operating, (*Server).upgrade},
}

func (s *Server) newApp() *fiber.App {
	app := fiber.New(fiber.Config{
		DisableStartupMessage: true,
		// Request strings outlive their request in sessions and sockets, so they must not share Fiber's buffers.
		Immutable: true,
		// Bodies are left on the wire for guard, which knows each route's limit.
		StreamRequestBody:            true,
		DisablePreParseMultipartForm: true,
		BodyLimit:                    math.MaxInt32,
		// Fiber itself believes no X-Forwarded header: clientAddress and clientOrigin do that.
		EnableTrustedProxyCheck: true,
		ReadBufferSize:          16 << 10,
		ReadTimeout:             30 * time.Second,
		IdleTimeout:             2 * time.Minute,
		ErrorHandler:            s.answerError,
	})
	app.Server().KeepHijackedConns = true // for acceptSocket
	app.Server().ConnState = func(conn net.Conn, state fasthttp.ConnState) {
		s.countConnection(conn, state)
		s.underWay.noteState(conn, state)
	}
	app.Use(recover.New(), s.guard)
	app.Get("/healthz", func(c *fiber.Ctx) error { return c.SendString("ok\n") })
	app.Get("/readyz", s.ready)
	app.Get("/metrics", s.showMetrics)
	for _, r := range routes {
		app.Add(r.method, api.Root+r.path, func(c *fiber.Ctx) error { return s.serveRoute(c, r) })
	}
	s.mountCarrier(app)
	s.servePages(app)
	return app
}

func (s *Server) serveRoute(c *fiber.Ctx, r route) error {
	c.Set(fiber.HeaderCacheControl, "no-store")
	if s.lacksPass(c) {
		return errNoPass
	}
	if err := s.checkOrigin(c); err != nil {
		return err
	}
	who, err := s.admit(c, r.need)
	if err != nil {
		return err
	}
	r, remote := s.atHost(c, r)
	if r.need != anyone && !remote && !isLocal(c) && s.tooFast(who.session, r.path) {
		if r.path == commandsPath {
			return onLine(passUrgent)(s, c, who)
		}
		return errTooFast
	}
	if isUpload(c) {
		return s.takeUpload(c, who, r)
	}
	return r.handle(s, c, who)
}

func (s *Server) ready(c *fiber.Ctx) error {
	if s.underWay.stopping.Load() {
		return errStopping
	}
	if err := s.sessions.Ping(c.UserContext()); err != nil {
		return s.unavailable("the session store", err)
	}
	if s.disk.err() != nil {
		within(probeLimit, func() bool { s.disk.probe(); return true }) // it may have been mended since
	}
	if err := s.recorderErr(); err != nil {
		return s.unavailable("the recorder", err)
	}
	return c.SendString("ok\n")
}

func (s *Server) answerError(c *fiber.Ctx, err error) error {
	if framework, ok := errors.AsType[*fiber.Error](err); ok {
		switch framework.Code {
		case fiber.StatusNotFound, fiber.StatusMethodNotAllowed:
			err = api.Errorf(api.NotFound, "there is no route %s %s", c.Method(), c.Path())
		case fiber.StatusRequestEntityTooLarge, fiber.StatusRequestHeaderFieldsTooLarge:
			err = errTooLarge
		default:
			err = api.Errorf(api.Malformed, "the request cannot be read: %s", framework.Message)
		}
	}
	answer := s.explain(err)
	if answer.Code == api.RateLimited {
		c.Set(fiber.HeaderRetryAfter, "1")
	}
	return c.Status(answer.Status()).JSON(api.ErrorBody{Error: answer})
}

// explain turns any error into one that a client may see.
func (s *Server) explain(err error) *api.Error {
	if known, ok := errors.AsType[*api.Error](err); ok {
		return known
	}
	if input, ok := errors.AsType[*rulebook.Error](err); ok {
		return &api.Error{Code: input.Code, Message: input.Message}
	}
	s.config.Log.Error("a request failed", "cause", err)
	return api.Errorf(api.Internal, "the gateway failed; its log has the cause")
}

func (s *Server) unavailable(part string, cause error) error {
	s.config.Log.Error(part+" is not working", "cause", cause)
	return api.Errorf(api.Unavailable, "%s is not working; try again", part)
}

type lineHandler = func(*Server, *fiber.Ctx, caller, *live.Line) error

func onLine(handle lineHandler) func(*Server, *fiber.Ctx, caller) error {
	return func(s *Server, c *fiber.Ctx, who caller) error {
		line, err := s.line(who, c.Params("line"))
		if err != nil {
			return err
		}
		return handle(s, c, who, line)
	}
}

func (s *Server) listLines(c *fiber.Ctx, who caller) error {
	lines := []api.Line{}
	for _, book := range s.config.Lines {
		if who.qualifiedFor(book.ID) {
			lines = append(lines, lineName(book))
		}
	}
	return c.JSON(lines)
}

func lineName(book *rulebook.Rulebook) api.Line {
	return api.Line{ID: book.ID, Number: book.Number, Name: book.Name, Rulebook: book.Hash()}
}

func showRulebook(_ *Server, c *fiber.Ctx, _ caller, line *live.Line) error { return c.JSON(line.Book) }

func showState(_ *Server, c *fiber.Ctx, _ caller, line *live.Line) error {
	return c.JSON(line.Snapshot())
}
