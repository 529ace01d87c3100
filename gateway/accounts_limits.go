package gateway

import (
	"net"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/limit"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/session"
)

// No limit on what works is by address: thousands of handhelds may share their carrier's.
const (
	requestBurst      = 1000
	requestsPerSecond = 100
	renewalBurst      = 60
	renewalEvery      = 10 * time.Second
	// maxConnections does not count WebSockets, which have maxSocketsEach for each person.
	maxConnections = 12_000
	maxSocketsEach = 16
	maxUploads     = 2
	maxEnrolling   = 1024
)

var (
	errTooFast = api.Errorf(api.RateLimited, "a device may send %d requests and frames a second; slow down", requestsPerSecond)
	errCrowded = api.Errorf(api.RateLimited, "a person may have %d sockets, and this was the oldest", maxSocketsEach)
)

// neverLimited are the routes and frames that it takes to reconnect, to raise an emergency and to talk in one.
var neverLimited = map[string]bool{
	"/session": true, "/socket": true, "/lines": true, "/lines/:line": true, api.FrameTake: true, api.FrameWatch: true,
	api.FrameEmergency: true, api.FrameEmergencyGot: true, api.FrameEmergencyConfirm: true, api.FrameEmergencyEnd: true,
	api.FrameICE: true, api.FrameVoice: true, api.FrameRestart: true, api.FramePress: true, api.FrameRelease: true,
}

type limits struct {
	requests, renewals *limit.Buckets
	uploads, enrolling *limit.Queue
	connections        *limit.Crowd[net.Conn]
	// sockets holds a *limit.Crowd[*socket] by person.
	sockets *sync.Map
}

func newLimits() limits {
	return limits{
		requests: limit.NewBuckets(requestBurst, time.Second/requestsPerSecond), renewals: limit.NewBuckets(renewalBurst, renewalEvery),
		uploads: limit.NewQueue(maxUploads, 0), enrolling: limit.NewQueue(1, maxEnrolling),
		connections: limit.NewCrowd[net.Conn](maxConnections), sockets: new(sync.Map),
	}
}

// tooFast counts a request or frame against its device, and reports whether it is over the rate.
func (s *Server) tooFast(by session.Session, what string) bool {
	return !neverLimited[what] && !s.accounts.limits.requests.Take(by.Person+" "+by.Device, s.config.Now())
}

// passUrgent answers a command that is over the rate. If it is urgent, it is delivered all the same.
func passUrgent(_ *Server, c *fiber.Ctx, who caller, line *live.Line) error {
	var command api.Command
	var answer error = errTooFast
	if decode(c.BodyRaw(), &command) == nil {
		hasten(who, line, command, func(entry api.Entry) { answer = c.JSON(entry) })
	}
	return answer
}

func (s *Server) countConnection(conn net.Conn, state fasthttp.ConnState) {
	connections := s.accounts.limits.connections
	switch state {
	case fasthttp.StateNew:
		if quietest, full := connections.Add(conn); full {
			go quietest.Close() // closing TLS can wait for the peer
		}
		if s.ctx.Err() != nil { // hangUp may have passed
			go conn.Close()
		}
	case fasthttp.StateActive, fasthttp.StateIdle:
		connections.Touch(conn)
	case fasthttp.StateHijacked, fasthttp.StateClosed:
		connections.Remove(conn)
	}
}

// hangUp closes the HTTP connections. Fiber would go on answering on those that clients keep open.
func (s *Server) hangUp() {
	if s.app == nil {
		return
	}
	var closing sync.WaitGroup
	for _, conn := range s.accounts.limits.connections.Members() {
		closing.Go(func() { conn.Close() })
	}
	within(farewell, func() bool { closing.Wait(); return true })
}

// countSocket makes room for a socket among its person's others, and returns what gives the room back.
func (s *Server) countSocket(c *socket) (leave func()) {
	stored, _ := s.accounts.limits.sockets.LoadOrStore(c.session.Person, limit.NewCrowd[*socket](maxSocketsEach))
	own, _ := stored.(*limit.Crowd[*socket])
	if oldest, full := own.Add(c); full {
		oldest.end(errCrowded)
	}
	return func() { own.Remove(c) }
}
