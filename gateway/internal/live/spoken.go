package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	maxTransmissions = 16
	// sealWait is how long a spoken message waits for the seals of its transmissions.
	sealWait = 2 * time.Second
	// leeway is the part of a transmission's edges that a listener may miss: its last packet outlasts its end.
	leeway = 250 * time.Millisecond
	// ownWithin is how long after saying something its speaker may log it.
	ownWithin = 10 * time.Minute
)

// composeSpoken makes a message that of the post that spoke, confirmed by the one that logs it. It needs mu.
func (l *Line) composeSpoken(message api.Message, by api.Holder) (api.Message, error) {
	spoken := message.Command.Spoken
	if len(spoken.Transmissions) > maxTransmissions {
		return message, api.Errorf(api.TooLarge, "a message may name at most %d transmissions", maxTransmissions)
	}
	message.Channel, message.ConfirmedBy = messaging.Voice, &by
	if spoken.By == "" {
		return message, nil
	}
	post, err := l.Book.Post(spoken.By)
	if err != nil || post == by.Post {
		return message, err
	}
	if err := l.checkMayLog(message.Command, by.Post); err != nil {
		return message, err
	}
	speaker, held := l.holders[post]
	if !held {
		return message, api.Errorf(api.NobodyThere, "nobody holds the post %s", post)
	}
	message.Speaker, message.Person, message.Device = post, speaker.Person, speaker.Device
	return message, nil
}

func (l *Line) checkMayLog(command api.Command, post string) error {
	listener, _ := l.Book.Post(command.Listener) // an unknown post is not this one
	switch form := l.Book.Form(command.Form); {
	case !calls.IsDesk(post):
		return api.Errorf(api.Forbidden, "only a desk may log what another post said")
	case listener != post:
		return api.Errorf(api.Forbidden, "a desk logs only what was said to it, so the listener must be %s", post)
	case command.Form == "":
		return api.Errorf(api.Malformed, "what another post said is logged as a form, field by field, and not as text")
	case form != nil && !messaging.ListenerMayLog(form):
		return api.Errorf(api.Forbidden, "%s is logged by the post that gives it", form.ID)
	}
	return nil
}

// gather returns the transmissions that a message names, once they are sealed, and what is wrong with them as
// its record. It holds no lock, and may wait.
func (l *Line) gather(message api.Message) (tapes []Tape, fault error) {
	if len(message.Command.Spoken.Transmissions) == 0 {
		return nil, faultf("none-named", "no transmission is named")
	}
	ctx, cancel := context.WithTimeout(context.Background(), sealWait)
	defer cancel()
	for _, number := range slices.Compact(slices.Sorted(slices.Values(message.Command.Spoken.Transmissions))) {
		tape, err := l.sealed(ctx, number, message)
		if tape.faulty = err != nil; tape.faulty {
			fault = errors.Join(fault, fmt.Errorf("transmission %d %w", number, err))
		}
		tapes = append(tapes, tape)
	}
	return tapes, fault
}

func (l *Line) sealed(ctx context.Context, number uint64, message api.Message) (Tape, error) {
	for {
		grown := l.growth()
		tape, err := l.Tape(ctx, number)
		switch {
		case errors.Is(err, recorder.ErrNotFound):
			return tape, faultf("unknown", "is none of this line's")
		case ctx.Err() != nil:
			return tape, faultf("not-sealed", "is not sealed yet")
		case err != nil:
			l.log.Error("a transmission cannot be read", "number", number, "cause", err)
			return tape, faultf("unchecked", "cannot be read")
		case !tape.couldBeOf(message):
			return tape, faultf("wrong-speaker", "was not spoken by %s (%s)", message.Person.Name, message.Speaker)
		case tape.SealedAt != 0 && tape.SealedAt <= l.head(): // or a takeover could still set its audio aside
			return tape, cmp.Or(tape.checkWhole(*message.ConfirmedBy), l.checkOwn(tape, message))
		}
		l.options.Split(calls.Seat(tape.Holder), number)
		select {
		case <-grown:
		case <-ctx.Done():
		}
	}
}

func (t Tape) checkWhole(listener api.Holder) error {
	switch {
	case t.Seal.Cut || t.Seal.Dropped > 0:
		return faultf("not-whole", "was not recorded whole")
	case t.Seal.Packets == 0:
		return faultf("empty", "has no audio")
	case calls.Seat(t.Holder) == listener.Post:
		return nil
	}
	// A conference's microphone may have been open long before the listener joined.
	if !t.HeardBy(listener.Person.ID, t.CallKind != api.CallConference) {
		return faultf("not-heard", "was not heard whole by %s", listener.Person.Name)
	}
	return nil
}

// checkOwn is for what its own speaker logs, where nobody else vouches that it was said to the listener.
func (l *Line) checkOwn(t Tape, message api.Message) error {
	if message.Speaker != message.ConfirmedBy.Post {
		return nil
	}
	if l.now().Sub(t.Time) > ownWithin {
		return faultf("too-old", "is more than %.0f minutes old", ownWithin.Minutes())
	}
	listener, _ := l.Book.Post(message.Command.Listener) // an unknown post is the rules' to name
	if listener == "" || listener == rulebook.Log || t.reached(listener) {
		return nil
	}
	return faultf("listener-absent", "did not reach %s", listener)
}

// reached reports whether a post, or an unidentified caller who may be at it, was connected for the whole of a
// transmission. In a conference a part will do: a microphone stays open while people come and go.
func (t Tape) reached(post string) bool {
	return slices.ContainsFunc(t.Audience.Heard, func(h api.Hearing) bool {
		return (h.Post == post || h.Post == api.Unidentified) && (t.CallKind == api.CallConference || t.covers(h, true))
	})
}

// link binds a message to its transmissions, and adds the faults that depend on the ledger. It needs mu.
func (l *Line) link(message api.Message, tapes []Tape, fault error) api.Message {
	opened, answers := l.answers.opened[strconv.Itoa(message.Command.Exchange)]
	answers = answers && (isAnswer(message.Command.Form) || message.Command.Form == "")
	message = l.notePhone(message, tapes)
	for _, tape := range tapes {
		if tape.faulty {
			continue
		}
		message.Audio = append(message.Audio, api.Audio{Transmission: tape.Number, Hash: tape.Seal.Audio})
		switch {
		case !tape.Kept.IsZero():
			fault = errors.Join(fault, faultf("too-early", "transmission %d was made while the line was on hold", tape.Number))
		case !answers:
		case tape.SealedAt < opened, tape.Number < opened && tape.CallKind != api.CallConference:
			fault = errors.Join(fault, faultf("too-early", "transmission %d is earlier than the exchange that it would answer", tape.Number))
		case l.answers.used[tape.Number]:
			fault = errors.Join(fault, faultf("used", "transmission %d has been used for a read-back already", tape.Number))
		}
	}
	return withFault(message, fault)
}

// audioFault is a reason why transmissions are not a message's record. Its code never changes.
type audioFault struct {
	error
	code string
}

func faultf(code, format string, values ...any) error {
	return audioFault{fmt.Errorf(format, values...), code}
}

func withFault(message api.Message, fault error) api.Message {
	if fault != nil {
		first, _ := errors.AsType[audioFault](fault)
		message.AudioFault, message.AudioFaultCode = fault.Error(), cmp.Or(first.code, "unchecked")
	}
	return message
}

func isAnswer(form string) bool { return form == messaging.ReadBack || form == messaging.Witness }

// answers is the fold that keeps one spoken read-back from serving twice, or serving an order that came after it.
type answers struct {
	// opened has the entry of each open exchange.
	opened map[string]uint64
	used   map[uint64]bool
}

func (a *answers) fold(number uint64, message api.Message) {
	if isAnswer(message.Form) && message.Outcome != messaging.Refused {
		for _, audio := range message.Audio {
			a.used[audio.Transmission] = true
		}
	}
	for key, exchange := range message.Effects.Exchanges {
		if exchange == nil {
			delete(a.opened, key)
		} else if a.opened[key] == 0 {
			a.opened[key] = number
		}
	}
	if len(a.opened) == 0 {
		clear(a.used) // each is earlier than any exchange to come
	}
}
