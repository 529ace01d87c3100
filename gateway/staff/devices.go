package staff

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"database/sql"
	"encoding/hex"
	"errors"
	"strings"
	"time"
)

// deviceLife is how long an enrolled device may lie unused before it must be enrolled again.
const deviceLife = 90 * 24 * time.Hour

// ErrUnknownDevice means that no device has the id.
var ErrUnknownDevice = errors.New("no such device is enrolled")

// Device is a phone or a browser that is enrolled for one person, and signs in with a key.
type Device struct {
	ID, Person, Label string
	// Seen is when it last signed in, as told to MarkSeen.
	Enrolled, Seen time.Time
	// Revoked is also true once everything of its person's has been revoked.
	Revoked bool
}

// Lapsed reports whether the device has lain unused for too long.
func (d Device) Lapsed(now time.Time) bool { return now.Sub(d.Seen) >= deviceLife }

func (d *deviceRow) device() Device {
	return Device{
		ID: d.ID, Person: d.Person, Label: d.Label,
		Enrolled: time.Unix(d.Enrolled, 0).UTC(), Seen: time.Unix(d.Seen, 0).UTC(), Revoked: d.Revoked != 0,
	}
}

// hashSecret stands for a code or a key in the file. They are random and long, so a quick hash is enough.
func hashSecret(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// Devices returns a person's devices, or everybody's for the empty id: revoked ones too, and the newest first.
func (r *Roster) Devices(ctx context.Context, id string) ([]Device, error) {
	rows, err := selectAll(ctx, r.db, (*deviceRow).columns, `
		SELECT d.id, p.id, d.epoch, key_hash, label, enrolled, seen, revoked OR d.epoch <> v.epoch, d.version
		FROM devices d JOIN people p ON p.id = d.person JOIN versions v ON v.id = p.id
		WHERE ?1 = '' OR p.id = ?1 ORDER BY enrolled DESC, d.id`, id)
	devices := make([]Device, len(rows))
	for i := range rows {
		devices[i] = rows[i].device()
	}
	return devices, err
}

// CheckKey returns the device whose key this is, and its owner, unless it is revoked or has lapsed. It reads no
// disk, and is as of the last Refresh.
func (r *Roster) CheckKey(key string, now time.Time) (Device, Person, bool) {
	id, _, _ := strings.Cut(key, ".")
	row, owner, ok := r.mirror.device(id)
	if !ok || subtle.ConstantTimeCompare([]byte(row.KeyHash), []byte(hashSecret(key))) != 1 || row.device().Lapsed(now) {
		return Device{}, Person{}, false
	}
	return row.device(), owner, true
}

// MarkSeen notes that devices are in use, which puts off their lapse.
func (r *Roster) MarkSeen(ctx context.Context, devices []string, now time.Time) error {
	return r.changeOne(ctx, nil, "UPDATE devices SET seen = max(seen, ?), version = "+newerThan("version")+
		" WHERE id IN (SELECT value FROM json_each(?))", now.Unix(), encodeList(devices))
}

// RevokeDevice voids the key of one of a person's devices for good, or returns ErrUnknownDevice.
func (r *Roster) RevokeDevice(ctx context.Context, person, device string, now time.Time) error {
	return r.changeOne(ctx, ErrUnknownDevice, "UPDATE devices SET revoked = iif(revoked, revoked, ?), version = "+newerThan("version")+
		" WHERE id = ? AND person = ?", max(now.Unix(), 1), device, strings.TrimSpace(person))
}

// RevokeAll voids a person's password, devices and codes, and gives them a new Stamp. They stay on the roster. It
// returns ErrLastAdministrator for the only one, whom nobody could let back in.
func (r *Roster) RevokeAll(ctx context.Context, id string) error {
	id = strings.TrimSpace(id)
	return r.write(ctx, func(tx *sql.Tx) error {
		if err := changeSome(ctx, tx, unknown(id), "UPDATE people SET password_hash = '' WHERE id = ?", id); err != nil {
			return err
		}
		admins, err := administrators(ctx, tx)
		if err != nil {
			return err
		}
		if len(admins) == 1 && FoldID(admins[0]) == FoldID(id) {
			return ErrLastAdministrator
		}
		return changeSome(ctx, tx, nil, "UPDATE versions SET epoch = "+newerThan("epoch")+" WHERE id = ?", id)
	})
}
