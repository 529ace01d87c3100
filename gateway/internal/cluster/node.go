// Package cluster makes several gateways one group. Each line has one owner, under a Redis lease with a fencing
// number; every other gateway is its standby, and copies its entries into its own archive.
//
// Redis only says whose turn it is. What keeps two owners apart is in the archives: an entry counts once two of
// them have it, and a new owner first fences all but one of them and takes the longest history. docs/gateways.md
// has the reasons and the limits.
package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/valyala/fasthttp"

	"github.com/vetel-rail/vetel/gateway/internal/redisurl"
	"github.com/vetel-rail/vetel/recorder"
)

// DefaultLease lets a standby take over well within 10 s.
const DefaultLease = 4 * time.Second

// Config says how a gateway joins its group.
type Config struct {
	Data  string
	Redis string
	// Name is used at the first start. By default one is made up.
	Name string
	// Listen is where other gateways connect. Port 0 picks one, and keeps it across restarts if it can.
	Listen string
	// Address is how they reach it, if that is not Listen.
	Address string
	// Lease is also the measure of every other delay: eight rounds fit in it.
	Lease time.Duration
	// Chains are those of the lines, and OwnChain gives that of a gateway; "" stands for the group's founder.
	Chains   []string
	OwnChain func(name string) string
	// SharedFiles are the files of the data folder that the whole group must have alike.
	SharedFiles []string
	Archive     *recorder.Archive
	Log         *slog.Logger
}

// Host is what a node needs of its gateway.
type Host struct {
	// Owned is called when the node has begun to decide for a chain.
	Owned func(chain string)
	// Busy reports whether a line has clients here, and whether a call, an emergency or an urgent message
	// that only this gateway knows of forbids moving it.
	Busy func(chain string) (clients, talking bool)
	// Relayed serves what another gateway passes on for a client.
	Relayed fasthttp.RequestHandler
	// Calls answer the other gateways' Call, by name.
	Calls map[string]func(context.Context, json.RawMessage) (any, error)
}

// Node is one gateway's part in the group. It is safe for concurrent use.
type Node struct {
	config   Config
	host     Host
	redis    *redis.Client
	listener net.Listener
	link     *Link
	outgoing outgoing

	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup
	// claiming is held by whoever starts a term, so that the operator's solo and a takeover do not meet.
	claiming sync.Mutex

	mu       sync.Mutex
	identity identity
	peers    map[string]*peer
	lines    map[string]*line
	// copied is how far this archive has each other gateway's chain, in its owner's term.
	copied   map[string]copied
	redisErr error
	// diskFailed is when the archive was last found not to take writes.
	diskFailed time.Time
}

// Join makes this gateway a member of the group that uses a Redis, or founds one. It writes no line's chain
// before Start.
func Join(ctx context.Context, config Config) (_ *Node, err error) {
	config.Lease = cmp.Or(config.Lease, DefaultLease)
	n := &Node{config: config, peers: map[string]*peer{}, lines: map[string]*line{}, copied: map[string]copied{}}
	n.ctx, n.stop = context.WithCancel(context.WithoutCancel(ctx))
	n.outgoing.wake = make(chan struct{}, 1)
	for _, chain := range config.Chains {
		n.lines[chain] = &line{chain: chain, heldSince: time.Now()}
	}
	if n.redis, _, err = redisurl.Open(config.Redis); err != nil {
		return nil, err
	}
	if err := n.enter(ctx); err != nil {
		return nil, errors.Join(err, n.Close())
	}
	if err := config.Archive.Own(n.OwnChain(), n.ownTerm()); err != nil {
		return nil, errors.Join(fmt.Errorf("the chain %s: %w", n.OwnChain(), err), n.Close())
	}
	return n, nil
}

// Start serves the other gateways and takes part in owning the lines. A gateway that is alone owns them all when
// it returns.
func (n *Node) Start(host Host) {
	n.host = host
	n.config.Archive.Tap(n.ship)
	n.running.Go(n.servePeers)
	n.running.Go(n.send)
	n.meetMembers()
	var asked sync.WaitGroup
	for _, p := range n.peerList() {
		asked.Go(func() { n.poll(p) })
	}
	asked.Wait()
	n.renew()
	n.claimVacant()
	n.every(n.renew)
	n.every(func() {
		n.claimVacant()
		n.watchDisk()
		n.balance()
	})
	n.every(func() {
		if err := n.config.Archive.SaveSettled(); err != nil && n.ctx.Err() == nil {
			n.config.Log.Error("the journal is not working", "cause", err)
		}
	})
}

func (n *Node) round() time.Duration { return n.config.Lease / 8 }

// every runs work once a round, in a goroutine of its own, until the node is closed.
func (n *Node) every(work func()) {
	n.running.Go(func() {
		for n.pause(n.ctx) {
			work()
		}
	})
}

func (n *Node) pause(ctx context.Context) (goOn bool) {
	timer := time.NewTimer(n.round())
	defer timer.Stop()
	select {
	case <-ctx.Done():
		return false
	case <-timer.C:
		return true
	}
}

// Name is this gateway's name in the group.
func (n *Node) Name() string { return n.identity.Name }

// Addr is where the other gateways connect.
func (n *Node) Addr() net.Addr { return n.listener.Addr() }

// OwnChain is the chain that only this gateway writes.
func (n *Node) OwnChain() string { return n.identity.Chain }

func (n *Node) ownTerm() recorder.Term { return recorder.Term{Epoch: 1, Owner: n.Name(), Solo: true} }

// Peers returns the names of the other gateways that answer.
func (n *Node) Peers() (names []string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, p := range n.alive() {
		names = append(names, p.name)
	}
	return names
}

func (n *Node) peerList() []*peer {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Collect(maps.Values(n.peers))
}

// Leave closes the node, and gives up its leases so that a standby need not wait for them to run out.
func (n *Node) Leave() {
	defer n.Close()
	n.stop()
	n.running.Wait()
	ctx, cancel := context.WithTimeout(context.Background(), n.round())
	defer cancel()
	for _, chain := range n.config.Chains {
		n.release(ctx, chain, "")
	}
	_ = n.config.Archive.SaveSettled() // a restart would only know less
}

// Close stops the node as a crash would.
func (n *Node) Close() error {
	n.stop()
	if n.listener != nil {
		n.listener.Close()
	}
	err := n.redis.Close()
	n.running.Wait()
	if n.link != nil {
		n.link.client.CloseIdleConnections()
	}
	return err
}
