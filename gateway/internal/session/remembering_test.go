package session

import (
	"errors"
	"testing"
	"time"
)

func TestOnlySessionsLastSeenAliveOutlastTheStore(t *testing.T) {
	ctx, now := t.Context(), time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC)
	clock := func() time.Time { return now }
	shared := NewMemory(clock)
	store, live := Remember(shared, clock), Session{Person: "d001", Expires: now.Add(time.Hour)}
	err := errors.Join(store.Put(ctx, "own", live), store.Put(ctx, "signed out", live), store.Put(ctx, "ended elsewhere", live),
		shared.Put(ctx, "read", live), shared.Put(ctx, "unseen", live), store.Delete(ctx, "signed out"), Remember(shared, clock).Delete(ctx, "ended elsewhere"),
		store.Put(ctx, "lost", live), shared.Delete(ctx, "lost"))
	if err != nil {
		t.Fatal(err)
	}
	expect := func(valid map[string]bool) {
		t.Helper()
		for token, wanted := range valid {
			if _, err := store.Get(ctx, token); (err == nil) != wanted {
				t.Errorf("%s: got %v", token, err)
			}
		}
	}
	expect(map[string]bool{"read": true, "ended elsewhere": false, "lost": true})
	if _, err := shared.Get(ctx, "lost"); err != nil {
		t.Errorf("a session that the store had lost was not put back: %v", err)
	}
	if err := errors.Join(shared.Close(), store.Put(ctx, "without the store", live)); err != nil {
		t.Fatal(err)
	}
	expect(map[string]bool{"own": true, "without the store": true, "read": true, "unseen": false, "signed out": false, "ended elsewhere": false})
	now = live.Expires
	expect(map[string]bool{"own": false})
}
