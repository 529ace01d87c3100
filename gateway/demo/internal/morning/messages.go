package morning

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
)

func (st *stage) send(ctx context.Context, p *player, next step) error {
	commands, err := st.compose(p, next)
	for _, command := range commands {
		err = cmp.Or(err, st.submit(ctx, p, next, command))
	}
	return err
}

// compose returns a step's command or, for an acknowledgement, one for each alarm.
func (st *stage) compose(p *player, next step) (commands []api.Command, err error) {
	listener := cmp.Or(st.story.Cast[next.names[0]].Post, next.names[0])
	command := api.Command{ID: rand.Text(), Post: p.Post, Listener: listener, Form: next.names[1], Fields: map[string]string{}}
	switch command.Form {
	case "acknowledge":
		for _, alarm := range st.feed.ledger().Alarms.Rows() {
			command.ID, command.Fields = rand.Text(), map[string]string{"alarm": strconv.Itoa(alarm.Number)}
			commands = append(commands, command)
		}
		return commands, nil
	case messaging.ReadBack:
		st.repeat(&command)
	}
	maps.Copy(command.Fields, next.fields)
	if made := next.fields["made"]; made != "" {
		var at clock
		err = at.UnmarshalText([]byte(made))
		command.Made = at.on(st.day)
	}
	delete(command.Fields, "made")
	delete(command.Fields, "tail")
	return []api.Command{command}, err
}

// repeat makes a command the correct read-back of what waits for one.
func (st *stage) repeat(command *api.Command) {
	for _, exchange := range st.feed.ledger().Exchanges.Rows() {
		if exchange.Speaker == command.Listener && messaging.AnswerOwed(exchange, command.Post) == messaging.ReadBack {
			command.Exchange = exchange.Number
			for _, field := range exchange.ReadBack {
				command.Fields[field] = exchange.Fields[field]
			}
			return
		}
	}
}

func (st *stage) submit(ctx context.Context, p *player, next step, command api.Command) (err error) {
	before := st.feed.last()
	switch {
	case next.words != "":
		err = st.sendSpoken(ctx, p, next, command)
	case p.socket == nil:
		sms := api.SimAction{Number: p.phone.Number, Action: "sms", Text: spell(command) + " " + p.phone.Code}
		err = st.onDuty[desk].socket.Request(ctx, api.FrameSimPhone, sms, nil)
	default:
		_, err = p.socket.Send(ctx, command)
	}
	if err != nil {
		return err
	}
	entry, message, err := await(ctx, &st.feed, before, api.KindMessage, func(api.Message) bool { return true })
	if err != nil {
		return err
	}
	if message.Outcome != next.outcome {
		return fmt.Errorf("the outcome is %s: %v %v %s", message.Outcome, message.Reasons, message.Alarms, message.AudioFault)
	}
	return st.deliver(ctx, st.onDuty[next.names[0]], entry)
}

// sendSpoken says a message, and has the desk log it as it heard it.
func (st *stage) sendSpoken(ctx context.Context, p *player, next step, command api.Command) error {
	if err := st.say(ctx, p, next); err != nil {
		return err
	}
	logger := st.onDuty[desk]
	command.Post, command.Spoken = logger.Post, &api.Spoken{By: p.Post, Transmissions: []uint64{st.spoken[next.at].number}}
	_, err := logger.socket.Send(ctx, command)
	return err
}

// deliver has the listener's app confirm an entry or, without a link, lets it go by SMS.
func (st *stage) deliver(ctx context.Context, listener *player, entry api.Entry) error {
	switch {
	case listener == nil:
		return nil
	case listener.socket != nil:
		return listener.socket.Request(ctx, api.FrameReceived, api.Received{Number: entry.Number}, nil)
	}
	if err := st.advance(ctx, st.clock().Add(smsAfter)); err != nil {
		return err
	}
	_, _, err := await(ctx, &st.feed, entry.Number, api.KindAttempt, func(a api.Attempt) bool { return a.Status == "delivered" })
	return err
}

// spell writes a command as an SMS.
func spell(command api.Command) string {
	words := []string{"!" + command.Form}
	if command.Exchange != 0 {
		words = slices.Insert(words, 0, "#"+strconv.Itoa(command.Exchange))
	}
	for _, name := range slices.Sorted(maps.Keys(command.Fields)) {
		words = append(words, name+"="+command.Fields[name])
	}
	return strings.Join(words, " ")
}
