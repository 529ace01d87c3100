package figures

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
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
	began time.Time
	tally *tally
}

// byForm tallies the exchanges that began on one day of a line.
type byForm map[string]*tally

func (b byForm) of(form string) *tally {
	if b[form] == nil {
		b[form] = new(tally)
	}
	return b[form]
}

// walk measures some days of one line.
type walk struct {
	book       *rulebook.Rulebook
	period     Period
	start, end time.Time
	days       []byForm
	open       map[string]*followed
}

func newWalk(book *rulebook.Rulebook, period Period) *walk {
	return &walk{
		book: book, period: period, start: period.midnight(0, book.Location()), end: period.midnight(period.days, book.Location()),
		days: make([]byForm, period.days), open: map[string]*followed{},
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

func (w *walk) take(stored recorder.Entry) error {
	// Decoding is most of the work, and a message with neither of these counts for nothing.
	if !bytes.Contains(stored.Data, []byte(`"exchanges"`)) && !bytes.Contains(stored.Data, []byte(messaging.ReadBack)) {
		return nil
	}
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
		f.tally.counts.ReadBacks++
		f.tally.counts.WrongReadBacks++
	default:
		f.tally.counts.ReadBacks++
		f.tally.toReadBack.add(at.Sub(f.began))
	}
}

// change takes in what a message has made of one exchange.
func (w *walk) change(key string, now *exchange, m message, at time.Time) {
	switch was := w.following(key, at); {
	case now == nil:
		if was != nil && was.Asked && m.Speaker == was.Listener {
			was.tally.toAnswer.add(at.Sub(was.began))
		}
		delete(w.open, key)
	case was != nil && was.Opened.Equal(now.Opened):
		if now.Overdue && !was.Overdue {
			was.tally.counts.Overdue++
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
	n := w.period.dayOf(at, w.book.Location())
	if w.days[n] == nil {
		w.days[n] = byForm{}
	}
	f := &followed{e, at, w.days[n].of(e.Form)}
	w.open[key] = f
	if e.Asked {
		f.tally.counts.Requests++
	} else {
		f.tally.counts.Orders++
	}
}
