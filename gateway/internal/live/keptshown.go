package live

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// HasUnrecorded reports whether an urgent message has been delivered that no archive has, and no other owner would know of.
func (l *Line) HasUnrecorded() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.unrecorded) > 0
}

// ShowKept delivers the messages, and passes on the events of emergencies, that any gateway has kept and the line's
// journal lacks. It notes in shown how far it has come in each gateway's chain. Foresee must not call the line.
func (l *Line) ShowKept(ctx context.Context, shown map[string]uint64, foresee func(api.EmergencyEvent)) {
	var waiting []recorder.Entry
	heads := map[string]uint64{}
	for _, chain := range l.options.OwnChains() {
		l.mu.Lock()
		after := max(shown[chain], l.merged[chain])
		l.mu.Unlock()
		if heads[chain] = l.archive.Head(chain); heads[chain] <= after {
			continue
		}
		found, err := l.archive.Search(ctx, recorder.Query{
			Chain: chain, Kinds: []string{api.KindKept}, Tags: []string{Tag("line", l.Book.ID)}, After: after, Before: heads[chain] + 1,
		})
		if err != nil {
			return // the next call tries again
		}
		waiting = append(waiting, found...)
	}
	slices.SortStableFunc(waiting, func(a, b recorder.Entry) int { return a.Time.Compare(b.Time) })
	for _, stored := range waiting {
		if !l.show(ctx, stored, foresee) {
			return
		}
		shown[stored.Chain] = stored.Number
	}
	maps.Copy(shown, heads)
}

// show is false if it cannot tell yet whether the journal has an entry.
func (l *Line) show(ctx context.Context, stored recorder.Entry, foresee func(api.EmergencyEvent)) bool {
	var kept api.Kept
	if json.Unmarshal(stored.Data, &kept) != nil || kept.Kind != api.KindMessage && kept.Kind != api.KindEmergency {
		return true
	}
	applied := l.applied()
	journalled, err := l.archive.ByKey(ctx, Chain(l.Book.ID), kept.Key)
	if err == nil && journalled.Number <= applied {
		return true
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.number != applied || err != nil && !errors.Is(err, recorder.ErrNotFound) {
		return false
	}
	var event api.EmergencyEvent
	var message api.Message
	if kept.Kind == api.KindEmergency && json.Unmarshal(kept.Body, &event) == nil {
		foresee(event)
	} else if kept.Kind == api.KindMessage && json.Unmarshal(kept.Body, &message) == nil {
		if _, known := l.rememberedAnswer(message); !known {
			l.kept = append(l.kept[max(0, len(l.kept)-recent):], message)
			l.announceUnrecorded(message)
		}
	}
	return true
}
