package recorder

import (
	"errors"
	"fmt"
)

// sharing is the writer's view of the shared chains.
type sharing struct {
	// shares is as committed, and moved as the current or last transaction has it.
	shares, moved map[string]share
	// owned has the terms in which this process may write. One that is no longer its chain's term counts for nothing.
	owned map[string]Term
	// segments has what the current or last transaction added to owned chains.
	segments map[string]*Segment
}

func (j *journal) share(chain string) share {
	if s, moved := j.moved[chain]; moved {
		return s
	}
	return j.shares[chain]
}

func (j *journal) moveShare(chain string, s share) { j.moved[chain] = s }

// epoch returns the epoch of a chain's next entry, or ErrNotOwner.
func (j *journal) epoch(chain string) (uint64, error) {
	s := j.share(chain)
	if s.Term != j.owned[chain] {
		return 0, fmt.Errorf("%w: %s", ErrNotOwner, chain)
	}
	return max(s.Epoch, 1), nil
}

// continues reports whether a transmission may be added to: only in the term in which it began.
func (j *journal) continues(start record) bool {
	epoch, err := j.epoch(start.header.Chain)
	return err == nil && epoch == start.header.Epoch
}

// saveShares is the last step of a transaction. A solo owner's entries are settled by their commit.
func (j *journal) saveShares() error {
	for chain, t := range j.tips {
		if s := j.share(chain); s.Solo && s.Term == j.owned[chain] {
			s.settled = t.number
			j.moveShare(chain, s)
		}
	}
	for chain, s := range j.moved {
		if s == j.shares[chain] {
			continue
		}
		err := j.exec("REPLACE INTO terms (chain, epoch, owner, solo, settled) VALUES (?, ?, ?, ?, ?)",
			chain, sqlNumber(s.Epoch), s.Owner, s.Solo, sqlNumber(s.settled))
		if err != nil {
			return err
		}
	}
	return nil
}

// attempt undoes what write has done to a chain if it fails, and leaves the transaction open.
func (j *journal) attempt(chain string, write func() error) error {
	last, grown := j.tips[chain]
	s, moved := j.moved[chain]
	if err := errors.Join(j.saveIndex(), j.exec("SAVEPOINT attempt")); err != nil {
		return err
	}
	err := write()
	if err == nil {
		return j.exec("RELEASE attempt")
	}
	j.unindexed = unindexed{}
	if j.tips[chain] = last; !grown {
		delete(j.tips, chain)
	}
	if j.moved[chain] = s; !moved {
		delete(j.moved, chain)
	}
	if undoing := errors.Join(j.exec("ROLLBACK TO attempt"), j.exec("RELEASE attempt")); undoing != nil {
		return undoing
	}
	return err
}
