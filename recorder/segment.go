package recorder

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// A segment that is read back ends after this many entries, or once it has this many bytes.
const (
	segmentEntries = 500
	segmentBytes   = 4 << 20
)

// Segment is a piece of a shared chain as it is stored, on its way to another archive.
type Segment struct {
	Chain string `json:"chain"`
	// Term is the sender's.
	Term Term `json:"term"`
	// Entries follow each other without a gap.
	Entries []SegmentEntry `json:"entries,omitempty"`
	Audio   []SegmentChunk `json:"audio,omitempty"`
	// More is true if the sender has later entries.
	More bool `json:"more,omitempty"`
}

// SegmentEntry is one entry, as RawEntry has it.
type SegmentEntry struct {
	Header        []byte `json:"header"`
	Body          []byte `json:"body,omitempty"`
	BodyExpiredBy uint64 `json:"bodyExpiredBy,omitempty"`
	// Seals is the number of the transmission that the entry ends, if it does, and AudioExpiredBy is about that.
	Seals          uint64 `json:"seals,omitempty"`
	AudioExpiredBy uint64 `json:"audioExpiredBy,omitempty"`
}

// SegmentChunk is one chunk of the audio of a transmission, which is named by its entry's hash and number.
type SegmentChunk struct {
	Transmission uint64 `json:"transmission"`
	Of           []byte `json:"of"`
	Position     int    `json:"position"`
	Chunk        []byte `json:"chunk"`
}

// Tap has f given what each commit adds to the shared chains that this archive owns. Writing waits for f, so f
// must not block or call the archive.
func (a *Archive) Tap(f func([]Segment)) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.replica.tap = f
}

// fresh returns the segment of this transaction for a chain, or nil unless that is shared and owned.
func (j *journal) fresh(chain string) *Segment {
	term, owned := j.owned[chain]
	if owned && j.segments[chain] == nil {
		j.segments[chain] = &Segment{Chain: chain, Term: term}
	}
	return j.segments[chain]
}

func (j *journal) freshSegments() (segments []Segment) {
	for _, chain := range slices.Sorted(maps.Keys(j.segments)) {
		segments = append(segments, *j.segments[chain])
	}
	return segments
}

// Segment reads the entries that follow a number, with the whole audio of each seal among them. The last
// segment of a chain also has the audio of the transmissions that are still open.
func (a *Archive) Segment(ctx context.Context, chain string, after uint64) (segment Segment, err error) {
	segment = Segment{Chain: chain, Term: a.Term(chain)}
	err = a.read(func(q database.Querier) error { return segment.fill(ctx, q, after) })
	if err == nil && a.Term(chain) != segment.Term {
		err = fmt.Errorf("%w: it changed while %s was read", ErrFenced, chain)
	}
	return segment, err
}

const segmentQuery = `SELECT h.header, b.body, coalesce(x.body, 0), coalesce(start.number, 0), coalesce(audio.audio, 0) FROM headers h
	LEFT JOIN bodies b ON b.entry = h.id LEFT JOIN expired x ON x.entry = h.id
	LEFT JOIN headers start ON start.id = CASE h.kind WHEN '` + KindTransmissionEnd + `' THEN
		(SELECT entry FROM transmissions WHERE entry < h.id AND seal = h.id ORDER BY entry DESC LIMIT 1) END
	LEFT JOIN expired audio ON audio.entry = start.id
	WHERE h.chain = ? AND h.number > ? ORDER BY h.number LIMIT ?`

func (s *Segment) fill(ctx context.Context, q database.Querier, after uint64) error {
	var page []SegmentEntry
	err := database.Each(ctx, q, func(rows *sql.Rows) error {
		var e SegmentEntry
		err := rows.Scan(&e.Header, &e.Body, &e.BodyExpiredBy, &e.Seals, &e.AudioExpiredBy)
		page = append(page, e)
		return err
	}, segmentQuery, s.Chain, sqlNumber(after), segmentEntries+1)
	if err != nil {
		return err
	}
	size := 0
	for i, e := range page {
		if s.More = i == segmentEntries || size > segmentBytes; s.More {
			return nil
		}
		if e.Seals != 0 && e.AudioExpiredBy == 0 {
			added, err := s.addAudio(ctx, q, "h.number = ?", sqlNumber(e.Seals))
			if err != nil {
				return err
			}
			size += added
		}
		s.Entries, size = append(s.Entries, e), size+len(e.Body)
	}
	_, err = s.addAudio(ctx, q, "h.id IN (SELECT entry FROM transmissions WHERE seal IS NULL) AND +h.number <= ?", sqlNumber(after)+int64(len(page)))
	return err
}

func (s *Segment) addAudio(ctx context.Context, q database.Querier, condition string, number int64) (size int, err error) {
	err = database.Each(ctx, q, func(rows *sql.Rows) error {
		var c SegmentChunk
		err := rows.Scan(&c.Transmission, &c.Of, &c.Position, &c.Chunk)
		s.Audio, size = append(s.Audio, c), size+len(c.Chunk)
		return err
	}, "SELECT h.number, h.hash, c.position, c.chunk FROM headers h CROSS JOIN chunks c ON c.entry = h.id WHERE h.chain = ? AND "+condition+
		" ORDER BY h.number, c.position", s.Chain, number)
	return size, err
}

func markOf(ctx context.Context, q database.Querier, chain string, number uint64) (Mark, error) {
	mark := Mark{Number: number}
	if number == 0 {
		return mark, nil
	}
	var stored []byte
	err := q.QueryRowContext(ctx, "SELECT hash, header FROM headers WHERE chain = ? AND number = ?", chain, sqlNumber(number)).Scan(&mark.Hash, &stored)
	if errors.Is(err, sql.ErrNoRows) {
		return mark, fmt.Errorf("entry %d of chain %q: %w", number, chain, ErrNotFound)
	}
	if err != nil {
		return mark, err
	}
	header, err := format.DecodeHeader(stored)
	mark.Epoch = header.Epoch
	return mark, err
}

func (j *journal) mark(chain string, number uint64) (Mark, error) {
	return markOf(context.Background(), j.conn, chain, number)
}
