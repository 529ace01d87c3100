// Package staff keeps the roster: who may sign in, in which roles, on which lines.
// It has a file of its own, so that a copy of the archive holds no password hashes.
package staff

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

var (
	// ErrUnknown means that nobody on the roster has the id.
	ErrUnknown = errors.New("unknown staff id")
	// ErrBadCredentials means that the id or the password is wrong, and does not tell which.
	ErrBadCredentials = errors.New("wrong staff id or password")
	// ErrTaken means that somebody on the roster has the id already.
	ErrTaken = errors.New("already taken")
	// ErrLastAdministrator refuses a change that would leave nobody to administer the roster.
	ErrLastAdministrator = errors.New("the last administrator cannot be removed or demoted")
)

// InvalidError says what is wrong with a person or a password.
type InvalidError struct{ error }

// Unwrap returns the causes, joined.
func (e InvalidError) Unwrap() error { return e.error }

func invalid(causes ...error) error {
	if err := errors.Join(causes...); err != nil {
		return InvalidError{err}
	}
	return nil
}

const selectPeople = "SELECT id, name, roles, lines, phone, password_hash, epoch FROM people JOIN versions USING (id)"

// Roster is the staff list of one data folder. Goroutines and processes may
// share it, and see each other's changes at once. Ids are matched whatever
// their case and the spaces around them.
type Roster struct {
	db     *sql.DB
	mirror mirror
}

// account is a row of the roster.
type account struct {
	person       Person
	passwordHash string
	epoch        int64
}

// Open opens staff.db in dir, creating the folder and the file if need be, and
// makes the file private to its owner. It refuses a newer program's roster.
func Open(dir string) (*Roster, error) {
	path := filepath.Join(dir, fileName)
	db, err := openDatabase(path)
	if err != nil {
		return nil, fmt.Errorf("open the roster %s: %w", path, err)
	}
	return &Roster{db: db}, nil
}

// Exists reports whether dir has a roster, and creates nothing. A folder that
// may not be read counts as having one, so that Open can name the cause.
func Exists(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, fileName))
	return err == nil || errors.Is(err, fs.ErrPermission)
}

// Close releases the file.
func (r *Roster) Close() error {
	return r.db.Close()
}

// Add puts a new person on the roster, or says what is wrong and changes nothing.
// A password has at least 10 characters and at most 200 bytes.
func (r *Roster) Add(ctx context.Context, p Person, password string) error {
	hash, err := hashOfNew(ctx, p, password)
	if err != nil {
		return err
	}
	return r.write(ctx, func(tx *sql.Tx) error { return insertPerson(ctx, tx, p, hash) })
}

// AddWithoutPassword puts a person on the roster who can get in only by enrolling a device.
func (r *Roster) AddWithoutPassword(ctx context.Context, p Person) error {
	if err := invalid(p.tidied().validate()); err != nil {
		return err
	}
	return r.write(ctx, func(tx *sql.Tx) error { return insertPerson(ctx, tx, p, "") })
}

func hashOfNew(ctx context.Context, p Person, password string) (string, error) {
	if err := invalid(p.tidied().validate(), validatePassword(password)); err != nil {
		return "", err
	}
	return passwords.hash(ctx, password)
}

func insertPerson(ctx context.Context, tx *sql.Tx, p Person, hash string) error {
	p = p.tidied()
	return changeSome(ctx, tx, fmt.Errorf("staff id %q is %w", p.ID, ErrTaken),
		"INSERT INTO people (id, name, roles, lines, phone, password_hash) VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO NOTHING",
		p.ID, p.Name, encodeList(p.Roles), encodeList(p.Lines), p.Phone, hash)
}

// Update replaces a person's name, roles, lines and phone, or returns ErrUnknown or ErrLastAdministrator.
func (r *Roster) Update(ctx context.Context, p Person) error {
	p = p.tidied()
	if err := invalid(p.validate()); err != nil {
		return err
	}
	return r.changeOne(ctx, unknown(p.ID), "UPDATE people SET name = ?, roles = ?, lines = ?, phone = ? WHERE id = ?",
		p.Name, encodeList(p.Roles), encodeList(p.Lines), p.Phone, p.ID)
}

// SetPassword replaces a person's password, or returns ErrUnknown.
func (r *Roster) SetPassword(ctx context.Context, id, password string) error {
	if err := invalid(validatePassword(password)); err != nil {
		return err
	}
	hash, err := passwords.hash(ctx, password)
	if err != nil {
		return err
	}
	return r.changeOne(ctx, unknown(id), "UPDATE people SET password_hash = ? WHERE id = ?", hash, strings.TrimSpace(id))
}

// Remove takes a person off the roster, with their devices, or returns ErrUnknown or ErrLastAdministrator.
func (r *Roster) Remove(ctx context.Context, id string) error {
	return r.changeOne(ctx, unknown(id), "DELETE FROM people WHERE id = ?", strings.TrimSpace(id))
}

// List returns everybody, in the order of their ids.
func (r *Roster) List(ctx context.Context) ([]Person, error) {
	rows, err := r.db.QueryContext(ctx, selectPeople+" ORDER BY id")
	if err != nil {
		return nil, fmt.Errorf("read the roster: %w", err)
	}
	defer rows.Close()
	var people []Person
	for rows.Next() {
		found, err := scanAccount(rows.Scan)
		if err != nil {
			return nil, err
		}
		people = append(people, found.person)
	}
	if err := rows.Err(); err != nil {
		return nil, fmt.Errorf("read the roster: %w", err)
	}
	return people, nil
}

// Get returns the person with the id, or ErrUnknown.
func (r *Roster) Get(ctx context.Context, id string) (Person, error) {
	found, err := r.find(ctx, id)
	return found.person, err
}

// Check returns the person whose id and password these are. An unknown id, a person without
// a password and a wrong password all give ErrBadCredentials, after the same work.
func (r *Roster) Check(ctx context.Context, id, password string) (Person, error) {
	found, err := r.find(ctx, id)
	if err != nil && !errors.Is(err, ErrUnknown) {
		return Person{}, err
	}
	known := found.passwordHash != ""
	if !known {
		found.passwordHash = decoyHash
	}
	matches, err := passwords.matches(ctx, found.passwordHash, password)
	if err != nil {
		return Person{}, fmt.Errorf("check the password of %.40q: %w", id, err)
	}
	if !matches || !known {
		return Person{}, ErrBadCredentials
	}
	return found.person, nil
}

func (r *Roster) find(ctx context.Context, id string) (account, error) {
	found, err := scanAccount(r.db.QueryRowContext(ctx, selectPeople+" WHERE id = ?", strings.TrimSpace(id)).Scan)
	if errors.Is(err, sql.ErrNoRows) {
		return account{}, unknown(id)
	}
	return found, err
}

// changeOne is changeSome in a transaction of its own.
func (r *Roster) changeOne(ctx context.Context, ifUnchanged error, statement string, args ...any) error {
	return r.write(ctx, func(tx *sql.Tx) error { return changeSome(ctx, tx, ifUnchanged, statement, args...) })
}

func scanAccount(scan func(...any) error) (account, error) {
	var row personRow
	if err := scan(&row.ID, &row.Name, &row.Roles, &row.Lines, &row.Phone, &row.PasswordHash, &row.Epoch); err != nil {
		return account{}, fmt.Errorf("read the roster: %w", err)
	}
	return row.account()
}

func (row personRow) account() (account, error) {
	p := Person{ID: row.ID, Name: row.Name, Phone: row.Phone}
	if err := errors.Join(json.Unmarshal([]byte(row.Roles), &p.Roles), json.Unmarshal([]byte(row.Lines), &p.Lines)); err != nil {
		return account{}, fmt.Errorf("the roster's entry for %q is damaged: %w", p.ID, err)
	}
	p = p.tidied()
	sum := sha256.Sum256(fmt.Append(nil, row.Epoch, row.PasswordHash)) // without the hash's salt, this confirms no guess
	p.Stamp = hex.EncodeToString(sum[:8])
	return account{person: p, passwordHash: row.PasswordHash, epoch: row.Epoch}, nil
}

func encodeList(items []string) string {
	encoded, _ := json.Marshal(append([]string{}, items...)) // strings always encode
	return string(encoded)
}

func unknown(id string) error {
	return fmt.Errorf("%w %.40q", ErrUnknown, id)
}
