package cluster

import "time"

// balance passes lines to gateways that have at least two fewer, or to any while this one is unfit. A line with a
// call or an emergency stays, and one without clients goes first: the clients of a line that moves must connect again.
func (n *Node) balance() {
	for _, withClients := range []bool{false, true} {
		for _, chain := range n.config.Chains {
			if n.successor(chain, false) == "" {
				continue
			}
			if clients, talking := n.host.Busy(chain); talking || clients != withClients {
				continue
			}
			if successor := n.successor(chain, true); successor != "" {
				n.release(n.ctx, chain, successor)
			}
		}
	}
}

// successor returns the gateway that a line should go to, or "". With give, this one stops deciding for it.
func (n *Node) successor(chain string, give bool) string {
	n.mu.Lock()
	defer n.mu.Unlock()
	l := n.lines[chain]
	if l.term.Solo || n.fault(l) != "" || n.fitArchives() < n.quorum(claim{}, l.record) {
		return ""
	}
	load := map[string]int{}
	for _, other := range n.lines {
		if load[other.record.Holder]++; other.record.Holder == "" && !n.unfit() {
			return "" // the count would be wrong
		}
	}
	best := ""
	for _, p := range n.caughtUp(l) {
		steady := time.Since(p.upSince) > n.config.Lease && p.status.Redis && !p.status.Unfit
		if steady && (n.unfit() || load[p.name] < load[n.Name()]-1) && (best == "" || load[p.name] < load[best]) {
			best = p.name
		}
	}
	if give && best != "" {
		why := "which has fewer"
		if n.unfit() {
			why = "since this gateway's archive cannot be written"
		}
		n.resign(l, "it goes to "+best+", "+why)
		l.record.Holder, l.triedAt = best, time.Now()
	}
	return best
}
