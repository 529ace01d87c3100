package live

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	// replayWindow is how long staff may replay a transmission.
	replayWindow = 2 * time.Hour
	maxReplays   = 50
)

// Tape is a transmission as the journal has it.
type Tape struct {
	api.Transmission
	Number uint64
	Time   time.Time
	// SealedAt is the number of the seal's entry, or 0 while there is none.
	SealedAt uint64
	Seal     recorder.Seal
	Audience api.Audience
	// faulty marks one that a message names, and that cannot be its record.
	faulty bool
}

// Tape returns a transmission, or recorder.ErrNotFound.
func (l *Line) Tape(ctx context.Context, number uint64) (tape Tape, err error) {
	if number == 0 || number > l.archive.Head(Chain(l.Book.ID)) {
		return tape, recorder.ErrNotFound
	}
	found, err := l.archive.Entries(ctx, Chain(l.Book.ID), number-1, 1)
	if err != nil {
		return tape, err
	}
	if len(found) == 0 || found[0].Kind != api.KindTransmission {
		return tape, recorder.ErrNotFound
	}
	if err := tape.read(found[0]); err != nil {
		return tape, err
	}
	seals, err := l.archive.Seals(ctx, Chain(l.Book.ID), []uint64{number})
	if len(seals) > 0 {
		err = tape.read(seals[0])
	}
	return tape, err
}

// read takes in either of a transmission's two entries.
func (t *Tape) read(stored recorder.Entry) error {
	if stored.Kind == api.KindTransmission {
		t.Number, t.Time = stored.Number, stored.Time
		return json.Unmarshal(stored.Data, &t.Transmission)
	}
	t.SealedAt = stored.Number
	if err := json.Unmarshal(stored.Data, &t.Seal); err != nil || t.Seal.Details == nil {
		return err
	}
	return json.Unmarshal(t.Seal.Details, &t.Audience)
}

// HeardBy reports whether a person was connected without a break to its end, and if need be from its start.
func (t Tape) HeardBy(person string, fromStart bool) bool {
	return slices.ContainsFunc(t.Audience.Heard, func(h api.Hearing) bool {
		return h.Person.ID == person && t.covers(h, fromStart)
	})
}

func (t Tape) covers(h api.Hearing, fromStart bool) bool {
	return h.ToMs >= t.Seal.DurationMs-leeway.Milliseconds() && (!fromStart || h.FromMs <= leeway.Milliseconds())
}

// part says how a transmission concerns a person who holds these posts, or is "" if it is not theirs to hear.
func (t Tape) part(person string, posts []string) string {
	audience := slices.Clone(t.Listeners)
	for _, hearing := range t.Audience.Heard {
		audience = append(audience, hearing.Holder)
	}
	unheardAt := func(post string) bool {
		return slices.Contains(t.To, post) && !slices.ContainsFunc(audience, func(h api.Holder) bool { return h.Post == post })
	}
	switch {
	case t.Person.ID == person:
		return api.Said
	case t.HeardBy(person, true):
		return api.Heard
	case slices.ContainsFunc(audience, func(h api.Holder) bool { return h.Person.ID == person }),
		len(posts) > 0 && (t.CallKind == api.CallOpen || t.CallKind == api.CallEmergency),
		slices.ContainsFunc(posts, unheardAt):
		return api.Missed
	}
	return ""
}

// MayReplay reports whether a transmission is among an actor's recent ones.
func (l *Line) MayReplay(by Actor, tape Tape) bool {
	return tape.SealedAt != 0 && !tape.Time.Before(l.now().Add(-replayWindow)) && tape.part(by.Person.ID, l.postsOf(by)) != ""
}

// Replays returns the recent transmissions that an actor said, heard or missed, newest first.
func (l *Line) Replays(ctx context.Context, by Actor) ([]api.Replay, error) {
	replays, posts, sealed := []api.Replay{}, l.postsOf(by), map[uint64]Tape{}
	query := recorder.Query{
		Chain: Chain(l.Book.ID), Kinds: []string{api.KindTransmission, api.KindTransmissionEnd},
		From: l.now().Add(-replayWindow), Newest: true, Limit: pageSize,
	}
	for {
		page, err := l.archive.Search(ctx, query)
		if err != nil {
			return nil, err
		}
		for _, stored := range page {
			query.Before = stored.Number
			tape := sealed[stored.Number]
			if err := tape.read(stored); err != nil {
				return nil, err
			}
			if stored.Kind == api.KindTransmissionEnd {
				sealed[tape.Seal.Transmission] = tape
				continue
			}
			delete(sealed, stored.Number)
			if part := tape.part(by.Person.ID, posts); part != "" && tape.Seal.Packets > 0 && len(replays) < maxReplays {
				replays = append(replays, api.Replay{
					Number: tape.Number, Time: tape.Time, Speaker: tape.Holder, Call: tape.Call, CallKind: tape.CallKind,
					DurationMs: tape.Seal.DurationMs, Part: part,
				})
			}
		}
		if len(page) < pageSize || len(replays) == maxReplays {
			return replays, nil
		}
	}
}
