package gateway

import (
	"context"
	"io"
	"log/slog"
	"net"
	"net/url"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/recorder"
)

// testLease runs on the system's clock, as Redis does. Tests wait for what follows from it, and time nothing.
const testLease = 1500 * time.Millisecond

// member is a gateway whose connections to Redis, and from the other gateways, can be cut.
type member struct {
	*rig
	toRedis, fromPeers *cable
}

// troupe is a group of gateways on one real Redis.
type troupe struct {
	t       *testing.T
	redis   *needs.RedisServer
	options []func(*Config)
	members []*member
}

// startGroup returns once every line has an owner with a standby.
func startGroup(t *testing.T, size int, options ...func(*Config)) *troupe {
	g := &troupe{t: t, redis: needs.Redis(t), options: options}
	for _, name := range []string{"a", "b", "c"}[:size] {
		g.add(name)
	}
	g.awaitWhole()
	return g
}

func (g *troupe) add(name string) *member {
	m := &member{toRedis: newCable(g.t), fromPeers: newCable(g.t)}
	m.toRedis.lead(must(url.Parse(g.redis.URL)).Host)
	m.rig = start(g.t, append(slices.Clone(g.options), func(c *Config) {
		c.Log = slog.New(slog.NewTextHandler(g.t.Output(), nil)).With("gateway", name)
		c.Redis, c.Group = "redis://"+m.toRedis.address(), Group{Name: name, Address: m.fromPeers.address(), Lease: testLease}
	})...)
	m.fromPeers.lead(m.group.node.Addr().String())
	g.members = append(g.members, m)
	return m
}

func (m *member) restart() {
	m.Abort()
	m.Server = must(Start(m.ctx, m.config))
	m.fromPeers.lead(m.group.node.Addr().String())
}

func (m *member) running() bool { return m.Server.ctx.Err() == nil }

func (m *member) operator() Operator {
	return Operator{Data: m.config.Data, Name: "Minta Mária", Reason: "the other machine is switched off"}
}

func (m *member) awaitHeld(reason string) {
	m.eventually("a hold for "+reason, func() bool { return m.lines[line23].Standing().Held == reason })
}

// awaitWhole waits until all that run agree on each line's owner, and have all its entries.
func (g *troupe) awaitWhole() {
	first := g.members[0]
	first.eventually("the group is whole", func() bool {
		hosts, heads := map[string]string{}, map[string]uint64{}
		for _, m := range g.members {
			if !m.running() {
				continue
			}
			view, _ := m.Gateways()
			for _, l := range view.Lines {
				host, _ := m.hostOf(l.Line)
				head := m.lines[l.Line].Snapshot().Number
				if hosts[l.Line] == "" {
					hosts[l.Line], heads[l.Line] = l.Host, head
				}
				if l.Held != "" || l.Solo || l.Host != hosts[l.Line] || host.gateway != l.Host ||
					head != heads[l.Line] || head != m.archive.Head(live.Chain(l.Line)) {
					return false
				}
			}
		}
		return true
	})
}

// owner returns line 23's, and the others that run.
func (g *troupe) owner() (owner *member, others []*member) {
	g.awaitWhole()
	for _, m := range g.members {
		if m.running() && m.lines[line23].Decides() {
			owner = m
		} else if m.running() {
			others = append(others, m)
		}
	}
	if owner == nil {
		return g.owner()
	}
	return owner, others
}

// verify closes every gateway, and checks its archive.
func (g *troupe) verify() {
	for _, m := range g.members {
		check(m.Close())
		must(recorder.Verify(g.t.Context(), m.config.Data))
	}
}

// eventually polls, since what it waits for is spread over gateways and has no one signal.
func (r *rig) eventually(what string, holds func() bool) {
	r.t.Helper()
	tick := time.NewTicker(20 * time.Millisecond)
	defer tick.Stop()
	for !holds() {
		select {
		case <-tick.C:
		case <-r.ctx.Done():
			view, _ := r.Gateways()
			r.t.Fatalf("waited in vain for: %s\n%+v", what, view)
		}
	}
}

// rejoin connects a session to this gateway, again and again as a client would, until it is at its post.
func (r *rig) rejoin(session api.Session, post string) (u *user) {
	r.eventually(post+" is taken", func() bool {
		u = r.connect(client.Resume(r.URL(), session))
		seat, err := u.socket.Take(r.ctx, api.Take{Line: line23, Post: post})
		if u.post = seat.Post; err != nil {
			u.socket.Close()
		}
		return err == nil
	})
	return u
}

// insist sends a command, with one id and over new sockets if need be, until it is answered.
func (u *user) insist(command api.Command) (entry api.Entry) {
	u.rig.eventually("an answer to "+command.Form, func() bool {
		var err error
		if entry, err = u.socket.Send(u.rig.ctx, command); err != nil {
			u.socket.Close()
			*u = *u.rig.rejoin(u.Session, u.post)
		}
		return err == nil
	})
	return entry
}

// cable carries TCP connections on loopback, until it is cut.
type cable struct {
	listener net.Listener

	mu     sync.Mutex
	target string
	// whole ends when the cable is cut.
	whole context.Context
	snip  context.CancelFunc
}

func newCable(t *testing.T) *cable {
	c := &cable{listener: must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))}
	c.mend()
	t.Cleanup(func() { c.listener.Close(); c.cut() })
	go func() {
		for near, err := c.listener.Accept(); err == nil; near, err = c.listener.Accept() {
			go c.carry(near)
		}
	}()
	return c
}

func (c *cable) address() string { return c.listener.Addr().String() }

func (c *cable) lead(target string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.target = target
}

func (c *cable) mend() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.whole, c.snip = context.WithCancel(context.Background())
}

func (c *cable) cut() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.snip()
}

func (c *cable) carry(near net.Conn) {
	defer near.Close()
	c.mu.Lock()
	whole, target := c.whole, c.target
	c.mu.Unlock()
	if target == "" {
		return
	}
	far, err := new(net.Dialer).DialContext(whole, "tcp", target)
	if err != nil {
		return
	}
	defer far.Close()
	defer context.AfterFunc(whole, func() { near.Close(); far.Close() })()
	go func() { _, _ = io.Copy(far, near); far.Close() }()
	_, _ = io.Copy(near, far)
}
