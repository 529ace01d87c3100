package messaging

import (
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/sentence"
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// Watch returns the alarms that silence has earned by now, once each, and false if there are none.
// Time frees nothing.
func (l *Line) Watch(now time.Time) (Decision, bool) {
	t, end := l.newTurn(now)
	defer end()
	t.watchReadBacks()
	t.watchTrains()
	t.watchKeys()
	t.watchTasks()
	if len(t.Alarms) == 0 {
		return Decision{}, false
	}
	return t.close(), true
}

// expired reports whether a timer rule is on and has run out, and gives its minutes.
func (t *turn) expired(timer string, since time.Time) (int, bool) {
	rule, on := t.book.Rules[timer]
	return rule.Minutes, on && t.now.Sub(since) >= time.Duration(rule.Minutes)*time.Minute
}

func (t *turn) watchReadBacks() {
	for _, exchange := range t.state.Exchanges.Rows() {
		minutes, late := t.expired(vocabulary.ReadBackTimer, exchange.Opened)
		form := t.book.Form(exchange.Form)
		if late && !exchange.Asked && !exchange.Overdue && form != nil {
			exchange.Overdue = true
			t.state.Exchanges[key(exchange.Number)] = exchange
			silent := exchange.Listener
			if exchange.ReadBack == nil {
				silent = exchange.Witnesses[0][0]
			}
			t.raise("no-read-back", values{
				"train": exchange.Train, "listener": sentence.Post(silent), "form": form.Title, "minutes": minutes,
			})
		}
	}
}

func (t *turn) watchTrains() {
	for _, train := range t.state.Trains.Rows() {
		minutes, late := t.expired(vocabulary.RunningTimer, train.Position.Since)
		if leg := train.Position.Leg; late && leg.To != "" && !train.Overdue && t.expectedToReport(train) {
			train.Overdue = true
			t.keep(train)
			t.raise("train-overdue", values{"train": train.Number, "from": leg.From, "to": leg.To, "minutes": minutes})
		}
	}
}

// expectedToReport is false for a train that is known to wait, and where only an interlocking watches it.
func (t *turn) expectedToReport(train ledger.Train) bool {
	waits := !train.Position.Moving && (train.Position.AtSignal || train.Failed || train.Working)
	return !waits && slices.ContainsFunc(train.Legs, t.guarded)
}

func (t *turn) watchTasks() {
	for _, task := range t.state.Tasks.Rows() {
		if form := t.book.Form(task.Form); form != nil && !task.Due.IsZero() && t.now.After(task.Due) && !task.Overdue {
			task.Overdue = true
			t.state.Tasks[taskKey(task)] = task
			t.raise("task-overdue", values{"train": task.Train, "post": sentence.Post(task.Speaker), "form": form.Title})
		}
	}
}

func (t *turn) watchKeys() {
	for _, keys := range t.state.Keys.Rows() {
		if !keys.Until.IsZero() && t.now.After(keys.Until) && !keys.Overdue {
			keys.Overdue = true
			t.state.Keys[keys.Place] = keys
			t.raise("keys-overdue", values{"train": keys.Train, "place": keys.Place, "post": sentence.Post(keys.Holder)})
		}
	}
}

func (t *turn) acknowledge() {
	if _, open := t.state.Alarms[t.Fields["alarm"]]; !open {
		t.refuse(t.form.Cite, "no-alarm", nil)
	}
	delete(t.state.Alarms, t.Fields["alarm"])
}
