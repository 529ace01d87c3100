package gateway

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

const (
	// Each socket beats in one of beatSlots parts of the period, so that thousands of them never write at once.
	// A slot is filled with slotCompany before the next is used, so that a few hundred seldom wake the gateway.
	beatSlots   = 250
	slotLength  = api.HeartbeatEvery / beatSlots
	slotCompany = 24
	// slotStride has no factor in common with beatSlots. It spreads the slots in use over the period.
	slotStride = 97
	// pingEvery counts heartbeats.
	pingEvery = 3
)

// beats is what the heartbeats of all sockets share.
type beats struct {
	last atomic.Pointer[beatFrame]

	mu      sync.Mutex
	sockets [beatSlots]int
}

// join returns a socket's offset in the period, and what gives that up.
func (b *beats) join() (offset time.Duration, leave func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	slot := 0
	for other, sockets := range b.sockets {
		if sockets/slotCompany < b.sockets[slot]/slotCompany {
			slot = other
		}
	}
	b.sockets[slot]++
	return slotLength * time.Duration(slot*slotStride%beatSlots), func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.sockets[slot]--
	}
}

func (s *Server) heartbeat() api.Heartbeat {
	return api.Heartbeat{Time: s.config.Now(), Recording: s.recorderErr() == nil && s.recording()}
}

// keepBeating sends a heartbeat now and in each period, until the socket ends. Each takes along the frames that wait.
func (c *socket) keepBeating() {
	c.pushHeartbeat()
	c.Flush()
	offset, leave := c.server.beats.join()
	context.AfterFunc(c.ctx, leave)
	c.beatLater(1, offset)
}

func (c *socket) beatLater(beat int, offset time.Duration) {
	time.AfterFunc(api.HeartbeatEvery-(time.Since(c.server.readings.started)+offset)%api.HeartbeatEvery, func() {
		if c.ctx.Err() != nil {
			return
		}
		c.beatLater(beat+1, offset)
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
	c.PushLater(c.server.beats.encode(beat))
}

// beatFrame is a heartbeat with its encoding.
type beatFrame struct {
	api.Heartbeat
	frame []byte
}

// encode gives the sockets of one slot the same frame.
func (b *beats) encode(beat api.Heartbeat) []byte {
	last := b.last.Load()
	if last != nil && beat.Time.Sub(last.Time).Abs() < slotLength {
		beat.Time = last.Time
	}
	if last == nil || last.Heartbeat != beat {
		last = &beatFrame{beat, live.Encode(api.FrameHeartbeat, "", beat)}
		b.last.Store(last)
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
