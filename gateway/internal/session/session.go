// Package session keeps live sign-in sessions. They may be lost without harm:
// people then sign in again, and nothing that keeps trains apart is kept here.
package session

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"time"
)

// ErrNotFound means that a token is unknown, deleted or expired. Any other
// error from a Store means that it could not tell.
var ErrNotFound = errors.New("no such session")

// Session is one person's sign-in on one device.
type Session struct {
	Person, Device string
	// Stamp is that of the password which opened it.
	Stamp   string
	Expires time.Time
	// Enrolled says that Device is an enrolled one, whose key opened it. It then stands and falls with that device.
	Enrolled bool
}

// Store keeps sessions by token. It is safe for concurrent use.
type Store interface {
	// Put keeps s until s.Expires, in place of any session under that token.
	// Only a SHA-256 of the token is stored.
	Put(ctx context.Context, token string, s Session) error
	// Get returns the token's session, with Expires in UTC, or ErrNotFound.
	Get(ctx context.Context, token string) (Session, error)
	// Delete ends the token's session. An unknown token is no error.
	Delete(ctx context.Context, token string) error
	// Ping reports whether the store can be reached.
	Ping(ctx context.Context) error
	// Close releases the store, which is of no use afterwards.
	Close() error
}

// NewToken returns an unguessable token (at least 128 random bits) that needs
// no escaping in a cookie, header or URL.
func NewToken() string {
	return rand.Text()
}

func (s Session) liveAt(now time.Time) bool {
	return now.Before(s.Expires)
}

// digest stands for a token in storage, so that reading a store signs nobody in.
func digest(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}
