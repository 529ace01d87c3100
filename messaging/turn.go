package messaging

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/sentence"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// turn is one decision in the making. Acts change state, a copy of the ledger; close turns the difference into
// effects, or drops it if there is any reason to refuse.
type turn struct {
	Decision
	book   wordedBook
	before ledger.State
	state  ledger.State
	now    time.Time
	// planned are the crossings that the timetable has now.
	planned []ledger.Crossing

	message Message
	form    *rulebook.Form
	said    rulebook.Said
	// doubted marks a report from the wrong speaker, which may block track but frees none.
	doubted bool
}

type values = sentence.Values

// look begins a turn on the line's own ledger, which it must only read. It does not follow the timetable.
func (l *Line) look(now time.Time) *turn {
	return &turn{Decision: Decision{Rulebook: l.book.Hash()}, book: wordedBook{l.book}, before: l.state, state: l.state, now: now.UTC()}
}

// newTurn also returns what ends it.
func (l *Line) newTurn(now time.Time) (t *turn, end func()) {
	t, spare := l.look(now), borrow(l.state)
	t.state, t.planned = *spare, l.plannedCrossings(now)
	t.followTimetable()
	return t, func() { giveBack(spare) }
}

func (t *turn) close() Decision {
	switch {
	case len(t.Reasons) > 0:
		t.Outcome, t.Alarms, t.Warnings, t.Urgent = Refused, nil, nil, false
		if _, existed := t.before.Exchanges[key(t.Exchange)]; !existed {
			t.Exchange = 0
		}
		if t.Thread > t.before.Counters["exchange"] {
			t.Thread = 0
		}
	case len(t.Mismatch) > 0:
		t.Outcome, t.Alarms = Mismatch, nil
	default:
		t.dropStaleCorrections()
		t.liftHalts()
		t.updateHolds()
		t.followTimetable()
		t.Outcome, t.Effects = OK, t.before.Diff(t.state)
		if len(t.Alarms) > 0 {
			t.Outcome = Alarm
		}
	}
	return t.Decision
}

// refuse adds a reason. Its code is the part of the key before the dot; the value "other" is the train in the way.
func (t *turn) refuse(cite, sentenceKey string, given values) {
	t.Reasons = t.addReason(t.Reasons, cite, sentenceKey, given)
}

func (t *turn) warn(cite, sentenceKey string, given values) {
	t.Warnings = t.addReason(t.Warnings, cite, sentenceKey, given)
}

func (t *turn) addReason(reasons []Reason, cite, sentenceKey string, given values) []Reason {
	code, _, _ := strings.Cut(sentenceKey, ".")
	other, _ := given["other"].(string)
	reason := Reason{Code: code, Text: t.say(sentenceKey, given), Train: other, Cite: cite}
	if slices.ContainsFunc(reasons, func(r Reason) bool { return maps.Equal(r.Text, reason.Text) }) {
		return reasons
	}
	return append(reasons, reason)
}

// rule returns a rule's section in the instruction, and whether the line has the rule.
func (t *turn) rule(name string) (cite string, on bool) {
	rule, on := t.book.Rules[name]
	return rule.Cite, on
}

func (t *turn) has(rule string) bool {
	_, on := t.book.Rules[rule]
	return on
}

// raise adds an alarm about the values "train" (by default the message's) and "other".
func (t *turn) raise(code string, given values) {
	alarm := ledger.Alarm{Number: t.count("alarm"), Code: code, Text: t.say("alarm."+code, given), Raised: t.now}
	train, named := given["train"].(string)
	if !named {
		train = t.Train
	}
	other, _ := given["other"].(string)
	alarm.Trains = without(with(with(alarm.Trains, train), other), "")
	t.state.Alarms[key(alarm.Number)] = alarm
	t.Alarms = append(t.Alarms, alarm)
}

func (t *turn) count(counter string) int {
	t.state.Counters[counter]++
	return t.state.Counters[counter]
}

// train returns the message's train. One that the ledger does not know has only its number and direction.
func (t *turn) train() ledger.Train {
	if train, ok := t.state.Trains[t.Train]; ok {
		return train
	}
	return ledger.Train{Number: t.Train, Direction: directionOf(t.Train)}
}

func (t *turn) keep(train ledger.Train) { t.state.Trains[train.Number] = train }

func directionOf(train string) ledger.Direction {
	if n, _ := strconv.Atoi(train); n%2 == 1 {
		return ledger.Odd
	}
	return ledger.Even
}

func key(number int) string { return strconv.Itoa(number) }

// beside begins another turn at the same moment. It shares this one's ledger, and so must only read it.
func (t *turn) beside() *turn {
	return &turn{Decision: Decision{Rulebook: t.Rulebook}, book: t.book, before: t.before, state: t.state, now: t.now, planned: t.planned}
}

// spare returns a copy of the ledger that is good until the next call.
func (p *planner) spare() ledger.State {
	p.scratch.Reset(p.state)
	return *p.scratch
}
