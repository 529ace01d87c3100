package casebook

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

// The archive counts time in 64 bits of nanoseconds, so a range stays well within what that can hold.
const firstYear, lastYear = 1970, 2200

// Change drafts the entry of a change to a case, or of a new case if id is "", and returns the case's id. The
// draft is nil for a change that the journal has already.
func (b Book) Change(ctx context.Context, line, id string, by live.Actor, change api.CaseChange) (*recorder.Draft, string, error) {
	change.Text, change.From, change.To = strings.TrimSpace(change.Text), change.From.UTC(), change.To.UTC()
	if err := checkShape(change, id == ""); err != nil {
		return nil, "", err
	}
	cases, err := b.Cases(ctx, line)
	if err != nil {
		return nil, "", err
	}
	event := api.CaseEvent{CaseChange: change, Line: line, Case: id, Revision: 1, Person: by.Person, Device: by.Device}
	if id == "" {
		event.Case = idOf(event)
	}
	if repeated, err := isRepeat(cases, event); repeated {
		return nil, event.Case, err
	}
	if id != "" {
		if event, err = follow(cases, event); err != nil {
			return nil, "", err
		}
	}
	body, err := json.Marshal(event)
	return &recorder.Draft{
		Kind: kindOf[change.Action], Words: change.Text, Data: body,
		Tags: []string{live.Tag("line", line), live.Tag("case", event.Case), live.Tag("person", by.Person.ID)},
	}, event.Case, err
}

// idOf names the case, range or note that an event makes. A retry gets the same name at any gateway.
func idOf(e api.CaseEvent) string {
	sum := sha256.Sum256([]byte(e.Line + "\n" + e.Person.ID + "\n" + e.ID))
	return hex.EncodeToString(sum[:8])
}

func isRepeat(cases []api.Case, event api.CaseEvent) (bool, error) {
	for _, c := range cases {
		for _, first := range c.History {
			if first.ID != event.ID || first.Person.ID != event.Person.ID {
				continue
			}
			sameRange := first.Action != api.ActionMark || first.From.Equal(event.From) && first.To.Equal(event.To)
			if first.Case != event.Case || first.Action != event.Action || first.Target != event.Target || first.Text != event.Text || !sameRange {
				return true, errReused(event.ID)
			}
			return true, nil
		}
	}
	return false, nil
}

func errReused(id string) error {
	return api.Errorf(api.IDReused, "the id %q belongs to a different request", id)
}

// follow checks an event against its case, and completes it. It changes cases.
func follow(cases []api.Case, event api.CaseEvent) (api.CaseEvent, error) {
	c, err := find(cases, event.Line, event.Case)
	if err == nil {
		err = checkFit(c, event.CaseChange)
	}
	if err != nil {
		return event, err
	}
	event.Revision = c.History[len(c.History)-1].Revision + 1
	if event.Action == api.ActionUnmark {
		removed := c.Ranges[rangeAt(c, event.Target)]
		event.From, event.To = removed.From, removed.To
	}
	before := heldBy(cases)[event.Line]
	apply(&cases[slices.IndexFunc(cases, func(other api.Case) bool { return other.ID == c.ID })], api.CaseEntry{CaseEvent: event})
	event.Released = without(before, heldBy(cases)[event.Line])
	return event, nil
}

func checkFit(c api.Case, change api.CaseChange) error {
	unmarks, marked := change.Action == api.ActionUnmark, rangeAt(c, change.Target)
	switch {
	case c.Closed && change.Action != api.ActionReopen:
		return api.Errorf(api.Conflict, "the case is closed; reopen it first")
	case !c.Closed && change.Action == api.ActionReopen:
		return api.Errorf(api.Conflict, "the case is open already")
	case unmarks && marked < 0:
		return api.Errorf(api.NotFound, "the case has no range %q", change.Target)
	case unmarks && c.Ranges[marked].Removed:
		return api.Errorf(api.Conflict, "that range has been removed already")
	case change.Action == api.ActionNote && change.Target != "" && noteAt(c, change.Target) < 0:
		return api.Errorf(api.NotFound, "the case has no note %q", change.Target)
	}
	return nil
}

func checkShape(change api.CaseChange, opens bool) error {
	if err := live.CheckID("id", change.ID); err != nil {
		return err
	}
	switch action := change.Action; {
	case kindOf[action] == "" || opens != (action == api.ActionOpen):
		return api.Errorf(api.Malformed, "action must be rename, mark, unmark, note, close or reopen, not %q", action)
	case action == api.ActionUnmark && change.Target == "":
		return api.Errorf(api.Malformed, "unmark needs the id of a range as its target")
	case change.Target != "" && action != api.ActionUnmark && action != api.ActionNote:
		return api.Errorf(api.Malformed, "%s takes no target", action)
	case action == api.ActionMark:
		return checkRange(change)
	case !change.From.IsZero() || !change.To.IsZero():
		return api.Errorf(api.Malformed, "%s takes no from or to", action)
	case action == api.ActionOpen || action == api.ActionRename:
		return checkText("the title", change.Text, api.MaxTitle, true)
	}
	return checkText("the text", change.Text, api.MaxCaseText, change.Action == api.ActionNote)
}

func checkRange(change api.CaseChange) error {
	switch {
	case change.From.Year() < firstYear || change.To.Year() < firstYear || change.To.Year() > lastYear:
		return api.Errorf(api.Malformed, "a range needs from and to, between the years %d and %d", firstYear, lastYear)
	case !change.From.Before(change.To):
		return api.Errorf(api.Malformed, "a range must end after it begins, at %s", change.From.Format(time.RFC3339))
	}
	return checkText("the label", change.Text, api.MaxTitle, false)
}

func checkText(name, text string, limit int, needed bool) error {
	switch {
	case needed && text == "":
		return api.Errorf(api.Malformed, "%s is empty", name)
	case utf8.RuneCountInString(text) > limit:
		return api.Errorf(api.TooLarge, "%s is longer than %d characters", name, limit)
	}
	return nil
}
