package gateway

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/internal/workers"
)

const (
	// queueLength is how far a client may fall behind before it is disconnected.
	queueLength = 1024
	// backlogLength is the part of that queue that a backlog may fill, so that live frames still find room.
	backlogLength = 64
	// A write takes frames up to batchLength, or until it has batchBytes.
	batchLength = 32
	batchBytes  = 64 << 10
)

var (
	errTooSlow = errors.New("the client does not keep up")

	batches = sync.Pool{New: func() any { return new([]byte) }}
	// ping stands in the queue for a ping.
	ping []byte
)

// outbox is a socket's frames on their way out, always in the order given. Those that wait together go in one write.
// While it is empty it has no goroutine.
type outbox struct {
	wire    net.Conn
	fail    func(cause error)
	workers *workers.Pool
	// drained is signalled after each write.
	drained chan struct{}
	writer  sync.WaitGroup

	mu sync.Mutex
	// queue's first due frames may not wait.
	queue           [][]byte
	due             int
	writing, closed bool
}

// Push implements live.Follower.
func (o *outbox) Push(frame []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.add(frame, false)
}

// PushLater implements live.Patient. The frame goes with the next heartbeat at the latest.
func (o *outbox) PushLater(frame []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.add(frame, true)
}

// Flush implements live.Patient.
func (o *outbox) Flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush()
}

// add needs mu, as does flush.
func (o *outbox) add(frame []byte, mayWait bool) {
	switch {
	case o.closed:
		return
	case len(o.queue) >= queueLength:
		o.fail(errTooSlow)
		return
	}
	if o.queue = append(o.queue, frame); !mayWait || len(o.queue) >= batchLength {
		o.flush()
	}
}

func (o *outbox) flush() {
	if o.due = len(o.queue); o.due > 0 && !o.writing && !o.closed {
		o.writing = true
		o.writer.Add(1)
		o.workers.Go(o.write)
	}
}

// writeNow is Flush on the caller's own goroutine.
func (o *outbox) writeNow() {
	o.mu.Lock()
	o.due = len(o.queue)
	mine := o.due > 0 && !o.writing && !o.closed
	if mine {
		o.writing = true
		o.writer.Add(1)
	}
	o.mu.Unlock()
	if mine {
		o.write()
	}
}

// PushWait implements live.Follower.
func (o *outbox) PushWait(ctx context.Context, frame []byte) error {
	for o.waiting() >= backlogLength {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-o.drained:
		}
	}
	o.Push(frame)
	return ctx.Err()
}

func (o *outbox) waiting() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return len(o.queue)
}

// next appends a batch of frames. It appends nothing when none is due, and the writer must then end.
func (o *outbox) next(batch []byte) []byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed || o.due == 0 {
		o.writing = false
		return batch
	}
	taken := 0
	for ; taken < min(len(o.queue), batchLength) && len(batch) < batchBytes; taken++ {
		if frame := o.queue[taken]; frame == nil {
			batch = appendFrame(batch, websocket.PingMessage, nil)
		} else {
			batch = appendFrame(batch, websocket.TextMessage, frame)
		}
	}
	if o.queue, o.due = slices.Delete(o.queue, 0, taken), max(o.due-taken, 0); len(o.queue) == 0 && cap(o.queue) > backlogLength {
		o.queue = nil
	}
	return batch
}

func (o *outbox) write() {
	defer o.writer.Done()
	batch, _ := batches.Get().(*[]byte)
	defer batches.Put(batch)
	for *batch = o.next((*batch)[:0]); len(*batch) > 0; *batch = o.next((*batch)[:0]) {
		if err := o.send(*batch, deadAfter); err != nil {
			o.fail(err)
		}
		select {
		case o.drained <- struct{}{}:
		default:
		}
	}
}

// send writes whole frames in one call, so that the reader's answer to a ping cannot fall inside one. After a
// failure part of one may be on the wire, so nothing may follow.
func (o *outbox) send(frames []byte, within time.Duration) error {
	err := o.wire.SetWriteDeadline(time.Now().Add(within))
	if err == nil {
		_, err = o.wire.Write(frames)
	}
	if err != nil {
		o.wire.Close()
	}
	return err
}

// appendFrame encodes an unfragmented server frame (RFC 6455, 5.2). The WebSocket library would make a write of each.
func appendFrame(to []byte, opcode byte, payload []byte) []byte {
	const final, twoByteLength, eightByteLength = 0x80, 126, 127
	switch size := len(payload); {
	case size < twoByteLength:
		to = append(to, final|opcode, byte(size))
	case size <= math.MaxUint16:
		to = binary.BigEndian.AppendUint16(append(to, final|opcode, twoByteLength), uint16(size))
	default:
		to = binary.BigEndian.AppendUint64(append(to, final|opcode, eightByteLength), uint64(size))
	}
	return append(to, payload...)
}

// close drops what waits, and says goodbye after a last frame if there is one. The connection is not used afterwards.
func (o *outbox) close(last []byte) {
	o.mu.Lock()
	o.closed = true
	o.mu.Unlock()
	o.writer.Wait()
	var goodbye []byte
	if last != nil {
		goodbye = appendFrame(nil, websocket.TextMessage, last)
	}
	_ = o.send(appendFrame(goodbye, websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseGoingAway, "")), farewell)
}
