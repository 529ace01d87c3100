package live

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
)

// maxUnrecorded bounds the urgent messages kept for a journal that is down. Later ones are still delivered.
const maxUnrecorded = 10_000

// Hasten delivers a command whose Submit is stuck behind the disk, if it is urgent, and returns its answer. It
// reads only memory. The Submit goes on, and the message is recorded once.
func (l *Line) Hasten(by Actor, command api.Command) (answer api.Entry, urgent bool) {
	return l.hasten(by, l.options.Mask(command), unlinked)
}

func (l *Line) hasten(by Actor, command api.Command, link func(api.Message) api.Message) (answer api.Entry, urgent bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	message, err := l.compose(by, command)
	if err != nil || CheckID("id", command.ID) != nil {
		return api.Entry{}, false
	}
	message = link(message)
	if first, repeated := l.rememberedAnswer(message); repeated {
		return first, checkRepeat(first, command) == nil
	}
	if form := l.Book.Form(command.Form); form != nil && !form.Urgent {
		return api.Entry{}, false // an overloaded gateway should not decide each command twice
	}
	if command.Spoken != nil {
		message = withFault(message, faultf("unchecked", "the disk was too slow for the transmissions to be checked"))
	}
	if message.Decision, err = l.decide(message, l.now()); err != nil || !message.Urgent {
		return api.Entry{}, false
	}
	return l.deliverUnrecorded(message, errors.New("the disk does not answer")), true
}

// rememberedAnswer finds a recent urgent message without the disk. It needs mu.
func (l *Line) rememberedAnswer(message api.Message) (api.Entry, bool) {
	key := commandKey(message)
	if i := slices.IndexFunc(l.urgent, func(e recorder.Entry) bool { return e.Key == key }); i >= 0 {
		return l.Entry(l.urgent[i]), true
	}
	for _, waiting := range [][]api.Message{l.unrecorded, l.kept} {
		if i := slices.IndexFunc(waiting, func(m api.Message) bool { return commandKey(m) == key }); i >= 0 {
			return l.unrecordedEntry(waiting[i]), true
		}
	}
	return api.Entry{}, false
}

// deliverUnrecorded is the one way past the journal. The ledger changes only when the message is recorded, and
// nothing is decided before that. It needs mu.
func (l *Line) deliverUnrecorded(message api.Message, cause error) api.Entry {
	if first, repeated := l.rememberedAnswer(message); repeated {
		return first
	}
	l.log.Error("an urgent message is delivered unrecorded", "cause", cause, "words", message.Words["en"])
	message = l.undecided(message)
	if len(l.unrecorded) < maxUnrecorded {
		l.unrecorded = append(l.unrecorded, message)
	}
	return l.announceUnrecorded(message)
}

// undecided leaves of a message's decision only its words: it has no effects until it is decided again.
func (l *Line) undecided(message api.Message) api.Message {
	message.Unrecorded = l.now()
	message.Decision = messaging.Decision{
		Speaker: message.Speaker, Listener: message.Listener, Form: message.Form, Fields: message.Fields, Train: message.Train,
		Words: message.Words, Received: message.Received, Outcome: message.Outcome, Urgent: message.Urgent, Rulebook: message.Rulebook,
	}
	return message
}

// announceUnrecorded needs mu.
func (l *Line) announceUnrecorded(message api.Message) api.Entry {
	entry := l.unrecordedEntry(message)
	l.report(l.options.Folded(entry))
	l.broadcast(Encode(api.FrameUnrecorded, "", entry))
	return entry
}

func (l *Line) unrecordedEntry(message api.Message) api.Entry {
	body, _ := json.Marshal(message) // a Message holds nothing that cannot be marshalled
	return api.Entry{Line: l.Book.ID, Time: message.Unrecorded, Kind: api.KindMessage, Body: body}
}

// recordDelivered journals the urgent messages that went ahead. It needs the turn.
func (l *Line) recordDelivered() error {
	for {
		message, waiting := l.oldestDelivered()
		if !waiting {
			return nil
		}
		_, err := l.record(messageDraft(api.KindMessage, message), message)
		if errors.Is(err, recorder.ErrDuplicateKey) {
			// Its entry was on the way to the disk already, and so does not say that it was delivered first.
			_, err = l.record(holderDraft(api.KindEarlyDelivery, api.Holder{Post: message.Speaker, Person: message.Person}),
				api.EarlyDelivery{Command: message.Command.ID, Person: message.Person, Unrecorded: message.Unrecorded})
		}
		if err != nil {
			return err
		}
		l.mu.Lock()
		l.unrecorded = l.unrecorded[1:]
		l.mu.Unlock()
	}
}

// oldestDelivered decides the first message that waits, as of the time it was sent.
func (l *Line) oldestDelivered() (message api.Message, waiting bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.unrecorded) == 0 {
		return message, false
	}
	message = l.unrecorded[0]
	if decision, err := l.decide(message, message.Unrecorded); err == nil {
		message.Decision = decision
	}
	return message, true
}
