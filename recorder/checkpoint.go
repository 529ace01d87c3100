package recorder

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/tree"
	"github.com/vetel-rail/vetel/recorder/proof"
)

const (
	// storedLevel is the lowest level of a tree that is stored. What lies below is hashed again from 64 headers at most.
	storedLevel = 6
	// longestStep is how many entries one checkpoint may add, and batchRows about how many rows one transaction
	// writes. They keep entries from waiting behind a backlog.
	longestStep = 4096
	batchRows   = 48
)

// Checkpoint signs a chain now, even if it has not grown, and returns the checkpoint once that is durable.
// A chain with no settled entry gives ErrNotFound.
func (a *Archive) Checkpoint(ctx context.Context, chain string) (proof.Checkpoint, error) {
	if err := a.refusal(); err != nil {
		return proof.Checkpoint{}, err
	}
	if err := a.signChains(ctx, []string{chain}, true, a.do); err != nil {
		return proof.Checkpoint{}, err
	}
	return a.LatestCheckpoint(ctx, chain)
}

// LatestCheckpoint returns a chain's newest checkpoint, or ErrNotFound.
func (a *Archive) LatestCheckpoint(ctx context.Context, chain string) (proof.Checkpoint, error) {
	var note string
	err := a.read(func(q database.Querier) error {
		return q.QueryRowContext(ctx, "SELECT note FROM checkpoints WHERE chain = ?", chain).Scan(&note)
	})
	if errors.Is(err, sql.ErrNoRows) {
		return proof.Checkpoint{}, fmt.Errorf("a checkpoint of chain %q: %w", chain, ErrNotFound)
	}
	if err != nil {
		return proof.Checkpoint{}, err
	}
	return openStored(chain, note, a.notary.key)
}

// step is a checkpoint that is not stored yet, with the nodes that its tree has gained.
type step struct {
	signedChain
	nodes []tree.Node
}

// signChains brings the chains' checkpoints up to date. It reads, hashes and signs on the caller's goroutine,
// and leaves only the storing to transact. A chain that cannot be read does not keep the others from being signed.
func (a *Archive) signChains(ctx context.Context, chains []string, always bool, transact func(func(*journal) error) error) error {
	select {
	case a.notary.turn <- struct{}{}:
		defer func() { <-a.notary.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	var unread error
	var batch []step
	rows := 0
	for _, chain := range chains {
		goal, last := a.goal(chain), a.notary.roll[chain]
		due := goal.Size > last.Size || goal.Size == last.Size && goal.Size > 0 && (always || !slices.Equal(goal.Audio, last.Audio))
		for ; due; due = last.Size < goal.Size {
			next, err := a.stepTowards(ctx, last, goal)
			if err != nil {
				unread = cmp.Or(unread, err)
				break
			}
			last, batch, rows = next.signedChain, append(batch, next), rows+2+len(next.nodes)
			if rows < batchRows {
				continue
			}
			if err := a.notary.store(batch, transact); err != nil {
				return err
			}
			batch, rows = nil, 0
		}
	}
	return errors.Join(unread, a.notary.store(batch, transact))
}

// goal is the checkpoint that a chain should have now, but for its root.
func (a *Archive) goal(chain string) proof.Checkpoint {
	a.mu.Lock()
	defer a.mu.Unlock()
	head := a.heads[chain]
	c := proof.Checkpoint{Chain: chain, Size: a.settled(chain), Time: time.Unix(0, nanoseconds(a.now())).UTC()}
	c.Pending = head - c.Size
	for _, j := range a.queue {
		if j.chain == chain {
			c.Pending++
		}
	}
	if s, shared := a.replica.shares[chain]; shared && a.replica.alone[chain] != s.Term { // the end of open audio may yet be set aside too
		return c
	}
	for r := range a.live {
		// A track is replaced under a.mu, and never changed once it has been set.
		if t := r.track; r.chain == chain && t != nil && t.chunks > 0 {
			c.Audio = append(c.Audio, proof.OpenAudio{Transmission: t.start.header.Number, Chunks: t.chunks, Hash: tlog.Hash(t.sum.Sum(nil))})
		}
	}
	slices.SortFunc(c.Audio, func(x, y proof.OpenAudio) int { return cmp.Compare(x.Transmission, y.Transmission) })
	return c
}

// stepTowards grows the tree from what was signed, not from what is stored, so it never vouches for a rewritten past.
func (a *Archive) stepTowards(ctx context.Context, last signedChain, goal proof.Checkpoint) (next step, err error) {
	next.Checkpoint, next.edge = goal, last.edge.Clone()
	if far := last.Size + longestStep; goal.Size > far {
		next.Size, next.Pending, next.Audio = far, goal.Pending+goal.Size-far, nil
	}
	keep := func(node tree.Node) {
		if node.Level >= storedLevel {
			next.nodes = append(next.nodes, node)
		}
	}
	err = a.read(func(q database.Querier) error {
		return eachHash(ctx, q, goal.Chain, last.Size, next.Size, func(hash []byte) { next.edge.Add(hash, keep) })
	})
	if err != nil {
		return step{}, err
	}
	next.Root = next.edge.Root()
	next.Note, err = a.notary.sign(next.Text())
	return next, err
}

// store needs the turn. No checkpoint is copied before it is durable here.
func (n *notary) store(batch []step, transact func(func(*journal) error) error) error {
	if len(batch) == 0 {
		return nil
	}
	grown := maps.Clone(n.roll)
	for _, s := range batch {
		grown[s.Chain] = s.signedChain
	}
	signed, err := n.sign(grown.text())
	if err != nil {
		return err
	}
	err = transact(func(j *journal) error {
		for _, s := range batch {
			if err := j.putStep(s); err != nil {
				return err
			}
		}
		return j.putRoll(signed)
	})
	if err != nil {
		return err
	}
	n.roll = grown
	for _, c := range n.couriers {
		for _, s := range batch {
			c.Send(s.Checkpoint)
		}
	}
	return nil
}

func (j *journal) putStep(s step) error {
	for _, node := range s.nodes {
		if err := j.exec("REPLACE INTO nodes (chain, level, position, hash) VALUES (?, ?, ?, ?)", s.Chain, node.Level, node.Position, node.Hash[:]); err != nil {
			return err
		}
	}
	return j.exec(`INSERT INTO checkpoints (chain, note, peaks) VALUES (?, ?, ?)
		ON CONFLICT (chain) DO UPDATE SET note = excluded.note, peaks = excluded.peaks`, s.Chain, s.Note, s.edge.Peaks())
}

func (j *journal) putRoll(signed string) error {
	return j.exec("REPLACE INTO roll (id, note) VALUES (1, ?)", signed)
}
