package recorder

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// chunkPage is how many chunks are read at once: about 100 s of audio.
const chunkPage = 1024

const audioExpiredBy = "coalesce((SELECT audio FROM expired WHERE entry = h.id), 0)"

// Audio returns a transmission's durable packets in the order received, or ErrNotFound or ErrExpired.
// Audio that does not match its seal gives a Damage.
func (a *Archive) Audio(ctx context.Context, chain string, transmission uint64) (packets []Packet, err error) {
	err = a.playBack(ctx, chain, transmission, func(chunk format.Chunk, _ []byte) error {
		packets = appendPackets(packets, chunk)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return packets, nil
}

// playBack looks for the seal first: once that exists, so does every chunk.
func (a *Archive) playBack(ctx context.Context, chain string, transmission uint64, visit func(format.Chunk, []byte) error) error {
	var start record
	var ends []record
	err := a.read(func(q database.Querier) (err error) {
		if start, err = findTransmission(ctx, q, chain, transmission); err == nil {
			ends, err = selectRecords(ctx, q, "WHERE h.id = (SELECT seal FROM transmissions WHERE entry = ?)", start.id)
		}
		return err
	})
	if err != nil {
		return err
	}
	t := newTrack(start)
	if err = a.playChunks(ctx, t, visit); err == nil && len(ends) > 0 {
		err = t.check(ends[0])
	}
	if !errors.As(err, new(Damage)) {
		return err
	}
	return a.read(func(q database.Querier) error { return unlessExpired(ctx, q, start, err) })
}

// playChunks holds no connection while visit runs.
func (a *Archive) playChunks(ctx context.Context, t *track, visit func(format.Chunk, []byte) error) error {
	for {
		var chunks []format.Chunk
		var stored [][]byte
		err := a.read(func(q database.Querier) error {
			return t.read(ctx, q, chunkPage, func(chunk format.Chunk, bytes []byte) { chunks, stored = append(chunks, chunk), append(stored, bytes) })
		})
		for i := 0; err == nil && i < len(chunks); i++ {
			err = visit(chunks[i], stored[i])
		}
		if err != nil || len(chunks) < chunkPage {
			return err
		}
	}
}

// unlessExpired returns ErrExpired in place of the damage if the audio expired while it was being read.
func unlessExpired(ctx context.Context, q database.Querier, start record, damage error) error {
	if _, err := findTransmission(ctx, q, start.header.Chain, start.header.Number); errors.Is(err, ErrExpired) {
		return err
	}
	return damage
}

// findTransmission returns the entry that starts a transmission whose audio has not expired.
func findTransmission(ctx context.Context, q database.Querier, chain string, number uint64) (record, error) {
	var stored row
	var expiredBy int64
	err := q.QueryRowContext(ctx, "SELECT "+recordColumns+", "+audioExpiredBy+" FROM "+recordTables+" WHERE h.chain = ? AND h.number = ? AND h.kind = ?",
		chain, sqlNumber(number), KindTransmission).Scan(append(stored.targets(), &expiredBy)...)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return record{}, fmt.Errorf("transmission %d of chain %q: %w", number, chain, ErrNotFound)
	case err != nil:
		return record{}, err
	case expiredBy != 0:
		return record{}, fmt.Errorf("the audio of transmission %d of chain %q has %w (entry %d)", number, chain, ErrExpired, expiredBy)
	}
	return stored.decode()
}
