package gateway

import (
	"math/rand/v2"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

const (
	// Each socket beats in one of beatSlots parts of the period, so that thousands of them never write at once.
	beatSlots  = 250
	slotLength = api.HeartbeatEvery / beatSlots
	// pingEvery counts heartbeats.
	pingEvery = 3
)

func (s *Server) heartbeat() api.Heartbeat {
	return api.Heartbeat{Time: s.config.Now(), Recording: s.recorderErr() == nil && s.recording()}
}

// keepBeating sends a heartbeat now and in each period, until the socket ends. Each takes along the frames that wait.
func (c *socket) keepBeating() {
	c.pushHeartbeat()
	c.Flush()
	c.beatLater(1, slotLength*rand.N[time.Duration](beatSlots))
}

func (c *socket) beatLater(beat int, slot time.Duration) {
	time.AfterFunc(api.HeartbeatEvery-(time.Since(c.server.readings.started)+slot)%api.HeartbeatEvery, func() {
		if c.ctx.Err() != nil {
			return
		}
		c.beatLater(beat+1, slot)
		c.pushHeartbeat()
		if beat%pingEvery == 0 {
			c.PushLater(ping)
		}
		c.writeNow()
	})
}

// pushHeartbeat leaves a socket that is passed on to its host, so that a host that hangs shows as stale.
func (c *socket) pushHeartbeat() {
	if c.relay.far.Load() != nil {
		return
	}
	beat := c.server.heartbeat()
	if line := c.line.Load(); line != nil {
		beat.Held = line.Standing().Held
	}
	c.PushLater(c.server.encodeBeat(beat))
}

// beatFrame is a heartbeat with its encoding.
type beatFrame struct {
	api.Heartbeat
	frame []byte
}

// encodeBeat gives the sockets of one slot the same frame.
func (s *Server) encodeBeat(beat api.Heartbeat) []byte {
	last := s.lastBeat.Load()
	if last != nil && beat.Time.Sub(last.Time).Abs() < slotLength {
		beat.Time = last.Time
	}
	if last == nil || last.Heartbeat != beat {
		last = &beatFrame{beat, live.Encode(api.FrameHeartbeat, "", beat)}
		s.lastBeat.Store(last)
	}
	return last.frame
}

// beatAtOnce gives every socket a heartbeat out of turn.
func (s *Server) beatAtOnce() {
	for _, c := range s.openSockets() {
		c.pushHeartbeat()
		c.Flush()
	}
}
