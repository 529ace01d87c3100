package recorder

import (
	"context"
	"math"
	"slices"
	"strings"
)

const (
	// exhausted is the key after a cursor's last.
	exhausted     = math.MaxInt64
	smallestBatch = 128
	largestBatch  = 131072
	// readAheadFrom is the batch from which a cursor reads its next while the others read theirs.
	readAheadFrom = 2048
)

// cursor walks the row ids that meet one condition. It deals in keys, which rise in the order of the search:
// the ids themselves, or their negatives for the newest first.
type cursor struct {
	// read returns the first ids within a span, in the order of the search.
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
	ids []int64
	// done is set if no id follows.
	done bool
	err  error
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
		c.batch = min(c.batch*4, max(c.batch, largestBatch))
	} else if covered > 0 {
		c.batch = max(c.batch/4, smallestBatch)
	}
	var next batchRead
	if c.ahead != nil && walking {
		next = <-c.ahead
	} else {
		next = c.readBetween(ctx, key, exhausted, c.batch)
	}
	if c.keys, c.ahead = next.ids, nil; next.err != nil {
		return next.err
	}
	for i := range c.keys {
		c.keys[i] *= c.sign
	}
	if c.done = next.done; c.done {
		return nil
	}
	if c.first, c.last = c.keys[0], c.keys[len(c.keys)-1]; walking && c.batch >= readAheadFrom {
		ahead, from, limit := make(chan batchRead, 1), c.last+1, c.batch
		middle := from + (c.last-c.first)*int64(limit)/int64(2*len(c.keys))
		c.ahead = ahead
		go func() { ahead <- c.readInHalves(ctx, from, middle, limit) }()
	}
	return nil
}

// readInHalves reads on two connections at once, since one dense condition is often most of a search's work. About half
// of the batch should lie before the middle key.
func (c *cursor) readInHalves(ctx context.Context, from, middle int64, limit int) batchRead {
	later := make(chan batchRead, 1)
	go func() { later <- c.readBetween(ctx, middle+1, exhausted, limit/2) }()
	first, second := c.readBetween(ctx, from, middle, limit), <-later
	if !first.done || first.err != nil {
		return first
	}
	second.ids = append(first.ids, second.ids...)
	return second
}

// readBetween takes two keys, both included.
func (c *cursor) readBetween(ctx context.Context, from, to int64, limit int) (read batchRead) {
	ids := span{from, min(to, c.ids.high)}
	if c.sign < 0 {
		ids = span{max(-to, c.ids.low), -from}
	}
	if !ids.empty() {
		read.ids, read.err = c.read(ctx, ids, limit)
	}
	read.done = len(read.ids) < limit
	return read
}

// density estimates the share of the ids, from a key on, that the cursor has.
func (c *cursor) density(ctx context.Context, key int64) (float64, error) {
	if _, err := c.seek(ctx, key); err != nil || len(c.keys) == 0 {
		return 0, err
	}
	if c.done {
		return float64(len(c.keys)) / float64(max(c.ids.low*c.sign, c.ids.high*c.sign)-key+1), nil
	}
	return float64(len(c.keys)) / float64(c.last-key+1), nil
}

// tagCursor has the entries with any of the tags.
func (s *search) tagCursor(tags []string) *cursor {
	query := "SELECT entry AS id FROM tags INDEXED BY tags_by_tag WHERE tag IN (" + blanks(tags) +
		") AND entry BETWEEN ? AND ? ORDER BY entry" + s.direction() + " LIMIT ?"
	c := s.newCursor(func(ctx context.Context, ids span, limit int) ([]int64, error) {
		return s.selectIDs(ctx, query, append(arguments(tags), ids.low, ids.high, limit)...)
	})
	c.test, c.args = "EXISTS (SELECT 1 FROM tags WHERE entry = h.id AND +tag IN ("+blanks(tags)+"))", arguments(tags)
	return c
}

// headerCursor has the entries of the chain that are of the right kinds and numbers.
func (s *search) headerCursor() *cursor {
	index, conditions, args := "headers_by_number", "chain = ?", []any{s.Chain}
	if len(s.Kinds) > 0 {
		index, conditions, args = "headers_by_kind", conditions+" AND kind IN ("+blanks(s.Kinds)+")", append(args, arguments(s.Kinds)...)
	}
	if len(s.Numbers) > 0 {
		conditions, args = conditions+" AND number IN (SELECT value FROM json_each(?))", append(args, sqlList(s.Numbers))
	}
	query := "SELECT id FROM headers INDEXED BY " + index + " WHERE " + conditions +
		" AND number BETWEEN ? AND ? ORDER BY number" + s.direction() + " LIMIT ?"
	c := s.newCursor(func(ctx context.Context, ids span, limit int) ([]int64, error) {
		numbers, err := s.numbersOf(ctx, ids)
		if err != nil {
			return nil, err
		}
		return s.selectIDs(ctx, query, append(slices.Clip(args), numbers.low, numbers.high, limit)...)
	})
	c.test, c.args = "("+conditions+") IS TRUE", args // in this shape it tempts SQLite to no index
	return c
}

// selectIDs returns the column id of a query, in the order of the search. The ids come joined in one row, since a
// row for each would cost several times as much as finding them.
func (s *search) selectIDs(ctx context.Context, query string, args ...any) ([]int64, error) {
	joined, err := selectColumn[string](ctx, s.archive, "SELECT coalesce(group_concat(id), '') FROM ("+query+")", args...)
	if err != nil {
		return nil, err
	}
	ids := splitIDs(joined[0])
	if slices.Sort(ids); s.Newest {
		slices.Reverse(ids)
	}
	return ids, nil
}

// splitIDs reads what group_concat has made of row ids, which are positive.
func splitIDs(joined string) []int64 {
	if joined == "" {
		return nil
	}
	ids, at := make([]int64, strings.Count(joined, ",")+1), 0
	for _, b := range []byte(joined) {
		if b == ',' {
			at++
		} else {
			ids[at] = ids[at]*10 + int64(b-'0')
		}
	}
	return ids
}

func blanks(values []string) string {
	return strings.TrimSuffix(strings.Repeat("?,", len(values)), ",")
}

func arguments(values []string) []any {
	args := make([]any, len(values))
	for i, value := range values {
		args[i] = value
	}
	return args
}
