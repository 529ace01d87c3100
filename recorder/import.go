package recorder

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"math"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// Imported is what became of one segment.
type Imported struct {
	// Settled is the segment's last entry if that was made in the segment's term, and otherwise 0. Two archives
	// then have it, so every later owner will.
	Settled uint64
	// SetAside counts the entries of a former owner that gave way. They were never settled, and stay in a table of their own.
	SetAside int
	// Refused is ErrFenced, ErrGap or ErrDiverged if the segment changed nothing.
	Refused error
}

// Import stores segments from other archives in one commit. What the archive has already is passed over.
func (a *Archive) Import(segments []Segment) ([]Imported, error) {
	results := make([]Imported, len(segments))
	err := a.do(func(j *journal) error {
		for i, segment := range segments {
			err := j.attempt(segment.Chain, func() (err error) {
				results[i], err = a.importSegment(j, segment)
				return err
			})
			if isRefusal(err) {
				results[i] = Imported{Refused: err}
			} else if err != nil {
				return err
			}
		}
		return nil
	})
	return results, err
}

// importer stores one segment.
type importer struct {
	*journal
	Segment
	settled uint64
	result  Imported
}

func (a *Archive) importSegment(j *journal, segment Segment) (Imported, error) {
	if err := a.enter(j, segment.Chain, segment.Term); err != nil {
		return Imported{}, err
	}
	s := j.share(segment.Chain)
	in := importer{journal: j, Segment: segment, settled: s.settled}
	for _, stored := range segment.Entries {
		if err := in.entry(stored); err != nil {
			return Imported{}, err
		}
	}
	if err := in.audio(func(SegmentChunk) bool { return true }); err != nil {
		return Imported{}, err
	}
	s.settled = max(s.settled, in.result.Settled)
	j.moveShare(segment.Chain, s)
	return in.result, nil
}

func (in *importer) entry(stored SegmentEntry) error {
	r, err := in.decode(stored)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrDiverged, err)
	}
	known, err := in.makeRoom(r)
	if err == nil && !known {
		err = in.add(r, stored)
	}
	if r.header.Epoch == in.Term.Epoch {
		in.result.Settled = r.header.Number
	}
	return err
}

func (in *importer) decode(stored SegmentEntry) (r record, err error) {
	r.hash = sha256.Sum256(stored.Header)
	switch r.header, err = format.DecodeHeader(stored.Header); {
	case err != nil:
		return r, err
	case r.header.Chain != in.Chain || r.header.Epoch > in.Term.Epoch || r.header.Number == 0:
		return r, r.damage("it is not of the chain or the term that it came with")
	case stored.BodyExpiredBy != 0 && stored.Body == nil:
		return r, nil
	case sha256.Sum256(stored.Body) != r.header.Digest:
		return r, r.damage("its body does not match the digest in its header")
	}
	r.body, err = format.DecodeBody(stored.Body)
	return r, err
}

// makeRoom reports whether the archive has an entry. If not, the chain now ends with the one before it.
func (in *importer) makeRoom(r record) (known bool, err error) {
	last, err := in.tip(in.Chain)
	if err != nil {
		return false, err
	}
	if number := r.header.Number; number <= last.number {
		own, err := in.mark(in.Chain, number)
		switch {
		case err != nil || bytes.Equal(own.Hash, r.hash[:]):
			return true, err
		case number <= in.settled:
			return false, fmt.Errorf("%w: entry %d of %s differs", ErrDiverged, number, in.Chain)
		}
		in.result.SetAside += int(last.number - number + 1)
		if last, err = in.setAside(number); err != nil {
			return false, err
		}
	}
	switch {
	case r.header.Number == last.number+1 && r.header.Previous == last.hash:
		return false, nil
	case r.header.Number == last.number+1 && last.number <= in.settled:
		return false, fmt.Errorf("%w: entry %d of %s differs", ErrDiverged, last.number, in.Chain)
	}
	return false, fmt.Errorf("%w: entry %d of %s", ErrGap, r.header.Number, in.Chain)
}

// setAside takes an entry and all after it out of the chain, and returns the chain's new end.
func (in *importer) setAside(from uint64) (last tip, err error) {
	const tail = "(SELECT id FROM headers WHERE chain = ?1 AND number >= ?2)"
	if err := in.saveIndex(); err != nil {
		return last, err
	}
	for _, statement := range []string{
		"INSERT OR IGNORE INTO set_aside SELECT h.hash, 0, h.header, b.body FROM " + recordTables + " WHERE h.id IN " + tail,
		"INSERT OR IGNORE INTO set_aside SELECT h.hash, c.position, NULL, c.chunk FROM headers h JOIN chunks c ON c.entry = h.id WHERE h.id IN " + tail,
		"DELETE FROM chunks WHERE entry IN " + tail,
		"DELETE FROM transmissions WHERE entry IN " + tail,
		"UPDATE transmissions SET seal = NULL WHERE seal IN " + tail,
		"DELETE FROM words WHERE rowid IN " + tail,
		"DELETE FROM tags WHERE entry IN " + tail,
		"DELETE FROM keys WHERE entry IN " + tail,
		"DELETE FROM expired WHERE entry IN " + tail,
		"DELETE FROM bodies WHERE entry IN " + tail,
		"DELETE FROM headers WHERE chain = ?1 AND number >= ?2",
	} {
		if err := in.exec(statement, in.Chain, sqlNumber(from)); err != nil {
			return last, err
		}
	}
	last = tip{number: from - 1, time: math.MinInt64}
	if last.number > 0 {
		var hash []byte
		err = in.conn.QueryRowContext(context.Background(), "SELECT time, hash FROM headers WHERE chain = ? AND number = ?",
			in.Chain, sqlNumber(last.number)).Scan(&last.time, &hash)
		copy(last.hash[:], hash)
	}
	in.tips[in.Chain] = last
	return last, err
}

func (in *importer) add(r record, stored SegmentEntry) (err error) {
	if r.id, err = in.store(r, stored.Header, stored.Body); err != nil {
		return err
	}
	if stored.Body == nil {
		err = in.exec("INSERT INTO expired (entry, body) VALUES (?, ?)", r.id, sqlNumber(stored.BodyExpiredBy))
	}
	switch {
	case err != nil:
	case r.header.Kind == KindTransmission:
		return in.exec("INSERT INTO transmissions (entry) VALUES (?)", r.id)
	case r.header.Kind == KindTransmissionEnd:
		return in.seal(r, stored)
	}
	return err
}

// seal takes a seal only with all of its audio, unless that has expired: an order that was spoken rests on it.
func (in *importer) seal(end record, stored SegmentEntry) error {
	ctx := context.Background()
	var start int64
	err := in.conn.QueryRowContext(ctx, "SELECT id FROM headers WHERE chain = ? AND number = ?", in.Chain, sqlNumber(stored.Seals)).Scan(&start)
	switch {
	case err != nil:
	case stored.AudioExpiredBy != 0:
		_, err = in.deleteAudio(start, stored.AudioExpiredBy) // a sweep takes the rest
	default:
		if err = in.audio(func(c SegmentChunk) bool { return c.Transmission == stored.Seals }); err == nil {
			err = in.trimTo(ctx, start, end)
		}
	}
	if err != nil {
		return err
	}
	return in.exec("UPDATE transmissions SET seal = ? WHERE entry = ?", end.id, start)
}

// trimTo sets aside the chunks beyond a seal, which a new owner made without them.
func (in *importer) trimTo(ctx context.Context, start int64, end record) error {
	seal, err := readSeal(end)
	if err != nil {
		return err
	}
	sum, sealed, stored := sha256.New(), -1, 0
	note := func() {
		if fmt.Sprintf("%x", sum.Sum(nil)) == seal.Audio {
			sealed = stored
		}
	}
	note()
	err = database.Each(ctx, in.conn, func(rows *sql.Rows) error {
		var chunk sql.RawBytes
		err := rows.Scan(&chunk)
		sum.Write(chunk)
		stored++
		note()
		return err
	}, "SELECT chunk FROM chunks WHERE entry = ? ORDER BY position", start)
	switch {
	case err != nil || sealed == stored:
		return err
	case sealed < 0:
		return fmt.Errorf("%w: the audio of entry %d of %s", ErrGap, seal.Transmission, in.Chain)
	}
	return errors.Join(
		in.exec(`INSERT OR IGNORE INTO set_aside SELECT h.hash, c.position, NULL, c.chunk FROM headers h JOIN chunks c ON c.entry = h.id
			WHERE h.id = ? AND c.position > ?`, start, sealed),
		in.exec("DELETE FROM chunks WHERE entry = ? AND position > ?", start, sealed))
}

// audio stores each chosen chunk that is the next of an open transmission. Any other has come before, or will
// come again with its seal.
func (in *importer) audio(chosen func(SegmentChunk) bool) error {
	for _, c := range in.Audio {
		if !chosen(c) {
			continue
		}
		err := in.exec(`INSERT INTO chunks (entry, position, chunk) SELECT h.id, ?3, ?4 FROM headers h JOIN transmissions t ON t.entry = h.id
			WHERE h.chain = ?1 AND h.number = ?2 AND h.hash = ?5 AND t.seal IS NULL
			AND ?3 = 1 + coalesce((SELECT max(position) FROM chunks WHERE entry = h.id), 0)`,
			in.Chain, sqlNumber(c.Transmission), c.Position, c.Chunk, c.Of)
		if err != nil {
			return err
		}
	}
	return nil
}
