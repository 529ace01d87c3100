package messaging

import (
	"cmp"
	"slices"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

func (p *planner) crewSteps(train ledger.Train) {
	driver, step := rulebook.PostKind(p.post) == "driver", Step{Train: train.Number, Due: true}
	if slices.ContainsFunc(p.state.Exchanges.Rows(), func(e ledger.Exchange) bool {
		return e.Speaker == p.post && (p.actOf(e) == vocabulary.Register || p.actOf(e) == vocabulary.CrewChange)
	}) {
		return
	}
	if !slices.Contains(train.Crew, p.post) {
		step.Ask = append([]string{"place"}, askIf(driver, "length", "kind", "radio", "phone")...)
		p.offer(vocabulary.Register, step)
		return
	}
	if driver && train.Driver != "" && !p.book.SameValue("name", train.Driver, p.name) {
		p.offer(vocabulary.CrewChange, step)
	}
	place := train.Position.Place
	if place != "" && p.boardingAt(train, place) && slices.ContainsFunc(p.opposing(train), func(o ledger.Train) bool { return p.heldOutside(o, place) }) {
		p.offer(vocabulary.Boarded, Step{Train: train.Number, Due: true, Fields: fields{"place": place}})
	}
	p.movementSteps(train)
	p.stopSteps(train)
	if place != "" && p.nextSection(train).To == "" && !p.interlocked() {
		p.offer(vocabulary.Terminate, Step{Train: train.Number, Due: true, Fields: fields{"place": place}})
		p.offer(vocabulary.Renumber, Step{Train: train.Number, Fields: fields{"place": place}})
	}
	if place != "" && p.book.Place(place).LockIn && !train.LockedIn {
		p.offer(vocabulary.LockedIn, Step{Train: train.Number, Fields: fields{"place": place}})
	}
}

// stopSteps offers what a crew may have to say on the open line.
func (p *planner) stopSteps(train ledger.Train) {
	step := Step{Train: train.Number}
	switch {
	case train.Position.Leg.To == "":
	case p.rescues(train.Number, train.Rescue.Train):
		p.offer(vocabulary.Coupled, Step{Train: train.Number, Due: true, Fields: fields{"other": train.Rescue.Train}})
	case train.Position.Moving:
		p.offer(vocabulary.Stopped, Step{Train: train.Number, Due: train.Working && p.state.Permits[key(train.LatestPermit)].Chainage != ""})
	case !train.Position.AtSignal:
		p.offer(vocabulary.TurnBack, step)
		if !train.Failed {
			p.offer(vocabulary.Failed, Step{Train: train.Number, Fields: fields{"chainage": train.Position.Chainage}})
		}
	}
}

// movementSteps offers the reports and the request that this post owes for a train.
func (p *planner) movementSteps(train ledger.Train) {
	p.reportSteps(train)
	p.requestSteps(train)
	if arrival := train.LastArrival; sameSide(arrival.Speaker, p.post) && !arrival.Retracted && !train.Position.Moving {
		p.offer(vocabulary.Retract, Step{Train: train.Number})
	}
}

func (p *planner) requestSteps(train ledger.Train) {
	next, crew := p.nextSection(train), rulebook.PostTrain(p.post) != ""
	request := func(listener, to string, due bool) {
		if !p.underWay(train, to, p.post) {
			p.offer(vocabulary.Request, Step{Train: train.Number, Listener: listener, Due: due, Fields: fields{"to": to}})
		}
	}
	switch {
	case !train.Registered:
	case p.interlocked():
		at := train.Position.Place + train.Position.Leg.To
		for _, border := range p.borders() {
			// A desk asks for a train that is in its district, on its way to the border or at it.
			ahead := border.From == at || p.book.Behind(at, border.From, train.Direction) && p.book.Behind(border.From, border.To, train.Direction)
			if rulebook.Selects([]string{border.Asks}, p.post) && ahead && border.To != train.Position.Leg.From {
				request(border.Grants, border.To, false)
			}
		}
	case next.To == "":
	case p.book.Working == rulebook.ByLineClear:
		end := p.book.Places[len(p.book.Places)-1]
		if train.Direction == ledger.Even {
			end = p.book.Places[0]
		}
		if p.permitsOf(train.Number) == nil && !p.askedFor(train) && !train.Position.Moving && (crew || train.Position.Place != "") {
			request(end.ReportedBy, cmp.Or(p.crossingAhead(train), end.Name), !train.LockedIn && !train.Failed)
		}
	case crew && train.Position.Place != "":
		request("", next.To, true)
	case !crew:
		desks := p.book.Rules[vocabulary.LineClear].Leg(next)
		if desks != nil && desks.Asks == p.post && !p.hasLineClear(move{train: train, legs: []ledger.Leg{next}, toSignal: true}) {
			request(desks.Grants, next.To, train.Position.Place == "" || p.underWay(train, next.To, "driver:"+train.Number))
		}
	}
}

// crossingAhead is the place of a train's planned crossing, on a line where its permit must end there.
func (p *planner) crossingAhead(train ledger.Train) string {
	if at := train.Position.Place; at != "" && p.has(vocabulary.PassengerCrossing) {
		for _, c := range p.state.Crossings.Rows() {
			if slices.Contains(c.Trains[:], train.Number) && c.Place != at && p.book.Behind(at, c.Place, train.Direction) {
				return c.Place
			}
		}
	}
	return ""
}

func (p *planner) askedFor(train ledger.Train) bool {
	return slices.ContainsFunc(p.state.Exchanges.Rows(), func(e ledger.Exchange) bool {
		return e.Train == train.Number && p.actOf(e) == vocabulary.Request
	})
}

// underWay reports whether a move has been asked for or permitted on the side of this post.
func (p *planner) underWay(train ledger.Train, to, post string) bool {
	for _, exchange := range p.state.Exchanges {
		if exchange.Asked && exchange.Train == train.Number && exchange.Fields["to"] == to && sameHolder(exchange.Speaker, post) {
			return true
		}
	}
	return slices.ContainsFunc(p.permitsOf(train.Number), func(permit ledger.Permit) bool {
		return permit.To == to && sameHolder(permit.Holder, post)
	})
}

// offerPhoneRequest offers the form that calls for a driver's number, while the line needs one and has none.
func (p *planner) offerPhoneRequest(train ledger.Train) {
	rule, on := p.book.Rules[vocabulary.PhoneNumber]
	contact, driver := p.formFor(vocabulary.Contact), "driver:"+train.Number
	if !on || contact == nil || train.Stock || train.Phone != "" || slices.Contains(rule.Radios, train.Radio) {
		return
	}
	signedOn := train.Registered
	for _, open := range p.state.Exchanges {
		if open.Speaker == driver && open.Fields["phone"] != "" {
			return
		}
		signedOn = signedOn || open.Speaker == driver && open.Listener == p.post
	}
	asked := slices.ContainsFunc(p.state.Tasks.Rows(), func(task ledger.Task) bool { return task.Form == contact.ID && task.Speaker == driver })
	for i, form := range p.book.Forms {
		if signedOn && !asked && slices.ContainsFunc(form.Then, func(next rulebook.FollowUp) bool { return next.Form == contact.ID }) {
			p.offerForm(&p.book.Forms[i], Step{Train: train.Number, Listener: driver, Due: true})
		}
	}
}

func (p *planner) deskSteps(train ledger.Train) {
	driver := "driver:" + train.Number
	p.masterKeySteps(train)
	p.offerPhoneRequest(train)
	p.movementSteps(train)
	if p.book.Working == rulebook.ByDispatcher && !train.Failed {
		for _, leg := range with(train.Legs, p.nextSection(train)) {
			if leg.To != "" && !p.underWay(train, leg.To, driver) && !p.needsRequest(move{train: train, legs: []ledger.Leg{leg}}, driver) {
				p.offerPermits(Step{Train: train.Number, Listener: driver}, leg.To)
			}
		}
	}
	for _, permit := range p.permitsOf(train.Number) {
		if permit.Issuer != p.post || permit.Status != ledger.Pending && permit.Status != ledger.InForce {
			continue
		}
		if permit.ToSignal && permit.Chainage == "" && permit.Status == ledger.InForce {
			p.offer(vocabulary.Permit, Step{Train: train.Number, Listener: permit.Holder, Fields: fields{"to": permit.To}})
		}
		if !permit.Used {
			// A crew must not be left with a permit whose line clear has been taken back.
			orphaned := p.book.Working == rulebook.ByDispatcher && !permit.LineClear &&
				!p.hasLineClear(move{train: train, legs: permit.Legs, toSignal: permit.ToSignal, chainage: permit.Chainage})
			p.offer(vocabulary.Withdraw, Step{Train: train.Number, Listener: permit.Holder, Due: orphaned})
		}
	}
	if train.Position.Leg.To != "" && rulebook.IsDesk(p.post) {
		p.offer(vocabulary.Stop, Step{Train: train.Number, Listener: driver})
	}
	if train.Halted && !slices.ContainsFunc(p.state.Exchanges.Rows(), func(e ledger.Exchange) bool {
		return e.Train == train.Number && p.actOf(e) == vocabulary.GoOn
	}) {
		p.offer(vocabulary.GoOn, Step{Train: train.Number, Listener: driver})
	}
}
