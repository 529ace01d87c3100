package session

import (
	"context"
	"errors"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/vetel-rail/vetel/gateway/internal/needs"
)

func openRedis(t *testing.T, url string, c *clock) Store {
	t.Helper()
	store, err := NewRedis(t.Context(), url, c.now)
	must(t, err)
	t.Cleanup(func() { _ = store.Close() })
	return store
}

func clientOf(store Store) *redis.Client {
	return store.(*redisStore).client
}

func TestRedisSessionSurvivesANewStore(t *testing.T) {
	server, c := needs.Redis(t), newClock()
	first := openRedis(t, server.URL, c)
	must(t, first.Put(t.Context(), "token", c.session(time.Hour)))
	must(t, first.Close())
	wantSession(t, openRedis(t, server.URL, c), "token", c.session(time.Hour))
}

func TestRedisHoldsOnlyADigestThatExpires(t *testing.T) {
	c := newClock()
	store := openRedis(t, needs.Redis(t).URL, c)
	must(t, store.Put(t.Context(), "abc", c.session(time.Hour)))
	must(t, store.Put(t.Context(), "expired", c.session(0)))

	const want = "vetel:session:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
	client := clientOf(store)
	if keys := client.Keys(t.Context(), "*").Val(); len(keys) != 1 || keys[0] != want {
		t.Fatalf("keys = %q, want only %q", keys, want)
	}
	if value := client.Get(t.Context(), want).Val(); strings.Contains(value, "abc") {
		t.Errorf("the value holds the token: %s", value)
	}
	if ttl := client.PTTL(t.Context(), want).Val(); ttl > time.Hour || ttl < 50*time.Minute {
		t.Errorf("TTL = %v, want an hour", ttl)
	}
}

func TestRedisDamagedValueSignsNobodyIn(t *testing.T) {
	store := openRedis(t, needs.Redis(t).URL, newClock())
	for _, value := range []string{"", "{", "null", `{"person":"minta.1"}`} {
		must(t, clientOf(store).Set(t.Context(), key("token"), value, 0).Err())
		if got, err := store.Get(t.Context(), "token"); err == nil {
			t.Errorf("value %q gave the session %+v", value, got)
		}
	}
}

func TestRedisOutageIsNoSignOutAndPasses(t *testing.T) {
	server, c := needs.Redis(t), newClock()
	store := openRedis(t, server.URL, c)
	// The longer outage fails enough dials to make go-redis stop dialling on demand.
	for _, rounds := range []int{1, clientOf(store).Options().PoolSize/4 + 1} {
		server.Stop()
		for range rounds {
			wantOutOfService(t.Context(), t, store, c.session(time.Hour))
		}
		server.Start()
		awaitRecovery(t, store)
		wantNotFound(t, store, "token")
		must(t, store.Put(t.Context(), "token", c.session(time.Hour)))
		wantSession(t, store, "token", c.session(time.Hour))
	}
}

// awaitRecovery needs no pause of its own: a failing Ping backs off before its retry.
func awaitRecovery(t *testing.T, store Store) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for store.Ping(ctx) != nil {
		must(t, ctx.Err())
	}
}

func TestRedisThatNeverAnswersTimesOut(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer silent.Close()
	_, err = NewRedis(t.Context(), "redis://"+silent.Addr().String()+"?read_timeout=20ms", time.Now)
	if timeout, ok := errors.AsType[net.Error](err); !ok || !timeout.Timeout() {
		t.Errorf("NewRedis = %v, want a time-out", err)
	}
}

func wantCauseWithoutPassword(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "titok") {
		t.Errorf("error = %v, want %q and no password", err, cause)
	}
}

func TestRedisConnectionErrorsNameTheCauseButNotThePassword(t *testing.T) {
	server, c := needs.Redis(t), newClock()
	must(t, clientOf(openRedis(t, server.URL, c)).ConfigSet(t.Context(), "requirepass", "titok/1@").Err())
	address := strings.TrimPrefix(server.URL, "redis://")
	openRedis(t, "redis://:titok%2F1%40@"+address, c)

	_, err := NewRedis(t.Context(), "redis://:titok-wrong@"+address, c.now)
	wantCauseWithoutPassword(t, err, "WRONGPASS")
	_, err = NewRedis(t.Context(), server.URL, c.now)
	wantCauseWithoutPassword(t, err, "NOAUTH")
	server.Stop()
	_, err = NewRedis(t.Context(), "redis://:titok@"+address, c.now)
	wantCauseWithoutPassword(t, err, "cannot reach Redis at "+address+": dial tcp")
}

func TestRedisURLErrorsNameTheCauseButNotThePassword(t *testing.T) {
	for url, cause := range map[string]string{
		"":                                    "malformed",
		"localhost:6379":                      "malformed",
		"user:titok@localhost":                "malformed",
		"redis://:titok":                      "malformed",
		"redis://:titok%zz@localhost":         "malformed",
		"redis://:titok titok@localhost":      "malformed",
		"redis://:titok/titok@localhost":      "malformed",
		"redis://:12/titok@localhost":         "malformed",
		"redis://:12?titok@localhost":         "malformed",
		"redis://:12#titok@localhost":         "malformed",
		"redis://:a@titok/titok@localhost":    "malformed",
		"http://:titok@localhost":             "scheme: http",
		"redis://:titok@localhost/first":      "database number",
		"redis://localhost?passphrase=titok1": "passphrase",
	} {
		t.Run(url, func(t *testing.T) {
			_, err := NewRedis(t.Context(), url, time.Now)
			wantCauseWithoutPassword(t, err, cause)
		})
	}
}

func TestRedisClientLogsNothingByItself(t *testing.T) {
	needs.Program(t, "sudo apt-get install redis-server", "redis-server")
	self, err := os.Executable()
	must(t, err)
	output, err := exec.Command(self, "-test.run=^TestRedisConnectionErrors").CombinedOutput()
	if err != nil || strings.Contains(string(output), "redis:") {
		t.Errorf("failed connections ended with %v and printed:\n%s", err, output)
	}
}
