package live

import (
	"encoding/json"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
)

// relayPatience is how long an urgent text waits to be recorded first.
const relayPatience = 500 * time.Millisecond

// Origin says how a command came that the gateway took in for a holder.
type Origin struct {
	Channel     messaging.Channel
	Device      string
	AsSent      string
	Unverified  bool
	ConfirmedBy *api.Holder
}

// Relay is Submit for a command that came by text or keypad.
func (l *Line) Relay(by Actor, command api.Command, origin Origin) (api.Entry, error) {
	link := func(m api.Message) api.Message {
		m.Channel, m.Device, m.AsSent = origin.Channel, origin.Device, origin.AsSent
		m.Unverified, m.ConfirmedBy = origin.Unverified, origin.ConfirmedBy
		return m
	}
	defer time.AfterFunc(relayPatience, func() { l.hasten(by, command, link) }).Stop()
	return l.submit(by, command, link)
}

// Record journals an api.PhoneNumber or an api.PhoneIn, and returns once it is applied.
func (l *Line) Record(event any) error {
	draft := noteDraft(event)
	draft.Data, _ = json.Marshal(event) // the types of package api can all be marshalled
	err := l.appendOrKeep(draft)
	if err == nil {
		err = l.catchUp()
	}
	if err != nil {
		return l.unavailable(err)
	}
	return nil
}

// phoneDraft is the draft of an event of phone fallback.
func phoneDraft(event any) (draft recorder.Draft, is bool) {
	var x index
	switch e := event.(type) {
	case api.Attempt:
		x.holder(api.Holder{Post: e.Post})
		return x.draft(api.KindAttempt), true
	case api.PhoneNumber:
		x.holder(e.Holder)
		x.holder(e.By)
		return x.draft(api.KindPhoneNumber), true
	case api.PhoneIn:
		x.holder(e.Holder)
		x.words = append(x.words, e.Text)
		return x.draft(api.KindPhoneIn), true
	}
	return draft, false
}

// Holders returns who holds each post, and whether they are connected.
func (l *Line) Holders() []api.Holder {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.presence()
}

// Grant gives a post to an actor who has no connection. It makes a new entry even if the post is theirs already.
func (l *Line) Grant(to Actor, post string, takeOver bool) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	l.mu.Lock()
	err := l.checkFree(post, to, takeOver)
	if present := l.holders[post]; l.seats[post] != nil && !present.Person.Simulated {
		err = api.Errorf(api.PostHeld, "%s holds the post %s, and is connected", present.Person.Name, post)
	}
	l.mu.Unlock()
	if err != nil {
		return err
	}
	holder := to.At(post)
	return l.replaceHolder(holder, nil)
}

// Revoke gives up a post that is held on a device.
func (l *Line) Revoke(post, device string) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	l.mu.Lock()
	holder := l.holders[post]
	l.mu.Unlock()
	if holder.Device != device {
		return api.Errorf(api.NobodyThere, "the post %s is not held on a %s", post, device)
	}
	return l.leave(holder)
}
