package daytest

import (
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// train is where a train really is, whatever has been reported.
type train struct {
	path
	number  string
	route   []string
	start   time.Time
	section time.Duration

	// It stands at route[at] or, while out, is in the section after it. It can do nothing before ready.
	at            int
	out, atSignal bool
	ready         time.Time
	// crew has the driver first. It is empty before the sign-on and after the end.
	crew            []*person
	routedIn, ended bool
}

func (t *train) home() bool { return t.at == len(t.route)-1 }

func (t *train) leg() ledger.Leg { return ledger.Leg{From: t.route[t.at], To: t.route[t.at+1]} }

func (l *line) train(number string) *train {
	return l.trains[slices.IndexFunc(l.trains, func(t *train) bool { return t.number == number })]
}

func (l *line) interlocked() bool { return l.book.Working == rulebook.Interlocked }

// inTheWay returns the train in the section that t would enter.
func (l *line) inTheWay(t *train) *train {
	for _, other := range l.trains {
		if other.out && (other.leg() == t.leg() || other.leg() == t.leg().Reverse() && !l.book.DoubleTrack) {
			return other
		}
	}
	return nil
}

func (l *line) depart(t *train) {
	if other := l.inTheWay(t); other != nil {
		l.failf("train %s enters %v, where train %s is", t.number, t.leg(), other.number)
	}
	if slices.ContainsFunc(l.trains, func(ahead *train) bool { return ahead.out && ahead.odd == t.odd }) {
		l.counts[following]++
	}
	l.counts[sectionsRun]++
	t.out, t.ready = true, l.now.Add(t.section+l.delay())
}

func (l *line) arrive(t *train) {
	t.at, t.out, t.atSignal = t.at+1, false, false
	if t.ready = l.now.Add(dwell); t.departure(t.at).After(t.ready) {
		t.ready = t.departure(t.at)
	}
	if !t.home() && !l.book.DoubleTrack && slices.ContainsFunc(l.trains, func(other *train) bool {
		return other.odd != t.odd && !other.out && other.route[other.at] == t.route[t.at]
	}) {
		l.counts[crossing]++
	}
}

// delay is mostly none, and now and then a few minutes.
func (l *line) delay() time.Duration {
	return time.Duration(max(0, l.random.IntN(20)-14)) * time.Minute
}

// border returns how far a train must be agreed between two desks before it leaves its station, or "".
func (l *line) border(t *train) string {
	for _, move := range l.book.Rules["line-clear"].Moves() {
		if move.From == t.route[t.at] && slices.Contains(t.route[t.at:], move.To) && !move.WhenFailed {
			return move.To
		}
	}
	return ""
}

// signal plays the interlocking, which moves trains without a word wherever they cross no border.
func (l *line) signal(t *train) {
	switch {
	case t.crew == nil || t.home() || l.now.Before(t.ready):
	case t.out:
		l.arrive(t)
	case l.border(t) == "" && l.inTheWay(t) == nil:
		l.depart(t)
	}
}

// hasRoom is false while a train would be formed on the only track of a terminus that another is about to need.
func (l *line) hasRoom(t *train) bool {
	enter := l.book.Place(t.route[0]).Enter
	return enter == nil || enter[ledger.Odd] != enter[ledger.Even] || !slices.ContainsFunc(l.trains, func(other *train) bool {
		return other.crew != nil && (other.odd == t.odd && other.at == 0 || other.odd != t.odd && other.at >= len(other.route)-2)
	})
}
