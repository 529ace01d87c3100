package session

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/vetel-rail/vetel/gateway/internal/redisurl"
)

const keyPrefix = "vetel:session:"

type redisStore struct {
	client *redis.Client
	name   string
	now    func() time.Time
}

// stored is a session as Redis holds it, readable by other gateways and versions.
type stored struct {
	Person   string    `json:"person"`
	Device   string    `json:"device"`
	Stamp    string    `json:"stamp,omitempty"`
	Expires  time.Time `json:"expires"`
	Enrolled bool      `json:"enrolled,omitempty"`
}

// NewRedis returns a Store in the Redis at a redis://, rediss:// or unix:// URL,
// once that answers. After an outage the store reconnects by itself, within
// about a second. No error contains the URL's password.
func NewRedis(ctx context.Context, url string, now func() time.Time) (Store, error) {
	client, name, err := redisurl.Open(url)
	if err != nil {
		return nil, err
	}
	store := &redisStore{client: client, name: name, now: now}
	if err := store.Ping(ctx); err != nil {
		_ = store.Close()
		return nil, err
	}
	return store, nil
}

func (r *redisStore) Put(ctx context.Context, token string, s Session) error {
	lifetime := s.Expires.Sub(r.now())
	if lifetime <= 0 { // Redis would take this for "never expires"
		return r.Delete(ctx, token)
	}
	s.Expires = s.Expires.UTC()
	value, err := json.Marshal(stored(s))
	if err != nil {
		return fmt.Errorf("encode the session: %w", err)
	}
	return r.explain("store a session in", r.client.Set(ctx, key(token), value, max(lifetime, time.Millisecond)).Err())
}

func (r *redisStore) Get(ctx context.Context, token string) (Session, error) {
	value, err := r.client.Get(ctx, key(token)).Bytes()
	if errors.Is(err, redis.Nil) {
		return Session{}, ErrNotFound
	}
	if err != nil {
		return Session{}, r.explain("read a session from", err)
	}
	var s stored
	if err := json.Unmarshal(value, &s); err != nil {
		return Session{}, r.explain("decode a session from", err)
	}
	if !Session(s).liveAt(r.now()) {
		return Session{}, ErrNotFound
	}
	return Session(s), nil
}

func (r *redisStore) Delete(ctx context.Context, token string) error {
	return r.explain("delete a session from", r.client.Del(ctx, key(token)).Err())
}

func (r *redisStore) Ping(ctx context.Context) error {
	return r.explain("reach", r.client.Ping(ctx).Err())
}

func (r *redisStore) Close() error {
	return r.explain("disconnect from", r.client.Close())
}

// explain adds to an error what was tried and where; nil stays nil.
func (r *redisStore) explain(action string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot %s Redis at %s: %w", action, r.name, err)
}

func key(token string) string {
	return keyPrefix + digest(token)
}
