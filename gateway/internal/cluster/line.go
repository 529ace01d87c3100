package cluster

import (
	"bytes"
	"crypto/sha256"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

// line is what a node knows of one line. The node's mu guards it.
type line struct {
	chain string
	// record is Redis's latest, in which the lease has been free since vacantSince.
	record      record
	vacantSince time.Time

	// term is this gateway's own, or zero. first is its owner entry, or 0 while it is being claimed.
	term      recorder.Term
	first     uint64
	leaseEnds time.Time
	// awaited is an entry that no standby had at awaitedSince.
	awaited      uint64
	awaitedSince time.Time

	// doubt is why the last claim failed, at triedAt.
	doubt   error
	triedAt time.Time
	// heldSince is when the line last had an owner that decided, or was another gateway's concern.
	heldSince time.Time
	told      string
}

func (l *line) owned() bool { return l.first != 0 }

// resign needs mu.
func (n *Node) resign(l *line, why string) {
	if l.owned() {
		n.config.Log.Info("this gateway no longer owns a line", "chain", l.chain, "why", why)
	}
	l.term, l.first, l.leaseEnds = recorder.Term{}, 0, time.Time{}
}

// Standing says what this gateway may do for a line at this instant.
func (n *Node) Standing(chain string) live.Standing {
	n.mu.Lock()
	defer n.mu.Unlock()
	l := n.lines[chain]
	standing := live.Standing{Held: n.fault(l), Epoch: l.term.Epoch}
	if standing.Held == "" {
		return standing
	}
	if standing.Elsewhere = n.hostOf(l) != n.Name(); standing.Elsewhere || time.Since(l.heldSince) < 2*n.config.Lease {
		standing.Held = api.HeldChanging
	}
	return standing
}

// fault is why this gateway may not decide for a line, or "". It needs mu.
func (n *Node) fault(l *line) string {
	owned := l.owned() && n.config.Archive.Term(l.chain) == l.term
	switch {
	case owned && l.term.Solo:
		return ""
	case owned && time.Now().Before(l.leaseEnds) && n.hasStandby(l):
		return ""
	case len(n.alive()) == 0 && len(n.peers) > 0:
		return api.HeldNoStandby
	case n.redisErr != nil:
		return api.HeldNoRedis
	case owned:
		return api.HeldNoStandby
	}
	return api.HeldInDoubt
}

// hasStandby reports whether a gateway that answers has this term's entries, and keeps up. It needs mu.
func (n *Node) hasStandby(l *line) bool {
	settled := n.config.Archive.Settled(l.chain)
	if settled < l.first || settled < l.awaited && time.Since(l.awaitedSince) > n.config.Lease {
		return false
	}
	for _, p := range n.peers {
		if n.isAlive(p) && p.status.Chains[l.chain].Term.Epoch <= l.term.Epoch {
			return true
		}
	}
	return false
}

// review follows what time and the other gateways have done to a line. It needs mu.
func (n *Node) review(l *line) {
	if l.owned() && n.newestTerm(l).Epoch > l.term.Epoch {
		n.resign(l, "another gateway has a newer term")
	}
	if settled := n.config.Archive.Settled(l.chain); settled >= l.awaited {
		l.awaited, l.awaitedSince = n.config.Archive.Head(l.chain), time.Now()
	}
	fault := n.fault(l)
	if fault == "" || n.hostOf(l) != n.Name() {
		l.heldSince, l.doubt, fault = time.Now(), nil, ""
	}
	switch {
	case fault == l.told, fault != "" && time.Since(l.heldSince) < 2*n.config.Lease:
		return
	case fault == "":
		n.config.Log.Info("a line is no longer on hold here", "chain", l.chain)
	default:
		n.config.Log.Error("a line is on hold: nothing is granted", "chain", l.chain, "why", fault, "cause", l.doubt)
	}
	l.told = fault
}

// newestTerm is the newest that this archive or a gateway that answers knows of. It needs mu.
func (n *Node) newestTerm(l *line) recorder.Term {
	newest := n.config.Archive.Term(l.chain)
	for _, p := range n.peers {
		if term := p.status.Chains[l.chain].Term; term.Epoch > newest.Epoch && n.isAlive(p) {
			newest = term
		}
	}
	return newest
}

// HostOf names the gateway that serves a line's clients: its owner or, while that does not answer, a caretaker
// on which all agree that can reach each other.
func (n *Node) HostOf(chain string) string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.hostOf(n.lines[chain])
}

func (n *Node) hostOf(l *line) string {
	owner := n.newestTerm(l).Owner
	if p := n.peers[owner]; owner == n.Name() || p != nil && n.isAlive(p) {
		return owner
	}
	byLack := map[bool][]string{n.lacks(l): {n.Name()}}
	for _, p := range n.alive() {
		if theirs := p.status.Chains[l.chain]; theirs.Line {
			byLack[theirs.Lacks] = append(byLack[theirs.Lacks], p.name)
		}
	}
	candidates := byLack[false]
	if len(candidates) == 0 {
		candidates = byLack[true]
	}
	return slices.MinFunc(candidates, func(a, b string) int {
		x, y := sha256.Sum256([]byte(a+" "+l.chain)), sha256.Sum256([]byte(b+" "+l.chain))
		return bytes.Compare(x[:], y[:])
	})
}
