package messaging

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// CheckRulebook reports whether the line's rulebook can take over a ledger that another one has built: everything
// that is open must still exist and have a way to end, and every train must hold just what it held, under a rule that
// keeps others out. The error names each thing that does not.
func (l *Line) CheckRulebook() error {
	t, end := l.newTurn(time.Time{})
	defer end()
	c := changeCheck{turn: t}
	c.trains()
	c.exchanges()
	c.works()
	c.paperwork()
	// The rest looks places up, and so needs them all to exist.
	if c.problems == nil {
		c.permits()
		c.holds()
	}
	return errors.Join(c.problems...)
}

type changeCheck struct {
	*turn
	problems []error
}

func (c *changeCheck) problem(format string, args ...any) {
	problem := fmt.Errorf(format, args...)
	if !slices.ContainsFunc(c.problems, func(p error) bool { return p.Error() == problem.Error() }) {
		c.problems = append(c.problems, problem)
	}
}

func (c *changeCheck) lacks(who, what string) { c.problem("%s would lose %s", who, what) }

func (c *changeCheck) trains() {
	for _, train := range c.state.Trains.Rows() {
		who := "train " + train.Number
		c.places(who, train.Position.Place, train.Position.Leg.From, train.Position.Leg.To, train.Rescue.From)
		c.legs(who, c.claims(train))
		for _, leg := range withAll(train.Legs, withoutAll(c.claims(train), train.Trailing)) {
			if !c.interlocked() && c.book.Neighbours(leg.From, leg.To) && !c.book.Behind(leg.From, leg.To, train.Direction) {
				c.lacks(who, "its direction from "+leg.From+" to "+leg.To)
			}
		}
		for _, track := range train.Tracks {
			c.track(who, track)
		}
		if arrival := train.LastArrival; arrival.Speaker != "" && !c.interlocked() {
			c.lastArrival(who, arrival)
		}
		if slices.ContainsFunc(c.claims(train), c.guarded) {
			c.act(who, vocabulary.Arrived)
		}
	}
}

// lastArrival checks the track that a retraction would hold again.
func (c *changeCheck) lastArrival(who string, arrival ledger.Arrival) {
	who += ", whose last arrival can still be retracted,"
	c.places(who, arrival.Leg.From, arrival.Leg.To, arrival.Before.Place)
	c.legs(who, arrival.Legs)
	for _, track := range arrival.Tracks {
		c.track(who, track)
	}
}

// permits checks that the new way of working would have given each permit too.
func (c *changeCheck) permits() {
	for _, permit := range c.state.Permits.Rows() {
		who := "train " + permit.Train
		c.posts(who, permit.Issuer, permit.Holder)
		if withdrawal, open := c.state.Exchanges[key(permit.Withdrawal)]; open {
			c.form(who, withdrawal.Form, vocabulary.Withdraw)
		}
		if permit.Issued.Form == "" {
			continue // stock-taking gave it, which any way of working does
		}
		c.form(who, permit.Issued.Form, vocabulary.Permit, vocabulary.WorkPermit, vocabulary.Rescue)
		if !c.fitsWorking(permit) {
			c.problem("%s has a permit to %s from %s, which this rulebook's way of working (%s) does not give",
				who, permit.To, permit.Issuer, c.book.Working)
		}
	}
}

func (c *changeCheck) fitsWorking(permit ledger.Permit) bool {
	if permit.Chainage != "" {
		return true
	}
	if c.book.Working == rulebook.ByLineClear {
		ahead := c.book.Places[len(c.book.Places)-1]
		if c.state.Trains[permit.Train].Direction == ledger.Even {
			ahead = c.book.Places[0]
		}
		return !permit.LineClear && permit.Issuer == ahead.ReportedBy
	}
	if !permit.LineClear {
		return rulebook.PostTrain(permit.Holder) != "" && (c.interlocked() || len(permit.Legs) == 1)
	}
	return c.interlocked() || c.book.Rules[vocabulary.LineClear].Leg(permit.Legs[0]) != nil
}

// holds refuses a gain as well as a loss: no entry of the journal would show it to the next decision.
func (c *changeCheck) holds() {
	c.updateHolds()
	cause := ""
	if c.interlocked() {
		cause = ", which this way of working leaves to the interlocking"
	}
	for _, id := range slices.Sorted(maps.Keys(c.before.Holds)) {
		hold, rule := c.before.Holds[id], vocabulary.OneTrainInSection
		if hold.Place != "" {
			rule = vocabulary.OneTrainOnTrack
		}
		if _, kept := c.state.Holds[id]; !kept {
			c.lacks("train "+hold.Train, "its hold on "+nameOfHold(hold)+cause)
		} else if !c.has(rule) {
			c.problem("train %s holds %s, and this rulebook has no rule %s to keep others out", hold.Train, nameOfHold(hold), rule)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(c.state.Holds)) {
		if _, held := c.before.Holds[id]; !held {
			c.problem("train %s would need %s, which it does not hold", c.state.Holds[id].Train, nameOfHold(c.state.Holds[id]))
		}
	}
	for _, alarm := range c.Alarms {
		c.problem("%s", alarm.Text["en"])
	}
}

func nameOfHold(hold ledger.Hold) string {
	if hold.Place != "" {
		return "track " + hold.Track + " at " + hold.Place
	}
	return "the section " + hold.Leg.From + " – " + hold.Leg.To
}

func (c *changeCheck) exchanges() {
	for _, exchange := range c.state.Exchanges.Rows() {
		who := ofTrain(fmt.Sprintf("exchange %d", exchange.Number), exchange.Train)
		c.posts(who, slices.Concat(append([][]string{{exchange.Speaker, exchange.Listener}}, exchange.Witnesses...)...)...)
		c.sayable(who, exchange)
	}
	for _, order := range c.state.Orders.Rows() {
		who := ofTrain(fmt.Sprintf("order %d", order.Number), order.Train)
		c.form(who, order.Issued.Form, vocabulary.Order, vocabulary.Revoke)
		c.sayable(who, order.Issued)
	}
}

// sayable checks that a message that may yet be read back still has its form, its values and words for them.
func (c *changeCheck) sayable(who string, exchange ledger.Exchange) {
	form, known := c.book.Form(exchange.Form), len(c.problems)
	if form == nil {
		c.lacks(who, "the form "+exchange.Form)
		return
	}
	for _, field := range slices.Sorted(maps.Keys(exchange.Fields)) {
		if value := exchange.Fields[field]; c.book.Fields[field].Kind == "place" {
			c.places(who, value)
		} else if _, err := c.book.Value(field, value); err != nil || slices.Contains(exchange.Safety, field) && !form.Has(field) {
			c.lacks(who, "its "+field+", "+value)
		}
	}
	answer := maps.Clone(exchange.Fields)
	for _, field := range exchange.Extra {
		answer[field] = c.book.Fields[field].Default
	}
	if _, err := c.book.SayBack(form, exchange.Speaker, exchange.Listener, answer); err != nil && !exchange.Asked && len(c.problems) == known {
		c.lacks(who, "the wording of its read-back: "+err.Error())
	}
}

func ofTrain(what, train string) string {
	if train == "" {
		return what
	}
	return what + " of train " + train
}

func (c *changeCheck) works() {
	for _, works := range c.state.Possessions.Rows() {
		who := "the possession of " + works.Holder
		c.legs(who, works.Legs)
		c.form(who, works.Form, vocabulary.Possession)
		c.act(who, vocabulary.PossessionEnd)
	}
	for _, keys := range c.state.Keys.Rows() {
		who := "the keys of " + keys.Holder
		c.places(who, keys.Place, keys.Side)
		c.posts(who, keys.Holder)
		c.act(who, vocabulary.KeyRestore)
	}
	for _, track := range c.state.Blocked.Rows() {
		c.track("vehicles", track)
	}
}

func (c *changeCheck) paperwork() {
	for _, matter := range c.state.Matters.Rows() {
		who := ofTrain("the open "+matter.Kind, matter.Train)
		c.places(who, matter.Place)
		if !slices.ContainsFunc(c.book.Forms, func(f rulebook.Form) bool { return f.Closes == matter.Kind }) {
			c.lacks(who, "the form that closes it")
		}
	}
	for _, block := range c.state.Failed.Rows() {
		c.places("a failed interlocking", block.From, block.To)
		c.act("a failed interlocking", vocabulary.InterlockingRestored)
	}
	for _, place := range slices.Sorted(maps.Keys(c.state.Closed)) {
		if p := c.book.Place(place); p == nil || !p.Closes {
			c.lacks("a closed post", "its place "+place)
		}
	}
}

func (c *changeCheck) places(who string, names ...string) {
	for _, name := range names {
		if name != "" && c.book.Place(name) == nil {
			c.lacks(who, "the place "+name)
		}
	}
}

func (c *changeCheck) legs(who string, legs []ledger.Leg) {
	for _, leg := range legs {
		if !c.book.Neighbours(leg.From, leg.To) {
			c.lacks(who, "the section "+leg.From+" – "+leg.To)
		}
	}
}

func (c *changeCheck) track(who string, track ledger.Track) {
	place := c.book.Place(track.Place)
	if place == nil || place.Halt {
		c.lacks(who, "the station "+track.Place)
	} else if _, exists := place.Tracks[track.Track]; !exists && (track.Track != "" || place.Enter != nil) {
		c.lacks(who, "its track at "+track.Place)
	}
}

// form checks that a form exists, and still has one of these acts.
func (c *changeCheck) form(who, id string, acts ...string) {
	if form := c.book.Form(id); form == nil || !slices.Contains(acts, form.Act) {
		c.lacks(who, "the form "+id)
	}
}

func (c *changeCheck) act(who, act string) {
	if !slices.ContainsFunc(c.book.Forms, func(f rulebook.Form) bool { return f.Act == act }) {
		c.lacks(who, "every form with the act "+act)
	}
}

func (c *changeCheck) posts(who string, posts ...string) {
	for _, post := range posts {
		if spelt, _ := c.book.Post(post); spelt != post && post != rulebook.Log {
			c.lacks(who, "the post "+post)
		}
	}
}
