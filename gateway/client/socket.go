package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"strconv"
	"sync"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
)

// ErrDisconnected is wrapped by the error of a request whose connection ended first. It may have been carried out.
var ErrDisconnected = errors.New("the connection has ended")

// writeLimit is how long a gateway may leave a frame unread, which is as long as it would wait itself.
const writeLimit = 15 * time.Second

// Socket is one WebSocket, which does not reconnect. It is safe for concurrent use.
type Socket struct {
	conn *websocket.Conn
	// silence, unless it is 0, ends a connection on which nothing comes for so long.
	silence time.Duration
	done    chan struct{}
	// cause is set before done is closed.
	cause   error
	writing sync.Mutex

	// mu guards the fields below.
	mu      sync.Mutex
	lastRef int
	waiting map[string]chan api.Frame
}

// Connect opens a socket. Every frame that answers no request goes to pushed, in order, if that is not nil.
// It is called from the reading goroutine, so it must not wait for a request on the same socket.
func (c *Client) Connect(ctx context.Context, pushed func(api.Frame)) (*Socket, error) {
	return c.connect(ctx, 0, pushed)
}

func (c *Client) connect(ctx context.Context, silence time.Duration, pushed func(api.Frame)) (*Socket, error) {
	conn, err := c.gateways.dial(ctx, c.Session.Token)
	if err != nil {
		return nil, err
	}
	s := &Socket{conn: conn, silence: silence, done: make(chan struct{}), waiting: map[string]chan api.Frame{}}
	go s.read(pushed)
	return s, nil
}

func (s *Socket) read(pushed func(api.Frame)) {
	defer close(s.done)
	defer s.conn.Close()
	var last api.Frame
	for {
		var frame api.Frame
		if s.silence > 0 {
			_ = s.conn.SetReadDeadline(time.Now().Add(s.silence)) // if this fails, so does the read
		}
		if s.cause = s.conn.ReadJSON(&frame); s.cause != nil {
			// The gateway gives its reason for hanging up in an error that answers no request.
			if last.Type == api.FrameError && last.Ref == "" {
				s.cause = refusal(last)
			}
			return
		}
		last = frame
		s.mu.Lock()
		answer, awaited := s.waiting[frame.Ref]
		delete(s.waiting, frame.Ref)
		s.mu.Unlock()
		if awaited {
			answer <- frame
		} else if pushed != nil {
			pushed(frame)
		}
	}
}

// Done is closed when the connection has ended.
func (s *Socket) Done() <-chan struct{} { return s.done }

// Err is nil until Done is closed. Then it wraps ErrDisconnected, and the gateway's reason if it gave one.
func (s *Socket) Err() error {
	select {
	case <-s.done:
		return fmt.Errorf("%w: %w", ErrDisconnected, s.cause)
	default:
		return nil
	}
}

// Close ends the connection. The post stays held; Leave gives it up.
func (s *Socket) Close() {
	s.conn.Close()
	<-s.done
}

// Request sends any frame, and reads the data of its reply into reply if that is not nil.
func (s *Socket) Request(ctx context.Context, frameType string, data, reply any) error {
	answer := make(chan api.Frame, 1)
	if err := s.write(frameType, data, answer); err != nil {
		return err
	}
	var frame api.Frame
	select {
	case frame = <-answer:
	case <-s.done:
		if len(answer) == 0 {
			return s.Err()
		}
		frame = <-answer
	case <-ctx.Done():
		return ctx.Err()
	}
	if frame.Type == api.FrameError {
		return refusal(frame)
	}
	if reply == nil || len(frame.Data) == 0 {
		return nil
	}
	return json.Unmarshal(frame.Data, reply)
}

func refusal(frame api.Frame) error {
	refused := new(api.Error)
	if err := json.Unmarshal(frame.Data, refused); err != nil {
		return err
	}
	return refused
}

func (s *Socket) write(frameType string, data any, answer chan api.Frame) error {
	raw, err := json.Marshal(data)
	if err != nil {
		return err
	}
	// The gateway cannot read the ref of an oversize frame, so its error would never reach this request.
	if len(raw) > api.MaxBytes-100 {
		return api.Errorf(api.TooLarge, "a frame may have at most %d bytes", api.MaxBytes)
	}
	s.mu.Lock()
	s.lastRef++
	ref := strconv.Itoa(s.lastRef)
	s.waiting[ref] = answer
	s.mu.Unlock()

	s.writing.Lock()
	defer s.writing.Unlock()
	_ = s.conn.SetWriteDeadline(time.Now().Add(writeLimit)) // it only notes the time
	// Any other failure ends the read too, which knows the cause better.
	if stalled, ok := errors.AsType[net.Error](s.conn.WriteJSON(api.Frame{Type: frameType, Ref: ref, Data: raw})); ok && stalled.Timeout() {
		s.conn.Close()
	}
	return nil
}

// Take holds a post and follows its line.
func (s *Socket) Take(ctx context.Context, take api.Take) (seat api.Seat, err error) {
	err = s.Request(ctx, api.FrameTake, take, &seat)
	return seat, err
}

// Leave gives the post up.
func (s *Socket) Leave(ctx context.Context) error { return s.Request(ctx, api.FrameLeave, nil, nil) }

// Send submits a command and returns its entry.
func (s *Socket) Send(ctx context.Context, command api.Command) (entry api.Entry, err error) {
	err = s.Request(ctx, api.FrameCommand, command, &entry)
	return entry, err
}

// Steps returns what the post could send now.
func (s *Socket) Steps(ctx context.Context) (steps api.Steps, err error) {
	err = s.Request(ctx, api.FrameSteps, nil, &steps)
	return steps, err
}
