// Package limit bounds how often, how many at once and over how many connections clients may ask. Its own memory
// does not grow with what they send.
package limit

import (
	"hash/maphash"
	"sync"
	"time"
)

const slots = 1 << 16

// Buckets gives each key a burst, which refills at a steady rate. Keys are hashed into a table of fixed size with a
// secret seed: now and then two share a bucket, but nobody can choose whose, or flush one by making up keys.
type Buckets struct {
	burst int64
	every time.Duration
	seed  maphash.Seed

	mu sync.Mutex
	// full has the time at which each bucket is full again, in nanoseconds since 1970.
	full []int64
}

// NewBuckets returns buckets of burst tokens, each of which gains one in every period.
func NewBuckets(burst int, every time.Duration) *Buckets {
	return &Buckets{burst: int64(burst), every: every, seed: maphash.MakeSeed(), full: make([]int64, slots)}
}

// Has reports whether a key has a token left.
func (b *Buckets) Has(key string, now time.Time) bool { return b.use(key, now, 0) }

// Take takes a token if there is one, and reports whether there was.
func (b *Buckets) Take(key string, now time.Time) bool { return b.use(key, now, b.every) }

func (b *Buckets) use(key string, now time.Time, cost time.Duration) bool {
	full, at, capacity := &b.full[maphash.String(b.seed, key)%slots], now.UnixNano(), b.burst*int64(b.every)
	b.mu.Lock()
	defer b.mu.Unlock()
	*full = min(max(*full, at), at+capacity) // a clock that is set back leaves a bucket no worse than empty
	if *full+int64(b.every) > at+capacity {
		return false
	}
	*full += int64(cost)
	return true
}
