package recorder

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"fmt"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
	"github.com/vetel-rail/vetel/recorder/internal/tree"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// treeCheck grows a chain's tree anew, and compares it with the checkpoint and the stored nodes.
type treeCheck struct {
	stored storedTree
	signed proof.Checkpoint
	edge   tree.Edge
	nodes  int
	odd    *tree.Node   // the first that is not stored as computed
	ahead  [64][][]byte // the next stored hashes of each level
}

func (t *treeCheck) add(hash format.Hash) (err error) {
	if t.edge.Size() == t.signed.Size {
		return nil
	}
	t.edge.Add(hash[:], func(node tree.Node) {
		if node.Level < storedLevel || t.odd != nil {
			return
		}
		t.nodes++
		ahead := &t.ahead[node.Level]
		if len(*ahead) == 0 && err == nil {
			*ahead, err = t.fetch(node)
		}
		if len(*ahead) > 0 && bytes.Equal((*ahead)[0], node.Hash[:]) {
			*ahead = (*ahead)[1:]
		} else {
			t.odd = new(node)
		}
	})
	return err
}

// fetch returns the stored hashes of a node and of those that follow it without a gap.
func (t *treeCheck) fetch(from tree.Node) (hashes [][]byte, err error) {
	err = database.Each(t.stored.ctx, t.stored.q, func(rows *sql.Rows) error {
		var position int64
		var hash []byte
		err := rows.Scan(&position, &hash)
		if uint64(position) == from.Position+uint64(len(hashes)) {
			hashes = append(hashes, hash)
		}
		return err
	}, "SELECT position, hash FROM nodes WHERE chain = ? AND level = ? AND position >= ? ORDER BY position LIMIT ?",
		t.stored.chain, from.Level, from.Position, readAhead)
	return hashes, err
}

func (t *treeCheck) finish() error {
	if err := checkLength(t.signed, t.edge.Size()); err != nil {
		return err
	}
	if t.edge.Root() != t.signed.Root {
		// A forger may have recomputed the nodes as well, so only one that was left alone narrows it down.
		first, last := uint64(1), t.signed.Size
		if t.odd != nil {
			first, last = t.odd.Position<<t.odd.Level+1, (t.odd.Position+1)<<t.odd.Level
		}
		return rewritten(t.signed, first, last)
	}
	var nodes int
	if err := t.stored.q.QueryRowContext(t.stored.ctx, "SELECT count(*) FROM nodes WHERE chain = ?", t.stored.chain).Scan(&nodes); err != nil {
		return err
	}
	if t.odd != nil || nodes != t.nodes {
		return Damage{Problem: fmt.Sprintf("the stored tree of chain %q does not match its entries", t.stored.chain)}
	}
	return nil
}

func rewritten(c proof.Checkpoint, first, last uint64) Damage {
	which := "it"
	if last > first {
		which = fmt.Sprintf("it or a later one up to entry %d", last)
	}
	return Damage{c.Chain, first, fmt.Sprintf("the history was rewritten: %s differs from %s", which, describe(c))}
}

// rememberedExpiries bounds the memory of an absenceCheck. Neighbours expire together, so few are needed.
const rememberedExpiries = 16

// absenceCheck accepts a missing body or audio only if a signed expiry entry of the chain names it.
type absenceCheck struct {
	q        database.Querier
	signed   uint64
	expiries map[uint64]Expiry
}

func (c *absenceCheck) check(ctx context.Context, r record, ix *indexed, report *Report) error {
	if uint64(ix.bodyExpiredBy.Int64) != r.expiredBy {
		return r.damage("it is marked as expired, which hides its body from searches")
	}
	if r.expiredBy != 0 {
		report.ExpiredBodies++
		if e, err := c.expiry(ctx, r.header.Chain, r.expiredBy); err != nil || !e.Bodies.Has(r.header.Number) || r.header.Kind == KindExpiry {
			return cmp.Or(err, error(r.damage("its body is missing, and no signed expiry names it")))
		}
	}
	if ix.audioExpiredBy.Int64 != 0 {
		report.ExpiredAudio++
		if e, err := c.expiry(ctx, r.header.Chain, uint64(ix.audioExpiredBy.Int64)); err != nil || !e.Audio.Has(r.header.Number) {
			return cmp.Or(err, error(r.damage("its audio is missing, and no signed expiry names it")))
		}
	}
	return nil
}

// expiry names nothing unless the entry is a signed expiry. The walk checks that entry's place when it gets there.
func (c *absenceCheck) expiry(ctx context.Context, chain string, number uint64) (Expiry, error) {
	if e, known := c.expiries[number]; known || number > c.signed {
		return e, nil
	}
	found, err := selectRecords(ctx, c.q, "WHERE h.chain = ? AND h.number = ? AND h.kind = ?", chain, number, KindExpiry)
	if len(found) == 0 {
		return Expiry{}, err
	}
	e, err := ReadExpiry(found[0].entry())
	if c.expiries == nil || len(c.expiries) >= rememberedExpiries {
		c.expiries = map[uint64]Expiry{}
	}
	c.expiries[number] = e
	return e, err
}
