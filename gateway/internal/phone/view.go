package phone

import (
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	// shownFor is how long a delivery is listed after it has ceased to matter.
	shownFor = time.Hour
	maxShown = 200
	// maxReceipts takes its place, with fallback off, for a delivery that the app has confirmed: there is no more to say of it.
	maxReceipts = 10
)

// View is a line's fallback at one moment, for any of its posts.
type View struct {
	whole api.Phone
	codes map[api.Holder]string
}

// View returns the line's fallback as it stands.
func (l *Line) View() View {
	holders, s := l.live.Holders(), l.service
	defer s.lock()()
	now, settings := s.config.Now(), s.config.Settings
	v := View{codes: map[api.Holder]string{}, whole: api.Phone{
		On: s.on(), Trouble: s.health.trouble(now), Posts: []api.Reach{}, Unreachable: []string{}, Waiting: []api.PhoneIn{},
	}}
	if s.on() {
		v.whole.SMSNumber, v.whole.CallerID = settings.SMSNumber, settings.CallerID
	}
	online, reachable := make(map[string]bool, len(holders)), make(map[string]bool, len(holders))
	v.whole.Posts = slices.Grow(v.whole.Posts, len(holders))
	for _, who := range holders {
		reach := api.Reach{Holder: who}
		reach.Number, reach.Source = l.numberOf(who.Post)
		reach.Barred = reach.Number != "" && !settings.Allows(reach.Number)
		if h := l.holders[who.Post]; h != nil {
			if reach.Locked = h.locked(now); h.code != "" {
				v.codes[h.Holder] = h.code
			}
		}
		if online[who.Post] = who.Online; who.Online || reach.Number != "" && !reach.Barred {
			reachable[rulebook.PostTrain(who.Post)] = true
		}
		if !s.on() { // the desk can still ring it from a phone of its own
			if reach.Number = s.config.Listed(who.Person.ID); reach.Number != "" {
				reach.Source = "roster"
			}
		}
		v.whole.Posts = append(v.whole.Posts, reach)
	}
	for _, train := range l.state.Trains.Where(func(t ledger.Train) bool { return !reachable[t.Number] }) {
		v.whole.Unreachable = append(v.whole.Unreachable, train.Number)
	}
	for _, w := range l.waiting {
		if l.stillWaits(w, now) {
			v.whole.Waiting = append(v.whole.Waiting, w)
		}
	}
	v.whole.Deliveries = l.shown(online, now)
	return v
}

// HadWaiting reports whether a text may be waiting for a desk to confirm it, or was at the last call.
func (l *Line) HadWaiting() bool {
	defer l.service.lock()()
	before := l.hadWaiting
	l.hadWaiting = len(l.waiting) > 0
	return before || l.hadWaiting
}

// shownAmong is among how many of the newest a delivery must be to be listed once it is settled.
func (l *Line) shownAmong(d *delivery) int {
	if d.reached && !l.service.on() {
		return maxReceipts
	}
	return maxShown
}

// shown returns the deliveries that are open, and the newest of the rest.
func (l *Line) shown(online map[string]bool, now time.Time) []api.Delivery {
	list := []api.Delivery{}
	for _, d := range slices.Backward(l.deliveries) {
		matters := l.matters(d, now)
		if (d.reached || !matters) && (len(list) >= l.shownAmong(d) || d.purpose == emergency && d.attempts == nil) ||
			!matters && now.Sub(d.Since) > shownFor {
			continue
		}
		row := d.Delivery
		row.State, row.Attempts = l.stateOf(d, matters, online[d.Post], now), make([]api.Attempt, len(d.attempts))
		for i, a := range d.attempts {
			row.Attempts[i] = a.Attempt
		}
		list = append(list, row)
	}
	slices.Reverse(list)
	return list
}

func (l *Line) stateOf(d *delivery, matters, online bool, now time.Time) string {
	switch {
	case d.reached:
		return reached
	case !matters:
		return "closed"
	}
	textAt, textLeft := l.due(d, api.BySMS, online)
	_, callLeft := l.due(d, api.ByCall, online)
	if _, err := l.usableNumber(d.Post); err != nil {
		textLeft, callLeft = now.Before(textAt), false
	}
	if textLeft || callLeft || d.underWay() {
		return "waiting"
	}
	return "unreached"
}

// For returns what one holder may see.
func (v View) For(who api.Holder) api.Phone {
	seen := v.whole
	if seen.Code = v.codes[who]; calls.IsDesk(who.Post) {
		return seen
	}
	seen.Posts = only(seen.Posts, func(r *api.Reach) bool { return r.Post == who.Post })
	seen.Deliveries = only(seen.Deliveries, func(d *api.Delivery) bool { return d.Post == who.Post })
	seen.Unreachable, seen.Waiting = []string{}, []api.PhoneIn{}
	return seen
}

func only[Row any](rows []Row, keep func(*Row) bool) []Row {
	kept := []Row{}
	for i := range rows {
		if keep(&rows[i]) {
			kept = append(kept, rows[i])
		}
	}
	return kept
}
