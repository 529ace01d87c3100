package guesses

import (
	"errors"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var dawn = time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC)

func sampleAddress(n int) netip.Addr { return netip.AddrFrom4([4]byte{192, 0, 2, byte(n)}) }

func TestGuessesAtOnceGetNoMoreTriesThanGuessesInTurn(t *testing.T) {
	for name, c := range map[string]struct {
		address func(int) netip.Addr
		tries   int64
	}{
		"one address":    {func(int) netip.Addr { return sampleAddress(1) }, 10},
		"one IPv6 /64":   {func(n int) netip.Addr { return netip.AddrFrom16([16]byte{0x20, 1, 0xd, 0xb8, 15: byte(n)}) }, 10},
		"many addresses": {sampleAddress, 30},
	} {
		throttle := NewThrottle(func() time.Time { return dawn })
		var checked atomic.Int64
		var guessers sync.WaitGroup
		for n := range 200 {
			guessers.Go(func() {
				_ = throttle.Try(t.Context(), Attempt{ID: "d001", Address: c.address(n)}, func() bool { checked.Add(1); return true })
			})
		}
		guessers.Wait()
		if checked.Load() != c.tries {
			t.Errorf("%s: %d passwords were checked, want %d", name, checked.Load(), c.tries)
		}
	}
}

func TestAVoucherWaitsBehindNoStrangerAndHasItsOwnCount(t *testing.T) {
	throttle, tries := NewThrottle(func() time.Time { return dawn }), 0
	var refusal error
	err := throttle.Try(t.Context(), Attempt{ID: "d001"}, func() bool {
		for refusal == nil {
			refusal = throttle.Try(t.Context(), Attempt{ID: "d001", Voucher: "sample"}, func() bool { tries++; return true })
		}
		return true
	})
	if err != nil || !errors.Is(refusal, ErrTooMany) || tries != 10 {
		t.Errorf("%d tries, then %v (the stranger: %v); want 10", tries, refusal, err)
	}
}

func TestASummaryIsShortAndComesOnceAMinute(t *testing.T) {
	var tally Tally
	for n := range 10_000 {
		tally.Add("d001", sampleAddress(n%250), dawn)
	}
	if early := tally.Due(dawn.Add(period - 1)); early != nil {
		t.Errorf("too early: %v", early)
	}
	summary := tally.Due(dawn.Add(period))
	if summary["count"] != "10000" || strings.Count(summary["from"], ": 40") != maxSources {
		t.Errorf("summary = %v", summary)
	}
	if again := tally.Due(dawn.Add(time.Hour)); again != nil {
		t.Errorf("told twice: %v", again)
	}
}
