package recorder

import (
	"context"
	"math"
)

// span is a range of numbers or row ids, with both its ends.
type span struct{ low, high int64 }

func (r span) empty() bool { return r.low > r.high }

// findBounds turns the query's times and numbers into one span of numbers, and that into row ids.
func (s *search) findBounds(ctx context.Context) error {
	s.ids = span{1, 0}
	head, err := selectColumn[int64](ctx, s.archive, "SELECT number FROM chains WHERE name = ?", s.Chain)
	if err != nil || len(head) == 0 {
		return err
	}
	s.numbers = span{min(sqlNumber(s.After), math.MaxInt64-1) + 1, head[0]}
	if s.Before > 0 {
		s.numbers.high = min(s.numbers.high, sqlNumber(s.Before)-1)
	}
	if !s.From.IsZero() {
		if s.numbers.low, err = s.firstWith(ctx, "time", nanoseconds(s.From)); err != nil {
			return err
		}
	}
	if !s.To.IsZero() {
		beyond, err := s.firstWith(ctx, "time", nanoseconds(s.To))
		if err != nil {
			return err
		}
		s.numbers.high = beyond - 1
	}
	const end = "SELECT id FROM (SELECT id FROM headers WHERE chain = ?1 AND number BETWEEN ?2 AND ?3 ORDER BY number"
	ends, err := selectColumn[int64](ctx, s.archive, end+" LIMIT 1) UNION ALL "+end+" DESC LIMIT 1)", s.Chain, s.numbers.low, s.numbers.high)
	if len(ends) == 2 {
		s.ids = span{ends[0], ends[1]}
	}
	return err
}

// numbersOf returns the numbers of the chain's entries within a part of the search's ids.
func (s *search) numbersOf(ctx context.Context, ids span) (numbers span, err error) {
	numbers = s.numbers
	if ids.low > s.ids.low {
		numbers.low, err = s.firstWith(ctx, "id", ids.low)
	}
	if ids.high < s.ids.high && err == nil {
		numbers.high, err = s.firstWith(ctx, "id", ids.high+1)
		numbers.high--
	}
	return numbers, err
}

// firstWith bisects the search's numbers for the first entry whose column, id or time, has reached a value.
// If none has, it returns the number after them.
func (s *search) firstWith(ctx context.Context, column string, value int64) (int64, error) {
	if s.numbers.empty() {
		return s.numbers.low, nil
	}
	// A row holds the candidates, of which high is known to have reached the value. A missing entry counts as the next.
	reached := "coalesce((SELECT " + column + " >= ?4 FROM headers WHERE chain = ?1 AND number >= (low + high) / 2 ORDER BY number LIMIT 1), TRUE)"
	found, err := selectColumn[int64](ctx, s.archive, `WITH RECURSIVE halves (low, high) AS (
			SELECT ?2, ?3 + 1 UNION ALL
			SELECT iif(`+reached+`, low, (low + high) / 2 + 1), iif(`+reached+`, (low + high) / 2, high) FROM halves WHERE low < high)
		SELECT max(low) FROM halves`, s.Chain, s.numbers.low, s.numbers.high, value)
	if err != nil {
		return 0, err
	}
	return found[0], nil
}
