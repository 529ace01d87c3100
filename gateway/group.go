package gateway

import (
	"cmp"
	"context"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/cluster"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

// Group says how a gateway works with the others that use its Redis.
type Group struct {
	// Name is taken at the first start, and stays. By default one is made up.
	Name string
	// Listen is where the other gateways connect. By default it is a free port on the host of Config.Listen.
	Listen string
	// Address is how they reach that, behind a NAT.
	Address string
	// Lease is how long a line stays with an owner that has gone silent: 4 s by default. Give all gateways the same.
	Lease time.Duration
}

// group has no node on a gateway without Redis.
type group struct {
	node     *cluster.Node
	ownChain string
	// grown wakes the reading of the other gateways' own chains.
	grown chan struct{}
	// rosters has a *rosterCopy by gateway.
	rosters sync.Map

	mu    sync.Mutex
	hosts map[string]*hosting
}

// hosting is a spell in which one gateway serves a line's clients. Its context ends with it.
type hosting struct {
	gateway string
	ctx     context.Context
	end     context.CancelFunc
}

// sharedFiles are the keys that clients and telephones must find alike on every gateway.
var sharedFiles = []string{"phone.key", "push.key"}

func (s *Server) joinGroup(ctx context.Context) (err error) {
	g := &s.group
	if s.config.Redis == "" {
		g.ownChain, err = cluster.Alone(s.config.Data, s.archive)
		return err
	}
	host, _, _ := net.SplitHostPort(s.config.Listen)
	config := cluster.Config{
		Data: s.config.Data, Redis: s.config.Redis, Name: s.config.Group.Name, Address: s.config.Group.Address,
		Listen: cmp.Or(s.config.Group.Listen, net.JoinHostPort(host, "0")), Lease: s.config.Group.Lease,
		OwnChain: chainOfGateway, SharedFiles: sharedFiles, Archive: s.archive, Log: s.config.Log,
	}
	for _, book := range s.config.Lines {
		config.Chains = append(config.Chains, live.Chain(book.ID))
	}
	if g.node, err = cluster.Join(ctx, config); err == nil {
		g.ownChain, g.grown, g.hosts = g.node.OwnChain(), make(chan struct{}, 1), map[string]*hosting{}
	}
	return err
}

// shareLine makes a line decide only while the group lets it.
func (s *Server) shareLine(id string, options *live.Options) {
	if node := s.group.node; node != nil {
		options.Standing = func() live.Standing { return node.Standing(live.Chain(id)) }
		options.OwnChain, options.OwnChains = s.ownChain(), s.gatewayChains
	}
}

func (s *Server) gatewayChains() []string {
	return slices.DeleteFunc(s.archive.Chains(), func(chain string) bool { return !isGatewayChain(chain) })
}

// startGroup follows the opening of everything else, since the other gateways then send clients here.
func (s *Server) startGroup(ctx context.Context) error {
	node := s.group.node
	if node == nil {
		return nil
	}
	if err := node.ShareFiles(ctx); err != nil {
		return err
	}
	s.reviewHosts()
	node.Start(cluster.Host{
		Owned: func(chain string) { s.lineOf(chain).Review() }, Busy: s.lineIsBusy, Relayed: s.serveRelayed(), Calls: s.peerCalls(),
	})
	s.reviewHosts()
	for _, line := range s.lines {
		line.Tend()
	}
	s.running.Go(s.followKept)
	s.running.Go(s.showKept)
	s.running.Go(func() { s.every(rosterCopyEvery, s.copyRosters) })
	return nil
}

func (s *Server) lineIsBusy(chain string) (clients, talking bool) {
	line := s.lineOf(chain)
	return line.Followed(), s.boards[line.Book.ID].InUse() || s.sink.onAir(line.Book.ID) || line.HasUnrecorded()
}

// reviewHosts ends the spell of each line that has gone to another gateway, and with it the sockets and requests
// that relied on it. Their clients connect again.
func (s *Server) reviewHosts() {
	g := &s.group
	if g.node == nil {
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	for id := range s.lines {
		before, next := g.hosts[id], &hosting{gateway: g.node.HostOf(live.Chain(id))}
		if before != nil && before.gateway == next.gateway {
			continue
		}
		next.ctx, next.end = context.WithCancel(s.ctx) //nolint:fatcontext // each spell is the server's child
		if g.hosts[id] = next; before != nil {
			before.end()
		}
	}
}

// hostOf returns the present spell of a line, and whether it is another gateway's. It is nil without Redis.
func (s *Server) hostOf(line string) (host *hosting, elsewhere bool) {
	g := &s.group
	g.mu.Lock()
	defer g.mu.Unlock()
	host = g.hosts[line]
	return host, host != nil && host.gateway != g.node.Name()
}

// Gateways returns the group as this gateway sees it, or false for a gateway without Redis.
func (s *Server) Gateways() (view api.Gateways, shared bool) {
	if s.group.node == nil {
		return view, false
	}
	return s.group.node.View(), true
}
