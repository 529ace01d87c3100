package recorder

import (
	"fmt"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// Past is an entry that comes with its own time.
type Past struct {
	Draft
	Time time.Time
	// Audio belongs to a KindTransmission entry.
	Audio []Packet
	// Seals is the number of the transmission that a KindTransmissionEnd entry ends. Its Data are the seal's details.
	Seals uint64
}

// Backfill journals entries in one commit, stored just as Append and Record would have at their times. It is for
// filling an archive that is not in service, as a benchmark does: all other writing waits for it. A transmission
// must be sealed by the same call.
func (a *Archive) Backfill(entries []Past) error {
	ready := make([]prepared, len(entries))
	for i, past := range entries {
		var err error
		if ready[i], err = prepare(past.Draft); err != nil {
			return err
		}
	}
	if a.readOnly {
		return ErrReadOnly
	}
	return a.do(func(j *journal) error {
		b := backfill{j, map[tape]*track{}}
		for i, past := range entries {
			if err := b.add(past, ready[i]); err != nil {
				return err
			}
		}
		for open := range b.open {
			return fmt.Errorf("transmission %d of chain %q has no end", open.number, open.chain)
		}
		return nil
	})
}

type tape struct {
	chain  string
	number uint64
}

type backfill struct {
	*journal
	open map[tape]*track
}

func (b backfill) add(past Past, p prepared) error {
	if b.share(past.Chain).Epoch != 0 {
		return fmt.Errorf("%w: %s", ErrNotOwner, past.Chain)
	}
	if past.Kind == KindTransmissionEnd {
		return b.end(past)
	}
	r, err := b.put(p, moment{wall: past.Time})
	if err != nil || past.Kind != KindTransmission {
		return err
	}
	t := newTrack(r)
	b.open[tape{past.Chain, r.header.Number}] = t
	err = b.exec("INSERT INTO transmissions (entry) VALUES (?)", r.id)
	for rest := past.Audio; len(rest) > 0 && err == nil; {
		var chunk format.Chunk
		for due := rest[0].Offset + flushEvery; len(rest) > 0 && rest[0].Offset < due; rest = rest[1:] {
			chunk.Packets = append(chunk.Packets, format.Packet(rest[0]))
		}
		stored := chunk.Encode()
		t.add(chunk, stored)
		err = b.exec("INSERT INTO chunks (entry, position, chunk) VALUES (?, ?, ?)", r.id, t.chunks, stored)
	}
	return err
}

func (b backfill) end(past Past) error {
	t := b.open[tape{past.Chain, past.Seals}]
	if t == nil {
		return fmt.Errorf("transmission %d of chain %q: %w", past.Seals, past.Chain, ErrNotFound)
	}
	delete(b.open, tape{past.Chain, past.Seals})
	seal := t.seal(past.Time.Sub(time.Unix(0, t.start.header.Time)), false)
	seal.Details = sealDetails(past.Data)
	return b.putSeal(t.start, seal, past.Tags, moment{wall: past.Time})
}
