package daytest

import (
	"cmp"
	"crypto/rand"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// askBefore is how long before a train is ready its permit is seen to.
const askBefore = 2 * time.Minute

type fields = map[string]string

// act takes the first step that a person is offered and is willing to take. Nobody looks out for other trains: but
// for an interlocking, only the gateway's refusals keep them apart.
func (l *line) act(p *person) {
	if p.socket == nil {
		l.actInGap(p)
		return
	}
	steps := l.offered(p)
	for _, step := range steps {
		if l.willing(p, step, steps) {
			l.take(p, step)
			return
		}
	}
}

func (l *line) willing(p *person, step messaging.Step, all []messaging.Step) bool {
	if step.Reasons != nil || step.Hold != nil {
		return false
	}
	if step.Train == "" {
		return step.Due || step.Form == "acknowledge" && p == l.desks[0]
	}
	t := l.train(step.Train)
	ready, place, toSignal := !l.now.Before(t.ready), step.Fields["place"], step.Fields["limit"] == "signal"
	switch step.Form {
	case "request":
		wanted := step.Due || l.interlocked() && step.Fields["to"] == l.border(t)
		return wanted && !t.out && !t.home() && !l.now.Before(t.ready.Add(-askBefore))
	case "permit":
		return l.wouldPermit(t, step, all)
	case "departed":
		if toSignal {
			return step.Due && t.atSignal
		}
		return step.Due && ready && !t.out && place == t.route[t.at] && p.knows().state.Trains[t.number].Driver == t.crew[0].Name &&
			(!l.interlocked() || l.inTheWay(t) == nil)
	case "arrived":
		return step.Due && ready && t.out && !t.atSignal && place == t.leg().To
	case "boarded":
		return step.Due && !l.now.Before(t.ready.Add(-time.Minute))
	case "route-order":
		return !t.routedIn || t.at > 0
	case "terminate":
		return l.mayEnd(t)
	}
	return step.Due
}

// wouldPermit chooses among a train's permits: to its crossing, to the signal if another train is being let in, or as asked.
func (l *line) wouldPermit(t *train, step messaging.Step, all []messaging.Step) bool {
	switch {
	case t.out:
		return step.Due && t.atSignal
	case l.now.Before(t.ready.Add(-askBefore)):
		return false
	case t.meets != "" && t.at == 0:
		return step.Fields["to"] == t.meets
	case step.Fields["limit"] == "signal":
		return slices.ContainsFunc(all, func(whole messaging.Step) bool {
			return whole.Form == step.Form && whole.Train == step.Train && whole.Listener == step.Listener &&
				len(whole.Reasons) == 1 && whole.Reasons[0].Code == "second-train"
		})
	}
	return step.Due
}

func (l *line) take(p *person, step messaging.Step) {
	if ends, fixed := l.relief[p.post]; fixed && !l.now.Before(ends) {
		l.handOver(p) // the step is left to the successor
		return
	}
	switch step.Form {
	case "permit":
		l.permit(p, step)
	case "departed", "arrived":
		l.report(p, step)
	case "terminate":
		l.end(p, l.train(step.Train), step)
	case messaging.ReadBack, messaging.Witness:
		if l.chance(wrongByApp, 15) && slices.Contains(step.Ask, "train") {
			l.send(p, misheard(l.command(p, step)), messaging.Mismatch)
		}
		fallthrough
	default:
		l.send(p, l.command(p, step), messaging.OK)
	}
}

func (l *line) permit(p *person, step messaging.Step) {
	listener, command := l.holder(step.Listener), l.command(p, step)
	switch {
	case listener.socket != nil && l.chance(permitsSpoken, 12):
		l.speakPermit(p, listener, command)
	case listener.socket != nil && l.chance(readBackBySMS, 10):
		l.loseLink(listener, time.Minute)
		listener.gap.permit = l.send(p, command, messaging.OK).Exchange
	default:
		l.send(p, command, messaging.OK)
	}
}

func (l *line) report(p *person, step messaging.Step) {
	t := l.train(step.Train)
	if step.Form == "departed" && t.at > 0 && !t.out && t.crew[0].socket != nil && l.chance(crewChanges, 15) {
		l.changeDriver(t)
		return
	}
	for _, way := range []string{lateByApp, lateBySMS, repeatedBySMS} {
		if l.chance(way, 36) {
			l.loseLink(p, time.Duration(3+l.random.IntN(4))*time.Minute)
			p.gap.way = way
			l.keep(p, step)
			return
		}
	}
	l.move(t, step)
	l.send(p, l.command(p, step), messaging.OK)
}

// move makes a report true.
func (l *line) move(t *train, report messaging.Step) {
	switch departs, signal := report.Form == "departed", report.Fields["limit"] == "signal"; {
	case departs && signal:
		t.atSignal, t.ready = false, l.now.Add(time.Minute)
	case departs:
		l.depart(t)
	case signal:
		t.atSignal = true
		l.counts[heldAtSignal]++
	default:
		l.arrive(t)
	}
}

// command fills in what a step asks for.
func (l *line) command(p *person, step messaging.Step) api.Command {
	given := fields{}
	maps.Copy(given, step.Fields)
	if step.Ask != nil {
		answers := l.answers(p, step)
		for _, field := range step.Ask {
			given[field] = answers[field]
		}
	}
	return api.Command{ID: rand.Text(), Post: p.post, Listener: step.Listener, Form: step.Form, Fields: given, Exchange: step.Exchange}
}

func (l *line) answers(p *person, step messaging.Step) fields {
	if step.Form == messaging.ReadBack || step.Form == messaging.Witness {
		return p.knows().state.Exchanges[strconv.Itoa(step.Exchange)].Fields
	}
	t := l.train(cmp.Or(step.Train, rulebook.PostTrain(p.post)))
	answers := fields{
		"place": t.route[t.at], "length": "48", "kind": "passenger", "phone": p.phone.Number, "key": t.number, "keys": "1E",
		"time": t.ready.In(l.book.Location()).Format("15:04"), "granter": l.desks[0].Name, "witness": l.desks[1].Name,
	}
	// The routes are those of the one station between the ends.
	direction := map[bool]ledger.Direction{true: ledger.Odd, false: ledger.Even}[t.odd]
	answers["track"] = l.book.Place(t.route[1]).Enter[direction]
	if step.Form == "route-order" {
		answers["way"], t.routedIn = map[bool]string{false: "in", true: "out"}[t.routedIn], true
	}
	for _, task := range p.knows().state.Tasks {
		if task.Form == step.Form && task.Train == t.number {
			maps.Copy(answers, task.Fields)
		}
	}
	return answers
}

// misheard gets the train's number wrong.
func misheard(answer api.Command) api.Command {
	answer.ID, answer.Fields = rand.Text(), maps.Clone(answer.Fields)
	answer.Fields["train"] = "9" + answer.Fields["train"][1:]
	return answer
}

func (l *line) submit(p *person, command api.Command) api.Message {
	entry, err := p.socket.Send(l.ctx, command)
	if err != nil {
		l.failf("%+v: %v", command, err)
	}
	message, err := entry.Message()
	l.check(err)
	l.version, l.sent = l.version+1, append(l.sent, command.ID)
	return message
}

func (l *line) send(p *person, command api.Command, want messaging.Outcome) api.Message {
	return l.expect(l.submit(p, command), want)
}

func (l *line) expect(message api.Message, want messaging.Outcome) api.Message {
	if message.Outcome != want {
		l.failf("%+v is %s, not %s: %v %v %s", message.Command, message.Outcome, want, message.Reasons, message.Alarms, message.AudioFault)
	}
	return message
}
