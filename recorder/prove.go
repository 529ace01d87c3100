package recorder

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/bits"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/tree"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// Prove returns the proof that the entries from first to last belong to a checkpoint of this archive, old or new.
func (a *Archive) Prove(ctx context.Context, c proof.Checkpoint, first, last uint64) (proof.Range, error) {
	if first < 1 || first > last || last > c.Size {
		return proof.Range{}, fmt.Errorf("entries %d to %d are not among the %d that the checkpoint covers", first, last, c.Size)
	}
	r := proof.Range{Checkpoint: c.Note, First: first, Last: last}
	err := a.read(func(q database.Querier) error {
		stored := storedTree{ctx, q, c.Chain}
		leaf, err := stored.node(0, last-1)
		if err != nil {
			return err
		}
		if r.Path, err = tlog.ProveRecord(int64(c.Size), int64(last-1), stored); err != nil {
			return err
		}
		if tlog.CheckRecord(r.Path, int64(c.Size), c.Root, int64(last-1), leaf) != nil {
			return Damage{c.Chain, last, "it or the tree around it differs from " + describe(c)}
		}
		return nil
	})
	if err != nil {
		return proof.Range{}, err
	}
	return r, nil
}

// storedTree reads the nodes of one chain's tree.
type storedTree struct {
	ctx   context.Context
	q     database.Querier
	chain string
}

// ReadHashes implements tlog.HashReader.
func (t storedTree) ReadHashes(indexes []int64) (hashes []tlog.Hash, err error) {
	hashes = make([]tlog.Hash, len(indexes))
	for i, index := range indexes {
		level, position := tlog.SplitStoredHashIndex(index)
		if hashes[i], err = t.node(level, uint64(position)); err != nil {
			return nil, err
		}
	}
	return hashes, nil
}

func (t storedTree) node(level int, position uint64) (tlog.Hash, error) {
	if level < storedLevel {
		var below tree.Edge
		err := eachHash(t.ctx, t.q, t.chain, position<<level, (position+1)<<level, func(hash []byte) { below.Add(hash, nil) })
		return below.Root(), err
	}
	var hash []byte
	err := t.q.QueryRowContext(t.ctx, "SELECT hash FROM nodes WHERE chain = ? AND level = ? AND position = ?", t.chain, level, position).Scan(&hash)
	if errors.Is(err, sql.ErrNoRows) || err == nil && len(hash) != tlog.HashSize {
		err = Damage{t.chain, position<<level + 1, "a node of the tree above it is missing"}
	}
	if err != nil {
		return tlog.Hash{}, err
	}
	return tlog.Hash(hash), nil
}

// eachHash shows visit the hashes of the headers whose numbers are above after and at most last. It must not keep them.
func eachHash(ctx context.Context, q database.Querier, chain string, after, last uint64, visit func(hash []byte)) error {
	err := database.Each(ctx, q, func(rows *sql.Rows) error {
		var number int64
		var hash sql.RawBytes
		if err := rows.Scan(&number, &hash); err != nil {
			return err
		}
		if after++; uint64(number) != after {
			return Damage{chain, after, problemMissing}
		}
		visit(hash)
		return nil
	}, "SELECT number, hash FROM headers WHERE chain = ? AND number > ? AND number <= ? ORDER BY number", chain, sqlNumber(after), sqlNumber(last))
	if err == nil && after < last {
		return Damage{chain, after + 1, problemMissing}
	}
	return err
}

// edge returns the tree as it was at a size that has been signed.
func (t storedTree) edge(size uint64) (tree.Edge, error) {
	var peaks []byte
	for level := bits.Len64(size) - 1; level >= 0; level-- {
		if size>>level&1 == 1 {
			peak, err := t.node(level, size>>level-1)
			if err != nil {
				return tree.Edge{}, err
			}
			peaks = append(peaks, peak[:]...)
		}
	}
	return tree.Resume(size, peaks)
}
