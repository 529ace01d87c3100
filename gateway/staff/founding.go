package staff

import (
	"context"
	"database/sql"
)

func administrators(ctx context.Context, db querier) ([]string, error) {
	return selectAll(ctx, db, func(id *string) []any { return []any{id} }, `SELECT id FROM people WHERE instr(roles, '"admin"')`)
}

// HasAdministrator reports whether anybody on the roster is one.
func (r *Roster) HasAdministrator(ctx context.Context) (bool, error) {
	admins, err := administrators(ctx, r.db)
	return len(admins) > 0, err
}

// AddFirstAdministrator adds an administrator, or returns ErrBadCode if there is one already.
func (r *Roster) AddFirstAdministrator(ctx context.Context, id, name, password string) error {
	p := Person{ID: id, Name: name, Roles: []string{Administrator}}
	hash, err := hashOfNew(ctx, p, password)
	if err != nil {
		return err
	}
	return r.write(ctx, func(tx *sql.Tx) error {
		admins, err := administrators(ctx, tx)
		if err != nil {
			return err
		}
		if len(admins) > 0 {
			return ErrBadCode
		}
		return insertPerson(ctx, tx, p, hash)
	})
}

// SetDemo marks a roster as a demo's, provided that it is empty, or takes that mark off.
func (r *Roster) SetDemo(ctx context.Context, demo bool) error {
	if demo {
		return r.changeOne(ctx, nil, "INSERT OR IGNORE INTO marks SELECT 'demo' WHERE NOT EXISTS (SELECT 1 FROM people)")
	}
	return r.changeOne(ctx, nil, "DELETE FROM marks WHERE name = 'demo'")
}

// IsDemo reports whether the roster has that mark: whoever is on it was added to try the demo.
func (r *Roster) IsDemo(ctx context.Context) (demo bool, err error) {
	err = r.db.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM marks WHERE name = 'demo')").Scan(&demo)
	return demo, err
}
