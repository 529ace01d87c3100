package phone

import (
	"cmp"
	"errors"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/twilio/twilio-go/twiml"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// The events of a PhoneIn, besides wrongCode.
const (
	eventWaiting    = "waiting"
	eventDismissed  = "dismissed"
	eventUnreadable = "unreadable"
	eventStranger   = "stranger"
	eventReceipt    = "receipt"
	eventRepeat     = "repeat"
	eventShared     = "shared-number"
)

const ambiguous = "ambiguous"

// longNumber is whatever could be a code, in a text whose sender's code is not known.
var longNumber = regexp.MustCompile(`[0-9](?:[ .-]?[0-9]){4,}`)

// incoming is a text, or keys, from a known number.
type incoming struct {
	api.PhoneIn
	line   *Line
	reader reader
	words  string
	// mark is the command id under which a handheld's outbox has the same report.
	mark string
	// senders has the text as from each post of its number, if several people hold those and no code tells which it is.
	senders []incoming
}

// Text takes an SMS in, and returns the TwiML of its answer. A repeated webhook changes nothing and gets none.
func (s *Service) Text(form url.Values) (string, error) {
	id, from := form.Get("MessageSid"), form.Get("From")
	if err := live.CheckID("MessageSid", id+confirmedSuffix); err != nil || id == "" {
		return "", api.Errorf(api.Malformed, "the webhook has no usable MessageSid")
	}
	if !s.claim(id) {
		return twiml.Messages(nil)
	}
	defer s.release(id)
	head := api.PhoneIn{ID: id, At: s.config.Now(), Channel: string(messaging.SMS), From: from}
	in := s.admit(head, strings.ToValidUTF8(form.Get("Body"), "?"), "")
	if in.line == nil {
		return s.noteStranger(in.PhoneIn)
	}
	reply := []rune(in.handleAll())
	defer s.lock()()
	if !s.config.Settings.Allows(from) || !s.limits.allow(replies, from, head.At) {
		return twiml.Messages(nil)
	}
	text := string(reply[:min(len(reply), carrier.MaxSMS)])
	in.line.live.Note(api.Attempt{
		Delivery: id, Try: 1, ReplyTo: id, Post: in.Holder.Post, Channel: api.BySMS, Number: from, Status: sent,
		At: s.config.Now(), Text: text, Parts: carrier.Parts(text),
	})
	return twiml.Messages([]twiml.Element{twiml.MessagingMessage{Body: text}})
}

// claim reports whether an id is new. It stays claimed until release, and seen once the journal has it.
func (s *Service) claim(id string) bool {
	defer s.lock()()
	if _, seen := s.seen[id]; seen || s.claimed[id] {
		return false
	}
	s.claimed[id] = true
	return true
}

func (s *Service) release(id string) {
	defer s.lock()()
	delete(s.claimed, id)
}

// admit finds the sender, at one post if that is given, and checks the code. From here on no text has a code in it.
func (s *Service) admit(head api.PhoneIn, text, post string) incoming {
	defer s.lock()()
	seats := slices.DeleteFunc(s.seatsOf(head.From), func(at seat) bool { return post != "" && at.Post != post })
	if len(seats) == 0 {
		head.Text = longNumber.ReplaceAllString(text, mask)
		return incoming{PhoneIn: head}
	}
	at := seats[max(0, slices.IndexFunc(seats, func(at seat) bool { return at.sift(text).why == "" }))]
	found := at.sift(text)
	if head.Text, head.Why = s.maskCodes(found.masked), found.why; at.locked(head.At) {
		head.Why = locked
	}
	for _, guessed := range seats {
		if found.why == wrongCode && !guessed.locked(head.At) {
			guessed.guesses[head.ID] = head.At
		}
	}
	if head.Why != "" && isShared(seats) {
		return s.fromAnyOf(seats, head, text)
	}
	return at.sends(head, s.maskCodes(found.words))
}

// sends takes a text as this holder's. It needs mu.
func (at seat) sends(head api.PhoneIn, words string) incoming {
	head.Holder = at.Holder
	in := incoming{PhoneIn: head, line: at.line, words: words}
	in.reader = reader{book: at.line.book, post: at.Post, asked: maps.Clone(at.asked)}
	for _, exchange := range at.line.state.Exchanges.Rows() {
		if messaging.AnswerOwed(exchange, at.Post) != "" {
			in.reader.owed = append(in.reader.owed, exchange)
		}
	}
	return in
}

func (at seat) sift(text string) sifted {
	return sift(text, at.code, func(digits string) bool {
		return at.line.state.Trains[digits].Number != "" || rulebook.PostTrain(at.Post) == digits
	})
}

// noteStranger keeps a text from an unknown number on every line, since it may be about any. It is not answered.
func (s *Service) noteStranger(in api.PhoneIn) (string, error) {
	s.mu.Lock()
	room := s.limits.allow(strangers, in.From, in.At)
	s.mu.Unlock()
	in.Event = eventStranger
	for _, l := range s.lines {
		if !room {
			s.config.Log.Warn("a text from an unknown number is dropped: there have been too many")
			break
		}
		if err := l.live.Record(in); err != nil {
			return "", err
		}
	}
	return twiml.Messages(nil)
}

// handle returns what the sender is told.
func (in incoming) handle() string {
	if in.senders != nil {
		return in.handleShared()
	}
	if found := receiptText.FindStringSubmatch(in.words); found != nil {
		return in.receipt(found[1])
	}
	reply, err := in.decide()
	if known, ok := errors.AsType[*api.Error](err); ok && known.Code == api.Unavailable {
		return in.line.words.say("reply.failed")
	}
	if err == nil {
		return reply
	}
	if in.Why == wrongCode {
		_ = in.record(wrongCode) // the next record shows whether the journal works
	}
	if in.Why = err.Error(); in.record(eventUnreadable) != nil {
		return in.line.words.say("reply.failed")
	}
	return in.line.words.say("reply.unreadable", "{detail}", in.Why)
}

func (in incoming) record(event string) error {
	in.Event = event
	return in.line.live.Record(in.PhoneIn)
}

func (in incoming) decide() (reply string, err error) {
	if in.Command, err = in.reader.read(in.words); err != nil {
		return "", err
	}
	in.Command.ID = in.ID
	doubtful := in.aim()
	if in.mark != "" {
		if reply, repeated := in.claimMark(); repeated {
			return reply, nil
		}
	}
	trial, err := in.line.live.Preview(actorOf(in.Holder), in.Command)
	if err != nil {
		return "", err
	}
	form := in.line.book.Form(trial.Form)
	report := form != nil && messaging.IsReport(form)
	// A wrong read-back stays wrong. A refused one might count a moment later, so it is submitted as unverified.
	if doubtful && trial.Form != "" && trial.Outcome != messaging.Mismatch {
		in.Why = cmp.Or(in.Why, ambiguous)
	}
	if in.Words = trial.Words; in.Why != "" && trial.Outcome != messaging.Refused && !report && !trial.Urgent {
		return in.line.words.say("reply." + in.Why), in.record(eventWaiting)
	}
	command := in.Command
	if in.Why != "" {
		command.ID = in.ID // what only caller ID vouches for must not stand in for the outbox's report
	}
	entry, err := in.line.live.Relay(actorOf(in.Holder), command, origin(in.PhoneIn, in.Why != "", nil))
	if isReused(err) && command.ID != in.ID {
		command.ID = in.ID
		entry, err = in.line.live.Relay(actorOf(in.Holder), command, origin(in.PhoneIn, in.Why != "", nil))
	}
	if err != nil {
		return "", err
	}
	// The message stands whether or not what follows can be recorded.
	switch {
	case in.Why == "" || entry.Number == 0:
	case report && !trial.Urgent && trial.Outcome != messaging.Refused:
		in.Train, in.Permit = trial.Train, in.line.latestPermit(trial.Train)
		_ = in.record(eventWaiting)
	case in.Why == wrongCode:
		_ = in.record(wrongCode)
	}
	return in.line.verdict(entry), nil
}

func (l *Line) latestPermit(train string) int {
	defer l.service.lock()()
	return l.state.Trains[train].LatestPermit
}

// aim fills in the listener and the exchange, and reports whether a right answer could be meant for another one.
func (in *incoming) aim() (doubtful bool) {
	c := &in.Command
	if c.Exchange == 0 && (c.Form == "" || isAnswer(c.Form)) {
		var right []ledger.Exchange
		for _, exchange := range in.reader.owed {
			trial := *c
			trial.Exchange, trial.Listener = exchange.Number, cmp.Or(c.Listener, exchange.Speaker)
			switch decision, _ := in.line.live.Preview(actorOf(in.Holder), trial); {
			case decision.Exchange != exchange.Number || decision.Form != "" && !isAnswer(decision.Form):
			case decision.Outcome == messaging.OK || decision.Outcome == messaging.Alarm:
				right, in.Exchanges = append(right, exchange), append(in.Exchanges, exchange.Number)
			case decision.Form != "" || len(in.reader.owed) == 1:
				c.Exchange = exchange.Number
			}
		}
		if right != nil {
			c.Exchange = right[0].Number
		}
		doubtful = len(right) > 1 || c.Exchange != 0 && in.reader.hadTwin(in.reader.open(c.Exchange))
	}
	if open := in.reader.open(c.Exchange); open.Number != 0 && in.Exchanges == nil {
		in.Exchanges = []int{open.Number}
	}
	c.Listener = cmp.Or(c.Listener, in.reader.open(c.Exchange).Speaker, in.line.deskOf(in.Holder.Post))
	return doubtful
}

// hadTwin reports whether the same words would have answered another exchange that has awaited this holder.
func (r reader) hadTwin(exchange ledger.Exchange) bool {
	for _, other := range r.asked {
		differs := func(field string) bool { return !r.book.SameValue(field, other.Fields[field], exchange.Fields[field]) }
		if other.Number != exchange.Number && other.Form == exchange.Form && !slices.ContainsFunc(other.Safety, differs) {
			return true
		}
	}
	return false
}

// deskOf is who a text is for if it does not say: the sender's dispatcher, or else the first other desk.
func (l *Line) deskOf(post string) string {
	if desk, err := l.live.Callee(post, api.MyDispatcher); err == nil && desk != post {
		return desk
	}
	for _, desk := range l.book.Posts {
		if calls.IsDesk(desk) && desk != post {
			return desk
		}
	}
	return rulebook.Log
}

func actorOf(h api.Holder) live.Actor { return live.Actor{Person: h.Person, Device: h.Device} }

func origin(in api.PhoneIn, unverified bool, confirmedBy *api.Holder) live.Origin {
	return live.Origin{
		Channel: messaging.Channel(in.Channel), Device: telPrefix + in.From, AsSent: in.Text, Unverified: unverified, ConfirmedBy: confirmedBy,
	}
}
