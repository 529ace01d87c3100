package cluster

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/recorder"
)

// peer is another gateway. The node's mu guards its fields, and a status is never changed.
type peer struct {
	name string
	// seen is when it last answered, and refused whether it has failed outright since.
	seen    time.Time
	refused bool
	upSince time.Time
	status  status
	// lacking wakes the copying of what its stream has not brought.
	lacking chan struct{}
	forget  context.CancelFunc
}

// greeting tells a gateway who asks, so that one that has moved is found again without Redis.
type greeting struct {
	Name    string            `json:"name"`
	Members map[string]string `json:"members"`
}

type status struct {
	Name string `json:"name"`
	// Redis is true while it can use Redis.
	Redis bool `json:"redis"`
	// Unfit is true while its archive takes no writes.
	Unfit  bool                   `json:"unfit,omitempty"`
	Chains map[string]chainStatus `json:"chains"`
}

type chainStatus struct {
	Term recorder.Term `json:"term"`
	Head uint64        `json:"head"`
	// Line is true if the gateway has the chain's rulebook, and Owned if it writes the chain in Term.
	Line  bool   `json:"line,omitempty"`
	Owned bool   `json:"owned,omitempty"`
	Held  string `json:"held,omitempty"`
	// Lacks is true while it is far behind with a line.
	Lacks bool `json:"lacks,omitempty"`
	// Copied is set by a standby.
	Copied copied `json:"copied,omitzero"`
}

// copied is the last entry of a term that a standby has stored.
type copied struct {
	Term   recorder.Term `json:"term"`
	Number uint64        `json:"number"`
}

// meetMembers starts following the members that are new, and stops following those that are forgotten.
func (n *Node) meetMembers() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for name, address := range n.identity.Members {
		switch p := n.peers[name]; {
		case name == n.Name(), n.ctx.Err() != nil:
		case p == nil && address != "":
			n.peers[name] = n.follow(name)
		case p != nil && address == "":
			p.forget()
			delete(n.peers, name)
		}
	}
}

func (n *Node) follow(name string) *peer {
	ctx, forget := context.WithCancel(n.ctx)
	p := &peer{name: name, lacking: make(chan struct{}, 1), forget: forget}
	n.running.Go(func() { n.receive(ctx, p) })
	n.running.Go(func() { n.copyLacking(ctx, p) })
	n.running.Go(func() {
		for n.pause(ctx) {
			n.poll(p)
		}
	})
	return p
}

// poll asks a gateway directly how it stands. That needs no Redis, so clients are still brought together without it.
func (n *Node) poll(p *peer) {
	n.mu.Lock()
	hello := greeting{n.Name(), n.identity.Members}
	n.mu.Unlock()
	ctx, cancel := context.WithTimeout(n.ctx, n.config.Lease/2)
	defer cancel()
	var answer status
	err := n.link.call(ctx, hello.Members[p.name], callStatus, hello, &answer)

	n.mu.Lock()
	if p.refused = err != nil && !errors.Is(err, context.DeadlineExceeded) || err == nil && answer.Name != p.name; err != nil || p.refused {
		n.mu.Unlock()
		return
	}
	before := p.status
	if time.Since(p.seen) > n.config.Lease/2 {
		p.upSince = time.Now()
	}
	p.seen, p.status = time.Now(), answer
	for chain, theirs := range answer.Chains {
		// What the stream has not brought within a round is fetched.
		if theirs.Head > 0 && n.wants(chain, theirs, before.Chains[chain].Head) {
			p.wake()
		}
	}
	n.mu.Unlock()
	for chain, theirs := range answer.Chains {
		n.confirm(chain, theirs.Copied)
	}
}

func (p *peer) wake() {
	select {
	case p.lacking <- struct{}{}:
	default:
	}
}

func (n *Node) answerStatus(_ context.Context, hello greeting) (status, error) {
	if hello.Name != "" {
		if err := n.learn(hello.Members, hello.Name); err != nil {
			return status{}, err
		}
	}
	terms := n.config.Archive.Terms()
	n.mu.Lock()
	defer n.mu.Unlock()
	if address, known := n.identity.Members[hello.Name]; known && address == "" {
		return status{}, errForgotten
	}
	own := status{Name: n.Name(), Redis: n.redisErr == nil, Unfit: n.unfit(), Chains: map[string]chainStatus{}}
	for _, chain := range slices.Concat(slices.Collect(maps.Keys(terms)), n.config.Chains) {
		s := chainStatus{Term: terms[chain], Head: n.config.Archive.Head(chain), Owned: n.writes(chain, terms[chain]), Copied: n.copied[chain]}
		if l := n.lines[chain]; l != nil {
			s.Line, s.Held, s.Lacks = true, n.fault(l), n.lacks(l)
		}
		own.Chains[chain] = s
	}
	return own, nil
}

var errForgotten = errors.New("the group has forgotten the gateway that asks")

// writes reports whether this gateway owns a chain in a term. It needs mu.
func (n *Node) writes(chain string, term recorder.Term) bool {
	if l := n.lines[chain]; l != nil {
		return l.owned() && l.term == term
	}
	return chain == n.OwnChain()
}

// alive returns the gateways that answer, by name. It needs mu.
func (n *Node) alive() (peers []*peer) {
	for _, name := range slices.Sorted(maps.Keys(n.peers)) {
		if p := n.peers[name]; n.isAlive(p) {
			peers = append(peers, p)
		}
	}
	return peers
}

func (n *Node) isAlive(p *peer) bool { return !p.refused && time.Since(p.seen) < n.config.Lease*3/4 }
