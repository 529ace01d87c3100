package figures

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	pageSize = 500
	// followFor is how long after it began an exchange is followed, also beyond the period's end.
	followFor = day
)

// message is the part of an entry that is measured.
type message struct {
	Speaker, Form string
	Exchange      int
	Outcome       messaging.Outcome
	Effects       struct{ Exchanges map[string]*exchange }
}

// exchange is the part of a ledger.Exchange that is measured.
type exchange struct {
	Number         int
	Form, Listener string
	Opened         time.Time
	Asked, Overdue bool
}

// followed is an exchange of the period that is still open.
type followed struct {
	exchange
	// began is journal time, which no step of the clock turns back.
	began   time.Time
	tallies []*tally
}

func (f *followed) count(add func(*tally)) {
	for _, t := range f.tallies {
		add(t)
	}
}

// walk measures one line, on its own sheet and on that of all lines.
type walk struct {
	book       *rulebook.Rulebook
	period     Period
	start, end time.Time
	own, all   *sheet
	forms      map[string]*tally
	open       map[string]*followed
}

func newWalk(book *rulebook.Rulebook, period Period, all *sheet) *walk {
	return &walk{
		book: book, period: period, start: period.midnight(0, book.Location()), end: period.midnight(period.days, book.Location()),
		own: newSheet(period), all: all, forms: map[string]*tally{}, open: map[string]*followed{},
	}
}

func (w *walk) read(ctx context.Context, journal Journal) error {
	query := recorder.Query{
		Chain: live.Chain(w.book.ID), Kinds: []string{api.KindMessage, api.KindAlarm}, From: w.start, To: w.end.Add(followFor), Limit: pageSize,
	}
	for {
		page, err := journal.Search(ctx, query)
		if err != nil {
			return err
		}
		for _, stored := range page {
			if len(w.open) == 0 && !stored.Time.Before(w.end) {
				return nil
			}
			if err := w.take(stored); err != nil {
				return fmt.Errorf("entry %d of %s cannot be read: %w", stored.Number, query.Chain, err)
			}
			query.After = stored.Number
		}
		if len(page) < pageSize {
			return nil
		}
	}
}

// hasExpired reports whether retention has taken any of the period's entries, which a search passes over in silence.
func (w *walk) hasExpired(ctx context.Context, journal Journal) (bool, error) {
	chain := live.Chain(w.book.ID)
	first, err := journal.NumberAt(ctx, chain, w.start)
	if err != nil {
		return false, err
	}
	next, err := journal.NumberAt(ctx, chain, w.end)
	if err != nil {
		return false, err
	}
	within := func(span recorder.Span) bool { return max(span.First, first) < min(span.Last+1, next) }
	query := recorder.Query{Chain: chain, Kinds: []string{recorder.KindExpiry}, After: first, Limit: pageSize}
	for {
		page, err := journal.Search(ctx, query)
		for _, stored := range page {
			if expiry, err := recorder.ReadExpiry(stored); err != nil || slices.ContainsFunc(expiry.Bodies, within) {
				return true, err
			}
			query.After = stored.Number
		}
		if len(page) < pageSize {
			return false, err
		}
	}
}

func (w *walk) take(stored recorder.Entry) error {
	var m message
	if err := json.Unmarshal(stored.Data, &m); err != nil {
		return err
	}
	if order := w.following(strconv.Itoa(m.Exchange), stored.Time); order != nil && m.Form == messaging.ReadBack {
		order.readBack(m.Outcome, stored.Time)
	}
	for key, now := range m.Effects.Exchanges {
		w.change(key, now, m, stored.Time)
	}
	return nil
}

func (w *walk) following(key string, at time.Time) *followed {
	if f := w.open[key]; f != nil && at.Sub(f.began) > followFor {
		delete(w.open, key)
	}
	return w.open[key]
}

func (f *followed) readBack(outcome messaging.Outcome, at time.Time) {
	switch outcome {
	case messaging.Refused:
	case messaging.Mismatch:
		f.count(func(t *tally) { t.counts.ReadBacks++; t.counts.WrongReadBacks++ })
	default:
		f.count(func(t *tally) { t.counts.ReadBacks++; t.toReadBack.add(at.Sub(f.began)) })
	}
}

// change takes in what a message has made of one exchange.
func (w *walk) change(key string, now *exchange, m message, at time.Time) {
	switch was := w.following(key, at); {
	case now == nil:
		if was != nil && was.Asked && m.Speaker == was.Listener {
			was.count(func(t *tally) { t.toAnswer.add(at.Sub(was.began)) })
		}
		delete(w.open, key)
	case was != nil && was.Opened.Equal(now.Opened):
		if now.Overdue && !was.Overdue {
			was.count(func(t *tally) { t.counts.Overdue++ })
		}
		was.exchange = *now
	case begins(*now, m, at):
		w.begin(key, *now, at)
	}
}

// begins is true for the message that opens an exchange, and for a change of crew, which opens a permit's anew.
func begins(e exchange, m message, at time.Time) bool {
	if m.Exchange == e.Number {
		return m.Form == e.Form
	}
	return at.Sub(e.Opened).Abs() < time.Second
}

func (w *walk) begin(key string, e exchange, at time.Time) {
	if delete(w.open, key); !at.Before(w.end) {
		return
	}
	if w.forms[e.Form] == nil {
		w.forms[e.Form] = new(tally)
	}
	n := w.period.dayOf(at, w.book.Location())
	f := &followed{e, at, []*tally{w.forms[e.Form], &w.own.total, &w.own.days[n], &w.all.total, &w.all.days[n]}}
	w.open[key] = f
	if e.Asked {
		f.count(func(t *tally) { t.counts.Requests++ })
	} else {
		f.count(func(t *tally) { t.counts.Orders++ })
	}
}
