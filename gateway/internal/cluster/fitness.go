package cluster

import "time"

// farBehind is more entries than a standby that follows the stream ever lacks.
const farBehind = 500

// watchDisk notices a disk that is full, or hangs. Its gateway would otherwise keep its leases and grant nothing.
func (n *Node) watchDisk() {
	if n.config.Archive.Stuck(2 * n.config.Lease) {
		n.noteDiskFailure()
	}
}

func (n *Node) noteDiskFailure() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.diskFailed = time.Now()
}

// unfit outlasts a failure, since a full disk takes a small write now and then. It needs mu.
func (n *Node) unfit() bool { return time.Since(n.diskFailed) < 2*n.config.Lease }

// fitArchives counts those that a claim could fence. It needs mu.
func (n *Node) fitArchives() (count int) {
	if !n.unfit() {
		count++
	}
	for _, p := range n.alive() {
		if !p.status.Unfit {
			count++
		}
	}
	return count
}

// lacks is true while this archive is far behind another that answers, as after joining. It needs mu.
func (n *Node) lacks(l *line) bool {
	head := n.config.Archive.Head(l.chain)
	for _, p := range n.peers {
		if n.isAlive(p) && p.status.Chains[l.chain].Head > head+farBehind {
			return true
		}
	}
	return false
}
