package recorder

import (
	"cmp"
	"context"
	"database/sql"
	"os"
	"slices"

	"github.com/vetel-rail/vetel/recorder/internal/btree"
	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// scan reads the large tables side by side, in the order in which their rows were stored.
type scan struct {
	file   *btree.File
	tables map[string]*table
	// The same tables, for the walk.
	headers, bodies, keys, tags, words, transmissions, expired, chunks *table
	// tracks has the audio so far of each open transmission, by its row id.
	tracks  map[int64]*track
	chunk   format.Chunk
	hexTags []byte
}

func openScan(ctx context.Context, q database.Querier, file *os.File) (*scan, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	t := scannedTables()
	s := &scan{
		tables: t, headers: t["headers"], bodies: t["bodies"], keys: t["keys"], tags: t["tags"], words: t["words_content"],
		transmissions: t["transmissions"], expired: t["expired"], chunks: t["chunks"], tracks: map[int64]*track{},
	}
	if s.file, err = btree.Open(file, info.Size()); err != nil {
		return nil, err
	}
	err = database.Each(ctx, q, s.locate, "SELECT name, tbl_name, rootpage FROM sqlite_schema WHERE type IN ('table', 'index')")
	for _, one := range t {
		if one.Cursor == nil {
			return nil, cmp.Or(err, errUnclear)
		}
		one.advance()
	}
	return s, err
}

// locate notes where a table or an index begins. It refuses an index that nothing would check.
func (s *scan) locate(rows *sql.Rows) error {
	var name, of string
	var root uint32
	if err := rows.Scan(&name, &of, &root); err != nil || s.tables[of] == nil {
		return err
	}
	t := s.tables[of]
	switch at := slices.IndexFunc(t.indexes, func(x *index) bool { return x.name == name }); {
	case name == of && t.Cursor == nil:
		t.Cursor = s.file.Walk(root)
	case at >= 0 && t.indexes[at].root == 0:
		t.indexes[at].root = root
	case !t.leftToSQLite:
		return errUnclear
	}
	return nil
}

func (s *scan) readIndexes(ctx context.Context) (err error) {
	for _, t := range s.tables {
		for _, x := range t.indexes {
			if x.found, err = x.Read(s.file.Walk(x.root)); err != nil || ctx.Err() != nil {
				return cmp.Or(err, ctx.Err())
			}
		}
	}
	return nil
}

// compareIndexes follows the walk and readIndexes.
func (s *scan) compareIndexes() (err error) {
	for _, t := range s.tables {
		for _, x := range t.indexes {
			err = cmp.Or(err, x.Check(x.found))
		}
	}
	return err
}

// walk gives each entry to the check of its chain. Every row of every table must have been used by then.
func (s *scan) walk(ctx context.Context, checks []*chainCheck) error {
	byName := map[string]*chainCheck{}
	for _, c := range checks {
		byName[c.name], c.audio = c, s.audio
	}
	for ; s.headers.onRow; s.headers.advance() {
		stored, ix := s.entry()
		c := byName[stored.chain]
		if c == nil || ctx.Err() != nil {
			return errUnclear
		}
		if err := c.next(ctx, &stored, &ix); err != nil {
			return err
		}
		if ix.seal.Valid && ix.audioExpiredBy.Int64 == 0 {
			s.tracks[stored.id] = newTrack(c.last)
		}
		if stored.body != nil {
			s.bodies.advance()
		}
	}
	for s.addChunk() {
	}
	for _, t := range s.tables {
		if t.onRow || t.fault != nil {
			return errUnclear
		}
	}
	for _, c := range checks {
		if err := c.finish(ctx); err != nil {
			return err
		}
	}
	return nil
}

// entry is a row of chainQuery. Its bytes last until the headers and the bodies advance.
func (s *scan) entry() (stored row, ix indexed) {
	id, h := s.headers.Rowid, s.headers.Values
	stored = row{id: id, chain: string(h[1].Bytes), number: h[2].Integer, time: h[3].Integer, kind: string(h[4].Bytes), hash: h[5].Bytes, header: h[6].Bytes}
	if s.expired.has(id) {
		ix.bodyExpiredBy, ix.audioExpiredBy = s.expired.integer(1), s.expired.integer(2)
		s.expired.advance()
	}
	if s.bodies.has(id) {
		stored.body = s.bodies.Values[1].Bytes
	} else {
		stored.expiredBy = ix.bodyExpiredBy.Int64
	}
	if s.keys.has(id) {
		ix.keyChain, ix.key = s.keys.text(1), s.keys.text(2)
		s.keys.advance()
	}
	if s.words.has(id) {
		ix.words = s.words.text(1)
		s.words.advance()
	}
	if s.transmissions.has(id) {
		ix.seal = s.transmissions.integer(1)
		s.transmissions.advance()
	}
	for s.hexTags = s.hexTags[:0]; s.tags.has(id); s.tags.advance() {
		if ix.tags.Valid {
			s.hexTags = append(s.hexTags, ',')
		}
		s.hexTags, ix.tags.Valid = appendHex(s.hexTags, s.tags.Values[1].Bytes), true
	}
	ix.tags.String = string(s.hexTags)
	return stored, ix
}

// audio reads chunks until a transmission has as much as its seal says. Any more of them is then left over.
func (s *scan) audio(_ context.Context, start record, seal Seal) (*track, error) {
	t := s.tracks[start.id]
	for more := true; more && t.packets+t.dropped < seal.Packets+seal.Dropped; {
		more = s.addChunk()
	}
	delete(s.tracks, start.id)
	return t, nil
}

// addChunk passes the current chunk if it is the next of an open transmission.
func (s *scan) addChunk() bool {
	if !s.chunks.onRow {
		return false
	}
	t, position, stored := s.tracks[s.chunks.Values[1].Integer], s.chunks.Values[2].Integer, s.chunks.Values[3].Bytes
	if t == nil || position != int64(t.chunks)+1 || s.chunk.Decode(stored) != nil {
		return false
	}
	t.add(s.chunk, stored)
	s.chunks.advance()
	return true
}
