package phone

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// newsFor is how long a message that needs no answer is still worth sending.
const newsFor = 10 * time.Minute

// The statuses of an attempt.
const (
	queued      = "queued"
	accepted    = "accepted"
	sent        = "sent"
	ringing     = "ringing"
	answered    = "answered"
	failed      = "failed"
	cancelled   = "cancelled"
	busy        = "busy"
	noAnswer    = "no-answer"
	unconfirmed = "unconfirmed"
	delivered   = "delivered"
	reached     = "reached"
)

// ranks orders the statuses. A success outranks a failure, which may have been only a lost answer.
var ranks = map[string]int{
	queued: 1, accepted: 2, sent: 3, ringing: 3, answered: 4,
	failed: 5, cancelled: 5, busy: 5, noAnswer: 5, unconfirmed: 5, delivered: 6, reached: 6,
}

// purpose is what a delivery is for.
type purpose int

const (
	news purpose = iota
	// request is open until it is granted or denied, and awaited until its answer is given.
	request
	awaited
	// inForce tells a listener that someone else's answer has completed their exchange.
	inForce
	emergency
)

type delivery struct {
	api.Delivery
	purpose purpose
	// exchange has the form and speaker of any message, and a number if it opened an exchange.
	exchange ledger.Exchange
	// permit is true if the exchange is a permit's.
	permit   bool
	alert    api.EmergencyRef
	urgent   bool
	reached  bool
	attempts []*attempt
}

// lasting is true of a delivery that a post's next holder must get too, while it matters.
func (d *delivery) lasting() bool { return d.purpose != news && d.purpose != inForce || d.urgent }

type attempt struct {
	api.Attempt
	// sending is set once it has been handed to the carrier, and passing if it failed for a reason that may pass.
	sending, passing bool
}

func (a *attempt) over() bool { return ranks[a.Status] >= ranks[failed] }

// advance takes a new attempt, or a later status of one, and reports whether that was news.
func (d *delivery) advance(a api.Attempt) bool {
	switch known := d.attempt(a.Try); {
	case known == nil:
		d.attempts = append(d.attempts, &attempt{Attempt: a, passing: a.Status == failed})
	case ranks[a.Status] > ranks[known.Status]:
		known.Attempt, known.passing = a, a.Status == failed && a.Ref == ""
	default:
		return false
	}
	// A phone that has a text may lie unread in a bag, which is not enough for what needs an answer.
	d.reached = d.reached || a.Status == reached || a.Status == delivered && !d.urgent && d.purpose != awaited
	return true
}

func (d *delivery) attempt(try int) *attempt {
	if i := slices.IndexFunc(d.attempts, func(a *attempt) bool { return a.Try == try }); i >= 0 {
		return d.attempts[i]
	}
	return nil
}

func (l *Line) delivery(id string) *delivery {
	for _, d := range slices.Backward(l.deliveries) {
		if d.ID == id {
			return d
		}
	}
	return nil
}

// matters reports whether a delivery may still be sent. It needs mu.
func (l *Line) matters(d *delivery, now time.Time) bool {
	number := strconv.Itoa(d.Exchange)
	exchange, open := l.state.Exchanges[number]
	permit, fresh := l.permit(d.Exchange), now.Sub(d.Since) <= newsFor
	switch d.purpose {
	case emergency:
		h := l.holders[d.Post]
		return d.alert == l.emergency.Ref() && h != nil && h.Person.ID == d.exchange.Person
	case request:
		return open
	case awaited:
		return open && exchange.Opened.Equal(d.exchange.Opened) && messaging.AnswerOwed(exchange, d.Post) != "" &&
			(!d.permit || permit.Status == ledger.Pending)
	case inForce:
		return fresh && !open && (!d.permit || permit.Status == ledger.InForce) && !l.emergency.Stops()
	case news:
	}
	return fresh
}

func (l *Line) permit(exchange int) ledger.Permit {
	for _, permit := range l.state.Permits {
		if permit.Exchange == exchange {
			return permit
		}
	}
	return ledger.Permit{}
}

// add makes the id from the key, so that a restart finds the same. A simulated colleague has no phone to miss.
func (l *Line) add(key string, d *delivery) {
	d.ID = fmt.Sprintf("%.8x", sha256.Sum256([]byte(key+" "+d.Post)))
	number, _ := l.numberOf(d.Post)
	if h := l.holders[d.Post]; h != nil && h.Person.Simulated && number == "" {
		return
	}
	// Only what is urgent can have gone ahead of its entry.
	if d.urgent {
		if early := l.delivery(d.ID); early != nil {
			early.Entry, early.Exchange, early.purpose, early.exchange = d.Entry, d.Exchange, d.purpose, d.exchange
			return
		}
	}
	l.deliveries = append(l.deliveries, d)
}

func (l *Line) alert(to api.Holder, at time.Time) {
	if !l.emergency.Stands() || !l.service.on() {
		return
	}
	ref, sentence := l.emergency.Ref(), "emergency"
	if l.emergency.Stops() {
		sentence = "emergency-stop"
	}
	l.add(fmt.Sprintln(ref, to.Person.ID), &delivery{
		Delivery: api.Delivery{Post: to.Post, Emergency: ref.ID, Words: inEveryLanguage(sentence), Since: at},
		purpose:  emergency, alert: ref, urgent: true, exchange: ledger.Exchange{Person: to.Person.ID},
	})
}

// address makes the deliveries of a message. It is given the exchanges that it changed, as they were before.
func (l *Line) address(entry api.Entry, m api.Message, before map[string]ledger.Exchange) {
	sender := m.Speaker
	if m.ConfirmedBy != nil {
		sender = m.ConfirmedBy.Post
	}
	told := map[string]bool{rulebook.Log: true, m.Speaker: true, sender: true}
	tell := func(post string, why purpose, exchange ledger.Exchange) {
		key := fmt.Sprintln(m.Person.ID, m.Command.ID)
		if exchange.Number != 0 && exchange.Number != m.Exchange {
			key += strconv.Itoa(exchange.Number)
		}
		told[post] = true
		l.add(key, &delivery{
			Delivery: api.Delivery{Post: post, Entry: entry.Number, Exchange: exchange.Number, Words: exchange.Words, Since: entry.Time},
			purpose:  why, exchange: exchange, urgent: m.Urgent, permit: l.permit(exchange.Number).Exchange != 0,
		})
	}
	for _, was := range ledger.Table[ledger.Exchange](before).Rows() {
		_, open := l.state.Exchanges[strconv.Itoa(was.Number)]
		if was.Number == m.Exchange && !open && isAnswer(m.Form) && was.Listener != sender {
			tell(was.Listener, inForce, was)
		}
	}
	for _, exchange := range l.state.Exchanges.Rows() {
		was, changed := before[strconv.Itoa(exchange.Number)]
		if !changed {
			continue
		}
		for _, post := range append([]string{exchange.Listener}, slices.Concat(exchange.Witnesses...)...) {
			if h := l.holders[post]; h != nil {
				h.note(exchange)
			}
			if messaging.AnswerOwed(exchange, post) != "" && (messaging.AnswerOwed(was, post) == "" || !was.Opened.Equal(exchange.Opened)) {
				tell(post, awaited, exchange)
			}
		}
		if exchange.Asked && was.Number == 0 && !told[exchange.Listener] {
			tell(exchange.Listener, request, exchange)
		}
	}
	if !told[m.Listener] {
		tell(m.Listener, news, ledger.Exchange{Form: m.Form, Speaker: m.Speaker, Words: m.Words})
	}
}

func isAnswer(form string) bool { return form == messaging.ReadBack || form == messaging.Witness }
