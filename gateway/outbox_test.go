package gateway

import (
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/internal/workers"
)

// pipedOutbox returns an outbox, and what waits for its next write and says how long that took.
func pipedOutbox(t *testing.T) (*outbox, func() (string, time.Duration)) {
	near, far := net.Pipe()
	t.Cleanup(func() { far.Close() })
	o := &outbox{wire: near, fail: func(err error) { t.Error(err) }, workers: workers.New(t.Context()), drained: make(chan struct{}, 1)}
	return o, func() (string, time.Duration) {
		began, buffer := time.Now(), make([]byte, 1024)
		return string(buffer[:must(far.Read(buffer))]), time.Since(began)
	}
}

func TestFramesThatWaitKeepTheirOrderAndShareAWrite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o, written := pipedOutbox(t)
		o.PushLater([]byte("a"))
		o.PushLater(ping)
		o.Push([]byte("b"))
		frames, after := written()
		want(t, "the write", frames, "\x81\x01a\x89\x00\x81\x01b")
		want(t, "its wait", after, 0)

		o.PushLater([]byte("c"))
		o.PushLater([]byte("d"))
		time.AfterFunc(time.Second, o.writeNow)
		frames, after = written()
		want(t, "the next write", frames, "\x81\x01c\x81\x01d")
		want(t, "its wait", after, time.Second)
	})
}

func TestAFrameHasTheShortestFormOfItsLength(t *testing.T) {
	for size, header := range map[int]string{
		125: "\x81\x7d", 126: "\x81\x7e\x00\x7e", 65535: "\x81\x7e\xff\xff", 65536: "\x81\x7f\x00\x00\x00\x00\x00\x01\x00\x00",
	} {
		frame := appendFrame(nil, websocket.TextMessage, make([]byte, size))
		want(t, "the header", string(frame[:len(frame)-size]), header)
	}
}
