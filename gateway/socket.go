package gateway

import (
	"context"
	"errors"
	"io"
	"maps"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fasthttp/websocket"
	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/session"
)

const (
	// deadAfter is how long a client may leave a ping or a write unanswered.
	deadAfter = 15 * time.Second
	// farewell is how long an ended socket has to tell its client why.
	farewell = time.Second
	// maxInOrder is how many frames may wait their turn before more are refused.
	maxInOrder = 256
)

// socket is one client's WebSocket. While the client is silent, its only goroutine is the one that reads.
type socket struct {
	outbox
	server  *Server
	token   string
	session session.Session
	ctx     context.Context
	end     context.CancelCauseFunc
	line    atomic.Pointer[live.Line]
	hidden  atomic.Bool
	relay   relay
	// local sockets have no limit on their rate or number.
	local bool

	// last is closed when the latest ordered frame has been handled. It belongs to the reading goroutine.
	last chan struct{}
	room chan struct{}

	// mu is held to change the line or the read deadline.
	mu sync.Mutex
}

func (s *Server) upgrade(c *fiber.Ctx, who caller) error {
	opened := &socket{server: s, token: who.token, session: who.session, local: isLocal(c), relay: relay{hops: passedOnOf(c).hops}}
	if s.group.node != nil {
		opened.relay.header = s.onward(c, who)
	}
	return s.acceptSocket(c, []string{api.Subprotocol}, func(conn *websocket.Conn, wire net.Conn) { s.serveSocket(conn, wire, opened) })
}

func (s *Server) serveSocket(conn *websocket.Conn, wire net.Conn, c *socket) {
	c.last, c.room = make(chan struct{}), make(chan struct{}, maxInOrder)
	close(c.last)
	c.ctx, c.end = context.WithCancelCause(s.ctx)
	c.wire, c.fail, c.workers, c.drained = wire, c.end, s.workers, make(chan struct{}, 1)
	defer c.end(nil)
	if !s.addSocket(c) {
		return
	}
	defer s.removeSocket(c)
	defer c.relay.close()
	if !c.local {
		defer s.countSocket(c)()
	}
	defer c.finish()
	// A sign-out since the upgrade was admitted has not found this socket.
	if _, err := s.sessions.Get(c.ctx, s.sessionKey(c.token)); errors.Is(err, session.ErrNotFound) {
		c.end(errSignedOut)
	}
	context.AfterFunc(c.ctx, func() { c.cutOff(wire) })
	c.keepBeating()
	c.read(conn)
}

// finish lets the frames that were received be handled, but tells the line and the client without waiting long
// for one that is stuck behind the disk.
func (c *socket) finish() {
	c.end(nil)
	within(tickEvery, func() struct{} { return <-c.last })
	c.unfollow()
	var reason []byte
	if cause, ok := errors.AsType[*api.Error](context.Cause(c.ctx)); ok {
		reason = live.Encode(api.FrameError, "", cause)
	}
	c.close(reason)
	<-c.last
	c.unfollow()
}

// unfollow leaves the radio and its calls to a client that comes back, unless it has been signed out.
func (c *socket) unfollow() {
	line := c.line.Load()
	if line == nil {
		return
	}
	if board := c.server.boards[line.Book.ID]; errors.Is(context.Cause(c.ctx), errSignedOut) {
		board.Remove(c)
	} else {
		board.Detach(c)
		c.server.accounts.departed.Store(departure{board, c.session}, c.server.config.Now())
	}
	line.Drop(c)
}

// inOrder runs work after the socket's earlier work, in a goroutine of its own, unless too much waits. It never
// blocks: the next frame to be read may be an emergency.
func (c *socket) inOrder(work func()) (accepted bool) {
	select {
	case c.room <- struct{}{}:
	default:
		return false
	}
	earlier, done := c.last, make(chan struct{})
	c.last = done
	c.workers.Go(func() {
		defer close(done)
		<-earlier
		work()
		<-c.room
	})
	return true
}

// caller returns the socket's person as last known, if they may still work a line. An enrolled device's socket
// outlasts its session, which the device would only renew: no call is cut for that.
func (c *socket) caller() (who caller, err error) {
	who, now := caller{token: c.token, session: c.session}, c.server.config.Now()
	if who.session.Enrolled {
		who.session.Expires = now.Add(sessionLife)
	}
	if !now.Before(who.session.Expires) || errors.Is(context.Cause(c.ctx), errSignedOut) {
		return caller{}, errSignedOut
	}
	if who.person, err = c.server.personOf(c.session); err != nil {
		return who, err
	}
	return who, who.check(operating)
}

func (s *Server) addSocket(c *socket) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil {
		return false
	}
	s.sockets[c] = struct{}{}
	s.running.Add(1)
	return true
}

func (s *Server) removeSocket(c *socket) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.sockets, c)
	s.running.Done()
}

func (s *Server) openSockets() []*socket {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Keys(s.sockets))
}

func (c *socket) read(conn *websocket.Conn) {
	// cutOff ends a read by moving the deadline to now; mu keeps this from moving it on again.
	alive := func(string) error {
		c.mu.Lock()
		defer c.mu.Unlock()
		if err := c.ctx.Err(); err != nil {
			return err
		}
		return conn.SetReadDeadline(time.Now().Add(deadAfter))
	}
	conn.SetPongHandler(alive)
	conn.SetCloseHandler(func(int, string) error { return nil }) // the outbox says goodbye, and only once
	conn.SetReadLimit(maxDiscarded)
	for alive("") == nil {
		kind, reader, err := conn.NextReader()
		if err != nil {
			return
		}
		data, err := io.ReadAll(io.LimitReader(reader, api.MaxBytes+1))
		if err == nil {
			_, err = io.Copy(io.Discard, reader)
		}
		if err != nil || c.ctx.Err() != nil {
			return
		}
		c.handle(data, kind == websocket.TextMessage)
	}
}

// cutOff ends the read at once, and soon after a write that the client has stalled.
func (c *socket) cutOff(wire net.Conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = wire.SetReadDeadline(time.Now())
	time.AfterFunc(farewell, func() { wire.Close() })
}

// Hidden reports whether the client has said that its page is out of sight.
func (c *socket) Hidden() bool { return c.hidden.Load() }

// Displaced implements live.Follower.
func (c *socket) Displaced(successor api.Holder) {
	c.Push(live.Encode(api.FrameDisplaced, "", successor))
}
