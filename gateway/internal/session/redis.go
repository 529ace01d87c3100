package session

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

const (
	keyPrefix = "vetel:session:"
	// redisTimeout bounds each dial, read and write, unless the URL sets another.
	redisTimeout = 2 * time.Second
)

// errMalformedURL quotes nothing: in a broken URL any part may be the password.
var errMalformedURL = errors.New("the Redis URL is malformed: write redis://[USER:PASSWORD@]HOST[:PORT][/DB], " +
	"and percent-encode any space or / ? # % @ in the password")

type redisStore struct {
	client *redis.Client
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
	options, err := redisOptions(url)
	if err != nil {
		return nil, err
	}
	logging.Disable() // failures reach the caller as errors
	store := &redisStore{client: redis.NewClient(options), now: now}
	if err := store.Ping(ctx); err != nil {
		_ = store.Close()
		return nil, err
	}
	return store, nil
}

func redisOptions(rawURL string) (*redis.Options, error) {
	parsed, err := url.Parse(rawURL)
	// An @ after the host means that an unescaped / ? or # cut the password in two.
	if err != nil || parsed.Scheme == "" || parsed.Opaque != "" ||
		strings.Contains(parsed.EscapedPath()+parsed.RawQuery+parsed.EscapedFragment(), "@") {
		return nil, errMalformedURL
	}
	options, err := redis.ParseURL(rawURL)
	if err != nil {
		return nil, fmt.Errorf("the Redis URL is not usable: %w", err)
	}
	options.DialTimeout = cmp.Or(options.DialTimeout, redisTimeout)
	options.ReadTimeout = cmp.Or(options.ReadTimeout, redisTimeout)
	options.WriteTimeout = cmp.Or(options.WriteTimeout, redisTimeout)
	options.PoolTimeout = cmp.Or(options.PoolTimeout, redisTimeout)
	options.DialerRetries = cmp.Or(options.DialerRetries, 1)
	options.MaxRetries = cmp.Or(options.MaxRetries, 1) // enough to replace a dead connection
	options.ContextTimeoutEnabled = true
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	return options, nil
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
	return fmt.Errorf("cannot %s Redis at %s: %w", action, r.client.Options().Addr, err)
}

func key(token string) string {
	return keyPrefix + digest(token)
}
