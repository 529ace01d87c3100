// Package redisurl makes a Redis client from a URL, for a single server or for Sentinel.
package redisurl

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// timeout bounds each dial, read and write, unless the URL sets another.
const timeout = 2 * time.Second

// errMalformed quotes nothing: in a broken URL any part may be the password.
var errMalformed = errors.New("the Redis URL is malformed: write redis://[USER:PASSWORD@]HOST[:PORT][/DB], " +
	"and percent-encode any space or / ? # % @ in the password")

// Open returns a client that connects when it is first used, and again after an outage, with a name for its
// server that is safe to show. A URL with the parameter master_name names Sentinels: the host, and each addr.
func Open(rawURL string) (client *redis.Client, name string, err error) {
	parsed, err := url.Parse(rawURL)
	// An @ after the host means that an unescaped / ? or # cut the password in two.
	if err != nil || parsed.Scheme == "" || parsed.Opaque != "" ||
		strings.Contains(parsed.EscapedPath()+parsed.RawQuery+parsed.EscapedFragment(), "@") {
		return nil, "", errMalformed
	}
	logging.Disable() // failures reach the caller as errors
	open := single
	if parsed.Query().Has("master_name") {
		open = throughSentinel
	}
	if client, name, err = open(rawURL); err != nil {
		return nil, "", fmt.Errorf("the Redis URL is not usable: %w", err)
	}
	return client, name, nil
}

func single(rawURL string) (*redis.Client, string, error) {
	o, err := redis.ParseURL(rawURL)
	if err != nil {
		return nil, "", err
	}
	bound(&o.DialerRetries, &o.MaxRetries, &o.DialTimeout, &o.ReadTimeout, &o.WriteTimeout, &o.PoolTimeout)
	o.ContextTimeoutEnabled = true
	o.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
	return redis.NewClient(o), o.Addr, nil
}

func throughSentinel(rawURL string) (*redis.Client, string, error) {
	o, err := redis.ParseFailoverURL(rawURL)
	if err != nil {
		return nil, "", err
	}
	bound(&o.DialerRetries, &o.MaxRetries, &o.DialTimeout, &o.ReadTimeout, &o.WriteTimeout, &o.PoolTimeout)
	o.ContextTimeoutEnabled = true
	return redis.NewFailoverClient(o), fmt.Sprintf("%s (Sentinel at %s)", o.MasterName, strings.Join(o.SentinelAddrs, ", ")), nil
}

func bound(dials, retries *int, timeouts ...*time.Duration) {
	*dials, *retries = cmp.Or(*dials, 1), cmp.Or(*retries, 1) // enough to replace a dead connection
	for _, t := range timeouts {
		*t = cmp.Or(*t, timeout)
	}
}
