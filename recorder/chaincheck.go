package recorder

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/hex"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/proof"
)

const (
	problemMissing    = "it is missing"
	problemKeyIndex   = "the key index does not match its body"
	problemStrayAudio = "it has audio, but is not a transmission"
	problemSealLink   = "the index of transmissions does not match the journal"
)

// indexed is what the tables that serve reads say about one entry.
type indexed struct {
	keyChain, key, words, tags sql.NullString
	// seal is NULL for an entry that starts no transmission, and 0 for one that is not sealed.
	seal                          sql.NullInt64
	bodyExpiredBy, audioExpiredBy sql.NullInt64
}

func (ix *indexed) targets() []any {
	return []any{&ix.keyChain, &ix.key, &ix.words, &ix.tags, &ix.seal, &ix.bodyExpiredBy, &ix.audioExpiredBy}
}

// chainQuery reads the words where FTS5 keeps them, which is several times as fast as asking it.
const chainQuery = `SELECT ` + recordColumns + `, k.chain, k.key, w.c0, (SELECT group_concat(hex(tag)) FROM tags WHERE entry = h.id),
		CASE WHEN t.entry IS NOT NULL THEN coalesce(t.seal, 0) END, x.body, x.audio
	FROM ` + recordTables + `
	LEFT JOIN keys k ON k.entry = h.id
	LEFT JOIN words_content w ON w.id = h.id
	LEFT JOIN transmissions t ON t.entry = h.id
	LEFT JOIN expired x ON x.entry = h.id
	WHERE h.chain = ? ORDER BY h.number`

// chainCheck walks one chain from its first entry.
type chainCheck struct {
	q        database.Querier
	name     string
	audio    func(context.Context, record, Seal) (*track, error)
	last     record
	open     map[uint64]openTransmission
	tree     treeCheck
	absences absenceCheck
	report   *Report
}

type openTransmission struct {
	start   record
	seal    int64
	expired bool // its audio
}

func newChainCheck(ctx context.Context, q database.Querier, name string, signed proof.Checkpoint, report *Report) *chainCheck {
	return &chainCheck{
		q: q, name: name, open: map[uint64]openTransmission{}, report: report,
		tree: treeCheck{stored: storedTree{ctx, q, name}, signed: signed}, absences: absenceCheck{q: q, signed: signed.Size},
		audio: func(ctx context.Context, start record, _ Seal) (*track, error) { return readTrack(ctx, q, start) },
	}
}

// walkByQuery takes the chains in turn.
func walkByQuery(ctx context.Context, checks []*chainCheck) error {
	var stored row
	var ix indexed
	targets := append(stored.targets(), ix.targets()...)
	for _, c := range checks {
		err := database.Each(ctx, c.q, func(rows *sql.Rows) error {
			if err := rows.Scan(targets...); err != nil {
				return err
			}
			return c.next(ctx, &stored, &ix)
		}, chainQuery, c.name)
		if err == nil {
			err = c.finish(ctx)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *chainCheck) finish(ctx context.Context) error {
	q, name, signed, report := c.q, c.name, c.tree.signed, c.report
	entries := c.last.header.Number
	if err := cmp.Or(checkHead(ctx, q, name, c.last), c.checkUnsealed(ctx), c.tree.finish(), checkOpenAudio(ctx, q, signed)); err != nil {
		return err
	}
	report.Chains = append(report.Chains, ChainReport{name, int(entries), hex.EncodeToString(c.last.hash[:]), int(signed.Size), signed.Time})
	report.Entries += int(entries)
	report.Unsigned += int(entries - signed.Size)
	report.Unsealed += len(c.open)
	return nil
}

func (c *chainCheck) next(ctx context.Context, stored *row, ix *indexed) error {
	if want := c.last.header.Number + 1; stored.number > int64(want) {
		return Damage{stored.chain, want, problemMissing}
	}
	r, err := stored.decode()
	if err != nil {
		return err
	}
	if err := cmp.Or(checkLink(c.last, r), ix.check(r)); err != nil {
		return err
	}
	if err := c.absences.check(ctx, r, ix, c.report); err != nil {
		return err
	}
	c.last = r
	if err := c.tree.add(r.hash); err != nil {
		return err
	}
	switch r.header.Kind {
	case KindTransmission:
		c.report.Transmissions++
		c.open[r.header.Number] = openTransmission{r, ix.seal.Int64, ix.audioExpiredBy.Int64 != 0}
	case KindTransmissionEnd:
		return c.checkSeal(ctx, r)
	}
	return nil
}

func checkLink(last, r record) error {
	before, h := last.header, r.header
	switch {
	case h.Number != before.Number+1:
		return r.damage("its number is out of sequence")
	case h.Previous != last.hash:
		return r.damage("it does not follow from the entry before; one of the two was rewritten")
	case h.Epoch < max(before.Epoch, 1):
		return r.damage("its owner epoch goes back")
	case h.Number > 1 && h.Time < before.Time:
		return r.damage("its journal time goes back")
	case h.Number > 1 && r.id < last.id:
		return r.damage("it is stored ahead of the entry before, so searches would misplace it")
	}
	return nil
}

func (ix *indexed) check(r record) error {
	isStart := r.header.Kind == KindTransmission
	switch {
	case !holds(ix.key, r.body.Key) || ix.key.Valid && ix.keyChain.String != r.header.Chain:
		return r.damage(problemKeyIndex)
	case !holds(ix.tags, hexTags(r.body.Tags)):
		return r.damage("the tag index does not match its body")
	case !holds(ix.words, r.body.Words):
		return r.damage("the searchable text does not match its body")
	case ix.seal.Valid != isStart:
		return r.damage(problemSealLink)
	case ix.audioExpiredBy.Int64 != 0 && !isStart:
		return r.damage(problemStrayAudio)
	}
	return nil
}

// holds reports whether an index has exactly the value; an empty one has no row.
func holds(column sql.NullString, value string) bool {
	return column == sql.NullString{String: value, Valid: value != ""}
}

// hexTags lists tags as chainQuery does: each once, in the order of the table's key.
func hexTags(tags []string) string {
	sorted := slices.Clone(tags)
	slices.Sort(sorted)
	list := make([]byte, 0, 256)
	for i, tag := range slices.Compact(sorted) {
		if i > 0 {
			list = append(list, ',')
		}
		list = appendHex(list, []byte(tag))
	}
	return string(list)
}

func appendHex(list, tag []byte) []byte {
	const digits = "0123456789ABCDEF"
	for _, b := range tag {
		list = append(list, digits[b>>4], digits[b&15])
	}
	return list
}

func (c *chainCheck) checkSeal(ctx context.Context, end record) error {
	if end.expiredBy != 0 {
		return c.checkExpiredSeal(end)
	}
	seal, err := readSeal(end)
	if err != nil {
		return err
	}
	open, found := c.open[seal.Transmission]
	if !found {
		return end.damage("it seals entry %d, which is not an open transmission", seal.Transmission)
	}
	delete(c.open, seal.Transmission)
	if open.seal != end.id {
		return open.start.damage(problemSealLink)
	}
	if open.expired {
		return nil
	}
	t, err := c.audio(ctx, open.start, seal)
	if err != nil {
		return err
	}
	return t.check(end)
}

// checkExpiredSeal lets a seal go only with its audio, which nothing else vouches for.
func (c *chainCheck) checkExpiredSeal(end record) error {
	for number, open := range c.open {
		if open.seal == end.id {
			if delete(c.open, number); !open.expired {
				return open.start.damage("its audio is kept, but its seal in entry %d is gone", end.header.Number)
			}
			return nil
		}
	}
	return end.damage(problemSealLink)
}

func (c *chainCheck) checkUnsealed(ctx context.Context) error {
	for _, number := range slices.Sorted(maps.Keys(c.open)) {
		open := c.open[number]
		if open.seal != 0 || open.expired {
			return open.start.damage("its seal is missing")
		}
		if _, err := readTrack(ctx, c.q, open.start); err != nil {
			return err
		}
	}
	return nil
}
