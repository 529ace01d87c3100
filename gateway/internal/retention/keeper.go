package retention

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"reflect"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	tendEvery = time.Minute
	// retryAfter is how long a pass that failed waits for the next.
	retryAfter = time.Hour
)

// Hold is a stretch of a line's journal time that must not expire, with both its ends.
type Hold struct {
	Line     string
	From, To time.Time
}

// Keeper applies a gateway's limits. It is for one goroutine at a time.
type Keeper struct {
	Limits
	Archive *recorder.Archive
	// OwnChain is the gateway's chain, and Lines are those that it runs, by id.
	OwnChain string
	Lines    map[string]*live.Line
	Holds    func(context.Context) ([]Hold, error)
	Now      func() time.Time
	Log      *slog.Logger

	passed time.Time // when the last pass began
	failed bool
}

// Run tends the archive now and every minute, until ctx ends.
func (k *Keeper) Run(ctx context.Context) {
	ticker := time.NewTicker(tendEvery)
	defer ticker.Stop()
	for {
		if err := k.Tend(ctx); err != nil && ctx.Err() == nil && !errors.Is(err, recorder.ErrClosed) {
			k.Log.Error("retention is not working", "cause", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

// Tend finishes every expiry that the archive holds, whatever the limits are now, and once a day makes new ones.
func (k *Keeper) Tend(ctx context.Context) error {
	unswept := k.Archive.Sweep(ctx)
	pause := day
	if k.failed {
		pause = retryAfter
	}
	if k.Audio == 0 && k.Journal == 0 || k.Now().Sub(k.passed).Abs() < pause {
		return unswept
	}
	k.passed = k.Now()
	err := k.pass(ctx)
	k.failed = err != nil
	return errors.Join(unswept, err)
}

func (k *Keeper) pass(ctx context.Context) (err error) {
	// This daily entry also keeps the journal of an idle gateway from looking like a clock that jumped.
	if err := k.append(k.OwnChain, api.KindRetention, api.Retention{AudioDays: k.Audio.Hours() / 24, JournalDays: k.Journal.Hours() / 24}); err != nil {
		return err
	}
	p := plan{archive: k.Archive, holds: k.Holds}
	if p.audio, err = k.cutoff(ctx, k.Audio); err != nil {
		return err
	}
	if p.journal, err = k.cutoff(ctx, k.Journal); err != nil {
		return err
	}
	for _, chain := range k.Archive.Chains() {
		if id, isLine := strings.CutPrefix(chain, live.Chain("")); isLine && (k.Lines[id] == nil || k.Lines[id].Decides()) {
			err = errors.Join(err, k.expire(ctx, chain, func() (recorder.Policy, error) { return p.line(ctx, id) }))
		}
	}
	// This comes last, since transcripts follow their audio.
	return errors.Join(err, k.expire(ctx, k.OwnChain, func() (recorder.Policy, error) { return p.own(ctx, k.OwnChain) }))
}

// cutoff is the time before which things have reached a limit, or zero if nothing has.
func (k *Keeper) cutoff(ctx context.Context, limit time.Duration) (time.Time, error) {
	if limit == 0 {
		return time.Time{}, nil
	}
	moment, doubted, err := k.Archive.Ago(ctx, limit, k.TrustClockUntil)
	if doubted > 0 {
		k.Log.Warn("expiry is put off: the journal has a long pause, which may be a clock that jumped. If the clock is right, give --trust-clock-until with today's date",
			"days", int(doubted/day))
	}
	return moment, err
}

// expire journals and deletes what a policy lets go, in as many entries as that takes.
func (k *Keeper) expire(ctx context.Context, chain string, policy func() (recorder.Policy, error)) error {
	for last := (recorder.Expiry{}); ; {
		current, err := policy()
		if err != nil {
			return fmt.Errorf("nothing of %s expires: %w", chain, err)
		}
		expiry, err := k.Archive.PlanExpiry(ctx, chain, current)
		// The same plan again means that its entry waits for a checkpoint, and a later sweep will see to it.
		if err != nil || expiry.IsEmpty() || reflect.DeepEqual(expiry, last) {
			return err
		}
		if line := k.Lines[strings.TrimPrefix(chain, live.Chain(""))]; line != nil && chain != k.OwnChain {
			err = line.Expire(expiry)
		} else {
			err = k.append(chain, recorder.KindExpiry, expiry)
		}
		if err != nil {
			return fmt.Errorf("nothing of %s expires: %w", chain, err)
		}
		if err := k.Archive.Sweep(ctx); err != nil {
			return err
		}
		k.Log.Info("a part of the record has expired", "chain", chain)
		last = expiry
	}
}

func (k *Keeper) append(chain, kind string, body any) error {
	data, err := json.Marshal(body)
	if err == nil {
		_, err = k.Archive.Append(recorder.Draft{Chain: chain, Kind: kind, Data: data})
	}
	return err
}
