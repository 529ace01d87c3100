package staff

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"strings"
	"sync"
	"sync/atomic"
)

// mirror is the people and devices in memory, so that checking a request reads no disk.
type mirror struct {
	// used is set by the first Refresh. A program that never asks keeps no mirror.
	used atomic.Bool
	// reading is held for a whole Refresh, and guards cursor.
	reading sync.Mutex
	cursor  Cursor

	mu      sync.RWMutex
	people  map[string]account // by FoldID
	devices map[string]deviceRow
}

// FoldID returns the one spelling of all the ways in which an id may be typed.
func FoldID(id string) string { return strings.ToLower(strings.TrimSpace(id)) }

// Refresh reads what has changed into memory, and reports whether anything had. From the first call on, changes by
// this Roster's own methods are there at once; any others wait for the next call.
func (r *Roster) Refresh(ctx context.Context) (changed bool, err error) {
	m := &r.mirror
	m.used.Store(true)
	m.reading.Lock()
	defer m.reading.Unlock()
	for {
		batch, next, err := r.Changes(ctx, m.cursor)
		if err != nil || next == m.cursor {
			return changed, err
		}
		m.apply(batch)
		m.cursor, changed = next, true
	}
}

// apply leaves a person whose row is damaged as they were last known.
func (m *mirror) apply(batch Batch) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.people == nil {
		m.people, m.devices = map[string]account{}, map[string]deviceRow{}
	}
	for _, row := range batch.People {
		if row.Removed {
			delete(m.people, FoldID(row.ID))
		} else if found, err := row.account(); err == nil {
			m.people[FoldID(row.ID)] = found
		}
	}
	for _, row := range batch.Devices {
		m.devices[row.ID] = row
	}
}

func (m *mirror) account(id string) (account, bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	found, ok := m.people[FoldID(id)]
	return found, ok
}

// device returns a device that has not been revoked, with its owner.
func (m *mirror) device(id string) (deviceRow, Person, bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	row, enrolled := m.devices[id]
	owner, listed := m.people[FoldID(row.Person)]
	if !enrolled || !listed || row.Revoked != 0 || row.Epoch != owner.epoch {
		return deviceRow{}, Person{}, false
	}
	return row, owner.person, true
}

// Known returns a person as of the last Refresh. It reads no disk.
func (r *Roster) Known(id string) (Person, bool) {
	found, ok := r.mirror.account(id)
	return found.person, ok
}

// Owner returns whose a device is as of the last Refresh, unless it is revoked. It reads no disk.
func (r *Roster) Owner(device string) (Person, bool) {
	_, owner, ok := r.mirror.device(device)
	return owner, ok
}

// HasPassword reports whether a person had a password at the last Refresh.
func (r *Roster) HasPassword(id string) bool {
	found, _ := r.mirror.account(id)
	return found.passwordHash != ""
}

// Vouch returns a token for a client that has just given a person's password, to show the next time. It opens
// nothing, is stored nowhere, and is void once the password changes.
func (r *Roster) Vouch(id string) string {
	found, _ := r.mirror.account(id)
	return found.voucher(rand.Text())
}

// Vouched reports whether Vouch gave a token for this person and their present password.
func (r *Roster) Vouched(id, token string) bool {
	found, _ := r.mirror.account(id)
	nonce, _, _ := strings.Cut(token, ".")
	return hmac.Equal([]byte(token), []byte(found.voucher(nonce))) && found.passwordHash != ""
}

func (a account) voucher(nonce string) string {
	mac := hmac.New(sha256.New, []byte(a.passwordHash))
	mac.Write([]byte(nonce))
	return nonce + "." + hex.EncodeToString(mac.Sum(nil)[:16])
}
