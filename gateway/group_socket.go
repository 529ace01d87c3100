package gateway

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// relay passes a socket's frames to the gateway that hosts its line. All of a line's clients so meet at one
// gateway, whose voice port they use too. Only the socket's reading goroutine changes it.
type relay struct {
	hops   int
	header http.Header
	// host is that of the line that the socket named last, and unwatch stops its end from ending the socket.
	host    *hosting
	unwatch func() bool
	far     atomic.Pointer[websocket.Conn]
}

// passOn reports whether a frame has gone to another gateway.
func (c *socket) passOn(frame api.Frame, data []byte) bool {
	if c.server.group.node == nil {
		return false
	}
	if line := c.lineNamedBy(frame); line != "" {
		if err := c.turnTo(line); err != nil {
			c.end(errHostGone)
			return true
		}
	}
	far := c.relay.far.Load()
	if far == nil {
		return false
	}
	if far.SetWriteDeadline(time.Now().Add(deadAfter)) != nil || far.WriteMessage(websocket.TextMessage, data) != nil {
		c.end(errHostGone)
	}
	return true
}

// lineNamedBy returns the line that a frame would take the socket to, if any.
func (c *socket) lineNamedBy(frame api.Frame) string {
	var named struct{ Line string }
	moves := frame.Type == api.FrameTake || frame.Type == api.FrameWatch || frame.Type == api.FrameEmergency && c.relay.host == nil
	if !moves || json.Unmarshal(frame.Data, &named) != nil {
		return ""
	}
	book, err := rulebook.Find(c.server.config.Lines, named.Line)
	if err != nil {
		return ""
	}
	return book.ID
}

// turnTo ties the socket to a line's host. It ends when the line has another, and the client connects again.
func (c *socket) turnTo(line string) error {
	r := &c.relay
	host, elsewhere := c.server.hostOf(line)
	same := r.host != nil && r.host.gateway == host.gateway
	if r.unwatch != nil {
		r.unwatch()
	}
	r.host, r.unwatch = host, context.AfterFunc(host.ctx, func() { c.end(errHostGone) })
	if same {
		return nil
	}
	if far := r.far.Swap(nil); far != nil {
		far.Close()
	}
	if !elsewhere || r.hops >= maxHops {
		return nil
	}
	if !c.inOrder(c.leaveLine) {
		return errHostGone
	}
	return c.connectTo(host)
}

func (c *socket) leaveLine() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if former := c.line.Swap(nil); former != nil {
		c.server.boards[former.Book.ID].Remove(c)
		former.Drop(c)
	}
}

func (c *socket) connectTo(host *hosting) error {
	dialer := websocket.Dialer{
		Subprotocols: []string{api.Subprotocol}, HandshakeTimeout: 2 * api.HeartbeatEvery, ReadBufferSize: 1024, WriteBufferSize: 1024,
		NetDialContext: func(ctx context.Context, _, _ string) (net.Conn, error) {
			return c.server.group.node.Dial(ctx, host.gateway)
		},
	}
	far, response, err := dialer.DialContext(host.ctx, "ws://localhost"+api.Root+"/socket", c.relay.header)
	if response != nil {
		response.Body.Close()
	}
	if err != nil {
		return err
	}
	c.relay.far.Store(far)
	go c.passBack(far)
	return nil
}

// passBack gives the client the host's frames. Its heartbeats are among them, so a host that hangs shows as stale.
func (c *socket) passBack(far *websocket.Conn) {
	defer context.AfterFunc(c.ctx, func() { far.Close() })()
	defer far.Close()
	for {
		err := far.SetReadDeadline(time.Now().Add(deadAfter))
		var frame []byte
		if err == nil {
			_, frame, err = far.ReadMessage()
		}
		if c.relay.far.Load() != far {
			return
		}
		if farewell := farewellIn(frame); farewell != nil {
			err = farewell
		}
		if err == nil {
			err = c.PushWait(c.ctx, frame)
		}
		if _, explained := errors.AsType[*api.Error](err); explained {
			c.end(err)
			return
		} else if err != nil {
			c.end(errHostGone)
			return
		}
	}
}

// farewellIn returns the reason with which a host ends a socket, if a frame is that.
func farewellIn(frame []byte) *api.Error {
	const opening = `{"type":"` + api.FrameError + `","data":`
	var last struct{ Data *api.Error }
	unasked := bytes.HasPrefix(frame, []byte(opening)) && json.Unmarshal(frame, &last) == nil
	if unasked && (last.Data.Code == api.SignedOut || last.Data.Code == api.Unavailable) {
		return last.Data
	}
	return nil
}

func (r *relay) close() {
	if r.unwatch != nil {
		r.unwatch()
	}
}
