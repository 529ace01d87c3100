package live

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// Patient is a Follower that can gather frames, which on a crowded line saves most of the cost of sending them.
// Its frames keep their order, so any that is pushed takes those before it along.
type Patient interface {
	// PushLater queues a frame that may wait for the next heartbeat.
	PushLater(frame []byte)
	// Flush sends what waits.
	Flush()
}

// Crowded reports whether the line has so many followers that routine news is gathered for them.
func (l *Line) Crowded() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.followers) > crowd
}

// feed sends an entry to the followers. The message is its body, if it is one. It needs mu.
func (l *Line) feed(stored recorder.Entry, message *api.Message) {
	if len(l.followers) == 0 {
		return
	}
	frame, gather := l.entryFrame(stored), len(l.followers) > crowd && isRoutine(stored.Kind, message)
	for f, live := range l.followers {
		if patient, can := f.(Patient); live && gather && can {
			patient.PushLater(frame)
		} else if live {
			f.Push(frame)
		}
	}
	if !gather || message == nil {
		return
	}
	named := numbersIn(stored.Data, make([][]byte, 0, 128))
	for post, f := range l.seats {
		if patient, can := f.(Patient); can && concerns(named, post) {
			patient.Flush()
		}
	}
}

// isRoutine reports whether an entry may wait, for those whom it does not concern.
func isRoutine(kind string, message *api.Message) bool {
	switch kind {
	case api.KindAttempt, api.KindSnapshot, api.KindPostTaken, api.KindPostLeft:
		return true
	case api.KindMessage:
		return !message.Urgent && len(message.Alarms) == 0 && len(message.Effects.Conditions) == 0
	}
	return false
}

// concerns errs towards yes. Every message concerns a post that has no train, and a crew any that has its train's
// number anywhere: as speaker, listener or witness, in a reason, or in a row that it changes.
func concerns(numbers [][]byte, post string) bool {
	train := rulebook.PostTrain(post)
	return train == "" || slices.ContainsFunc(numbers, func(number []byte) bool { return string(number) == train })
}

// numbersIn appends each run of digits in a text.
func numbersIn(text []byte, numbers [][]byte) [][]byte {
	for at := 0; at < len(text); at++ {
		from := at
		for at < len(text) && '0' <= text[at] && text[at] <= '9' {
			at++
		}
		if at > from {
			numbers = append(numbers, text[from:at])
		}
	}
	return numbers
}
