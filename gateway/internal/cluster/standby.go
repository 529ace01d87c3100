package cluster

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

// copyPatience is how many leases a standby waits for one segment: a slow link would never bring megabytes in one.
const copyPatience = 8

// wanted asks a gateway for the entries of a chain that follow a number, if the chain has this term there.
type wanted struct {
	Chain string        `json:"chain"`
	Term  recorder.Term `json:"term"`
	After uint64        `json:"after"`
}

// store imports segments, and tells their owners what is now in this archive.
func (n *Node) store(segments []recorder.Segment) (refused error) {
	results, err := n.config.Archive.Import(segments)
	if err != nil {
		n.noteDiskFailure()
		return err
	}
	news := map[string]copied{}
	n.mu.Lock()
	for i, result := range results {
		chain, stored := segments[i].Chain, copied{segments[i].Term, result.Settled}
		if before := n.copied[chain]; stored.Number > 0 && (before.Term != stored.Term || before.Number < stored.Number) {
			n.copied[chain], news[chain] = stored, stored
		}
		if result.SetAside > 0 {
			n.config.Log.Warn("entries that no standby had confirmed were set aside", "chain", chain, "entries", result.SetAside)
		}
		refused = errors.Join(refused, result.Refused)
	}
	n.mu.Unlock()
	if len(news) > 0 {
		n.outgoing.add(func(b *batch) {
			if b.Copied == nil {
				b.Copied = map[string]copied{}
			}
			maps.Copy(b.Copied, news)
		})
	}
	return refused
}

// copyLacking fetches from a gateway what this archive lacks.
func (n *Node) copyLacking(ctx context.Context, p *peer) {
	complaints := map[string]string{}
	for {
		select {
		case <-ctx.Done():
			return
		case <-p.lacking:
		}
		n.mu.Lock()
		chains := p.status.Chains
		n.mu.Unlock()
		for _, chain := range slices.Sorted(maps.Keys(chains)) {
			n.mu.Lock()
			theirs := p.status.Chains[chain]
			wanted := n.wants(chain, theirs, theirs.Head)
			n.mu.Unlock()
			if !wanted {
				continue
			}
			err := n.fetch(ctx, copyPatience*n.config.Lease, p.name, chain, theirs.Term)
			if said := fmt.Sprint(err); err == nil || ctx.Err() != nil || complaints[chain] == said {
				complaints[chain] = said
				continue
			}
			if complaints[chain] = err.Error(); !errors.Is(err, recorder.ErrDiverged) {
				n.config.Log.Warn("a chain could not be copied", "chain", chain, "owner", p.name, "cause", err)
			} else {
				n.config.Log.Error("this archive and the owner's have different histories, so this gateway is no standby for the chain; "+
					"keep this folder as a record, forget this gateway, and join again with an empty one", "chain", chain, "owner", p.name, "cause", err)
			}
		}
	}
}

// wants reports whether to fetch a chain, up to an entry, from a gateway. A line comes only from its owner. A
// gateway's own chain has one history, so any copy will do, and it outlives that gateway. It needs mu.
func (n *Node) wants(chain string, theirs chainStatus, head uint64) bool {
	if theirs.Owned {
		return n.copied[chain].Term != theirs.Term || n.copied[chain].Number < head
	}
	return !isLine(chain) && chain != n.OwnChain() && n.config.Archive.Head(chain) < head
}

func isLine(chain string) bool { return strings.HasPrefix(chain, live.Chain("")) }

// fetch copies a chain from a gateway that has it in a term. It begins with the last settled entry, which shows
// that the two have one history.
func (n *Node) fetch(ctx context.Context, patience time.Duration, gateway, chain string, term recorder.Term) error {
	asked := wanted{chain, term, max(n.config.Archive.Settled(chain), 1) - 1}
	for {
		var segment recorder.Segment
		if err := n.callWithin(ctx, patience, gateway, callSegment, asked, &segment); err != nil {
			return err
		}
		if err := n.store([]recorder.Segment{segment}); err != nil || !segment.More {
			return err
		}
		asked.After += uint64(len(segment.Entries))
	}
}

// answerSegment serves a standby only as the chain's owner, and otherwise only the claimant that has fenced this
// archive. A claimant's own entries may yet give way, and must not displace a standby's.
func (n *Node) answerSegment(ctx context.Context, asked wanted) (recorder.Segment, error) {
	n.mu.Lock()
	allowed := asked.Term.Owner != n.Name() || n.writes(asked.Chain, asked.Term)
	n.mu.Unlock()
	segment, err := n.config.Archive.Segment(ctx, asked.Chain, asked.After)
	if err == nil && (!allowed || segment.Term != asked.Term) {
		err = fmt.Errorf("%s is not in the term of %s here", asked.Chain, asked.Term.Owner)
	}
	return segment, err
}
