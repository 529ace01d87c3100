package messaging

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// Step is a message that a post could send now. The apps are built from steps, so they need to know no procedure.
type Step struct {
	Form     string `json:"form"`
	Listener string `json:"listener"`
	Train    string `json:"train,omitempty"`
	// Exchange is the request or order that the step answers, or the permit that it reports on.
	Exchange int               `json:"exchange,omitempty"`
	Fields   map[string]string `json:"fields,omitempty"`
	// Ask names the fields that the person must supply. For a read-back or a witness that is all of them.
	Ask []string `json:"ask,omitempty"`
	// Due marks what the procedure expects next. Other steps are alternatives.
	Due bool `json:"due,omitempty"`
	// Words is what would be said, and Reasons why it would be refused. Both are empty while Ask is not.
	Words    ledger.Text `json:"words,omitempty"`
	Reasons  []Reason    `json:"reasons,omitempty"`
	Warnings []Reason    `json:"warnings,omitempty"`
	// Hold tells a block post why it must keep this train at its signal. The report itself is never refused.
	Hold []Reason `json:"hold,omitempty"`
}

// planner collects the steps of one post.
type planner struct {
	*turn
	// scratch is the ledger that steps are tried on, one after another.
	scratch    *ledger.State
	post, name string
	steps      []Step
}

type fields = map[string]string

// Steps returns what the holder of a post could send now: answers to open exchanges first, oldest first.
// The post must be spelt as the rulebook spells it.
func (l *Line) Steps(post, name string, now time.Time) []Step {
	t := l.look(now)
	t.state.Crossings, t.state.Cancelled, t.planned = maps.Clone(t.state.Crossings), maps.Clone(t.state.Cancelled), l.plannedCrossings(now)
	t.followTimetable()
	p := &planner{turn: t, scratch: borrow(t.state), post: post, name: name}
	defer giveBack(p.scratch)
	for _, exchange := range l.state.Exchanges.Rows() {
		p.answerSteps(exchange)
	}
	own := rulebook.PostTrain(post)
	if own != "" {
		p.Train = own
		p.crewSteps(p.train())
	}
	concerned := func(train ledger.Train) bool { return own == "" || own != train.Number && p.spokesman(train) == post }
	for _, train := range l.state.Trains.Where(concerned) {
		if p.Train = train.Number; own == "" {
			p.deskSteps(train)
		} else {
			p.movementSteps(train)
		}
	}
	p.dutySteps()
	return p.steps
}

func (p *planner) answerSteps(exchange ledger.Exchange) {
	step := Step{Listener: exchange.Speaker, Train: exchange.Train, Exchange: exchange.Number}
	if form := AnswerOwed(exchange, p.post); form != "" {
		step.Form, step.Ask, step.Due = form, withAll(exchange.Safety, exchange.Extra), true
		p.steps = append(p.steps, step)
	}
	if !exchange.Asked || exchange.Listener != p.post {
		return
	}
	grant := step
	grant.Due, grant.Fields = true, maps.Clone(exchange.Fields)
	delete(grant.Fields, "name")
	delete(grant.Fields, "time")
	switch p.actOf(exchange) {
	case vocabulary.Request:
		p.offerPermits(step, exchange.Fields["to"])
	case vocabulary.KeyRequest:
		if exchange.Train == "" && exchange.Fields["until"] == "" {
			grant.Ask = []string{"until"}
		}
		p.offer(vocabulary.KeyRelease, grant)
	case vocabulary.PossessionRequest:
		p.offer(vocabulary.Consent, grant)
		p.offer(vocabulary.Possession, grant)
		p.askConsent(exchange)
	}
	for i, form := range p.book.Forms {
		if form.Grants == exchange.Form {
			p.offerForm(&p.book.Forms[i], grant)
		}
	}
	p.offer(vocabulary.Deny, step)
}

// askConsent offers to pass a request for a possession on to the line controller.
func (p *planner) askConsent(asked ledger.Exchange) {
	for _, exchange := range p.state.Exchanges {
		if exchange.Thread == asked.Thread && exchange.Speaker == p.post {
			return
		}
	}
	given := slices.ContainsFunc(p.state.Consents.Rows(), func(c ledger.Works) bool { return covers(c.Legs, p.stretch(asked.Fields)) })
	if p.has(vocabulary.PossessionConsent) && !given {
		p.offer(vocabulary.PossessionRequest, Step{Listener: "controller", Due: true, Fields: fields{"from": asked.Fields["from"], "to": asked.Fields["to"]}})
	}
}

// offerPermits offers the permit as asked, and each shorter one: to the signal, or to a place on the way.
func (p *planner) offerPermits(step Step, to string) {
	train := p.state.Trains[step.Train]
	step.Due, step.Fields = true, fields{"to": to}
	p.offer(vocabulary.Permit, step)
	step.Due = false
	if form := p.formFor(vocabulary.Permit); form != nil && form.Has("limit") && !train.Position.AtSignal {
		step.Fields = fields{"to": to, "limit": "signal"}
		p.offer(vocabulary.Permit, step)
	}
	for _, leg := range p.book.Path(train.Position.Place, to) {
		if p.book.Working == rulebook.ByLineClear && leg.To != to {
			step.Fields = fields{"to": leg.To}
			p.offer(vocabulary.Permit, step)
		}
	}
}

// dutySteps offers what is due for no train's movement: tasks, ends of works, alarms.
func (p *planner) dutySteps() {
	for _, task := range p.state.Tasks.Rows() {
		if form := p.book.Form(task.Form); form != nil && task.Speaker == p.post {
			step := Step{Listener: task.Listener, Train: cmp.Or(task.Train, rulebook.PostTrain(p.post), rulebook.PostTrain(task.Listener)), Due: true, Fields: task.Fields}
			if task.Check {
				step.Fields, step.Ask = nil, slices.Sorted(maps.Keys(task.Fields))
			}
			p.offerForm(form, step)
			p.dropTwinOfLast()
		}
	}
	for _, keys := range p.state.Keys.Rows() {
		if keys.Holder == p.post && keys.Status == ledger.InForce {
			p.offer(vocabulary.KeyRestore, Step{Train: keys.Train, Due: true, Fields: fields{"place": keys.Place}, Ask: p.askedWithKeys(keys)})
		}
	}
	for _, works := range p.state.Possessions.Rows() {
		if works.Holder == p.post && works.Status == ledger.InForce {
			p.offer(vocabulary.PossessionEnd, Step{Due: true, Fields: fields{"from": works.Legs[0].From, "to": last(works.Legs).To}})
		}
	}
	for _, matter := range p.state.Matters.Rows() {
		for i, form := range p.book.Forms {
			if own := rulebook.PostTrain(p.post); form.Closes == matter.Kind && (own == "" || own == matter.Train) {
				p.offerForm(&p.book.Forms[i], Step{Train: matter.Train, Fields: fields{"place": matter.Place, "item": matter.Item}})
			}
		}
	}
	for _, place := range p.book.Places {
		if act := map[bool]string{true: vocabulary.PostOpened, false: vocabulary.PostClosed}[p.state.Closed[place.Name]]; place.Closes && place.ReportedBy == p.post {
			p.offer(act, Step{Fields: fields{"place": place.Name}})
		}
	}
	for _, alarm := range p.state.Alarms.Rows() {
		p.offer(vocabulary.Acknowledge, Step{Fields: fields{"alarm": key(alarm.Number)}})
	}
}

// dropTwinOfLast removes an alternative that has just been offered again as due.
func (p *planner) dropTwinOfLast() {
	if len(p.steps) == 0 {
		return
	}
	due := p.steps[len(p.steps)-1]
	p.steps = slices.DeleteFunc(p.steps, func(s Step) bool {
		return due.Due && !s.Due && s.Form == due.Form && s.Listener == due.Listener && s.Train == due.Train && maps.Equal(s.Fields, due.Fields)
	})
}

// askedWithKeys names what a report of locked points adds: a track left occupied, and whatever the desk checks.
func (p *planner) askedWithKeys(keys ledger.Keys) []string {
	asked := askIf(keys.Train != "", "occupied")
	if form := p.formFor(vocabulary.KeyRestore); form != nil && keys.Train == "" {
		return withAll(asked, filter(form.ReadBack, func(field string) bool { return slices.Contains(form.Optional, field) }))
	}
	return asked
}

// ownDesk is the dispatcher of the district where a speaker out on the line is, if the line has districts.
func (t *turn) ownDesk() []string {
	if len(t.book.Districts) == 0 || rulebook.IsDesk(t.Speaker) {
		return nil
	}
	_, station, _ := strings.Cut(t.Speaker, ":")
	if rulebook.PostTrain(t.Speaker) != "" {
		at := t.train().Position
		station = cmp.Or(at.Place, at.Leg.To)
	}
	desk := t.book.Dispatcher(station)
	return askIf(desk != "", desk)
}

func askIf(needed bool, names ...string) []string {
	if needed {
		return names
	}
	return nil
}

func (t *turn) formFor(act string) *rulebook.Form {
	for i, form := range t.book.Forms {
		if form.Act == act {
			return &t.book.Forms[i]
		}
	}
	return nil
}

func (p *planner) offer(act string, step Step) {
	if form := p.formFor(act); form != nil {
		p.offerForm(form, step)
	}
}

// offerForm adds a step if the post is the one to say it.
func (p *planner) offerForm(form *rulebook.Form, step Step) {
	t := p.beside()
	t.form, t.Speaker, t.Train, t.message = form, p.post, step.Train, Message{Name: p.name}
	if step.Form, step.Listener = form.ID, t.listenerFor(step.Listener); step.Listener == "" {
		return
	}
	given := fields{"train": step.Train}
	maps.Copy(given, step.Fields)
	for _, field := range form.Fields {
		if given[field] == "" {
			given[field] = p.book.Fields[field].Default
		}
	}
	maps.DeleteFunc(given, func(field, value string) bool { return value == "" || !form.Has(field) })
	t.Listener, t.Fields, step.Fields = step.Listener, maps.Clone(given), given
	missing, err := t.complete()
	if err != nil {
		return
	}
	if step.Ask = withAll(filter(step.Ask, form.Has), missing); step.Ask == nil {
		if t.state = p.spare(); t.speak() != nil || t.doubted || slices.ContainsFunc(t.Reasons, func(r Reason) bool { return r.Code == "wrong-speaker" }) {
			return
		}
		step.Words, step.Reasons = t.Words, t.Reasons
		if t.Reasons == nil {
			step.Warnings = t.Warnings
		}
	}
	p.steps = append(p.steps, step)
}

// listenerFor returns the wanted listener if the form has an open route there or, if none is wanted, the first
// that it has one to. A desk tells another desk in preference to its own log only where that one must answer.
func (t *turn) listenerFor(wanted string) string {
	listeners := []string{wanted}
	if wanted == "" {
		listeners = slices.Concat(t.ownDesk(), t.book.Posts, []string{rulebook.Log})
		if t.form.ReadBack == nil && rulebook.PostKind(t.Speaker) == "dispatcher" {
			listeners = append([]string{rulebook.Log}, listeners...)
		}
	}
	for _, listener := range listeners {
		if route := t.route(t.Speaker, listener); route != nil && (!route.CommsFailed || t.train().CommsFailed) {
			return listener
		}
	}
	return ""
}
