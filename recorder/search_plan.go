package recorder

import (
	"cmp"
	"context"
	"slices"
)

const (
	// maxLoad is how many entries a search reads at once.
	maxLoad = 1024
	// missesBeforeLeapfrog is how many of the leader's entries may fail the other conditions.
	missesBeforeLeapfrog = 1024
)

// search is a query on one chain, where row ids and times rise with the numbers. Each condition is a cursor over
// the ids that meet it. The sparsest leads, and the others are tested on its entries. If those keep failing,
// all the cursors leapfrog, which passes over long stretches without reading an entry.
type search struct {
	archive *Archive
	Query
	numbers, ids span
	// leaders are among the cursors, and nil when they are to be chosen anew.
	cursors, leaders []*cursor
	// unindexed are the words that are still looked for in the entries themselves.
	unindexed []*prefix
	// terms are the conditions on whole words, which termCursor has together.
	terms      []string
	termCursor *cursor
	// next is the first key not yet looked at.
	next   int64
	misses int
}

func (s *search) run(ctx context.Context, words []string) (found []Entry, err error) {
	ctx, stopReadingAhead := context.WithCancel(ctx)
	defer stopReadingAhead()
	if err := s.findBounds(ctx); err != nil || s.ids.empty() {
		return nil, err
	}
	s.next = min(s.ids.low*s.sign(), s.ids.high*s.sign())
	s.cursors = []*cursor{s.headerCursor()}
	for _, tag := range s.Tags {
		s.cursors = append(s.cursors, s.tagCursor([]string{tag}))
	}
	for _, tags := range s.AnyTags {
		s.cursors = append(s.cursors, s.tagCursor(tags))
	}
	s.addWords(words)
	for s.next != exhausted && (s.Limit <= 0 || len(found) < s.Limit) {
		page, err := s.step(ctx, len(found))
		if err != nil {
			return nil, err
		}
		found = append(found, page...)
	}
	return s.cut(found), nil
}

// step returns the matches among the next few candidates.
func (s *search) step(ctx context.Context, hits int) ([]Entry, error) {
	if err := s.indexRareWords(ctx, hits); err != nil {
		return nil, err
	}
	if err := s.chooseLeaders(ctx); err != nil {
		return nil, err
	}
	ids, err := s.candidates(ctx, s.wanted(hits))
	if len(ids) == 0 {
		return nil, err
	}
	clauses, args := "WHERE h.id IN (SELECT value FROM json_each(?))", []any{sqlList(ids)}
	for _, c := range s.cursors {
		if !slices.Contains(s.leaders, c) {
			clauses, args = clauses+" AND "+c.test, append(args, c.args...)
		}
	}
	page, err := s.archive.entries(ctx, clauses+" ORDER BY h.id"+s.direction(), args...)
	s.misses += len(ids) - len(page)
	return slices.DeleteFunc(page, s.lacksWord), err
}

// chooseLeaders puts the sparsest first, so that a dense condition is read only where the others agree.
func (s *search) chooseLeaders(ctx context.Context) (err error) {
	leapfrog := s.misses > missesBeforeLeapfrog
	switch {
	case len(s.cursors) == 1:
		s.leaders = s.cursors
		return nil
	case s.leaders != nil && (!leapfrog || len(s.leaders) == len(s.cursors)):
		return nil
	}
	density := map[*cursor]float64{}
	for _, c := range s.cursors {
		if density[c], err = c.density(ctx, s.next); err != nil {
			return err
		}
	}
	s.leaders = slices.SortedStableFunc(slices.Values(s.cursors), func(a, b *cursor) int { return cmp.Compare(density[a], density[b]) })
	if sparsest := s.leaders[0]; !leapfrog {
		s.leaders = slices.DeleteFunc(s.leaders, func(c *cursor) bool { return c.test != "" && c != sparsest })
	}
	return nil
}

// wanted is how many candidates to read next: enough to reach the limit, and more the more have failed.
func (s *search) wanted(hits int) int {
	count := s.Limit - hits
	switch {
	case len(s.unindexed) > 0:
		count = missesBeforeIndex
	case s.Limit <= 0:
		count = maxLoad
	}
	if len(s.leaders) < len(s.cursors) {
		count = max(count, s.misses/4)
	}
	return min(count, maxLoad)
}

// candidates returns the next ids on which the leaders agree.
func (s *search) candidates(ctx context.Context, count int) (ids []int64, err error) {
	for len(ids) < count {
		if s.next, err = agree(ctx, s.leaders, s.next); err != nil {
			return nil, err
		}
		if s.next == exhausted {
			break
		}
		ids = append(ids, s.next*s.sign())
		s.next++
	}
	return ids, nil
}
