package gateway

import (
	"bytes"
	"encoding/json"
	"errors"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	// drainLimit is how long a shutdown waits for the commands under way.
	drainLimit = 5 * time.Second

	outcomeUnrecorded, outcomeUnavailable, outcomeInvalid = "unrecorded", "unavailable", "invalid"
)

var (
	errStopping = api.Errorf(api.Unavailable, "the gateway is stopping; connect again, and send again what was not answered")

	outcomes = [...]string{
		string(messaging.OK), string(messaging.Refused), string(messaging.Mismatch), string(messaging.Alarm),
		outcomeUnrecorded, outcomeUnavailable, outcomeInvalid,
	}
)

// underWay follows the commands that have been taken up, so that a shutdown can answer them.
type underWay struct {
	stopping atomic.Bool
	count    atomic.Int64
	// answering has the HTTP connections whose answer to a command has not been written yet.
	answering sync.Map
}

// followFrame counts and times the commands of sockets. While the gateway stops, only urgent ones pass.
func followFrame(handle handler) handler {
	return func(r request, data json.RawMessage) (reply any, err error) {
		s, began := r.server, time.Now()
		s.underWay.count.Add(1)
		defer s.underWay.count.Add(-1)
		if s.underWay.stopping.Load() {
			line, _ := r.followed()
			reply, err = onlyUrgent(r.who, line, data)
		} else {
			reply, err = handle(r, data)
		}
		entry, _ := reply.(api.Entry)
		s.readings.note(entry, err, time.Since(began))
		return reply, err
	}
}

// followRoute is followFrame for HTTP.
func followRoute(handle lineHandler) lineHandler {
	return func(s *Server, c *fiber.Ctx, who caller, line *live.Line) (err error) {
		began := time.Now()
		s.underWay.count.Add(1)
		if passedOnOf(c).hops > 0 { // the peer port tells of no connection's state
			defer s.underWay.count.Add(-1)
		} else if _, already := s.underWay.answering.LoadOrStore(c.Context().Conn(), nil); already {
			s.underWay.count.Add(-1)
		}
		var entry api.Entry
		if !s.underWay.stopping.Load() {
			if err = handle(s, c, who, line); err == nil {
				_ = json.Unmarshal(c.Response().Body(), &entry) // it has just been encoded
			}
		} else if entry, err = onlyUrgent(who, line, c.BodyRaw()); err == nil {
			err = c.JSON(entry)
		}
		s.readings.note(entry, err, time.Since(began))
		return err
	}
}

// noteState ends a command by HTTP once its answer is on the wire.
func (u *underWay) noteState(conn net.Conn, state fasthttp.ConnState) {
	if state != fasthttp.StateIdle && state != fasthttp.StateClosed {
		return
	}
	if _, was := u.answering.LoadAndDelete(conn); was {
		u.count.Add(-1)
	}
}

// onlyUrgent delivers a stop order or a danger report at once. The line journals it before the archive closes.
func onlyUrgent(who caller, line *live.Line, data []byte) (entry api.Entry, err error) {
	err = errStopping
	if command := (api.Command{}); line != nil && decode(data, &command) == nil {
		hasten(who, line, command, func(delivered api.Entry) { entry, err = delivered, nil })
	}
	return entry, err
}

func (r *readings) note(entry api.Entry, err error, took time.Duration) {
	decided := outcomeUnavailable
	_, typed := errors.AsType[*rulebook.Error](err)
	switch known, _ := errors.AsType[*api.Error](err); {
	case typed || known != nil && known.Status() < fiber.StatusInternalServerError:
		decided = outcomeInvalid
	case err != nil:
	case entry.Number == 0:
		decided = outcomeUnrecorded
	default:
		r.durable.Observe(took)
		decided = outcomeOf(entry.Body)
	}
	if i := slices.Index(outcomes[:], decided); i >= 0 {
		r.outcomes[i].Add(1)
	}
}

// outcomeOf saves parsing a whole message for the sake of a counter.
func outcomeOf(message []byte) string {
	_, rest, _ := bytes.Cut(message, []byte(`"outcome":"`))
	outcome, _, _ := bytes.Cut(rest, []byte(`"`))
	return string(outcome)
}

// drain answers the commands under way, and then tells every client to connect again.
func (s *Server) drain() {
	s.underWay.stopping.Store(true)
	if !waitUntil(time.Now().Add(drainLimit), func() bool { return s.underWay.count.Load() == 0 }) {
		s.config.Log.Warn("commands were still under way at shutdown; their senders will repeat them", "count", s.underWay.count.Load())
	}
	sockets, deadline := s.openSockets(), time.Now().Add(farewell)
	for _, c := range sockets {
		waitUntil(deadline, func() bool { return c.ctx.Err() != nil || len(c.room) == 0 && c.waiting() == 0 })
	}
	for _, c := range sockets {
		c.end(errStopping)
	}
}

func waitUntil(deadline time.Time, done func() bool) bool {
	for !done() {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(2 * time.Millisecond)
	}
	return true
}
