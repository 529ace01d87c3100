package live

import (
	"encoding/json"
	"sync"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
)

// notes are the events of calls and emergencies that wait for the journal, oldest first. They have a lock of their
// own, so that noting one waits for nothing.
type notes struct {
	mu      sync.Mutex
	waiting []any
}

// Note has an api.CallEvent, api.EmergencyEvent or api.Attempt journalled as soon as that is possible. It never blocks.
func (l *Line) Note(event any) {
	l.notes.mu.Lock()
	defer l.notes.mu.Unlock()
	if call, ok := event.(api.CallEvent); ok && len(l.notes.waiting) >= maxUnrecorded {
		l.log.Error("the journal is too far behind to take a call's event", "call", call.Call.ID, "event", call.Event, "post", call.By.Post)
		return
	}
	l.notes.waiting = append(l.notes.waiting, event)
	l.Wake()
}

// writeNotes is for one goroutine at a time. Notes change no ledger, so they need no turn.
func (l *Line) writeNotes() error {
	for _, event := range l.waitingNotes() {
		draft := noteDraft(event)
		draft.Data, _ = json.Marshal(event) // the types of package api can all be marshalled
		if err := l.appendOrKeep(draft); err != nil {
			return err
		}
		l.notes.mu.Lock()
		l.notes.waiting = l.notes.waiting[1:]
		l.notes.mu.Unlock()
	}
	return nil
}

func (l *Line) waitingNotes() []any {
	l.notes.mu.Lock()
	defer l.notes.mu.Unlock()
	return l.notes.waiting
}

func noteDraft(event any) recorder.Draft {
	if draft, is := phoneDraft(event); is {
		if channel := channelOf(event); channel != "" {
			draft.Tags = append(draft.Tags, Tag("channel", channel))
		}
		return draft
	}
	var x index
	if emergency, ok := event.(api.EmergencyEvent); ok {
		x.holder(emergency.By)
		x.tag("mark", markEmergency)
		return x.draft(api.KindEmergency)
	}
	call, _ := event.(api.CallEvent)
	x.speaking(call.By)
	for _, party := range call.Call.Parties {
		x.speaking(party.Holder)
	}
	return x.draft(api.KindCall)
}

// channelOf names the channel of an event of phone fallback as a message would.
func channelOf(event any) (channel string) {
	switch e := event.(type) {
	case api.Attempt:
		channel = e.Channel
	case api.PhoneIn:
		channel = e.Channel
	}
	if channel == api.ByCall {
		return string(messaging.Phone)
	}
	return channel
}
