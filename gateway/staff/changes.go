package staff

import (
	"context"
	"database/sql"
	"fmt"
)

// maxBatch is how many rows a Batch holds at most.
const maxBatch = 1000

// Cursor is a place in one roster's changes. The zero Cursor is before them all.
type Cursor int64

// Batch is rows of one roster on their way to another, which can be sent as JSON. It holds password hashes.
type Batch struct {
	People  []personRow `json:"people,omitempty"`
	Devices []deviceRow `json:"devices,omitempty"`
	Codes   []codeRow   `json:"codes,omitempty"`
}

// empty reports whether the batch has no row.
func (b Batch) empty() bool { return len(b.People)+len(b.Devices)+len(b.Codes) == 0 }

type personRow struct {
	ID              string `json:"id"`
	Removed         bool   `json:"removed,omitempty"`
	Name            string `json:"name"`
	Roles           string `json:"roles"`
	Lines           string `json:"lines"`
	Phone           string `json:"phone"`
	Version         int64  `json:"version,string"`
	PasswordHash    string `json:"passwordHash"`
	PasswordVersion int64  `json:"passwordVersion,string"`
	Epoch           int64  `json:"epoch,string"`
}

type deviceRow struct {
	ID       string `json:"id"`
	Person   string `json:"person"`
	Epoch    int64  `json:"epoch,string"`
	KeyHash  string `json:"keyHash"`
	Label    string `json:"label"`
	Enrolled int64  `json:"enrolled"`
	Seen     int64  `json:"seen"`
	Revoked  int64  `json:"revoked"`
	Version  int64  `json:"version,string"`
}

type codeRow struct {
	ID      string `json:"id"`
	Person  string `json:"person"`
	Epoch   int64  `json:"epoch,string"`
	Expires int64  `json:"expires"`
	Used    int64  `json:"used"`
	Version int64  `json:"version,string"`
}

const (
	selectPersonRows = `SELECT id, name IS NULL, ifnull(name, ''), ifnull(roles, ''), ifnull(lines, ''), ifnull(phone, ''), version,
		ifnull(password_hash, ''), password_version, epoch FROM versions LEFT JOIN people USING (id)`
	selectDeviceRows = "SELECT id, person, epoch, key_hash, label, enrolled, seen, revoked, version FROM devices"
	selectCodeRows   = "SELECT id, person, epoch, expires, used, version FROM codes"
)

func (p *personRow) columns() []any {
	return []any{&p.ID, &p.Removed, &p.Name, &p.Roles, &p.Lines, &p.Phone, &p.Version, &p.PasswordHash, &p.PasswordVersion, &p.Epoch}
}

func (d *deviceRow) columns() []any {
	return []any{&d.ID, &d.Person, &d.Epoch, &d.KeyHash, &d.Label, &d.Enrolled, &d.Seen, &d.Revoked, &d.Version}
}

func (c *codeRow) columns() []any {
	return []any{&c.ID, &c.Person, &c.Epoch, &c.Expires, &c.Used, &c.Version}
}

// Changes returns up to 1,000 of the rows that have changed after a cursor, here or by a Merge, and the cursor to ask
// with next. An empty batch means that there are no more. After a roster is restored from a copy, ask from zero.
func (r *Roster) Changes(ctx context.Context, since Cursor) (batch Batch, next Cursor, err error) {
	tx, err := r.db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return batch, since, fmt.Errorf("read the roster: %w", err)
	}
	defer func() { _ = tx.Rollback() }()
	err = tx.QueryRowContext(ctx, "SELECT ifnull(max(sequence), ?1) FROM (SELECT sequence FROM changes WHERE sequence > ?1 ORDER BY sequence LIMIT ?2)",
		since, maxBatch).Scan(&next)
	if err != nil {
		return batch, since, fmt.Errorf("read the roster: %w", err)
	}
	if next == since {
		return batch, next, nil
	}
	const changed = " WHERE id IN (SELECT id FROM changes WHERE +kind = ? AND sequence > ? AND sequence <= ?)"
	if batch.People, err = selectAll(ctx, tx, (*personRow).columns, selectPersonRows+changed, "versions", since, next); err != nil {
		return Batch{}, since, err
	}
	if batch.Devices, err = selectAll(ctx, tx, (*deviceRow).columns, selectDeviceRows+changed, "devices", since, next); err != nil {
		return Batch{}, since, err
	}
	if batch.Codes, err = selectAll(ctx, tx, (*codeRow).columns, selectCodeRows+changed, "codes", since, next); err != nil {
		return Batch{}, since, err
	}
	return batch, next, nil
}
