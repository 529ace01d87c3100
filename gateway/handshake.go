package gateway

import (
	"bufio"
	"net"
	"net/http"

	"github.com/fasthttp/websocket"
	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
)

// socketBuffer is the size of a WebSocket's own buffers. Larger frames pass them by.
const socketBuffer = 512

var handshakeHeaders = []string{
	fiber.HeaderConnection, fiber.HeaderUpgrade, fiber.HeaderSecWebSocketVersion, fiber.HeaderSecWebSocketKey, fiber.HeaderSecWebSocketProtocol,
}

// acceptSocket makes a request's connection a WebSocket, serves it in a new goroutine, and then closes it. Fiber's own
// middleware would hold on to the request and its buffers, 24 kB, for as long as the socket lives.
func (s *Server) acceptSocket(c *fiber.Ctx, protocols []string, serve func(conn *websocket.Conn, wire net.Conn)) error {
	if !websocket.FastHTTPIsWebSocketUpgrade(c.Context()) {
		return api.Errorf(api.Malformed, "this route is a WebSocket")
	}
	const keyLength = 24
	if c.Get(fiber.HeaderSecWebSocketVersion) != "13" || len(c.Get(fiber.HeaderSecWebSocketKey)) != keyLength {
		return api.Errorf(api.Malformed, "a WebSocket's handshake needs version 13 and a key of 16 bytes")
	}
	request, wire := &http.Request{Method: http.MethodGet, Header: http.Header{}}, c.Context().Conn()
	for _, name := range handshakeHeaders {
		request.Header.Set(name, c.Get(name))
	}
	upgrader := websocket.Upgrader{
		Subprotocols: protocols, ReadBufferSize: socketBuffer, WriteBufferSize: socketBuffer, HandshakeTimeout: deadAfter,
		CheckOrigin: func(*http.Request) bool { return true }, // the route has checked it
		Error:       func(http.ResponseWriter, *http.Request, int, error) {},
	}
	c.Context().HijackSetNoResponse(true)
	c.Context().Hijack(func(net.Conn) {
		conn, err := upgrader.Upgrade(hijacked{wire: wire}, request, nil)
		go func() {
			defer wire.Close()
			defer s.survive(func(err error) { s.config.Log.Error("a socket failed", "cause", err) })
			if err == nil {
				serve(conn, wire)
			}
		}()
	})
	return nil
}

// hijacked hands a bare connection to the WebSocket library, which uses nothing else of it.
type hijacked struct {
	http.ResponseWriter
	wire net.Conn
}

// Hijack implements http.Hijacker.
func (h hijacked) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	const least = 16
	return h.wire, bufio.NewReadWriter(bufio.NewReaderSize(h.wire, least), bufio.NewWriterSize(h.wire, least)), nil
}
