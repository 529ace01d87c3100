package needs

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	masterName = "vetel"
	// downAfter is how long Sentinel bears a silent master. It promotes no replica that was cut off ten times as long.
	downAfter = 2 * time.Second
	// failoverTimeout outlasts the 30 s for which Sentinel stands still once the machine has stalled it.
	failoverTimeout = 2 * time.Minute
	lastWrite       = "written-after-the-cut"
)

// SentinelGroup is a real master, its replica and one Sentinel, which belong to one test.
type SentinelGroup struct {
	// URL names the Sentinel and the master's name.
	URL string

	t               testing.TB
	master, replica *RedisServer
	sentinel        *redis.SentinelClient
}

// Sentinel returns once the Sentinel could promote the replica. Without redis-server it acts as Program does.
func Sentinel(t testing.TB) *SentinelGroup {
	t.Helper()
	g := &SentinelGroup{t: t, master: startRedis(t, redisReadyLine, "--repl-diskless-sync-delay", "0")}
	g.replica = startRedis(t, "Finished with success", "--replicaof", "127.0.0.1", g.master.port)
	file := filepath.Join(t.TempDir(), "sentinel.conf")
	g.check(os.WriteFile(file, fmt.Appendf(nil,
		"sentinel monitor %[1]s 127.0.0.1 %[2]s 1\nsentinel down-after-milliseconds %[1]s %[3]d\nsentinel failover-timeout %[1]s 10000\n",
		masterName, g.master.port, downAfter.Milliseconds()), 0o600))
	server := startRedis(t, "+monitor master", file, "--sentinel")
	g.URL = server.URL + "?master_name=" + masterName
	g.sentinel = redis.NewSentinelClient(&redis.Options{Addr: server.address()})
	t.Cleanup(func() { g.sentinel.Close() })
	g.await("Sentinel knows the replica", func() bool {
		replicas, _ := g.sentinel.Replicas(t.Context(), masterName).Result()
		return len(replicas) == 1 && replicas[0]["master-link-status"] == "ok"
	})
	return g
}

// CutReplica keeps all further writes from the replica. Call FailOver within 20 s.
func (g *SentinelGroup) CutReplica() {
	g.t.Helper()
	g.check(g.replica.do("CONFIG", "SET", "masterauth", "not the master's").Err())
	g.check(g.replica.do("CLIENT", "KILL", "TYPE", "master").Err())
	g.check(g.master.do("SET", lastWrite, 1).Err())
}

// FailOver follows CutReplica. It kills the master, and returns once Sentinel has promoted the replica without the last writes.
func (g *SentinelGroup) FailOver() {
	g.t.Helper()
	g.master.Stop()
	g.await("Sentinel promotes the replica", func() bool {
		address, _ := g.sentinel.GetMasterAddrByName(g.t.Context(), masterName).Result()
		return strings.Join(address, ":") == g.replica.address()
	})
	if found, err := g.replica.do("EXISTS", lastWrite).Bool(); found || err != nil {
		g.t.Fatalf("the failover was meant to lose writes: found %v, %v", found, err)
	}
}

func (g *SentinelGroup) await(what string, holds func() bool) {
	g.t.Helper()
	for began := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > failoverTimeout {
			g.t.Fatalf("waited in vain until %s", what)
		}
	}
}

func (g *SentinelGroup) check(err error) {
	g.t.Helper()
	if err != nil {
		g.t.Fatal(err)
	}
}

func (s *RedisServer) address() string { return "127.0.0.1:" + s.port }

func (s *RedisServer) do(command ...any) *redis.Cmd {
	client := redis.NewClient(&redis.Options{Addr: s.address(), ReadTimeout: redisStartTimeout})
	defer client.Close()
	return client.Do(s.t.Context(), command...)
}
