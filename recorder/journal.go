package recorder

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// clockTolerance tells a step of the wall clock from the time that it takes to read two clocks.
const clockTolerance = time.Millisecond

// journal is the one connection that writes.
type journal struct {
	path       string
	file       fs.FileInfo
	db         *sql.DB
	conn       *sql.Conn
	statements map[string]*sql.Stmt
	tips       map[string]tip // heads moved by the current or last transaction
	knownTips  map[string]tip // heads moved by any that has committed
	unindexed  unindexed
	last       lastGroup
	log        *logFolder
	sharing
}

// tip is a chain's row in the table of heads.
type tip struct {
	number uint64
	time   int64
	hash   format.Hash
}

func openJournal(path string) (_ *journal, err error) {
	j := &journal{path: path, statements: map[string]*sql.Stmt{}, knownTips: map[string]tip{}}
	if j.file, err = database.Stat(path); err != nil {
		return nil, err
	}
	if j.db, err = database.Open(path, database.ReadWrite); err != nil {
		return nil, err
	}
	if err = database.Prepare(context.Background(), j.db); err == nil {
		j.conn, err = j.db.Conn(context.Background())
	}
	if err != nil {
		return nil, errors.Join(err, j.db.Close())
	}
	j.log = newLogFolder(path)
	if err := j.exec(fmt.Sprintf(writerSettings, longestLog)); err != nil {
		return nil, errors.Join(err, j.close())
	}
	j.owned = map[string]Term{}
	if j.shares, err = loadShares(context.Background(), j.conn); err != nil {
		return nil, errors.Join(err, j.close())
	}
	return j, nil
}

func (j *journal) close() (err error) {
	j.log.running.Wait()
	for _, statement := range j.statements {
		err = errors.Join(err, statement.Close())
	}
	return errors.Join(err, j.conn.Close(), j.db.Close())
}

// transact commits all that write does, or none of it.
func (j *journal) transact(write func() error) (err error) {
	j.tips, j.moved, j.segments = map[string]tip{}, map[string]share{}, map[string]*Segment{}
	j.unindexed = unindexed{}
	defer func() {
		if err != nil {
			_ = j.exec("ROLLBACK") // SQLite may have rolled back already
			clear(j.knownTips)
		}
	}()
	if err := j.checkFile(); err != nil {
		return err
	}
	if err := j.exec("BEGIN IMMEDIATE"); err != nil {
		return err
	}
	if err := write(); err != nil {
		return err
	}
	if err := errors.Join(j.saveIndex(), j.saveTips(), j.saveShares()); err != nil {
		return err
	}
	if err := j.exec("COMMIT"); err != nil {
		return err
	}
	maps.Copy(j.shares, j.moved)
	maps.Copy(j.knownTips, j.tips)
	j.log.committed()
	return nil
}

// checkFile is needed because writes to a deleted file succeed, and are lost.
func (j *journal) checkFile() error {
	info, err := os.Stat(j.path)
	if err == nil && !os.SameFile(info, j.file) {
		return fmt.Errorf("%s was replaced while in use", j.path)
	}
	return err
}

// moment is when an entry was made.
type moment struct {
	wall time.Time
	// audio is the time by the transmissions that are open in the chain, if any are.
	audio time.Time
}

// journal is the wall clock, unless that has stepped back behind the audio.
func (m moment) journal() int64 {
	if m.audio.Sub(m.wall) > clockTolerance {
		return nanoseconds(m.audio)
	}
	return nanoseconds(m.wall)
}

// put adds the next entry of a chain. With ErrDuplicateKey or ErrNotOwner it has changed nothing.
func (j *journal) put(p prepared, at moment) (record, error) {
	epoch, err := j.epoch(p.chain)
	if err == nil && p.epoch != 0 && p.epoch != epoch {
		err = fmt.Errorf("%w: the entry was decided in epoch %d", ErrNotOwner, p.epoch)
	}
	if err != nil {
		return record{}, err
	}
	if err := j.checkKey(p.chain, p.body.Key); err != nil {
		return record{}, err
	}
	last, err := j.tip(p.chain)
	if err != nil {
		return record{}, err
	}
	h := format.Header{
		Chain: p.chain, Number: last.number + 1, Epoch: epoch, Kind: p.kind,
		Time: max(last.time, at.journal()), Wall: nanoseconds(at.wall),
		Digest: p.digest, Previous: last.hash,
	}
	header := h.Encode()
	r := record{hash: sha256.Sum256(header), header: h, body: p.body}
	if fresh := j.fresh(p.chain); fresh != nil {
		fresh.Entries = append(fresh.Entries, SegmentEntry{Header: header, Body: p.stored})
	}
	r.id, err = j.store(r, header, p.stored)
	return r, err
}

// store adds an entry to the end of its chain, and returns its row id. A body that has expired is nil.
func (j *journal) store(r record, header, body []byte) (id int64, err error) {
	h := r.header
	r.id, err = j.insert("INSERT INTO headers (chain, number, time, kind, hash, header) VALUES (?, ?, ?, ?, ?, ?)",
		h.Chain, h.Number, h.Time, h.Kind, r.hash[:], header)
	j.tips[h.Chain] = tip{h.Number, h.Time, r.hash}
	if err != nil || body == nil {
		return r.id, err
	}
	if err := j.exec("INSERT INTO bodies (entry, body) VALUES (?, ?)", r.id, body); err != nil {
		return 0, err
	}
	return r.id, j.index(r)
}

func (j *journal) index(r record) error {
	if r.body.Key != "" {
		if err := j.exec("INSERT INTO keys (entry, chain, key) VALUES (?, ?, ?)", r.id, r.header.Chain, r.body.Key); err != nil {
			return err
		}
	}
	for _, tag := range r.body.Tags {
		j.unindexed.tags = append(j.unindexed.tags, r.id, tag)
	}
	if r.body.Words != "" {
		j.unindexed.words = append(j.unindexed.words, r.id, r.body.Words)
	}
	return nil
}

func (j *journal) checkKey(chain, key string) error {
	if key == "" {
		return nil
	}
	statement, err := j.statement("SELECT EXISTS (SELECT 1 FROM keys WHERE chain = ? AND key = ?)")
	if err != nil {
		return err
	}
	var taken bool
	if err := statement.QueryRow(chain, key).Scan(&taken); err != nil || !taken {
		return err
	}
	return fmt.Errorf("%w: %q", ErrDuplicateKey, key)
}

func (j *journal) tip(chain string) (tip, error) {
	if t, moved := j.tips[chain]; moved {
		return t, nil
	}
	if t, known := j.knownTips[chain]; known {
		return t, nil
	}
	statement, err := j.statement("SELECT number, time, hash FROM chains WHERE name = ?")
	if err != nil {
		return tip{}, err
	}
	var t tip
	var hash []byte
	err = statement.QueryRow(chain).Scan(&t.number, &t.time, &hash)
	if errors.Is(err, sql.ErrNoRows) {
		return tip{time: math.MinInt64}, nil
	}
	copy(t.hash[:], hash)
	return t, err
}

func (j *journal) saveTips() error {
	const saveTip = `INSERT INTO chains (name, number, time, hash) VALUES (?1, ?2, ?3, ?4)
		ON CONFLICT (name) DO UPDATE SET number = ?2, time = ?3, hash = ?4`
	for chain, t := range j.tips {
		if err := j.exec(saveTip, chain, t.number, t.time, t.hash[:]); err != nil {
			return err
		}
	}
	return nil
}

func (j *journal) statement(query string) (*sql.Stmt, error) {
	if statement, known := j.statements[query]; known {
		return statement, nil
	}
	statement, err := j.conn.PrepareContext(context.Background(), query)
	if err == nil {
		j.statements[query] = statement
	}
	return statement, err
}

func (j *journal) insert(query string, args ...any) (rowID int64, err error) {
	statement, err := j.statement(query)
	if err != nil {
		return 0, err
	}
	result, err := statement.Exec(args...)
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}

func (j *journal) exec(query string, args ...any) error {
	_, err := j.insert(query, args...)
	return err
}

// nanoseconds is UnixNano, but it saturates outside the years 1678 to 2262 instead of wrapping.
func nanoseconds(t time.Time) int64 { return int64(t.Sub(time.Unix(0, 0))) }
