package recorder

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// exhausted is the key after a cursor's last.
	exhausted     = math.MaxInt64
	smallestBatch = 128
	largestBatch  = 131072
	// From a batch of readAheadFrom, a dense cursor reads its next while the others read theirs. That takes whole
	// stretches of up to widestRead ids, which SQLite reads faster than it does up to a limit.
	readAheadFrom = 2048
	widestRead    = 1 << 18
)

// cursor walks the row ids that meet one condition. It deals in keys, which rise in the order of the search:
// the ids themselves, or their negatives for the newest first.
type cursor struct {
	// read returns the first ids within a span, in the order of the search. A limit of 0 means all.
	read func(ctx context.Context, ids span, limit int) ([]int64, error)
	// test is the same condition in SQL, on a header h. Words have none.
	test string
	args []any
	ids  span
	sign int64
	// keys are what is left of the last batch, which went from first to last.
	keys        []int64
	first, last int64
	batch       int
	done        bool
	// ahead gives the batch that follows the last, if that is being read.
	ahead chan batchRead
}

type batchRead struct {
	keys []int64
	// first and last are the keys that it has covered. done is set if no id follows.
	first, last int64
	done        bool
	err         error
}

func (s *search) newCursor(read func(context.Context, span, int) ([]int64, error)) *cursor {
	return &cursor{read: read, ids: s.ids, sign: s.sign(), batch: smallestBatch}
}

// agree returns the first key, from the given one on, that every cursor has.
func agree(ctx context.Context, cursors []*cursor, key int64) (int64, error) {
	for i := 0; i < len(cursors); i++ {
		next, err := cursors[i].seek(ctx, key)
		if err != nil || next == exhausted {
			return exhausted, err
		}
		if next > key && i > 0 {
			i = -1
		}
		key = next
	}
	return key, nil
}

// seek returns the cursor's first key from the given one on.
func (c *cursor) seek(ctx context.Context, key int64) (int64, error) {
	for {
		passed, _ := slices.BinarySearch(c.keys, key)
		if c.keys = c.keys[passed:]; len(c.keys) > 0 {
			return c.keys[0], nil
		}
		if c.done {
			return exhausted, nil
		}
		if err := c.refill(ctx, key); err != nil {
			return 0, err
		}
	}
}

// refill reads more at a time while the search walks, and less while it leaps.
func (c *cursor) refill(ctx context.Context, key int64) error {
	leap, covered := key-c.last, c.last-c.first
	walking := covered > 0 && leap <= 4*covered
	if walking {
		c.batch = min(c.batch*4, largestBatch)
	} else if covered > 0 {
		c.batch = max(c.batch/4, smallestBatch)
	}
	var next batchRead
	if c.ahead != nil && walking {
		next = <-c.ahead
	} else {
		next = c.readBatch(ctx, key)
	}
	if c.ahead = nil; next.err != nil {
		return next.err
	}
	c.keys, c.first, c.last, c.done = next.keys, next.first, next.last, next.done
	if width := c.last - c.first + 1; walking && !c.done && c.batch >= readAheadFrom && width <= widestRead {
		ahead, from := make(chan batchRead, 1), c.last+1
		c.ahead = ahead
		go func() { ahead <- c.readStretch(ctx, from, from+min(4*width, widestRead)-1) }()
	}
	return nil
}

func (c *cursor) readBatch(ctx context.Context, from int64) (read batchRead) {
	read.keys, read.err = c.readBetween(ctx, from, c.end(), c.batch)
	if read.done = len(read.keys) < c.batch; !read.done {
		read.first, read.last = read.keys[0], read.keys[len(read.keys)-1]
	}
	return read
}

// readStretch reads on two connections at once, since one dense condition is often most of a search's work.
func (c *cursor) readStretch(ctx context.Context, from, to int64) batchRead {
	to = min(to, c.end())
	middle, later := from+(to-from)/2, make(chan batchRead, 1)
	go func() {
		keys, err := c.readBetween(ctx, middle+1, to, 0)
		later <- batchRead{keys: keys, err: err}
	}()
	keys, err := c.readBetween(ctx, from, middle, 0)
	second := <-later
	return batchRead{keys: append(keys, second.keys...), first: from, last: to, done: to == c.end(), err: cmp.Or(err, second.err)}
}

// end is the last key that the search may have.
func (c *cursor) end() int64 { return max(c.ids.low*c.sign, c.ids.high*c.sign) }

// readBetween takes two keys, both included.
func (c *cursor) readBetween(ctx context.Context, from, to int64, limit int) ([]int64, error) {
	ids := span{from, min(to, c.ids.high)}
	if c.sign < 0 {
		ids = span{max(-to, c.ids.low), -from}
	}
	if ids.empty() {
		return nil, nil
	}
	keys, err := c.read(ctx, ids, limit)
	for i := range keys {
		keys[i] *= c.sign
	}
	return keys, err
}

// density estimates the share of the ids, from a key on, that the cursor has.
func (c *cursor) density(ctx context.Context, key int64) (float64, error) {
	if _, err := c.seek(ctx, key); err != nil || len(c.keys) == 0 {
		return 0, err
	}
	if c.done {
		return float64(len(c.keys)) / float64(c.end()-key+1), nil
	}
	return float64(len(c.keys)) / float64(c.last-key+1), nil
}
