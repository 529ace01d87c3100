package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/vetel-rail/vetel/recorder"
)

// settle fences the archives, and gives this one the history that has every settled entry. The archives are the
// truth: whatever Redis says, a term begins only if they agree.
func (n *Node) settle(ctx context.Context, c claim, term recorder.Term, r record) error {
	own, err := n.config.Archive.Fence(c.chain, term)
	if err != nil {
		if !errors.Is(err, recorder.ErrFenced) {
			n.noteDiskFailure()
		}
		return err
	}
	positions, refusals := n.fenceOthers(ctx, fencing{c.chain, term, c.operator != nil})
	positions[n.Name()] = own
	n.mu.Lock()
	needed := n.quorum(c, r)
	n.mu.Unlock()
	if len(positions) < needed {
		return errors.Join(errTooFew(len(positions), needed), refusals)
	}
	best := slices.MaxFunc(slices.Sorted(maps.Keys(positions)), func(a, b string) int { return compare(positions[a].Head, positions[b].Head) })
	if compare(positions[best].Head, own.Head) > 0 {
		err = n.fetch(ctx, n.config.Lease, best, c.chain, term)
	}
	if err == nil {
		err = n.checkWhole(ctx, c.chain, positions, r)
	}
	if err != nil && c.operator != nil {
		n.config.Log.Error("solo mode begins from a history that is in doubt", "chain", c.chain, "cause", err)
		err = nil
	}
	n.fetchOwnChains(ctx)
	return err
}

// compare puts a later term before a longer history: what an earlier owner added last may never have been settled.
func compare(a, b recorder.Mark) int {
	return cmp.Or(cmp.Compare(a.Epoch, b.Epoch), cmp.Compare(a.Number, b.Number))
}

func (n *Node) fenceOthers(ctx context.Context, asked fencing) (positions map[string]recorder.Position, refusals error) {
	positions = map[string]recorder.Position{}
	var mu sync.Mutex
	var asking sync.WaitGroup
	for _, name := range n.Peers() {
		asking.Go(func() {
			var at recorder.Position
			err := n.Call(ctx, name, callFence, asked, &at)
			mu.Lock()
			defer mu.Unlock()
			if refusals = errors.Join(refusals, err); err == nil {
				positions[name] = at
			}
		})
	}
	asking.Wait()
	return positions, refusals
}

// checkWhole makes sure that this archive now has whatever any other, or Redis, knows to be settled.
func (n *Node) checkWhole(ctx context.Context, chain string, positions map[string]recorder.Position, r record) error {
	if head := n.config.Archive.Head(chain); head < r.Settled {
		return fmt.Errorf("entry %d was acknowledged, but the archives that answer end at entry %d", r.Settled, head)
	}
	for name, at := range positions {
		mark, err := n.config.Archive.Mark(ctx, chain, at.Settled.Number)
		if err != nil && !errors.Is(err, recorder.ErrNotFound) {
			return err
		}
		if !bytes.Equal(mark.Hash, at.Settled.Hash) {
			return fmt.Errorf("the gateway %s has another entry %d", name, at.Settled.Number)
		}
	}
	return nil
}

// fetchOwnChains brings in what the others have kept for lines on hold, so that it blocks track before anything
// is granted. What cannot be had now follows as soon as it can.
func (n *Node) fetchOwnChains(ctx context.Context) {
	type source struct {
		gateway, chain string
		term           recorder.Term
	}
	var sources []source
	n.mu.Lock()
	for _, p := range n.alive() {
		for chain, theirs := range p.status.Chains {
			if !isLine(chain) && (theirs.Owned || n.wants(chain, theirs, theirs.Head)) {
				sources = append(sources, source{p.name, chain, theirs.Term})
			}
		}
	}
	n.mu.Unlock()
	for _, from := range sources {
		_ = n.fetch(ctx, n.config.Lease, from.gateway, from.chain, from.term)
	}
}
