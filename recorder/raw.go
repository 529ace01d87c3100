package recorder

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"fmt"
	"sort"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// rawPage is how many entries are read at once. No connection is held while a slow caller takes them.
const rawPage = 128

// RawEntry is an entry in the bytes that are hashed.
type RawEntry struct {
	Header []byte
	Body   []byte // nil if it has expired
	// BodyExpiredBy and AudioExpiredBy are the numbers of the expiry entries that name what is gone, or 0.
	BodyExpiredBy, AudioExpiredBy uint64
}

// Decode checks the body against the header, and needs no archive. Without a body the entry is marked as expired,
// and it is for the caller to check that an expiry entry names it.
func (raw RawEntry) Decode() (Entry, error) {
	header, err := format.DecodeHeader(raw.Header)
	if err != nil {
		return Entry{}, fmt.Errorf("a header cannot be read: %w", err)
	}
	r := record{hash: sha256.Sum256(raw.Header), header: header}
	if raw.Body == nil {
		e := r.entry()
		e.Expired = true
		return e, nil
	}
	if err := r.setBody(raw.Body); err != nil {
		return Entry{}, err
	}
	return r.entry(), nil
}

// RawEntries shows visit the entries from first to last, each checked as by Entries, and stops at its first error.
func (a *Archive) RawEntries(ctx context.Context, chain string, first, last uint64, visit func(RawEntry) error) error {
	for next := max(first, 1); next <= last; {
		page, err := a.rawPage(ctx, chain, next, min(last-next+1, rawPage))
		if err != nil {
			return err
		}
		if len(page) == 0 {
			return fmt.Errorf("entry %d of chain %q: %w", next, chain, ErrNotFound)
		}
		for _, raw := range page {
			if err := visit(raw); err != nil {
				return err
			}
			next++
		}
	}
	return nil
}

func (a *Archive) rawPage(ctx context.Context, chain string, first, count uint64) (page []RawEntry, err error) {
	err = a.read(func(q database.Querier) error {
		return database.Each(ctx, q, func(rows *sql.Rows) error {
			var stored row
			var audio int64
			if err := rows.Scan(append(stored.targets(), &audio)...); err != nil {
				return err
			}
			r, err := stored.decode()
			if want := first + uint64(len(page)); err == nil && r.header.Number != want {
				return Damage{chain, want, problemMissing}
			}
			page = append(page, RawEntry{stored.header, stored.body, r.expiredBy, uint64(audio)})
			return err
		}, "SELECT "+recordColumns+", "+audioExpiredBy+" FROM "+recordTables+" WHERE h.chain = ? AND h.number >= ? ORDER BY h.number LIMIT ?",
			chain, sqlNumber(first), count)
	})
	return page, err
}

// RawAudio shows visit a transmission's stored chunks in order, and stops at its first error. It fails as Audio
// does, but only after the last chunk if they do not match the seal.
func (a *Archive) RawAudio(ctx context.Context, chain string, transmission uint64, visit func(chunk []byte) error) error {
	return a.playBack(ctx, chain, transmission, func(_ format.Chunk, stored []byte) error { return visit(stored) })
}

// DecodeChunk returns the packets of a stored chunk, which share its memory.
func DecodeChunk(stored []byte) ([]Packet, error) {
	chunk, err := format.DecodeChunk(stored)
	if err != nil {
		return nil, err
	}
	return appendPackets(nil, chunk), nil
}

func appendPackets(packets []Packet, chunk format.Chunk) []Packet {
	for _, p := range chunk.Packets {
		packets = append(packets, Packet(p))
	}
	return packets
}

// NumberAt returns the number of a chain's first entry whose journal time is t or later, expired or not.
// If there is none, that is the number which the next entry will have.
func (a *Archive) NumberAt(ctx context.Context, chain string, t time.Time) (number uint64, err error) {
	err = a.read(func(q database.Querier) error {
		var head int
		err := q.QueryRowContext(ctx, "SELECT coalesce(max(number), 0) FROM headers WHERE chain = ?", chain).Scan(&head)
		number = 1 + uint64(sort.Search(head, func(i int) (reached bool) {
			if err == nil {
				err = q.QueryRowContext(ctx, "SELECT time >= ? FROM headers WHERE chain = ? AND number > ? ORDER BY number LIMIT 1",
					nanoseconds(t), chain, i).Scan(&reached)
			}
			return reached
		}))
		return err
	})
	return number, err
}
