package cluster

import (
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/recorder"
)

// longLease keeps the time that a test takes from mattering.
const longLease = time.Hour

// standbyOf returns the gateway b, of a group in which a owns a line and c is its other standby.
func standbyOf(t *testing.T, chain string) (*Node, *line) {
	archive, err := recorder.Open(t.TempDir(), recorder.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { archive.Close() })
	term := recorder.Term{Epoch: 1, Owner: "a"}
	l := &line{chain: chain, record: record{Holder: "a", Fence: 1, Term: term, Trusted: true}, vacantSince: time.Now()}
	n := &Node{
		config: Config{Lease: longLease, Archive: archive, Log: slog.New(slog.DiscardHandler)}, ctx: t.Context(),
		identity: identity{Name: "b", Members: map[string]string{"a": "a:1", "b": "b:1", "c": "c:1"}},
		peers:    map[string]*peer{}, lines: map[string]*line{chain: l},
	}
	for _, name := range []string{"a", "c"} {
		n.peers[name] = &peer{name: name, seen: time.Now(), status: status{Chains: map[string]chainStatus{chain: {Term: term, Line: true}}}}
	}
	return n, l
}

func TestARunningOwnerHasTheFirstChanceAfterAnOutageOfRedis(t *testing.T) {
	n, l := standbyOf(t, "line/x")
	n.noteRedis(errors.New("down"))
	l.vacantSince = time.Now().Add(-longLease)
	n.noteRedis(nil)
	n.noteRecord(l, record{}, 0, time.Now())
	if _, due := n.dueClaim(l); due {
		t.Error("a standby claims a line as soon as Redis is back")
	}
	l.vacantSince = time.Now().Add(-longLease)
	if _, due := n.dueClaim(l); !due {
		t.Error("a standby never claims a line that its owner does not renew")
	}
}

func TestAGatewayThatIsCopyingOrCannotWriteLetsAnotherTakeOver(t *testing.T) {
	for name, hinder := range map[string]func(*Node, *line){
		"copying": func(n *Node, l *line) {
			n.peers["c"].status.Chains[l.chain] = chainStatus{Head: 2 * farBehind, Line: true}
		},
		"full disk": func(n *Node, _ *line) { n.noteDiskFailure() },
	} {
		n, l := standbyOf(t, "line/x")
		n.peers["a"].refused, l.record.Holder, l.vacantSince = true, "", time.Now().Add(-longLease*3/4)
		_, fit := n.dueClaim(l)
		hinder(n, l)
		_, hindered := n.dueClaim(l)
		l.vacantSince = time.Now().Add(-2 * longLease)
		if _, atLast := n.dueClaim(l); !fit || hindered || !atLast {
			t.Errorf("%s: it claims when fit %v, when hindered %v, and when no other has %v", name, fit, hindered, atLast)
		}
	}
}

func TestTheCaretakerIsAGatewayThatHasTheLine(t *testing.T) {
	for _, chain := range []string{"line/1", "line/2", "line/3", "line/4"} {
		n, l := standbyOf(t, chain)
		n.peers["a"].refused = true
		for host, theirs := range map[string]chainStatus{"c": {Line: true, Head: 2 * farBehind}, "b": {Line: true, Lacks: true}} {
			if n.peers["c"].status.Chains[chain] = theirs; n.hostOf(l) != host {
				t.Errorf("the caretaker of %s is %s, want %s", chain, n.hostOf(l), host)
			}
		}
	}
}
