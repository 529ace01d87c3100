// Package courier takes checkpoints off the machine, and never keeps the journal waiting.
package courier

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/recorder/proof"
)

const (
	firstRetry   = time.Second
	longestRetry = 10 * time.Second
	// remindEvery is how often a lasting failure is logged again.
	remindEvery = 5 * time.Minute
	// lastCall is how long a shutdown waits for the last copies.
	lastCall = 3 * time.Second
)

// Courier serves one destination.
type Courier struct {
	to                  Destination
	log                 *slog.Logger
	cancel              context.CancelFunc
	wake, stop, stopped chan struct{}

	mu sync.Mutex
	// waiting has the newest undelivered checkpoint of each chain, which covers all that the older ones did.
	waiting map[string]proof.Checkpoint
}

// Start returns a courier that runs until Stop.
func Start(to Destination, log *slog.Logger) *Courier {
	ctx, cancel := context.WithCancel(context.Background())
	c := &Courier{
		to: to, log: log.With("to", to.String()), cancel: cancel, waiting: map[string]proof.Checkpoint{},
		wake: make(chan struct{}, 1), stop: make(chan struct{}), stopped: make(chan struct{}),
	}
	go c.run(ctx)
	return c
}

// Send returns at once.
func (c *Courier) Send(checkpoint proof.Checkpoint) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.waiting[checkpoint.Chain] = checkpoint
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// Stop ends the courier. With flush, what waits gets one more try, of a few seconds at most.
func (c *Courier) Stop(flush bool) {
	defer c.cancel()
	if !flush {
		c.cancel()
		return
	}
	close(c.stop)
	select {
	case <-c.stopped:
	case <-time.After(lastCall):
	}
	if left := len(c.undelivered()); left > 0 {
		c.log.Error("the last checkpoints were not copied; the next start sends them", "chains", left)
	}
}

func (c *Courier) run(ctx context.Context) {
	defer close(c.stopped)
	var retry <-chan time.Time
	var logged time.Time // zero while all is well
	for wake, pause := c.wake, firstRetry; ; {
		select {
		case <-ctx.Done():
			return
		case <-c.stop:
			_ = c.deliver(ctx) // Stop reports what is left
			return
		case <-wake:
		case <-retry:
		}
		err := c.deliver(ctx)
		switch {
		case err == nil && !logged.IsZero():
			c.log.Info("checkpoints are being copied again")
			logged = time.Time{}
		case err != nil && ctx.Err() == nil && time.Since(logged) >= remindEvery:
			c.log.Error("checkpoints cannot be copied; trying again", "cause", err)
			logged = time.Now()
		}
		if err == nil {
			wake, retry, pause = c.wake, nil, firstRetry
		} else {
			wake, retry, pause = nil, time.After(pause), min(2*pause, longestRetry)
		}
	}
}

func (c *Courier) undelivered() map[string]proof.Checkpoint {
	c.mu.Lock()
	defer c.mu.Unlock()
	return maps.Clone(c.waiting)
}

func (c *Courier) deliver(ctx context.Context) error {
	batch := c.undelivered()
	if len(batch) == 0 {
		return nil
	}
	var lines []byte
	for _, chain := range slices.Sorted(maps.Keys(batch)) {
		lines = proof.AppendCopy(lines, batch[chain])
	}
	if err := c.to.deliver(ctx, lines); err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	maps.DeleteFunc(c.waiting, func(chain string, newest proof.Checkpoint) bool { return newest.Note == batch[chain].Note })
	return nil
}
