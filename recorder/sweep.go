package recorder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

// How much one transaction deletes, so that entries wait only a few milliseconds for it.
const (
	bodiesAtOnce = 4
	chunksAtOnce = 256
	// sweepPage is how many numbers of a span are looked up at once.
	sweepPage = 4096
)

// sweeper is the state of Sweep.
type sweeper struct {
	mu sync.Mutex
	// logged is set while the write-ahead log may hold what has been deleted.
	logged bool
}

// Sweep deletes what the archive's expiry entries name, once a checkpoint covers them. It may be interrupted and
// repeated at will, and costs next to nothing when there is nothing to do.
func (a *Archive) Sweep(ctx context.Context) error {
	if err := a.refusal(); err != nil {
		return err
	}
	a.sweeper.mu.Lock()
	defer a.sweeper.mu.Unlock()
	chains, err := selectColumn[string](ctx, a, `SELECT name FROM chains WHERE EXISTS (SELECT 1 FROM headers
		WHERE chain = name AND kind = ? AND number > coalesce((SELECT expiry FROM sweeps WHERE chain = name), 0))`, KindExpiry)
	for _, chain := range chains {
		a.sweeper.logged = true
		if failure := a.sweepChain(ctx, chain); failure != nil {
			err = errors.Join(err, fmt.Errorf("what has expired in chain %q cannot be deleted: %w", chain, failure))
		}
	}
	if a.sweeper.logged && err == nil {
		var emptied bool
		emptied, err = database.EmptyLog(ctx, a.journal.path)
		a.sweeper.logged = !emptied
	}
	return err
}

func (a *Archive) sweepChain(ctx context.Context, chain string) error {
	signed, err := a.Checkpoint(ctx, chain)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	for {
		next, err := a.entries(ctx, `WHERE h.chain = ?1 AND h.kind = ?2 AND h.number <= ?3
			AND h.number > coalesce((SELECT expiry FROM sweeps WHERE chain = ?1), 0) ORDER BY h.number LIMIT 1`, chain, KindExpiry, signed.Size)
		if len(next) == 0 {
			return err
		}
		if err := a.obey(ctx, next[0]); err != nil {
			return err
		}
	}
}

const (
	inSpan = "h.chain = ? AND h.number BETWEEN ? AND ?"
	// Audio that is marked already may have been left half deleted.
	sweepableAudio = "SELECT h.id FROM headers h JOIN transmissions t ON t.entry = h.id WHERE " + inSpan + " AND t.seal IS NOT NULL"
	// Whatever an expiry says, other expiries stay, and so do the entries that vouch for audio which is kept.
	sweepableBodies = `SELECT h.id FROM headers h WHERE ` + inSpan + ` AND NOT EXISTS (SELECT 1 FROM expired WHERE entry = h.id AND body != 0)
		AND CASE h.kind WHEN '` + KindExpiry + `' THEN FALSE
			WHEN '` + KindTransmission + `' THEN ` + audioExpiredBy + ` != 0
			WHEN '` + KindTransmissionEnd + `' THEN EXISTS (SELECT 1 FROM expired WHERE audio != 0 AND entry =
				(SELECT entry FROM transmissions WHERE entry < h.id AND seal = h.id ORDER BY entry DESC LIMIT 1))
			ELSE TRUE END`
)

func (a *Archive) obey(ctx context.Context, order Entry) error {
	expiry, err := ReadExpiry(order)
	if err != nil {
		return err
	}
	err = a.eachBatch(ctx, sweepableAudio, order.Chain, expiry.Audio, 1, func(ids []int64) (err error) {
		for more := true; more && err == nil; {
			err = a.do(func(j *journal) (err error) {
				more, err = j.deleteAudio(ids[0], order.Number)
				return err
			})
		}
		return err
	})
	if err != nil {
		return err
	}
	err = a.eachBatch(ctx, sweepableBodies, order.Chain, expiry.Bodies, bodiesAtOnce, func(ids []int64) error {
		return a.do(func(j *journal) error { return j.deleteBodies(ids, order.Number) })
	})
	if err != nil {
		return err
	}
	return a.do(func(j *journal) error {
		return j.exec("REPLACE INTO sweeps (chain, expiry) VALUES (?, ?)", order.Chain, order.Number)
	})
}

// eachBatch shows use the row ids that a query finds in the spans, so many at a time.
func (a *Archive) eachBatch(ctx context.Context, query, chain string, spans Spans, size int, use func(ids []int64) error) error {
	for _, span := range spans {
		for first := span.First; first <= span.Last; first += sweepPage {
			ids, err := selectColumn[int64](ctx, a, query, chain, first, min(span.Last, first+sweepPage-1))
			if err != nil {
				return err
			}
			for batch := range slices.Chunk(ids, size) {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := use(batch); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// deleteAudio marks a transmission's audio as expired, and deletes some of it.
func (j *journal) deleteAudio(id int64, expiry uint64) (more bool, err error) {
	err = j.exec("INSERT INTO expired (entry, audio) VALUES (?, ?) ON CONFLICT DO UPDATE SET audio = excluded.audio WHERE audio = 0", id, expiry)
	if err == nil {
		err = j.exec("DELETE FROM chunks WHERE id IN (SELECT id FROM chunks WHERE entry = ? LIMIT ?)", id, chunksAtOnce)
	}
	if err == nil {
		err = j.conn.QueryRowContext(context.Background(), "SELECT EXISTS (SELECT 1 FROM chunks WHERE entry = ?)", id).Scan(&more)
	}
	return more, err
}

func (j *journal) deleteBodies(ids []int64, expiry uint64) error {
	for _, id := range ids {
		if err := j.exec("INSERT INTO expired (entry, body) VALUES (?, ?) ON CONFLICT DO UPDATE SET body = excluded.body", id, expiry); err != nil {
			return err
		}
		for _, where := range []string{"bodies WHERE entry", "keys WHERE entry", "tags WHERE entry", "words WHERE rowid"} {
			if err := j.exec("DELETE FROM "+where+" = ?", id); err != nil {
				return err
			}
		}
	}
	return nil
}
