//go:build linux

package faulttest

import (
	"syscall"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/needs"
)

const betweenKills = 400 * time.Millisecond

// singleKills is the share of -kills that goes to a gateway on its own.
func singleKills() int { return *kills * 3 / 10 }

func TestKillsInAGroup(t *testing.T) {
	t.Parallel()
	s, taken := startSite(t, 3, needs.Redis(t).URL), timings{}
	for round, left := 0, *kills-singleKills(); left > 0; round, left = round+1, left-1 {
		switch {
		case round%18 == 1 && left > 1:
			taken.add("an owner killed, and another gateway during the takeover (2 kills)", s.killDuringTakeover())
			left--
		case round%6 == 0:
			owner, _ := s.owner()
			s.workOn(betweenKills)
			owner.kill()
			taken.add("an owner killed and left dead", s.awaitDecisions(time.Now()))
			owner.start()
		default:
			taken.add("any gateway killed and started again", s.bounce(s.gateways[s.random.IntN(len(s.gateways))]))
		}
	}
	s.judge()
	taken.log(t)
}

func (s *site) bounce(p *process) time.Duration {
	s.workOn(betweenKills)
	p.kill()
	killed := time.Now()
	p.start()
	return s.awaitDecisions(killed)
}

// killDuringTakeover strikes again about when the lease runs out. The first victim stays dead, so the two that
// are left must have all that it acknowledged.
func (s *site) killDuringTakeover() time.Duration {
	owner, others := s.owner()
	owner.kill()
	killed := time.Now()
	time.Sleep(*lease * 7 / 8)
	s.workOn(*lease / 3)
	second := others[s.random.IntN(len(others))]
	second.kill()
	again := time.Now()
	second.start()
	s.awaitDecisions(again)
	defer owner.start()
	return time.Since(killed)
}

func TestKillsOfASingleGateway(t *testing.T) {
	t.Parallel()
	s, taken := startSite(t, 1, ""), timings{}
	for range singleKills() {
		taken.add("killed and started again", s.bounce(s.gateways[0]))
	}
	s.judge()
	taken.log(t)
}

func TestFullDiskOfASingleGateway(t *testing.T) {
	t.Parallel()
	s := startSite(t, 1, "", (*process).mountDisk)
	makeRoom := s.fillDisk(s.gateways[0])
	s.workOn(time.Second)
	makeRoom()
	s.judge()
	t.Logf("on a file system of its own: %v", s.gateways[0].ownDisk)
}

func TestFullDisksInAGroup(t *testing.T) {
	t.Parallel()
	s, taken := startSite(t, 3, needs.Redis(t).URL, (*process).mountDisk), timings{}
	owner, others := s.owner()
	roomAtFirst := s.fillDisk(owner)
	full := time.Now()
	s.awaitGrants()
	taken.add("an owner's disk full", time.Since(full))

	roomAtSecond := s.fillDisk(others[0]) // now no entry can reach two archives
	s.workOn(*lease)
	roomAtFirst()
	s.awaitGrants()
	roomAtSecond()
	s.judge()
	taken.log(t)
}

func TestRedisRestartsEmpty(t *testing.T) {
	t.Parallel()
	redis := needs.Redis(t)
	s, taken := startSite(t, 3, redis.URL), timings{}
	redis.Stop()
	time.Sleep(*lease * 7 / 2) // the leases run out, and then reports are kept
	redis.Start()
	taken.add("Redis back after a hold", s.awaitDecisions(time.Now()))

	owner, _ := s.owner()
	redis.Stop()
	owner.kill()
	redis.Start()
	s.workOn(*lease)
	owner.start()
	s.judge()
	taken.log(t)
}

func TestSentinelFailoverLosesATakeover(t *testing.T) {
	t.Parallel()
	redis := needs.Sentinel(t)
	s, taken := startSite(t, 3, redis.URL), timings{}
	owner, _ := s.owner()
	redis.CutReplica()
	owner.kill()
	t.Logf("the lost writes include a whole takeover: %v", s.within(10*time.Second, s.decidedSince(time.Now())))
	failed := time.Now()
	redis.FailOver()
	promoted := time.Now()
	owner.start() // Redis now has its old fencing number, as it has itself
	s.awaitDecisions(promoted)
	taken.add("the master killed", time.Since(failed))
	s.judge()
	taken.log(t)
}

func TestOwnerStoppedPastItsLease(t *testing.T) {
	t.Parallel()
	s, taken := startSite(t, 3, needs.Redis(t).URL), timings{}
	for range 1 + *kills/50 {
		owner, _ := s.owner()
		s.workOn(betweenKills)
		owner.signal(syscall.SIGSTOP)
		taken.add("an owner stopped", s.awaitDecisions(time.Now().Add(retryPause))+retryPause)
		s.awaitGrants()
		owner.signal(syscall.SIGCONT)
		s.awaitGrants()
	}
	s.judge()
	taken.log(t)
}
