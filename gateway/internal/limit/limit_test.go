package limit

import (
	"context"
	"testing"
	"time"
)

func TestABucketGivesItsBurstAndThenItsRate(t *testing.T) {
	buckets, now := NewBuckets(3, time.Minute), time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC)
	for _, step := range []struct {
		wait   time.Duration
		tokens int
	}{{0, 3}, {59 * time.Second, 0}, {time.Second, 1}, {time.Hour, 3}, {-24 * time.Hour, 0}, {time.Minute, 1}} {
		now = now.Add(step.wait)
		had, taken := buckets.Has("a", now), 0
		for buckets.Take("a", now) {
			taken++
		}
		if taken != step.tokens || had != (taken > 0) {
			t.Errorf("after %v: %d tokens (Has said %v), want %d", step.wait, taken, had, step.tokens)
		}
	}
}

func TestAQueueTurnsAwayWhatItHasNoRoomFor(t *testing.T) {
	queue := NewQueue(1, 0)
	if !queue.Enter(t.Context()) || queue.Enter(t.Context()) {
		t.Fatal("want room for exactly one")
	}
	queue.Leave()
	if !queue.Enter(t.Context()) {
		t.Error("the turn was not given back")
	}
}

func TestOneWhoGivesUpWaitingLeavesTheQueue(t *testing.T) {
	queue := NewQueue(1, 1)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if !queue.Enter(t.Context()) || queue.Enter(ended) || len(queue.inside) != 1 {
		t.Errorf("%d are inside, want only the one at work", len(queue.inside))
	}
}

func TestACrowdPushesOutTheQuietest(t *testing.T) {
	crowd := NewCrowd[string](2)
	crowd.Add("a")
	crowd.Add("b")
	crowd.Touch("a")
	if out, full := crowd.Add("c"); !full || out != "b" {
		t.Errorf("out = %q, %v; want b", out, full)
	}
	crowd.Remove("a")
	if out, full := crowd.Add("d"); full {
		t.Errorf("%q was pushed out of a crowd with room", out)
	}
}
