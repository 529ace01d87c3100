package live

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"sync"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	// recent is how many entries a client gets that has none yet.
	recent = 100
	// joinWithin is how close to the head a client must be for the rest to be queued without waiting for it.
	joinWithin = 16
	// crowd is the most posts that a frame lists when it goes to everyone, beyond which its cost would be quadratic.
	crowd = 16
)

// Follower is a connection that follows a line. All but PushWait are called with the line locked, and
// must not wait for the client or call the line.
type Follower interface {
	// Push queues a frame. A follower that cannot keep up disconnects, and resumes later.
	Push(frame []byte)
	// PushWait queues a frame of a backlog, waiting for room.
	PushWait(ctx context.Context, frame []byte) error
	// Displaced says that the follower's post has gone to someone else, or to its holder's newer connection.
	Displaced(successor api.Holder)
	// Hidden reports whether the page is out of its user's sight, and so counts as unreachable.
	Hidden() bool
}

var encodings = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// Encode returns a frame as it is sent.
func Encode(frameType, ref string, data any) []byte {
	// The parts are joined by hand, because package json would scan each again at every level.
	buffer, _ := encodings.Get().(*bytes.Buffer)
	defer encodings.Put(buffer)
	buffer.Reset()
	encoder := json.NewEncoder(buffer)
	writeBut := func(value any, ending string) {
		if encoder.Encode(value) == nil { // as it is for all types of package api
			buffer.Truncate(buffer.Len() - len(ending+"\n"))
		}
	}
	writeBut(api.Frame{Type: frameType, Ref: ref}, "}")
	if data != nil {
		buffer.WriteString(`,"data":`)
	}
	if entry, is := data.(api.Entry); is && len(entry.Body) > 0 {
		body := entry.Body
		entry.Body = nil
		writeBut(entry, "null}")
		return slices.Concat(buffer.Bytes(), body, []byte("}}"))
	}
	if data != nil {
		writeBut(data, "")
	}
	return slices.Concat(buffer.Bytes(), []byte("}"))
}

// Start returns the entry after which a client's feed begins.
func (l *Line) Start(after *uint64) (uint64, error) {
	head := l.head()
	if after == nil {
		return head - min(head, recent), nil
	}
	if *after > head {
		return 0, api.Errorf(api.AheadOfJournal, "the journal of %s ends at entry %d, before %d", l.Book.ID, head, *after)
	}
	return *after, nil
}

// Follow sends every entry after a number that Start gave, then a snapshot, and from then on each new entry.
// The backlog is read and sent without the lock, so that a slow client or disk delays nobody.
func (l *Line) Follow(ctx context.Context, f Follower, after uint64) error {
	l.pause(f)
	if after > l.applied() {
		if err := l.catchUp(); err != nil {
			return l.unavailable(err)
		}
	}
	for behind := l.join(f, after); behind > 0; behind = l.join(f, after) {
		page, err := l.archive.Entries(ctx, Chain(l.Book.ID), after, int(min(behind, pageSize)))
		if err != nil {
			return l.unavailable(err)
		}
		if len(page) == 0 {
			return l.unavailable(errMissing(after + 1))
		}
		for _, stored := range page {
			if behind <= joinWithin {
				f.Push(l.entryFrame(stored))
			} else if err := f.PushWait(ctx, l.entryFrame(stored)); err != nil {
				return err
			}
			after = stored.Number
		}
	}
	return nil
}

// pause stops a follower's entries, and returns the last that it was sent. Urgent messages still reach it.
func (l *Line) pause(f Follower) (last uint64, following bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if following = l.followers[f]; following {
		l.followers[f] = false
	}
	return l.number, following
}

// join starts the live feed of a follower that has every entry, and otherwise returns how many it lacks.
func (l *Line) join(f Follower, after uint64) (behind uint64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if after < l.number {
		return l.number - after
	}
	f.Push(Encode(api.FrameSnapshot, "", l.snapshot()))
	for _, message := range slices.Concat(l.kept, l.unrecorded[max(0, len(l.unrecorded)-recent):]) {
		f.Push(Encode(api.FrameUnrecorded, "", l.unrecordedEntry(message)))
	}
	l.followers[f] = true
	return 0
}

// Drop forgets a connection. Its post stays with its holder.
func (l *Line) Drop(f Follower) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.followers, f)
	if post, seated := l.seatOf(f); seated {
		delete(l.seats, post)
		l.announceHolders()
	}
}

func (l *Line) broadcast(frame []byte) {
	for f := range l.followers {
		f.Push(frame)
	}
}

// entryFrame leaves out what clients fetch by themselves (a rulebook, a timetable), snapshots, and lists of a crowd.
func (l *Line) entryFrame(stored recorder.Entry) []byte {
	entry := l.Entry(stored)
	if stored.Expired {
		entry.Kind, entry.Body = api.KindExpired, json.RawMessage("{}")
	}
	switch entry.Kind {
	case api.KindRulebook:
		abridge(&entry, func(v *api.RulebookVersion) bool { v.Rulebook = nil; return true })
	case api.KindSnapshot, api.KindTimetable:
		entry.Body = json.RawMessage("{}")
	case api.KindTransmission:
		abridge(&entry, func(t *api.Transmission) bool { return dropCrowd(&t.Listeners) })
	case api.KindEmergency:
		abridge(&entry, func(e *api.EmergencyEvent) bool { return dropCrowd(&e.Receipts) })
	case api.KindTransmissionEnd:
		abridge(&entry, func(seal *recorder.Seal) bool {
			var audience api.Audience
			crowded := json.Unmarshal(seal.Details, &audience) == nil && dropCrowd(&audience.Heard)
			seal.Details = nil
			return crowded
		})
	}
	return Encode(api.FrameEntry, "", entry)
}

// abridge replaces an entry's body if shorten says that it has made it shorter.
func abridge[Body any](entry *api.Entry, shorten func(*Body) bool) {
	var body Body
	if json.Unmarshal(entry.Body, &body) == nil && shorten(&body) {
		entry.Body, _ = json.Marshal(body) // it has just been unmarshalled
	}
}

func dropCrowd[Item any](list *[]Item) bool {
	crowded := len(*list) > crowd
	*list = nil
	return crowded
}

// Followed reports whether any client follows the line here.
func (l *Line) Followed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.followers) > 0
}
