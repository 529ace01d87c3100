package session

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

const (
	// patience is how long a remembered session waits for the store's word.
	patience = 150 * time.Millisecond
	// respite is how long a store that has failed is not asked about remembered sessions.
	respite = time.Second
	// endedFor outlasts any session.
	endedFor = 48 * time.Hour
)

// Remembering is a Store that vouches for the sessions that it has seen while another is down or hangs, and puts
// them back if that has lost them. A client must be able to sign in, and to reconnect, to raise an emergency.
type Remembering struct {
	Store
	known Store
	now   func() time.Time
	// failed is when the store last could not tell, by the system's clock.
	failed atomic.Pointer[time.Time]
}

// Remember returns a Remembering over a store.
func Remember(store Store, now func() time.Time) *Remembering {
	return &Remembering{Store: store, known: NewMemory(now), now: now}
}

// ended is the key that tells a session that was ended from one that the store has lost.
func ended(token string) string { return "ended " + token }

// Put succeeds without the store.
func (r *Remembering) Put(ctx context.Context, token string, s Session) error {
	if r.answers() {
		r.note(r.Store.Put(ctx, token, s))
	}
	return r.Remember(ctx, token, s)
}

// Remember learns of a session that was put in the store elsewhere. One that has ended gives ErrNotFound.
func (r *Remembering) Remember(ctx context.Context, token string, s Session) error {
	if _, err := r.known.Get(ctx, ended(token)); err == nil {
		return ErrNotFound
	}
	return r.known.Put(ctx, token, s)
}

// Get implements Store.
func (r *Remembering) Get(ctx context.Context, token string) (Session, error) {
	if _, err := r.known.Get(ctx, ended(token)); err == nil {
		return Session{}, ErrNotFound
	}
	remembered, err := r.known.Get(ctx, token)
	if err != nil {
		found, err := r.Store.Get(ctx, token)
		if err == nil {
			err = r.Remember(ctx, token, found)
		}
		return found, err
	}
	if !r.answers() {
		return remembered, nil
	}
	soon, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if _, err = r.Store.Get(soon, token); errors.Is(err, ErrNotFound) {
		if _, err = r.Store.Get(soon, ended(token)); err == nil {
			return Session{}, errors.Join(ErrNotFound, r.Forget(ctx, token))
		}
	}
	if errors.Is(err, ErrNotFound) {
		err = r.Store.Put(soon, token, remembered)
	}
	r.note(err)
	return remembered, nil
}

// Delete ends a session here in any case. With an error, the store may still have it for other gateways.
func (r *Remembering) Delete(ctx context.Context, token string) error {
	err := r.Store.Put(ctx, ended(token), Session{Expires: r.now().Add(endedFor)})
	if err == nil {
		err = r.Store.Delete(ctx, token)
	}
	return errors.Join(err, r.Forget(ctx, token))
}

// Forget learns of a session that was ended elsewhere.
func (r *Remembering) Forget(ctx context.Context, token string) error {
	return errors.Join(r.known.Put(ctx, ended(token), Session{Expires: r.now().Add(endedFor)}), r.known.Delete(ctx, token))
}

// Close implements Store.
func (r *Remembering) Close() error { return errors.Join(r.Store.Close(), r.known.Close()) }

func (r *Remembering) answers() bool {
	failed := r.failed.Load()
	return failed == nil || time.Since(*failed) >= respite
}

func (r *Remembering) note(failure error) {
	if failure != nil {
		r.failed.Store(new(time.Now()))
	}
}
