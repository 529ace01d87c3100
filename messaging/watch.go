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
	if !l.look(now).anythingLate() {
		return Decision{}, false
	}
	t, end := l.newTurn(now)
	defer end()
	t.watchReadBacks()
	t.watchTrains()
	t.watchKeys()
	t.watchTasks()
	return t.close(), true
}

func (t *turn) anythingLate() bool {
	return t.state.Exchanges.Where(t.readBackLate) != nil || t.state.Trains.Where(t.trainLate) != nil ||
		t.state.Keys.Where(t.keysLate) != nil || t.state.Tasks.Where(t.taskLate) != nil
}

// expired reports whether a timer rule is on and has run out.
func (t *turn) expired(timer string, since time.Time) bool {
	rule, on := t.book.Rules[timer]
	return on && t.now.Sub(since) >= time.Duration(rule.Minutes)*time.Minute
}

func (t *turn) readBackLate(exchange ledger.Exchange) bool {
	return !exchange.Asked && !exchange.Overdue && t.expired(vocabulary.ReadBackTimer, exchange.Opened) && t.book.Form(exchange.Form) != nil
}

func (t *turn) watchReadBacks() {
	for _, exchange := range t.state.Exchanges.Where(t.readBackLate) {
		exchange.Overdue = true
		t.state.Exchanges[key(exchange.Number)] = exchange
		silent := exchange.Listener
		if exchange.ReadBack == nil {
			silent = exchange.Witnesses[0][0]
		}
		t.raise("no-read-back", values{
			"train": exchange.Train, "listener": sentence.Post(silent), "form": t.book.Form(exchange.Form).Title,
			"minutes": t.book.Rules[vocabulary.ReadBackTimer].Minutes,
		})
	}
}

func (t *turn) trainLate(train ledger.Train) bool {
	return train.Position.Leg.To != "" && !train.Overdue && t.expired(vocabulary.RunningTimer, train.Position.Since) && t.expectedToReport(train)
}

func (t *turn) watchTrains() {
	for _, train := range t.state.Trains.Where(t.trainLate) {
		train.Overdue = true
		t.keep(train)
		leg, minutes := train.Position.Leg, t.book.Rules[vocabulary.RunningTimer].Minutes
		t.raise("train-overdue", values{"train": train.Number, "from": leg.From, "to": leg.To, "minutes": minutes})
	}
}

// expectedToReport is false for a train that is known to wait, and where only an interlocking watches it.
func (t *turn) expectedToReport(train ledger.Train) bool {
	waits := !train.Position.Moving && (train.Position.AtSignal || train.Failed || train.Working)
	return !waits && slices.ContainsFunc(train.Legs, t.guarded)
}

func (t *turn) taskLate(task ledger.Task) bool {
	return !task.Due.IsZero() && t.now.After(task.Due) && !task.Overdue && t.book.Form(task.Form) != nil
}

func (t *turn) watchTasks() {
	for _, task := range t.state.Tasks.Where(t.taskLate) {
		task.Overdue = true
		t.state.Tasks[taskKey(task)] = task
		t.raise("task-overdue", values{"train": task.Train, "post": sentence.Post(task.Speaker), "form": t.book.Form(task.Form).Title})
	}
}

func (t *turn) keysLate(keys ledger.Keys) bool {
	return !keys.Until.IsZero() && t.now.After(keys.Until) && !keys.Overdue
}

func (t *turn) watchKeys() {
	for _, keys := range t.state.Keys.Where(t.keysLate) {
		keys.Overdue = true
		t.state.Keys[keys.Place] = keys
		t.raise("keys-overdue", values{"train": keys.Train, "place": keys.Place, "post": sentence.Post(keys.Holder)})
	}
}

func (t *turn) acknowledge() {
	if _, open := t.state.Alarms[t.Fields["alarm"]]; !open {
		t.refuse(t.form.Cite, "no-alarm", nil)
	}
	delete(t.state.Alarms, t.Fields["alarm"])
}
