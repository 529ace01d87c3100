package live

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
)

// Actor is a person on a device.
type Actor struct {
	Person api.Person
	Device string
}

// At returns the actor as the holder of a post.
func (a Actor) At(post string) api.Holder {
	return api.Holder{Post: post, Person: a.Person, Device: a.Device}
}

// Submit decides a command and returns its entry once that is durable. A repeat returns the first entry.
// It takes no context: a sender who has gone must not look like a journal that has failed.
func (l *Line) Submit(by Actor, command api.Command) (api.Entry, error) {
	if err := CheckID("id", command.ID); err != nil {
		return api.Entry{}, err
	}
	command = l.options.Mask(command)
	return l.submit(by, command, l.evidence(by, command))
}

func (l *Line) submit(by Actor, command api.Command, link func(api.Message) api.Message) (api.Entry, error) {
	l.turn.Lock()
	defer l.turn.Unlock()

	fault := l.tend()
	asked := api.Message{Command: command, Person: by.Person}
	message, invalid := l.judge(by, command, link)
	// The journal refuses a key that it has, so only a command that it does not take needs to be looked up.
	if fault == nil && invalid == nil && !l.remembers(asked) {
		var entry api.Entry
		draft := messageDraft(api.KindMessage, message)
		draft.Key = commandKey(asked) // its sender's, also where a desk has vouched for a text
		if entry, fault = l.record(draft, message); fault == nil {
			return entry, nil
		}
	}
	first, repeated, err := l.firstAnswer(asked)
	if repeated {
		return first, err
	}
	if fault = errors.Join(fault, err); invalid != nil {
		return api.Entry{}, invalid
	}
	if entry, kept := l.keepReport(message); kept {
		return entry, nil
	}
	if !message.Urgent {
		return api.Entry{}, l.unavailable(fault)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.deliverUnrecorded(message, fault), nil
}

// evidence waits for a spoken command's transmissions, and returns what links them to its message under mu.
func (l *Line) evidence(by Actor, command api.Command) func(api.Message) api.Message {
	if command.Spoken == nil {
		return unlinked
	}
	l.mu.Lock()
	asked, fault := l.compose(by, command)
	l.mu.Unlock()
	var tapes []Tape
	if fault == nil {
		tapes, fault = l.gather(asked)
	}
	return func(message api.Message) api.Message {
		if message.Person != asked.Person {
			return l.link(message, nil, faultf("wrong-speaker", "the speaker's post has changed hands"))
		}
		return l.link(message, tapes, fault)
	}
}

func unlinked(message api.Message) api.Message { return message }

// Preview decides a command and records nothing.
func (l *Line) Preview(by Actor, command api.Command) (messaging.Decision, error) {
	message, err := l.judge(by, command, unlinked)
	return message.Decision, err
}

// Steps returns what the holder of a post could send now. It plans on a copy, so that it holds up no command.
func (l *Line) Steps(holder api.Holder) api.Steps {
	l.mu.Lock()
	number, now := l.number, l.now()
	trial := l.ledger.Copy()
	l.mu.Unlock()
	steps := append([]messaging.Step{}, trial.Steps(holder.Post, holder.Person.Name, now)...)
	for i, step := range steps {
		steps[i].Warnings = l.unlessListed(step.Warnings, holder.Post, holder.Person)
		if !l.options.AllStop() || len(step.Ask) > 0 {
			continue
		}
		command := api.Command{Listener: step.Listener, Form: step.Form, Fields: step.Fields, Exchange: step.Exchange}
		message := api.Message{Command: command, Person: holder.Person, Decision: messaging.Decision{Speaker: holder.Post}}
		l.mu.Lock()
		decision, err := trial.Decide(l.said(message, now))
		l.mu.Unlock()
		if err == nil {
			steps[i].Reasons = decision.Reasons
		}
	}
	return api.Steps{Number: number, Steps: steps}
}

func (l *Line) judge(by Actor, command api.Command, link func(api.Message) api.Message) (api.Message, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	message, err := l.compose(by, command)
	if err == nil {
		message = link(message)
		message.Decision, err = l.decide(message, l.now())
	}
	return message, err
}

// compose checks that an actor may send a command, and says who speaks in it. It needs mu.
func (l *Line) compose(by Actor, command api.Command) (message api.Message, err error) {
	if err := checkSize(command); err != nil {
		return message, err
	}
	post, err := l.Book.Post(command.Post)
	if err != nil {
		return message, err
	}
	if !l.heldBy(post, by) {
		return message, api.Errorf(api.NotYourPost, "you do not hold the post %s on this device", post)
	}
	if err := l.checkMade(post, command); err != nil {
		return message, err
	}
	message = api.Message{Command: command, Person: by.Person, Device: by.Device, Channel: cmp.Or(command.Via, messaging.App)}
	message.Speaker = post
	if err := l.checkClaims(command); err != nil || command.Spoken == nil {
		return message, err
	}
	return l.composeSpoken(message, by.At(post))
}

// decide needs mu.
func (l *Line) decide(m api.Message, at time.Time) (messaging.Decision, error) {
	decision, err := l.ledger.Decide(l.said(m, at))
	decision.Warnings = l.unlessListed(decision.Warnings, m.Speaker, m.Person)
	return decision, err
}

// said restates a message for the rules. It needs mu.
func (l *Line) said(m api.Message, at time.Time) messaging.Message {
	command := m.Command
	caller, _ := l.Book.Value("phone", callerOf(m)) // no number is a hidden one
	// Audio that is sealed on the disk is recorded, whatever the recorder is doing now.
	recorded := m.AudioFault == "" && (m.Audio != nil || l.options.Recording())
	return messaging.Message{
		Speaker: m.Speaker, Listener: command.Listener, Person: m.Person.ID, Name: m.Person.Name, Form: command.Form,
		Fields: l.timed(command, at), Text: command.Text, Exchange: command.Exchange, Time: at,
		Channel: m.Channel, Recorded: recorded, AllStop: l.options.AllStop(), Caller: caller, Unverified: m.Unverified, Kept: m.Kept,
	}
}

func (l *Line) checkClaims(command api.Command) error {
	switch {
	case command.Via == "" && command.Caller == "":
		return nil
	case !l.options.Rehearsal:
		return api.Errorf(api.Forbidden, "only a drill may say by which channel, or from which number, a message came")
	case command.Via != messaging.Voice && command.Via != messaging.Phone:
		return api.Errorf(api.Malformed, "via must be %s or %s, not %q", messaging.Voice, messaging.Phone, command.Via)
	case command.Caller == "":
		return nil
	}
	_, err := l.Book.Value("phone", command.Caller)
	return err
}

func (l *Line) remembers(message api.Message) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	_, repeated := l.rememberedAnswer(message)
	return repeated
}

// firstAnswer looks for an earlier command of this person with the same id.
func (l *Line) firstAnswer(message api.Message) (first api.Entry, repeated bool, err error) {
	l.mu.Lock()
	first, repeated = l.rememberedAnswer(message)
	l.mu.Unlock()
	if !repeated {
		stored, err := l.archive.ByKey(context.Background(), Chain(l.Book.ID), commandKey(message))
		// One that no standby has confirmed is no answer, and until it is or is gone, the line decides nothing.
		if errors.Is(err, recorder.ErrNotFound) || err == nil && stored.Number > l.head() {
			return api.Entry{}, false, nil
		}
		if err != nil {
			return api.Entry{}, false, err
		}
		first = l.Entry(stored)
	}
	if err := checkRepeat(first, message.Command); err != nil && !l.sameReport(first, message.Command) {
		return api.Entry{}, true, err
	}
	return first, true, nil
}

func checkRepeat(first api.Entry, command api.Command) error {
	earlier, err := first.Message()
	if err == nil && !sameCommand(earlier.Command, command) {
		return api.Errorf(api.IDReused, "the id %q belongs to a different command", command.ID)
	}
	return err
}

func sameCommand(a, b api.Command) bool {
	return a.Post == b.Post && a.Listener == b.Listener && a.Form == b.Form && a.Text == b.Text &&
		a.Exchange == b.Exchange && maps.Equal(a.Fields, b.Fields) && reflect.DeepEqual(a.Spoken, b.Spoken)
}

// CheckID accepts an id made by a client.
func CheckID(name, id string) error {
	unusable := func(r rune) bool { return r <= ' ' || r > '~' }
	if id == "" || len(id) > api.MaxID || slices.ContainsFunc([]rune(id), unusable) {
		return api.Errorf(api.Malformed, "%s must be 1 to %d printable ASCII characters without spaces", name, api.MaxID)
	}
	return nil
}

func checkSize(command api.Command) error {
	texts := map[string]string{"text": command.Text}
	for name, value := range command.Fields {
		texts["the field "+name] = value
	}
	for name, text := range texts {
		if utf8.RuneCountInString(text) > api.MaxText {
			return api.Errorf(api.TooLarge, "%s is longer than %d characters", name, api.MaxText)
		}
	}
	return nil
}
