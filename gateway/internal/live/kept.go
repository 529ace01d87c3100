package live

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
)

// keptTag begins the tag "kept:NUMBER CHAIN" of an entry that was first kept in a gateway's own chain.
const keptTag = "kept:"

// keeps reports whether what cannot enter the line's journal goes to the gateway's own chain. During a change
// of owner, which takes seconds, senders try again instead.
func (l *Line) keeps() bool {
	held := l.Standing().Held
	return held != "" && held != api.HeldChanging
}

// keep journals an entry of the line in the gateway's own chain, from where the line's next owner takes it.
func (l *Line) keep(draft recorder.Draft) error {
	kept := api.Kept{Line: l.Book.ID, Kind: draft.Kind, Key: draft.Key, Tags: draft.Tags, Body: draft.Data}
	own := recorder.Draft{
		Chain: l.options.OwnChain, Kind: api.KindKept, Words: draft.Words,
		Tags: append(slices.Clone(draft.Tags), Tag("line", l.Book.ID)),
	}
	if draft.Key != "" {
		own.Key = l.Book.ID + " " + draft.Key
	}
	own.Data, _ = json.Marshal(kept) // its body is JSON already
	if _, err := l.archive.Append(own); err != nil && !errors.Is(err, recorder.ErrDuplicateKey) {
		return err
	}
	l.Review()
	return nil
}

// appendOrKeep journals an event that changes no ledger. One that no standby has confirmed is kept as well, since
// it may be set aside; its key lets it in only once.
func (l *Line) appendOrKeep(draft recorder.Draft) error {
	if l.options.Standing == nil {
		_, err := l.append(draft)
		return err
	}
	draft.Key = "event " + rand.Text()
	if !l.toReview.Load() { // or it would pass those that are kept
		if _, err := l.append(draft); !IsHeld(err) {
			return err
		}
	}
	return l.keep(draft)
}

func (l *Line) keepMessage(message api.Message) error {
	draft := messageDraft(api.KindMessage, message)
	draft.Data, _ = json.Marshal(message) // a Message holds nothing that cannot be marshalled
	return l.keep(draft)
}

// keepReport keeps and delivers a report or an urgent message that the line cannot take. It needs the turn.
func (l *Line) keepReport(message api.Message) (answer api.Entry, kept bool) {
	form := l.Book.Form(message.Form)
	if !l.keeps() || form == nil || message.Outcome == messaging.Refused || !message.Urgent && !messaging.IsReport(form) {
		return answer, false
	}
	message = l.undecided(message)
	message.Kept = true
	if err := l.keepMessage(message); err != nil {
		l.report(err)
		return answer, false
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if first, repeated := l.rememberedAnswer(message); repeated {
		return first, true
	}
	l.kept = append(l.kept[max(0, len(l.kept)-recent):], message)
	return l.announceUnrecorded(message), true
}

// keepDelivered moves the urgent messages that went ahead to the gateway's own chain. It needs the turn.
func (l *Line) keepDelivered() error {
	for {
		l.mu.Lock()
		waiting := l.unrecorded
		l.mu.Unlock()
		if len(waiting) == 0 {
			return nil
		}
		message := waiting[0]
		message.Kept = true
		if err := l.keepMessage(message); err != nil {
			return err
		}
		l.mu.Lock()
		l.unrecorded = l.unrecorded[1:]
		if _, journalled := l.rememberedAnswer(message); !journalled {
			l.kept = append(l.kept, message)
		}
		l.mu.Unlock()
	}
}

// mergeKept brings in what any gateway has kept for this line, oldest first. It needs the turn.
func (l *Line) mergeKept() error {
	if l.options.OwnChains == nil {
		return nil
	}
	var waiting []recorder.Entry
	for _, chain := range l.options.OwnChains() {
		l.mu.Lock()
		after := l.merged[chain]
		l.mu.Unlock()
		found, err := l.archive.Search(context.Background(), recorder.Query{
			Chain: chain, Kinds: []string{api.KindKept, api.KindTransmissionEnd}, Tags: []string{Tag("line", l.Book.ID)}, After: after,
		})
		if err != nil {
			return err
		}
		waiting = append(waiting, found...)
	}
	slices.SortStableFunc(waiting, func(a, b recorder.Entry) int { return a.Time.Compare(b.Time) })
	for _, stored := range waiting {
		if err := l.merge(stored); err != nil && !errors.Is(err, recorder.ErrDuplicateKey) {
			return fmt.Errorf("entry %d of the chain %s: %w", stored.Number, stored.Chain, err)
		}
		l.mu.Lock()
		l.merged[stored.Chain] = stored.Number
		l.mu.Unlock()
	}
	return nil
}

// merge decides a kept message as of the time it was sent. A report then blocks track, and frees none: the
// line may have moved on in ways that its sender could not see.
func (l *Line) merge(stored recorder.Entry) error {
	if stored.Kind == api.KindTransmissionEnd {
		return l.mergeTransmission(stored)
	}
	var kept api.Kept
	if err := json.Unmarshal(stored.Data, &kept); err != nil {
		return err
	}
	draft, body := recorder.Draft{Kind: kept.Kind, Key: kept.Key, Tags: kept.Tags, Words: stored.Words}, any(kept.Body)
	if kept.Kind == api.KindMessage {
		var message api.Message
		if err := json.Unmarshal(kept.Body, &message); err != nil {
			return err
		}
		l.mu.Lock()
		if decision, err := l.decide(message, message.Unrecorded); err == nil {
			message.Decision = decision
		}
		l.mu.Unlock()
		draft, body = messageDraft(api.KindMessage, message), message
	}
	draft.Tags = append(draft.Tags, originTag(stored))
	_, err := l.record(draft, body)
	return err
}

func originTag(kept recorder.Entry) string {
	return fmt.Sprintf("%s%d %s", keptTag, kept.Number, kept.Chain)
}

// foldKept notes how far each gateway's chain has been merged. It needs mu.
func (l *Line) foldKept(stored recorder.Entry) {
	for _, tag := range stored.Tags {
		if origin, is := strings.CutPrefix(tag, keptTag); is {
			digits, chain, _ := strings.Cut(origin, " ")
			number, _ := strconv.ParseUint(digits, 10, 64) // merge wrote it
			l.merged[chain] = max(l.merged[chain], number)
		}
	}
	if stored.Key != "" {
		l.kept = slices.DeleteFunc(l.kept, func(m api.Message) bool { return commandKey(m) == stored.Key })
	}
}
