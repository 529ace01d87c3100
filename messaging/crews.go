package messaging

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// register places a driver's train at once. The sign-on itself counts when it has been answered.
func (t *turn) register() {
	t.closeExchanges(func(e ledger.Exchange) bool { return t.actOf(e) == vocabulary.Register && e.Speaker == t.Speaker })
	train, place := t.train(), t.Fields["place"]
	if rulebook.PostKind(t.Speaker) == "driver" {
		if train.Driver != "" && !t.book.SameValue("name", train.Driver, t.Fields["name"]) {
			t.relieve(&train)
		}
		if t.Fields["phone"] == "" {
			train.Phone = cmp.Or(t.message.Caller, train.Phone)
		}
		t.locate(&train, place)
	}
	t.warnIfUnreachable(train)
	t.keep(train)
}

// locate takes a sign-on's place as a report of where the train is.
func (t *turn) locate(train *ledger.Train, place string) {
	if t.interlocked() && place != "" && filter(t.claims(*train), t.guarded) == nil {
		// The same number may have run yesterday, and nobody had to report the end of that run.
		t.forgetUnguarded(train, nil)
		train.Position = ledger.Position{}
	}
	here := train.Position
	if place == "" || place == here.Place || t.touches(t.sections(here.Leg), place) {
		return
	}
	if here != (ledger.Position{}) {
		t.raise("elsewhere", nil)
	}
	t.putAt(train, place)
}

// putAt holds a place for a train, and takes it as the train's position if the ledger has none.
func (t *turn) putAt(train *ledger.Train, place string) {
	position := ledger.Position{Place: place, Since: t.now}
	if t.book.Place(place).Halt {
		position = ledger.Position{Leg: t.book.Around(place, train.Direction), Since: t.now}
		train.Legs = with(train.Legs, position.Leg)
	} else {
		t.holdPlace(train, place)
	}
	if train.Position == (ledger.Position{}) {
		train.Position = position
	}
}

func (t *turn) signOn(exchange ledger.Exchange) {
	train := t.train()
	train.Crew = with(train.Crew, exchange.Speaker)
	if rulebook.PostKind(exchange.Speaker) == "driver" {
		if !train.Registered {
			train.SignedOn = exchange.Opened
		}
		train.Registered, train.Driver = true, exchange.Fields["name"]
		describe(&train, exchange.Fields)
	}
	t.keep(train)
}

func describe(train *ledger.Train, fields map[string]string) {
	length, _ := strconv.Atoi(fields["length"])
	train.Length = cmp.Or(length, train.Length)
	train.Kind = cmp.Or(fields["kind"], train.Kind, "passenger")
	train.Radio = cmp.Or(fields["radio"], train.Radio)
	train.Phone = cmp.Or(fields["phone"], train.Phone)
}

func (t *turn) changeCrew() {
	train := t.train()
	if !train.Registered {
		t.refuse(t.form.Cite, "not-registered", nil)
	}
	t.relieve(&train)
	t.warnIfUnreachable(train)
	t.keep(train)
}

// relieve makes the speaker, who is new to the post, read back what the post holds: its orders, and the permit on
// which the train has not yet left. The last driver's phone number goes with that driver.
func (t *turn) relieve(train *ledger.Train) {
	driver := rulebook.PostKind(t.Speaker) == "driver"
	if driver {
		train.Phone = t.message.Caller
	}
	for _, order := range t.ordersOf(train.Number) {
		own := rulebook.PostKind(order.Issued.Listener) == rulebook.PostKind(t.Speaker)
		if own || order.Status == ledger.InForce && (driver || order.Issued.Fields["countersign"] == "yes") {
			order.PassedOn = order.Status == ledger.InForce
			t.state.Orders[key(order.Number)] = order
			t.reopen(order.Issued)
		}
	}
	for _, permit := range t.permitsOf(train.Number) {
		live := permit.Status == ledger.InForce || permit.Status == ledger.Pending
		if live && permit.Holder == t.Speaker && !train.Position.Moving && permit.Issued.Number != 0 {
			permit.Status = ledger.Pending
			t.state.Permits[key(permit.Exchange)] = permit
			t.reopen(permit.Issued)
		}
	}
}

// reopen asks the speaker for an exchange's read-back. Whoever else still owed an answer to it goes on owing one.
func (t *turn) reopen(issued ledger.Exchange) {
	open := t.state.Exchanges[key(issued.Number)]
	issued.Witnesses = filter(open.Witnesses, func(posts []string) bool { return !slices.Contains(posts, t.Speaker) })
	if open.ReadBack != nil && open.Listener != t.Speaker {
		issued.Witnesses = append(issued.Witnesses, []string{open.Listener})
	}
	issued.Listener, issued.Train, issued.ReadBack, issued.Opened = t.Speaker, t.Train, issued.Safety, t.now
	t.state.Exchanges[key(issued.Number)] = issued
}

// warnIfUnreachable tells the desk at sign-on, not in an emergency, that it has no way to call the driver.
func (t *turn) warnIfUnreachable(train ledger.Train) {
	if rulebook.PostKind(t.Speaker) == "driver" && train.Phone+train.Radio+t.Fields["phone"]+t.Fields["radio"] == "" {
		t.warn(t.form.Cite, "unreachable", nil)
	}
}

// completeSignOn adds a number that the desk had to ask for to the sign-on that it has not yet answered. One answer
// then serves both, under a new exchange number.
func (t *turn) completeSignOn() {
	for _, open := range t.closeExchanges(func(e ledger.Exchange) bool {
		return t.actOf(e) == vocabulary.Register && e.Speaker == t.Speaker && e.Listener == t.Listener &&
			t.Fields["phone"] != "" && slices.Contains(t.book.Form(e.Form).ReadBack, "phone")
	}) {
		t.Thread = open.Thread
		t.number()
		open.Number, open.Fields, open.Safety = t.Exchange, maps.Clone(open.Fields), with(open.Safety, "phone")
		open.Fields["phone"], open.ReadBack, open.Words = t.Fields["phone"], open.Safety, t.Words
		t.state.Exchanges[key(open.Number)] = open
	}
}

// setContact notes how the driver is reached from now on.
func (t *turn) setContact(exchange ledger.Exchange) {
	train := t.train()
	train.Phone, train.Radio = cmp.Or(exchange.Fields["phone"], train.Phone), cmp.Or(exchange.Fields["radio"], train.Radio)
	if rulebook.PostKind(exchange.Speaker) == "driver" {
		t.keep(train)
	}
}

func (t *turn) setCommsFailed(failed bool) {
	train := t.train()
	train.CommsFailed = failed
	t.keep(train)
}
