package recorder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/courier"
)

const (
	// signEvery is half of the 10 s that are promised, which leaves time for a slow disk.
	signEvery = 5 * time.Second
	// Hundreds of chains are signed chainsAtOnce at a time, spread over signWithin, so that entries wait behind no burst.
	chainsAtOnce = 16
	signWithin   = 2 * time.Second
)

// notary signs an archive's checkpoints and has them copied.
type notary struct {
	keyPair
	log      *slog.Logger
	couriers []*courier.Courier
	running  sync.WaitGroup

	// turn is a lock that can be given up on. It is held from reading the heads until their checkpoints are durable.
	turn chan struct{}
	roll roll // what is durable; it needs the turn
}

// openNotary loads the key and the checkpoints. It refuses an archive whose signed state has been tampered with,
// because the next checkpoint would vouch for that.
func (a *Archive) openNotary(ctx context.Context, dir string, o Options) (err error) {
	n := &a.notary
	n.log, n.turn = cmp.Or(o.Log, slog.New(slog.DiscardHandler)), make(chan struct{}, 1)
	var hasRoll, hasEntries bool
	if err := a.readers.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM roll), EXISTS (SELECT 1 FROM headers)").Scan(&hasRoll, &hasEntries); err != nil {
		return err
	}
	lost := !hasFile(dir, PrivateKeyFile)
	if lost && (hasRoll || hasFile(dir, PublicKeyFile)) {
		if !o.NewKey {
			return ErrKeyLost
		}
		n.log.Warn("the key that signed the archive is lost; a new key signs it as it stands")
	}
	if lost {
		if err := createKey(dir); err != nil {
			return err
		}
	}
	if n.keyPair, err = readKeyPair(dir); err != nil {
		return err
	}
	if lost || !hasRoll && !hasEntries {
		if err := a.beginRoll(); err != nil {
			return err
		}
	}
	if n.roll, err = loadRoll(ctx, a.readers, n.key); err != nil {
		return err
	}
	if err := a.checkSignedEnds(ctx); err != nil {
		return err
	}
	return publishKey(dir, n.key)
}

func (a *Archive) beginRoll() error {
	empty, err := a.notary.sign(roll{}.text())
	if err != nil {
		return err
	}
	j := a.journal
	return j.transact(func() error {
		if err := j.exec("DELETE FROM checkpoints; DELETE FROM nodes"); err != nil {
			return err
		}
		return j.putRoll(empty)
	})
}

func (a *Archive) checkSignedEnds(ctx context.Context) error {
	heads, err := loadHeads(ctx, a.readers)
	if err != nil {
		return err
	}
	for _, chain := range slices.Sorted(maps.Keys(a.notary.roll)) {
		latest := a.notary.roll[chain].Checkpoint
		if err := checkLength(latest, heads[chain]); err != nil {
			return err
		}
		if err := checkOpenAudio(ctx, a.readers, latest); err != nil {
			return err
		}
	}
	return nil
}

// startCouriers sends each destination the latest checkpoints, which the last run may not have delivered.
func (n *notary) startCouriers(destinations []string) error {
	for _, where := range destinations {
		to, err := courier.Parse(where, n.key)
		if err != nil {
			return err
		}
		c := courier.Start(to, n.log)
		n.couriers = append(n.couriers, c)
		for _, latest := range n.roll {
			c.Send(latest.Checkpoint)
		}
	}
	return nil
}

func (n *notary) stopCouriers(flush bool) {
	var stopping sync.WaitGroup
	for _, c := range n.couriers {
		stopping.Go(func() { c.Stop(flush) })
	}
	stopping.Wait()
}

// keepSigning runs until the archive stops. It logs when signing begins to fail, and when it works again.
func (a *Archive) keepSigning() {
	ticker := time.NewTicker(signEvery)
	defer ticker.Stop()
	for failing := false; ; {
		select {
		case <-a.stop:
			return
		case <-ticker.C:
		}
		err := a.signInTurn()
		switch {
		case errors.Is(err, ErrClosed):
			return
		case err != nil && !failing:
			a.notary.log.Error("checkpoints cannot be signed", "cause", err)
		case err == nil && failing:
			a.notary.log.Info("checkpoints are being signed again")
		}
		failing = err != nil
	}
}

func (a *Archive) signInTurn() (first error) {
	chains, began := a.Chains(), time.Now()
	for signed := 0; signed < len(chains); signed += chainsAtOnce {
		select {
		case <-a.stop:
			return ErrClosed
		case <-time.After(time.Until(began.Add(signWithin * time.Duration(signed) / time.Duration(len(chains))))):
		}
		first = cmp.Or(first, a.signChains(context.Background(), chains[signed:min(signed+chainsAtOnce, len(chains))], false, a.do))
	}
	return first
}

// signLast is for a shutdown, when the writing goroutine has ended.
func (a *Archive) signLast() error {
	err := a.signChains(context.Background(), a.Chains(), false, func(write func(*journal) error) error {
		return a.journal.transact(func() error { return write(a.journal) })
	})
	if err != nil {
		return fmt.Errorf("the last checkpoints cannot be signed: %w", err)
	}
	return nil
}
