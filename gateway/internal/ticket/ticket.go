// Package ticket keeps short-lived values under secret ids in the session store, which all gateways behind one
// address share.
package ticket

import (
	"context"
	"encoding/json"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/session"
)

// prefix has a line break, which no header can carry, so a ticket can never be presented as a session.
const prefix = "ticket\n"

// Put keeps a value until it expires.
func Put(ctx context.Context, store session.Store, id string, value any, expires time.Time) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return store.Put(ctx, prefix+id, session.Session{Stamp: string(text), Expires: expires})
}

// Get returns a value, or session.ErrNotFound.
func Get[Value any](ctx context.Context, store session.Store, id string) (value Value, err error) {
	kept, err := store.Get(ctx, prefix+id)
	if err == nil {
		err = json.Unmarshal([]byte(kept.Stamp), &value)
	}
	return value, err
}
