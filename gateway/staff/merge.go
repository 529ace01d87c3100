package staff

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"strings"
)

// Merge takes in another roster's changes, all or none. Of two versions of a row the newer wins, but a revocation
// or a used code is never undone. Batches may come in any order and more than once, and what is new in them shows
// in this roster's own Changes.
func (r *Roster) Merge(ctx context.Context, batch Batch) error {
	if batch.empty() {
		return nil
	}
	return r.write(ctx, func(tx *sql.Tx) error {
		// The mark lifts the guard of the last administrator, whose successor may be in a later batch.
		if err := changeSome(ctx, tx, nil, "INSERT INTO marks VALUES ('merging')"); err != nil {
			return err
		}
		if err := mergeRows(ctx, tx, selectPersonRows, batch.People); err != nil {
			return err
		}
		if err := mergeRows(ctx, tx, selectDeviceRows, batch.Devices); err != nil {
			return err
		}
		if err := mergeRows(ctx, tx, selectCodeRows, batch.Codes); err != nil {
			return err
		}
		return changeSome(ctx, tx, nil, "DELETE FROM marks WHERE name = 'merging'")
	})
}

// mergeable is a row. Its join must not depend on the order or the grouping of what is joined.
type mergeable[Row any] interface {
	*Row
	key() string
	columns() []any
	join(Row) Row
	store(context.Context, *sql.Tx) error
}

func mergeRows[Row comparable, Ref mergeable[Row]](ctx context.Context, tx *sql.Tx, query string, rows []Row) error {
	for _, row := range rows {
		ours, err := selectAll(ctx, tx, func(r *Row) []any { return Ref(r).columns() }, query+" WHERE id = ?", Ref(&row).key())
		if err != nil {
			return err
		}
		if len(ours) > 0 {
			if row = Ref(&row).join(ours[0]); row == ours[0] {
				continue
			}
		}
		if err := Ref(&row).store(ctx, tx); err != nil {
			return err
		}
	}
	return nil
}

// later returns the row with the higher version, and settles a tie the same way on every roster.
func later[Row any](a, b Row, versionA, versionB int64) Row {
	if cmp.Or(cmp.Compare(versionA, versionB), strings.Compare(fmt.Sprint(a), fmt.Sprint(b))) > 0 {
		return a
	}
	return b
}

func (p *personRow) key() string { return p.ID }
func (d *deviceRow) key() string { return d.ID }
func (c *codeRow) key() string   { return c.ID }

// join takes the password apart from the details, so that a new phone number brings no old password back. A
// password from before a revocation loses, however new it is.
func (p *personRow) join(other personRow) personRow {
	joined, secret := later(*p, other, p.Version, other.Version), other
	if cmp.Or(cmp.Compare(p.Epoch, other.Epoch), cmp.Compare(p.PasswordVersion, other.PasswordVersion),
		strings.Compare(other.PasswordHash, p.PasswordHash)) > 0 {
		secret = *p
	}
	joined.Epoch, joined.PasswordVersion, joined.PasswordHash = secret.Epoch, secret.PasswordVersion, secret.PasswordHash
	if joined.Removed {
		joined.PasswordHash = "" // the empty hash wins the tie above, so every roster comes to forget it
	}
	return joined
}

func (d *deviceRow) join(other deviceRow) deviceRow {
	joined := later(*d, other, d.Version, other.Version)
	joined.Seen, joined.Revoked = max(d.Seen, other.Seen), max(d.Revoked, other.Revoked)
	return joined
}

func (c *codeRow) join(other codeRow) codeRow {
	joined := later(*c, other, c.Version, other.Version)
	joined.Used = max(c.Used, other.Used)
	return joined
}

// store writes the versions last, over those that the triggers have made.
func (p *personRow) store(ctx context.Context, tx *sql.Tx) error {
	if _, err := p.account(); err != nil && !p.Removed {
		return err
	}
	err := changeSome(ctx, tx, nil, "DELETE FROM people WHERE id = ?", p.ID)
	if err == nil && !p.Removed {
		err = changeSome(ctx, tx, nil, "INSERT INTO people (id, name, roles, lines, phone, password_hash) VALUES (?, ?, ?, ?, ?, ?)",
			p.ID, p.Name, p.Roles, p.Lines, p.Phone, p.PasswordHash)
	}
	if err != nil {
		return err
	}
	return changeSome(ctx, tx, nil, "REPLACE INTO versions VALUES (?, ?, ?, ?)", p.ID, p.Version, p.PasswordVersion, p.Epoch)
}

func (d *deviceRow) store(ctx context.Context, tx *sql.Tx) error {
	return changeSome(ctx, tx, nil, "REPLACE INTO devices VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", d.columns()...)
}

func (c *codeRow) store(ctx context.Context, tx *sql.Tx) error {
	return changeSome(ctx, tx, nil, "REPLACE INTO codes VALUES (?, ?, ?, ?, ?, ?)", c.columns()...)
}
