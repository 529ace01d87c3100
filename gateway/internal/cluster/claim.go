package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

const claimsAtOnce = 16

// claim is one attempt to begin a term.
type claim struct {
	*line
	solo bool
	// operator is set if one has ordered solo mode. It is then on their word that no other gateway decides.
	operator *Order
	// leavingSolo is true for an owner whose archive has the whole history, since nobody else could write.
	leavingSolo bool
}

// claimVacant begins the terms that are this gateway's to begin.
func (n *Node) claimVacant() {
	n.claiming.Lock()
	defer n.claiming.Unlock()
	var claims []claim
	n.mu.Lock()
	for _, chain := range n.config.Chains {
		if c, due := n.dueClaim(n.lines[chain]); due {
			claims = append(claims, c)
		}
	}
	n.mu.Unlock()
	_ = n.pursue(claims) // each line keeps its own cause
}

func (n *Node) pursue(claims []claim) error {
	var running sync.WaitGroup
	room, failures := make(chan struct{}, claimsAtOnce), make([]error, len(claims))
	for i, c := range claims {
		room <- struct{}{}
		running.Go(func() {
			defer func() { <-room }()
			if err := n.begin(c); err != nil {
				failures[i] = fmt.Errorf("%s: %w", c.chain, err)
			}
		})
	}
	running.Wait()
	return errors.Join(failures...)
}

// dueClaim needs mu.
func (n *Node) dueClaim(l *line) (c claim, due bool) {
	c.line = l
	newest, free := n.newestTerm(l), l.record.Holder == "" || l.record.Holder == n.Name()
	if l.record.Term.Epoch > newest.Epoch {
		newest = l.record.Term
	}
	switch {
	case time.Since(l.triedAt) < n.config.Lease/4, n.identity.Members[n.Name()] == "":
		return c, false
	case l.owned():
		c.leavingSolo = true
		return c, l.term.Solo && n.redisErr == nil && n.caughtUp(l) != nil
	case len(n.peers) == 0, newest.Solo && newest.Owner == n.Name():
		c.solo = true
		return c, free
	case newest.Solo:
		l.doubt = fmt.Errorf("the gateway %s is in solo mode, so no other may take over", newest.Owner)
		return c, false
	case n.redisErr != nil || !free:
		return c, false
	}
	if answering, needed := 1+len(n.alive()), n.quorum(c, l.record); answering < needed {
		l.doubt = errTooFew(answering, needed)
		return c, false
	}
	if n.unfit() || n.lacks(l) { // any other would do better
		return c, time.Since(l.vacantSince) > n.config.Lease
	}
	return c, l.record.Holder == n.Name() || n.hostOf(l) == n.Name() || time.Since(l.vacantSince) > n.config.Lease/2
}

// quorum is how many archives a claim must fence. Every settled entry is in two, so all but one will do, unless
// one of them may have been solo: Redis would know that, if it has lost nothing. It needs mu.
func (n *Node) quorum(c claim, r record) int {
	switch members := 1 + len(n.peers); {
	case c.solo:
		return 1
	case c.leavingSolo:
		return 2
	case members <= 2 || !r.Trusted:
		return members
	default:
		return members - 1
	}
}

func errTooFew(answering, needed int) error {
	return fmt.Errorf("the archives of %d gateways must be compared, and %d answer", needed, answering)
}

// caughtUp returns the gateways that have had all of a line's entries lately. It needs mu.
func (n *Node) caughtUp(l *line) (standbys []*peer) {
	for _, p := range n.alive() {
		if theirs := p.status.Chains[l.chain]; theirs.Line && theirs.Copied.Term == l.term && theirs.Copied.Number+closeBehind >= l.awaited {
			standbys = append(standbys, p)
		}
	}
	return standbys
}

// closeBehind is how many entries a busy line may have added since a standby last said how far it is.
const closeBehind = 100

// begin wins a lease, settles the line's history, and journals the new term.
func (n *Node) begin(c claim) (err error) {
	term, r, err := n.win(c)
	if err != nil {
		n.fail(c, err, false)
		return err
	}
	first, err := n.establish(c, term, r)
	if err != nil {
		n.fail(c, err, true)
		n.release(n.ctx, c.chain, "")
		return err
	}
	n.mu.Lock()
	if c.term == term {
		c.first, c.doubt, c.awaited = first, nil, 0
	}
	n.mu.Unlock()
	n.config.Log.Info("this gateway owns a line", "chain", c.chain, "epoch", term.Epoch, "solo", term.Solo)
	n.host.Owned(c.chain)
	return nil
}

func (n *Node) fail(c claim, cause error, won bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if c.doubt, c.triedAt = cause, time.Now(); won {
		n.resign(c.line, cause.Error())
	}
}

// win takes the lease and a fencing number. Solo mode needs no Redis, since it waits for no lease.
func (n *Node) win(c claim) (term recorder.Term, r record, err error) {
	n.mu.Lock()
	last := c.record
	known := max(n.newestTerm(c.line).Epoch, last.Fence)
	n.mu.Unlock()
	asked := time.Now()
	switch err = n.runScript(n.ctx, claimScript, &r, c.chain, known, c.solo, c.operator != nil); {
	case err != nil && c.solo:
		r, r.Granted = last, known+1
	case err != nil:
		return term, r, err
	case r.Granted == 0 && r.Holder != "":
		return term, r, fmt.Errorf("the gateway %s holds its lease", r.Holder)
	case r.Granted == 0:
		return term, r, fmt.Errorf("the gateway %s is in solo mode", r.Term.Owner)
	}
	term = recorder.Term{Epoch: r.Granted, Owner: n.Name(), Solo: c.solo}
	n.mu.Lock()
	defer n.mu.Unlock()
	c.term, c.first, c.leaseEnds = term, 0, asked.Add(n.config.Lease)
	return term, r, nil
}

func (n *Node) establish(c claim, term recorder.Term, r record) (first uint64, err error) {
	if err := n.settle(n.ctx, c, term, r); err != nil {
		return 0, err
	}
	if err := n.config.Archive.Own(c.chain, term); err != nil {
		return 0, err
	}
	owner := api.Owner{Gateway: n.Name(), Epoch: term.Epoch, Solo: term.Solo}
	if c.operator != nil {
		owner.By, owner.Reason = c.operator.By, c.operator.Reason
	}
	body, _ := json.Marshal(owner) // it has only strings and numbers
	entry, err := n.config.Archive.Append(recorder.Draft{Chain: c.chain, Kind: api.KindOwner, Epoch: term.Epoch, Data: body})
	return entry.Number, err
}

// fencing asks a gateway to take nothing more from older terms.
type fencing struct {
	Chain string        `json:"chain"`
	Term  recorder.Term `json:"term"`
	// Ordered is true for an operator's solo mode, which alone may displace another's.
	Ordered bool `json:"ordered,omitempty"`
}

func (n *Node) answerFence(_ context.Context, asked fencing) (recorder.Position, error) {
	if before := n.config.Archive.Term(asked.Chain); before.Solo && before.Owner != asked.Term.Owner && !asked.Ordered {
		return recorder.Position{}, fmt.Errorf("the gateway %s is in solo mode", before.Owner)
	}
	return n.config.Archive.Fence(asked.Chain, asked.Term)
}
