package recorder

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"fmt"
	"math"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// ByKey returns the chain's entry with that key, or ErrNotFound.
func (a *Archive) ByKey(ctx context.Context, chain, key string) (Entry, error) {
	found, err := a.entries(ctx, "WHERE h.id = (SELECT entry FROM keys WHERE chain = ? AND key = ?)", chain, key)
	switch {
	case err != nil:
		return Entry{}, err
	case len(found) == 0:
		return Entry{}, fmt.Errorf("key %q of chain %q: %w", key, chain, ErrNotFound)
	case found[0].Chain != chain || found[0].Key != key:
		return Entry{}, Damage{found[0].Chain, found[0].Number, problemKeyIndex}
	}
	return found[0], nil
}

// Entries returns, in ascending order, up to limit entries whose numbers are above
// after; a limit of 0 means all. A missing or altered entry gives a Damage.
// An entry whose body has expired keeps its place, and is marked.
func (a *Archive) Entries(ctx context.Context, chain string, after uint64, limit int) ([]Entry, error) {
	found, err := a.entriesOf(ctx, recordTables, "WHERE h.chain = ? AND h.number > ? ORDER BY h.number LIMIT ?", chain, sqlNumber(after), sqlLimit(limit))
	for i, e := range found {
		if want := after + uint64(i) + 1; e.Number != want {
			return nil, Damage{chain, want, problemMissing}
		}
	}
	return found, err
}

func (a *Archive) read(use func(database.Querier) error) error {
	a.reading.RLock()
	defer a.reading.RUnlock()
	if a.readers == nil {
		return ErrClosed
	}
	return use(a.readers)
}

// entries leaves out those whose bodies have expired.
func (a *Archive) entries(ctx context.Context, clauses string, args ...any) ([]Entry, error) {
	return a.entriesOf(ctx, unexpiredTables, clauses, args...)
}

func (a *Archive) entriesOf(ctx context.Context, tables, clauses string, args ...any) (found []Entry, err error) {
	err = a.read(func(q database.Querier) error {
		records, err := selectFrom(ctx, q, tables, clauses, args...)
		for _, r := range records {
			found = append(found, r.entry())
		}
		return err
	})
	return found, err
}

const (
	recordColumns = `h.id, h.chain, h.number, h.time, h.kind, h.hash, h.header, b.body,
		CASE WHEN b.entry IS NULL THEN coalesce((SELECT body FROM expired WHERE entry = h.id), 0) ELSE 0 END`
	recordTables    = "headers h LEFT JOIN bodies b ON b.entry = h.id"
	unexpiredTables = `(SELECT * FROM headers WHERE NOT EXISTS (SELECT 1 FROM expired WHERE entry = id AND body != 0)) h
		LEFT JOIN bodies b ON b.entry = h.id`
)

func selectRecords(ctx context.Context, q database.Querier, clauses string, args ...any) ([]record, error) {
	return selectFrom(ctx, q, recordTables, clauses, args...)
}

func selectFrom(ctx context.Context, q database.Querier, tables, clauses string, args ...any) (found []record, err error) {
	err = database.Each(ctx, q, func(rows *sql.Rows) error {
		var stored row
		if err := rows.Scan(stored.targets()...); err != nil {
			return err
		}
		r, err := stored.decode()
		found = append(found, r)
		return err
	}, "SELECT "+recordColumns+" FROM "+tables+" "+clauses, args...)
	if err != nil {
		return nil, err
	}
	return found, nil
}

// row is recordColumns as stored, not yet trusted.
type row struct {
	id, number, time, expiredBy int64
	chain, kind                 string
	hash, header, body          []byte
}

func (s *row) targets() []any {
	return []any{&s.id, &s.chain, &s.number, &s.time, &s.kind, &s.hash, &s.header, &s.body, &s.expiredBy}
}

// decode makes every check that needs no other row.
func (s *row) decode() (r record, err error) {
	damaged := func(problem string, args ...any) (record, error) {
		return record{}, Damage{s.chain, uint64(max(s.number, 0)), fmt.Sprintf(problem, args...)}
	}
	r.id, r.hash = s.id, sha256.Sum256(s.header)
	if !bytes.Equal(r.hash[:], s.hash) {
		return damaged("its header does not match its hash")
	}
	if r.header, err = format.DecodeHeader(s.header); err != nil {
		return damaged("its header cannot be read: %v", err)
	}
	switch h := r.header; {
	case h.Chain != s.chain || h.Number != uint64(s.number):
		return damaged("its place is taken by entry %d of chain %q", h.Number, h.Chain)
	case h.Time != s.time || h.Kind != s.kind:
		return damaged("it is indexed under another time or kind than its header gives")
	case s.expiredBy != 0:
		r.expiredBy = uint64(s.expiredBy)
		return r, nil
	case s.body == nil:
		return damaged("its body is missing")
	}
	err = r.setBody(s.body)
	return r, err
}

func sqlNumber(n uint64) int64 { return int64(min(n, math.MaxInt64)) }

func sqlLimit(limit int) int {
	if limit <= 0 {
		return -1
	}
	return limit
}
