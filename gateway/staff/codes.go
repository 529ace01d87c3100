package staff

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

// CodeLife is how long an enrolment code can be used.
const CodeLife = 15 * time.Minute

// ErrBadCode means that an enrolment code cannot be used, and does not tell why.
var ErrBadCode = errors.New("the code is wrong, used or out of date; ask an administrator for a new one")

// Enrolment is what a device gives in order to be enrolled.
type Enrolment struct {
	Code string
	// Label tells the device from the person's others. It may be empty.
	Label string
	// Password may be given by a person who has none.
	Password string
}

// NewCode returns a code that enrols one device for a person within CodeLife, and voids their earlier codes. Only
// its hash is kept.
func (r *Roster) NewCode(ctx context.Context, id string, now time.Time) (string, error) {
	code, id := rand.Text(), strings.TrimSpace(id)
	return code, r.write(ctx, func(tx *sql.Tx) error {
		if err := spendCodes(ctx, tx, id, now); err != nil {
			return err
		}
		return changeSome(ctx, tx, unknown(id),
			"INSERT INTO codes SELECT ?, id, epoch, ?, 0, "+newerThan("0")+" FROM people JOIN versions USING (id) WHERE id = ?",
			hashCode(code), now.Add(CodeLife).Unix(), id)
	})
}

func hashCode(code string) string { return hashSecret(strings.ToUpper(strings.TrimSpace(code))) }

func spendCodes(ctx context.Context, tx *sql.Tx, person string, now time.Time) error {
	return changeSome(ctx, tx, nil, "UPDATE codes SET used = ?, version = "+newerThan("version")+" WHERE person = ? AND used = 0",
		max(now.Unix(), 1), person)
}

func usableCode(ctx context.Context, db querier, code string, now time.Time) (codeRow, error) {
	rows, err := selectAll(ctx, db, (*codeRow).columns, selectCodeRows+` WHERE id = ? AND used = 0 AND expires > ?
		AND epoch = (SELECT epoch FROM people JOIN versions USING (id) WHERE id = codes.person)`, hashCode(code), now.Unix())
	if err != nil {
		return codeRow{}, err
	}
	if len(rows) == 0 {
		return codeRow{}, ErrBadCode
	}
	return rows[0], nil
}

// Invited returns whom a code is for, or ErrBadCode. It does not use the code up.
func (r *Roster) Invited(ctx context.Context, code string, now time.Time) (Person, error) {
	row, err := usableCode(ctx, r.db, code, now)
	if err != nil {
		return Person{}, err
	}
	return r.Get(ctx, row.Person)
}

// Enrol uses a code up, and returns the new device's key, of which only the hash is kept. If anything is wrong, the
// code stays as it was.
func (r *Roster) Enrol(ctx context.Context, asked Enrolment, now time.Time) (key string, err error) {
	if _, err := usableCode(ctx, r.db, asked.Code, now); err != nil {
		return "", err // before the hash, which costs
	}
	if err := asked.validate(); err != nil {
		return "", err
	}
	var hash string
	if asked.Password != "" {
		if hash, err = passwords.hash(ctx, asked.Password); err != nil {
			return "", err
		}
	}
	// The id comes from the code, so that a code used on two rosters at once leaves one device when they merge.
	device := "device-" + hashCode(asked.Code)[:16]
	key = device + "." + rand.Text()
	return key, r.write(ctx, func(tx *sql.Tx) error {
		code, err := usableCode(ctx, tx, asked.Code, now)
		if err == nil && hash != "" {
			err = changeSome(ctx, tx, invalid(errors.New("this person has a password already")),
				"UPDATE people SET password_hash = ? WHERE id = ? AND password_hash = ''", hash, code.Person)
		}
		if err != nil {
			return err
		}
		if err := spendCodes(ctx, tx, code.Person, now); err != nil {
			return err
		}
		return changeSome(ctx, tx, ErrBadCode,
			"INSERT INTO devices VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6, 0, "+newerThan("0")+") ON CONFLICT (id) DO NOTHING",
			device, code.Person, code.Epoch, hashSecret(key), strings.TrimSpace(asked.Label), now.Unix())
	})
}

func (e Enrolment) validate() error {
	if utf8.RuneCountInString(e.Label) > maxNameLength || !utf8.ValidString(e.Label) || strings.ContainsFunc(e.Label, isControl) {
		return invalid(fmt.Errorf("a device's label has at most %d characters, and no control character", maxNameLength))
	}
	if e.Password == "" {
		return nil
	}
	return invalid(validatePassword(e.Password))
}
