//go:build linux

package faulttest

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

var (
	seed  = flag.Uint64("seed", 1, "the seed of the faults and of the clients' choices")
	kills = flag.Int("kills", 8, "how many times a gateway is killed in the two tests of kills together")
	lease = flag.Duration("lease", 1500*time.Millisecond, "the gateways' lease; in service it is 4s")
	lines = flag.Int("lines", busyLines, "how many lines the gateways have; three of them are busy")
)

// patience bounds every wait. Only a failing test uses it up.
const patience = 2 * time.Minute

// site is one gateway, or a group, under load.
type site struct {
	*load
	random *rand.Rand
}

// startSite returns once every line grants, in a group with a standby.
func startSite(t *testing.T, size int, redis string, prepare ...func(*process)) *site {
	var gateways []*process
	for _, name := range []string{"a", "b", "c"}[:size] {
		p := &process{t: t, settings: settings{Name: name, Data: t.TempDir(), Redis: redis, Lease: *lease, Lines: max(*lines, busyLines)}}
		for _, step := range prepare {
			step(p)
		}
		t.Cleanup(p.finish)
		p.start()
		gateways = append(gateways, p)
	}
	s := &site{load: startLoad(t, gateways, max(*lease, 2*time.Second)), random: rand.New(rand.NewPCG(*seed, 0))}
	s.awaitWhole()
	s.awaitGrants()
	return s
}

func (s *site) await(what string, holds func() bool) {
	s.t.Helper()
	if !s.within(patience, holds) {
		s.everyLine(func(p progress) bool { s.t.Logf("a line: %v, %v", p.decided, p.failure); return true })
		s.t.Fatalf("waited in vain until %s", what)
	}
}

func (s *site) within(limit time.Duration, holds func() bool) bool {
	for began := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > limit || s.t.Failed() {
			return false
		}
	}
	return true
}

// workOn lets the clients work for a random while, so that the next fault meets them at any step.
func (s *site) workOn(longest time.Duration) {
	time.Sleep(time.Duration(s.random.Int64N(int64(longest))))
}

func (s *site) decidedSince(moment time.Time) func() bool {
	return func() bool { return s.everyLine(func(p progress) bool { return p.decided.After(moment) }) }
}

// awaitDecisions returns how long after a moment the last of the lines acknowledged a command that it had decided since.
func (s *site) awaitDecisions(moment time.Time) time.Duration {
	s.t.Helper()
	s.await("every line acknowledges a new command", s.decidedSince(moment))
	return time.Since(moment)
}

func (s *site) awaitGrants() {
	s.t.Helper()
	now := time.Now()
	s.await("every line grants a new permit", func() bool { return s.everyLine(func(p progress) bool { return p.granted.After(now) }) })
}

// view is empty if the gateway does not answer. It only steers the faults, and is no evidence.
func (s *site) view(p *process) api.Gateways {
	view, _ := gateway.Operator{Data: p.Data}.View(s.t.Context())
	return view
}

// awaitWhole waits until a group could lose any one gateway.
func (s *site) awaitWhole() {
	s.t.Helper()
	s.await("the group is whole", func() bool {
		return len(s.gateways) == 1 || !slices.ContainsFunc(s.gateways, func(p *process) bool {
			view := s.view(p)
			return len(view.Gateways) < len(s.gateways) || slices.ContainsFunc(view.Gateways, func(g api.Gateway) bool { return !g.Alive }) ||
				slices.ContainsFunc(view.Lines, func(l api.LineOwning) bool { return l.Held != "" || l.Solo })
		})
	})
}

// owner returns the gateway of a random busy line, and the others.
func (s *site) owner() (owner *process, others []*process) {
	s.t.Helper()
	s.awaitWhole()
	line, at := s.random.IntN(busyLines), -1
	s.await("a line's owner is known", func() bool {
		view := s.view(s.gateways[0])
		at = slices.IndexFunc(s.gateways, func(p *process) bool { return len(view.Lines) > 0 && p.Name == view.Lines[line].Host })
		return at >= 0
	})
	return s.gateways[at], slices.Delete(slices.Clone(s.gateways), at, at+1)
}

// judge ends the load once all is well again, kills the gateways, and checks what the clients were told against the archives.
func (s *site) judge() {
	s.t.Helper()
	s.awaitWhole()
	s.awaitGrants()
	heard := s.transmissions()
	s.await("voice is recorded", func() bool { return s.transmissions() > heard })
	s.finish()
	var heads map[string]recorder.Mark
	s.await("the archives end alike", func() bool {
		heads = s.heads(s.gateways[0])
		return !slices.ContainsFunc(s.gateways[1:], func(p *process) bool { return fmt.Sprint(s.heads(p)) != fmt.Sprint(heads) })
	})
	for _, p := range s.gateways {
		p.kill()
	}
	s.Archives = map[string]map[string][]mark{}
	for _, p := range s.gateways {
		if _, err := recorder.Verify(s.t.Context(), p.Data); err != nil {
			s.t.Errorf("the archive of %s does not verify: %v", p.Name, err)
		}
		s.Archives[p.Name] = s.read(p, heads)
	}
	found := s.violations()
	for _, violation := range found[:min(len(found), 20)] {
		s.t.Error(violation)
	}
	s.t.Logf("seed %d: %s; %d violations", *seed, s.summary(), len(found))
}

func (s *site) heads(p *process) map[string]recorder.Mark {
	archive, err := recorder.OpenReadOnly(p.Data)
	check(s.t, err)
	defer archive.Close()
	heads := map[string]recorder.Mark{}
	for _, chain := range archive.Chains() {
		heads[chain], _ = archive.Mark(s.t.Context(), chain, archive.Head(chain)) // one that is set aside meanwhile has no hash
	}
	return heads
}

func (s *site) read(p *process, heads map[string]recorder.Mark) map[string][]mark {
	archive, err := recorder.OpenReadOnly(p.Data)
	check(s.t, err)
	defer archive.Close()
	chains := map[string][]mark{}
	for chain, head := range heads {
		entries, err := archive.Entries(s.t.Context(), chain, 0, int(head.Number))
		check(s.t, err)
		for _, entry := range entries {
			chains[chain] = append(chains[chain], markOf(entry.Number, entry.Hash, entry.Kind, entry.Data))
		}
	}
	return chains
}

func (s *site) summary() string {
	commands, kept, permits, deliveries := map[string]answer{}, map[string]bool{}, map[bool]int{}, 0
	for _, a := range s.Answers {
		if commands[a.Command] = a; a.Number == 0 {
			kept[a.Command] = true
		}
	}
	for a := range maps.Values(commands) {
		if a.Form == "permit" {
			permits[a.OK]++
		}
	}
	for _, f := range s.Feeds {
		deliveries += len(f.Entries)
	}
	return fmt.Sprintf("%d commands acknowledged (%d first kept), %d permits granted and %d refused, %d deliveries, %d transmissions",
		len(commands), len(kept), permits[true], permits[false], deliveries, len(s.tapes))
}

// timings are reported, and never asserted: they depend on the machine.
type timings map[string][]time.Duration

func (all timings) add(what string, taken time.Duration) {
	all[what] = append(all[what], taken.Round(10*time.Millisecond))
}

func (all timings) log(t *testing.T) {
	t.Helper()
	for _, what := range slices.Sorted(maps.Keys(all)) {
		taken := slices.Sorted(slices.Values(all[what]))
		t.Logf("%s: %d times; every line acknowledged again after %v at the median, %v at most", what, len(taken), taken[len(taken)/2], taken[len(taken)-1])
	}
}
