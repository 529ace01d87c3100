package figures

import (
	"context"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// mostDays bounds a Memory, at a few kilobytes each.
const mostDays = 8192

// Memory measures, and keeps the tallies of days that can no longer change. Its zero value is ready, for one archive.
type Memory struct {
	mu   sync.Mutex
	days map[lineDay]byForm
}

type lineDay struct{ line, date string }

func (m *Memory) recall(key lineDay) (byForm, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	forms, known := m.days[key]
	return forms, known
}

func (m *Memory) keep(key lineDay, forms byForm) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.days == nil {
		m.days = map[lineDay]byForm{}
	}
	for other := range m.days {
		if len(m.days) < mostDays {
			break
		}
		delete(m.days, other)
	}
	m.days[key] = forms
}

// daysOf reads each run of days that is not remembered. A day is over once the journal has gone past the time for
// which its exchanges are followed. One from which something may have expired is always read anew.
func (m *Memory) daysOf(ctx context.Context, journal Journal, book *rulebook.Rulebook, period Period, expired time.Time) ([]byForm, error) {
	days, known := make([]byForm, period.days), make([]bool, period.days)
	newest, err := journal.Search(ctx, recorder.Query{Chain: live.Chain(book.ID), Newest: true, Limit: 1})
	if len(newest) == 0 {
		return days, err
	}
	lasting := func(n int) bool {
		return period.midnight(n, book.Location()).After(expired) && !period.midnight(n+1, book.Location()).Add(followFor).After(newest[0].Time)
	}
	for n := range days {
		if lasting(n) {
			days[n], known[n] = m.recall(lineDay{book.ID, period.date(n)})
		}
	}
	for first, end := 0, 0; first < len(days); first = end + 1 {
		for end = first; end < len(days) && !known[end]; {
			end++
		}
		if end == first {
			continue
		}
		w := newWalk(book, Period{period.first.AddDate(0, 0, first), end - first})
		if err := w.read(ctx, journal); err != nil {
			return nil, err
		}
		for n := first; n < end; n++ {
			if days[n] = w.days[n-first]; lasting(n) {
				m.keep(lineDay{book.ID, period.date(n)}, days[n])
			}
		}
	}
	return days, nil
}

// lastExpired returns the time of the period's last entry that retention has taken, or zero. A search passes over
// those in silence.
func lastExpired(ctx context.Context, journal Journal, book *rulebook.Rulebook, period Period) (time.Time, error) {
	chain := live.Chain(book.ID)
	first, err := journal.NumberAt(ctx, chain, period.midnight(0, book.Location()))
	if err != nil {
		return time.Time{}, err
	}
	next, err := journal.NumberAt(ctx, chain, period.midnight(period.days, book.Location()))
	if err != nil {
		return time.Time{}, err
	}
	last, err := lastNamed(ctx, journal, chain, first, next)
	if last == 0 || err != nil {
		return time.Time{}, err
	}
	found, err := journal.Entries(ctx, chain, last-1, 1)
	if len(found) == 0 {
		return time.Time{}, err
	}
	return found[0].Time, nil
}

// lastNamed returns the last number, from first until before next, whose body an expiry names, or 0.
func lastNamed(ctx context.Context, journal Journal, chain string, first, next uint64) (last uint64, err error) {
	query := recorder.Query{Chain: chain, Kinds: []string{recorder.KindExpiry}, After: first, Limit: pageSize}
	for {
		page, err := journal.Search(ctx, query)
		for _, stored := range page {
			expiry, err := recorder.ReadExpiry(stored)
			if err != nil {
				return 0, err
			}
			for _, span := range expiry.Bodies {
				if end := min(span.Last+1, next); max(span.First, first) < end {
					last = max(last, end-1)
				}
			}
			query.After = stored.Number
		}
		if len(page) < pageSize {
			return last, err
		}
	}
}
