// Package guesses slows down the guessing of passwords without letting it lock anybody out, and sums failures up
// for the journal.
package guesses

import (
	"context"
	"errors"
	"net/netip"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/limit"
)

// maxWaiting is how many sign-ins may wait in each lane.
const maxWaiting = 1024

// The reasons for which an attempt is not let through.
var (
	ErrTooMany = errors.New("too many wrong passwords; wait a minute, or use a device on which you have signed in before")
	ErrBusy    = errors.New("too many passwords are waiting to be checked; try again in a moment")
)

// Attempt is a try at one id's password.
type Attempt struct {
	// ID is in the one spelling that all its spellings share.
	ID      string
	Address netip.Addr
	// Voucher is empty, or has been found to be that of a client who gave this id's password before.
	Voucher string
}

// Throttle counts wrong passwords. Clients with a voucher share neither a count nor a queue with strangers.
type Throttle struct {
	now                                func() time.Time
	strangers, vouched                 *limit.Queue
	byVoucher, byPair, byID, byAddress *limit.Buckets
}

// NewThrottle returns a Throttle that has counted nothing yet. It checks two passwords at once, one in each lane.
func NewThrottle(now func() time.Time) *Throttle {
	return &Throttle{
		now: now, strangers: limit.NewQueue(1, maxWaiting), vouched: limit.NewQueue(1, maxWaiting),
		byVoucher: limit.NewBuckets(10, time.Minute), byPair: limit.NewBuckets(10, time.Minute),
		// An id refills faster than one address may drain it, so it takes several to keep a new device out.
		byID: limit.NewBuckets(30, 20*time.Second), byAddress: limit.NewBuckets(500, time.Second),
	}
}

// Try calls check in its turn, and counts the attempt if that finds the password wrong.
func (t *Throttle) Try(ctx context.Context, a Attempt, check func() (wrong bool)) error {
	from := network(a.Address)
	lane, counts := t.strangers, map[*limit.Buckets]string{t.byPair: from + " " + a.ID, t.byID: a.ID, t.byAddress: from}
	if a.Voucher != "" {
		lane, counts = t.vouched, map[*limit.Buckets]string{t.byVoucher: a.Voucher}
	}
	if t.spent(counts) {
		return ErrTooMany
	}
	if !lane.Enter(ctx) {
		return ErrBusy
	}
	defer lane.Leave()
	if t.spent(counts) { // by the guesses that were ahead in the lane
		return ErrTooMany
	}
	if check() {
		for buckets, key := range counts {
			buckets.Take(key, t.now())
		}
	}
	return nil
}

func (t *Throttle) spent(counts map[*limit.Buckets]string) bool {
	for buckets, key := range counts {
		if !buckets.Has(key, t.now()) {
			return true
		}
	}
	return false
}

// network takes an IPv6 /64 for one client, who has all of it to choose from.
func network(address netip.Addr) string {
	if address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return address.String()
}
