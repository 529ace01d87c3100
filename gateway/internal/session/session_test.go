package session

import (
	"context"
	"errors"
	"net/url"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/needs"
)

// clock stands years in the past, so a store that reads the real time fails.
type clock struct{ time time.Time }

func newClock() *clock                   { return &clock{time.Date(2020, 3, 2, 6, 0, 0, 123, time.UTC)} }
func (c *clock) now() time.Time          { return c.time }
func (c *clock) advance(d time.Duration) { c.time = c.time.Add(d) }

func (c *clock) session(lifetime time.Duration) Session {
	return Session{Person: "minta.1", Device: `Próba "kézi" rádió`, Stamp: "01234567", Enrolled: true, Expires: c.time.Add(lifetime)}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantSession(t *testing.T, store Store, token string, want Session) {
	t.Helper()
	if got, err := store.Get(t.Context(), token); err != nil || got != want {
		t.Errorf("Get = %+v, %v; want %+v", got, err, want)
	}
}

func wantNotFound(t *testing.T, store Store, token string) {
	t.Helper()
	if got, err := store.Get(t.Context(), token); !errors.Is(err, ErrNotFound) || got != (Session{}) {
		t.Errorf("Get = %+v, %v; want ErrNotFound", got, err)
	}
}

// wantOutOfService checks that no operation passes for a success or a sign-out.
func wantOutOfService(ctx context.Context, t *testing.T, store Store, s Session) {
	t.Helper()
	_, getErr := store.Get(ctx, "token")
	for name, err := range map[string]error{
		"Get": getErr, "Put": store.Put(ctx, "token", s), "Delete": store.Delete(ctx, "token"), "Ping": store.Ping(ctx),
	} {
		if err == nil || errors.Is(err, ErrNotFound) {
			t.Errorf("%s = %v, want an error other than ErrNotFound", name, err)
		}
	}
}

var contract = map[string]func(*testing.T, Store, *clock){
	"gives a session to its token alone": func(t *testing.T, store Store, c *clock) {
		must(t, store.Ping(t.Context()))
		must(t, store.Put(t.Context(), "token", c.session(time.Hour)))
		wantSession(t, store, "token", c.session(time.Hour))
		for _, other := range []string{"", "Token", "*", digest("token")} {
			wantNotFound(t, store, other)
		}
	},
	"gives the expiry in UTC": func(t *testing.T, store Store, c *clock) {
		local := c.session(time.Hour)
		local.Expires = local.Expires.In(time.FixedZone("CET", 3600))
		must(t, store.Put(t.Context(), "token", local))
		wantSession(t, store, "token", c.session(time.Hour))
	},
	"ends a session exactly at its expiry": func(t *testing.T, store Store, c *clock) {
		s := c.session(time.Hour)
		must(t, store.Put(t.Context(), "token", s))
		c.advance(time.Hour - time.Nanosecond)
		wantSession(t, store, "token", s)
		c.advance(time.Nanosecond)
		wantNotFound(t, store, "token")
	},
	"replaces a session": func(t *testing.T, store Store, c *clock) {
		longer := c.session(3 * time.Hour)
		must(t, store.Put(t.Context(), "token", c.session(time.Hour)))
		must(t, store.Put(t.Context(), "token", longer))
		c.advance(2 * time.Hour)
		wantSession(t, store, "token", longer)
	},
	"ends a session replaced by an expired one": func(t *testing.T, store Store, c *clock) {
		for _, expired := range []Session{c.session(0), c.session(-1), c.session(-time.Hour), {}} {
			must(t, store.Put(t.Context(), "token", c.session(time.Hour)))
			must(t, store.Put(t.Context(), "token", expired))
			wantNotFound(t, store, "token")
		}
	},
	"deletes one session, however often asked": func(t *testing.T, store Store, c *clock) {
		must(t, store.Put(t.Context(), "token", c.session(time.Hour)))
		must(t, store.Put(t.Context(), "other", c.session(time.Hour)))
		must(t, store.Delete(t.Context(), "token"))
		must(t, store.Delete(t.Context(), "token"))
		wantNotFound(t, store, "token")
		wantSession(t, store, "other", c.session(time.Hour))
	},
	"serves many at once": func(t *testing.T, store Store, c *clock) {
		var group sync.WaitGroup
		for range 16 {
			group.Go(func() {
				token, s := NewToken(), c.session(time.Hour)
				s.Device = NewToken()
				if err := store.Put(t.Context(), token, s); err != nil {
					t.Error(err)
				}
				wantSession(t, store, token, s)
			})
		}
		group.Wait()
	},
	"refuses a cancelled request": func(t *testing.T, store Store, c *clock) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		wantOutOfService(ctx, t, store, c.session(time.Hour))
	},
	"refuses use after Close": func(t *testing.T, store Store, c *clock) {
		must(t, store.Close())
		wantOutOfService(t.Context(), t, store, c.session(time.Hour))
	},
}

func TestStoreContract(t *testing.T) {
	for name, check := range contract {
		t.Run("memory "+name, func(t *testing.T) {
			c := newClock()
			check(t, NewMemory(c.now), c)
		})
		t.Run("redis "+name, func(t *testing.T) {
			c := newClock()
			check(t, openRedis(t, needs.Redis(t).URL, c), c)
		})
	}
}

func TestTokensAreLongDistinctAndPlain(t *testing.T) {
	seen := map[string]bool{}
	for range 1000 {
		token := NewToken()
		if len(token) < 26 || seen[token] || url.QueryEscape(token) != token {
			t.Fatalf("token %q is short, repeated or needs escaping", token)
		}
		seen[token] = true
	}
}
