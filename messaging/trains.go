package messaging

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// takeStock enters a train that was on the line before the ledger began: registered, crewed, with its key.
func (t *turn) takeStock() {
	train, place, to := t.train(), t.Fields["place"], t.Fields["to"]
	if train.Position != (ledger.Position{}) {
		t.refuse(t.form.Cite, "already-known", nil)
	}
	train.Registered, train.Stock, train.Key = true, true, cmp.Or(train.Key, ledger.StockKey)
	train.Crew = t.postsFor([]string{"driver", "conductor", "shunter"})
	describe(&train, t.Fields)
	if to == "" {
		t.putAt(&train, place)
		t.keep(train)
		return
	}
	route := t.book.Path(place, to)
	if route == nil || !t.interlocked() && (!t.book.Behind(place, to, train.Direction) || len(t.firstBlock(route)) < len(route)) {
		t.refuse(t.form.Cite, "wrong-place.direction", nil)
		return
	}
	if !t.interlocked() {
		t.assumePermit(&train, route)
	}
	t.enter(train, span(route), ledger.Position{Moving: true})
}

// assumePermit gives a running train the permit that it must have had: to the next station, or where trains
// follow by blocks, to the end of the line.
func (t *turn) assumePermit(train *ledger.Train, route []ledger.Leg) {
	for next := last(route).To; t.book.Place(next).Closes; {
		next = t.nextBlockPlace(next, train.Direction)
		route = t.book.Path(route[0].From, next)
	}
	t.number()
	train.Thread, train.LatestPermit = t.Thread, t.Exchange
	t.state.Permits[key(t.Exchange)] = ledger.Permit{
		Exchange: t.Exchange, Thread: t.Thread, Train: t.Train, Issuer: t.Speaker, Holder: "driver:" + t.Train,
		Legs: route, To: last(route).To, Status: ledger.InForce,
	}
}

// terminate removes a train that stands where it is said to and has no permit and no section.
func (t *turn) terminate() {
	train, place := t.train(), t.Fields["place"]
	if t.secondHand(place) && !t.interlocked() {
		t.doubtReporter(place)
	}
	if t.doubted {
		return
	}
	if !t.settled(train, place) {
		t.raise("cannot-end", nil)
		return
	}
	t.forget(t.Train)
	t.oweKey(train)
}

// settled reports whether a train stands at a place with nothing ahead of it or behind it unaccounted for.
func (t *turn) settled(train ledger.Train, place string) bool {
	if t.interlocked() {
		return filter(t.claims(train), t.guarded) == nil
	}
	return train.Position.Place == place && train.Legs == nil && t.permitsOf(train.Number) == nil
}

// forget removes a train, and everything that was open only for it. A master key that is owed stays so.
func (t *turn) forget(number string) {
	t.dropPermits(number)
	delete(t.state.Trains, number)
	maps.DeleteFunc(t.state.Exchanges, func(_ string, e ledger.Exchange) bool {
		return e.Train == number && e.Number != t.state.Keys[e.Fields["place"]].Exchange
	})
	t.dropCrossings(number)
	maps.DeleteFunc(t.state.Orders, func(_ string, o ledger.Order) bool { return o.Train == number })
	maps.DeleteFunc(t.state.Tasks, func(_ string, task ledger.Task) bool { return task.Train == number && task.MasterKey == "" })
	maps.DeleteFunc(t.state.Matters, func(_ string, m ledger.Matter) bool { return m.Train == number })
}

// renumber lets a standing train go on, or back, under a new number, with its crew, key, track and orders.
func (t *turn) renumber() {
	train, place, number := t.train(), t.Fields["place"], t.Fields["new"]
	t.checkRegistered(train)
	t.checkStanding(train, place)
	if successor := t.state.Trains[number]; number == t.Train || successor.Position != (ledger.Position{}) && !t.interlocked() {
		t.refuse(t.form.Cite, "already-known", values{"train": number})
	}
	for _, keys := range t.state.Keys {
		if keys.Train == t.Train {
			t.refuse(t.form.Cite, "key-released.renumber", values{"place": keys.Place})
		}
	}
	if len(t.Reasons) > 0 {
		return
	}
	if t.interlocked() {
		train.Legs, train.Position = nil, ledger.Position{Place: place, Since: t.now}
	}
	if directionOf(number) != train.Direction {
		t.reverse(&train)
	}
	orders, crew := t.ordersOf(t.Train), train.Crew
	t.forget(t.Train)
	train.Number, train.Crew, train.LatestPermit, train.LastArrival = number, nil, 0, ledger.Arrival{}
	for _, post := range crew {
		train.Crew = append(train.Crew, rulebook.PostKind(post)+":"+number)
	}
	t.keep(train)
	for _, order := range orders {
		t.transferOrder(order, number)
	}
}

// transferOrder gives an order to the train's new number. One that awaited its read-back still does.
func (t *turn) transferOrder(order ledger.Order, number string) {
	follow := func(post string) string {
		if rulebook.PostTrain(post) == order.Train {
			return strings.TrimSuffix(post, order.Train) + number
		}
		return post
	}
	if open, awaited := t.before.Exchanges[key(order.Issued.Number)]; awaited {
		witnesses := open.Witnesses
		open.Train, open.Listener, open.Witnesses = number, follow(open.Listener), nil
		for _, posts := range witnesses {
			var renamed []string
			for _, post := range posts {
				renamed = append(renamed, follow(post))
			}
			open.Witnesses = append(open.Witnesses, renamed)
		}
		t.state.Exchanges[key(open.Number)] = open
	}
	order.Train = number
	t.state.Orders[key(order.Number)] = order
}

func (t *turn) checkStanding(train ledger.Train, place string) {
	switch {
	case t.settled(train, place):
	case train.Position.Place == "" && train.Position.Leg.To != "":
		t.refuse(t.form.Cite, "train-moving", nil)
	case train.Position.Place != place:
		t.refuse(t.form.Cite, "wrong-place.not-there", values{"place": place})
	default:
		t.refuse(t.form.Cite, "permit-held", nil)
	}
}

// turnBack turns a standing train. On the open line its crew thereby gives up the permit to go on.
func (t *turn) turnBack() {
	train := t.train()
	t.checkRegistered(train)
	switch {
	case train.Position.Moving:
		t.refuse(t.form.Cite, "train-moving", nil)
	case train.Position.Place != "":
		t.checkStanding(train, train.Position.Place)
	case train.Position.Leg.To == "":
		t.refuse(t.form.Cite, "not-registered", nil)
	}
	t.Thread = train.Thread
	t.dropPermits(t.Train)
	t.closeExchanges(func(e ledger.Exchange) bool { return e.Asked && e.Train == t.Train && e.Fields["to"] != "" })
	t.reverse(&train)
	t.keep(train)
}

// reverse turns a train where it is. It keeps all that it holds.
func (t *turn) reverse(train *ledger.Train) {
	legs := train.Legs
	train.Direction, train.Legs, train.LastArrival = train.Direction.Opposite(), nil, ledger.Arrival{}
	for _, leg := range slices.Backward(legs) {
		train.Legs = append(train.Legs, leg.Reverse())
	}
	train.Position.Leg, train.Position.AtSignal = train.Position.Leg.Reverse(), false
	if at := train.Position.Place; at != "" && !train.LockedIn {
		t.holdPlace(train, at)
	}
}
