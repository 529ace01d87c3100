package staff

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Listing is people as a file lists them, each once.
type Listing struct {
	People []Person
	// KeepPhones and KeepLines leave those details of people on the roster as they are: the file has no such column.
	KeepPhones, KeepLines bool
	// Check may refuse the import, with an error that Import returns. Nobody else can change the roster between it and
	// the write. It must not call the Roster, and may be nil.
	Check func(Outcome) error
}

// Outcome is what an import does to a roster.
type Outcome struct {
	// Before is the whole roster as it was.
	Before []Person
	// Added, Changed and Unchanged are the listed people as they are afterwards.
	Added, Changed, Unchanged []Person
	// Unlisted are on the roster but not in the listing. They stay.
	Unlisted []Person
}

// After returns the whole roster as the import leaves it.
func (o Outcome) After() []Person { return slices.Concat(o.Added, o.Changed, o.Unchanged, o.Unlisted) }

var errOnlyChecking = errors.New("only checking")

// Validate names every detail that keeps a person off a roster, one to a line.
func (p Person) Validate() error { return invalid(p.tidied().validate()) }

// Import adds and updates everyone in a listing or, with an error, nobody. It removes nobody, and keeps passwords and
// devices; new people have no password. With onlyCheck it changes nothing.
func (r *Roster) Import(ctx context.Context, listing Listing, onlyCheck bool) (outcome Outcome, err error) {
	err = r.write(ctx, func(tx *sql.Tx) error {
		present, err := peopleIn(ctx, tx)
		if err != nil {
			return err
		}
		if outcome, err = listing.compare(present); err == nil && listing.Check != nil {
			err = listing.Check(outcome)
		}
		if err != nil {
			return err
		}
		if err := outcome.store(ctx, tx); err != nil || !onlyCheck {
			return err
		}
		return errOnlyChecking
	})
	if errors.Is(err, errOnlyChecking) {
		return outcome, nil
	}
	return outcome, err
}

func peopleIn(ctx context.Context, tx *sql.Tx) ([]Person, error) {
	rows, err := selectAll(ctx, tx, (*personRow).columns, selectPersonRows+" WHERE name IS NOT NULL ORDER BY id")
	people := make([]Person, len(rows))
	for i, row := range rows {
		found, damaged := row.account()
		people[i], err = found.person, errors.Join(err, damaged)
	}
	return people, err
}

func (l Listing) compare(present []Person) (outcome Outcome, err error) {
	outcome.Before = present
	unlisted := map[string]Person{}
	for _, p := range present {
		unlisted[strings.ToLower(p.ID)] = p
	}
	for _, p := range l.People {
		if err := p.Validate(); err != nil {
			return outcome, err
		}
		p = p.tidied()
		before, known := unlisted[strings.ToLower(p.ID)]
		delete(unlisted, strings.ToLower(p.ID))
		if !known {
			outcome.Added = append(outcome.Added, p)
			continue
		}
		if p.ID = before.ID; l.KeepPhones {
			p.Phone = before.Phone
		}
		if l.KeepLines {
			p.Lines = before.Lines
		}
		if p.Name != before.Name || p.Phone != before.Phone || !sameSet(p.Roles, before.Roles) || !sameSet(p.Lines, before.Lines) {
			outcome.Changed = append(outcome.Changed, p)
		} else {
			outcome.Unchanged = append(outcome.Unchanged, p)
		}
	}
	for _, p := range present {
		if _, is := unlisted[strings.ToLower(p.ID)]; is {
			outcome.Unlisted = append(outcome.Unlisted, p)
		}
	}
	return outcome, nil
}

func sameSet(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// store writes administrators first, so that the role can pass from one person to another.
func (o Outcome) store(ctx context.Context, tx *sql.Tx) error {
	for _, p := range o.Added {
		if err := insertPerson(ctx, tx, p, ""); err != nil {
			return err
		}
	}
	for _, administrators := range []bool{true, false} {
		for _, p := range o.Changed {
			if p.Has(Administrator) != administrators {
				continue
			}
			if err := changeSome(ctx, tx, unknown(p.ID), "UPDATE people SET name = ?, roles = ?, lines = ?, phone = ? WHERE id = ?",
				p.Name, encodeList(p.Roles), encodeList(p.Lines), p.Phone, p.ID); err != nil {
				return fmt.Errorf("staff id %q: %w", p.ID, err)
			}
		}
	}
	return nil
}
