package recorder

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"hash"
	"math"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

const maxDetails = 1 << 20

// TagGap is on the seal of a transmission that was cut short, or whose packets were dropped or lost.
const TagGap = "mark:gap"

// Seal is the data of a KindTransmissionEnd entry. It binds the audio to the chain.
type Seal struct {
	Transmission uint64 `json:"transmission"`      // number of the KindTransmission entry
	DurationMs   int64  `json:"durationMs"`        // until Release or End, or the end of the audio, whichever is later
	Packets      int    `json:"packets"`           // stored
	Dropped      int    `json:"dropped,omitempty"` // lost for lack of memory
	Lost         int    `json:"lost,omitempty"`    // missing between the first and the last, by their sequence numbers
	Cut          bool   `json:"cut,omitempty"`     // ended by a crash or Close, not by End
	Audio        string `json:"audio"`             // hex SHA-256 over the stored chunks
	// Details are what End was given.
	Details json.RawMessage `json:"details,omitempty"`
}

// track sums up the stored audio of one transmission.
type track struct {
	start                    record
	sum                      hash.Hash
	chunks, packets, dropped int
	length                   time.Duration
	first, last              int64 // the lowest and highest sequence number, counted on past the wrap-around
}

func newTrack(start record) *track { return &track{start: start, sum: sha256.New()} }

func (t *track) add(chunk format.Chunk, stored []byte) {
	t.sum.Write(stored)
	t.chunks++
	t.dropped += chunk.Dropped
	for _, p := range chunk.Packets {
		t.length = max(t.length, p.Offset+p.Length())
		if t.packets++; t.packets == 1 {
			t.first, t.last = int64(p.Sequence), int64(p.Sequence)
		}
		index := t.last + int64(int16(p.Sequence-uint16(t.last)))
		t.first, t.last = min(t.first, index), max(t.last, index)
	}
}

func (t *track) clone() (_ *track, err error) {
	twin := *t
	twin.sum, err = t.sum.(hash.Cloner).Clone()
	return &twin, err
}

func (t *track) seal(elapsed time.Duration, cut bool) Seal {
	return Seal{
		Transmission: t.start.header.Number,
		DurationMs:   max(elapsed, t.length).Milliseconds(),
		Packets:      t.packets,
		Dropped:      t.dropped,
		Lost:         max(int(t.last-t.first)+min(t.packets, 1)-t.packets, 0),
		Cut:          cut,
		Audio:        hex.EncodeToString(t.sum.Sum(nil)),
	}
}

// check compares the audio with the seal in the entry end.
func (t *track) check(end record) error {
	want, err := readSeal(end)
	if err != nil {
		return err
	}
	got := t.seal(0, want.Cut)
	if got.Transmission != want.Transmission || got.Packets != want.Packets || got.Dropped != want.Dropped || got.Audio != want.Audio {
		return t.start.damage("its audio does not match the seal in entry %d", end.header.Number)
	}
	return nil
}

func readSeal(end record) (seal Seal, err error) {
	if err := json.Unmarshal(end.body.Data, &seal); err != nil {
		return Seal{}, end.damage("its seal cannot be read: %v", err)
	}
	return seal, nil
}

// readTrack sums up all of a transmission's chunks.
func readTrack(ctx context.Context, q database.Querier, start record) (*track, error) {
	t := newTrack(start)
	return t, t.read(ctx, q, 0, nil)
}

// read adds up to limit further chunks, or all if that is 0, and shows each to visit unless that is nil.
func (t *track) read(ctx context.Context, q database.Querier, limit int, visit func(format.Chunk, []byte)) error {
	from := int64(t.chunks) + 1
	if t.chunks == 0 {
		from = math.MinInt64 // so that no chunk can hide before the first
	}
	return database.Each(ctx, q, func(rows *sql.Rows) error {
		var position int64
		var stored []byte
		if err := rows.Scan(&position, &stored); err != nil {
			return err
		}
		if position != int64(t.chunks)+1 {
			return t.start.damage("chunk %d of its audio is missing", t.chunks+1)
		}
		chunk, err := format.DecodeChunk(stored)
		if err != nil {
			return t.start.damage("chunk %d of its audio cannot be read: %v", position, err)
		}
		t.add(chunk, stored)
		if visit != nil {
			visit(chunk, stored)
		}
		return nil
	}, "SELECT position, chunk FROM chunks WHERE entry = ? AND position >= ? ORDER BY position LIMIT ?", t.start.id, from, sqlLimit(limit))
}

func (j *journal) putSeal(start record, seal Seal, tags []string, at moment) error {
	data, err := json.Marshal(seal)
	if err != nil {
		return err
	}
	if seal.Cut || seal.Dropped > 0 || seal.Lost > 0 {
		tags = append([]string{TagGap}, tags...)
	}
	p, err := prepare(Draft{Chain: start.header.Chain, Kind: KindTransmissionEnd, Tags: sealTags(start.body.Tags, tags), Data: data})
	if err != nil {
		return err
	}
	end, err := j.put(p, at)
	if err != nil {
		return err
	}
	if fresh := j.fresh(start.header.Chain); fresh != nil {
		fresh.Entries[len(fresh.Entries)-1].Seals = start.header.Number
	}
	return j.exec("UPDATE transmissions SET seal = ? WHERE entry = ?", end.id, start.id)
}

// sealTags adds to the start's tags those that are new and valid, as far as there is room: nothing may keep audio from its seal.
func sealTags(start, more []string) []string {
	tags := slices.Clone(start)
	for _, tag := range more {
		if len(tags) < maxTags && checkLabel("a tag", tag) == nil && !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
	}
	return tags
}

// sealDetails copies details, or says why they cannot be kept.
func sealDetails(details json.RawMessage) json.RawMessage {
	switch {
	case len(details) > maxDetails:
		return json.RawMessage(`{"error":"the details took more than 1 MiB"}`)
	case len(details) > 0 && !json.Valid(details):
		return json.RawMessage(`{"error":"the details were not valid JSON"}`)
	}
	return slices.Clone(details)
}

// sealInterrupted seals, as cut, whatever audio a crash left without a seal. In a shared chain that is for its next owner.
func (a *Archive) sealInterrupted(ctx context.Context) error {
	starts, err := selectRecords(ctx, a.readers, "WHERE h.id IN (SELECT entry FROM transmissions WHERE seal IS NULL) AND h.chain NOT IN (SELECT chain FROM terms) ORDER BY h.id")
	if err != nil || len(starts) == 0 {
		return err
	}
	return a.journal.transact(func() error {
		for _, start := range starts {
			t, err := readTrack(ctx, a.readers, start)
			if err != nil {
				return err
			}
			if err := a.journal.putSeal(start, t.seal(0, true), nil, moment{wall: a.now()}); err != nil {
				return err
			}
		}
		return nil
	})
}
