package shelf

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/books"
	"github.com/vetel-rail/vetel/recorder"
)

const pageSize = 500

var foldedKinds = []string{api.KindMessage, api.KindAlarm, api.KindPostTaken, api.KindPostLeft, api.KindRulebook, api.KindTimetable}

// catchUp can be called again after a failure: it goes on from the last entry that it added.
func (d *Day) catchUp(ctx context.Context, journal Journal) error {
	head := journal.Head(live.Chain(d.line))
	if !d.begun {
		if err := d.begin(ctx, journal, head); err != nil {
			return err
		}
	}
	if err := d.foldWindow(ctx, journal, head); err != nil {
		return err
	}
	return d.foldRemarks(ctx, journal, head)
}

// begin brings forward the line and the rulebook of the last entry before the window.
func (d *Day) begin(ctx context.Context, journal Journal, head uint64) error {
	start, _ := d.Window()
	last, err := lastBefore(ctx, journal, live.Chain(d.line), start, head)
	if err != nil {
		return err
	}
	rules, err := journal.Search(ctx, recorder.Query{Chain: live.Chain(d.line), Kinds: []string{api.KindRulebook}, Before: last + 1, Newest: true, Limit: 1})
	if err == nil && len(rules) > 0 {
		err = d.add(rules[0])
	}
	if err != nil {
		return err
	}
	switch before, err := live.At(ctx, unexpired{journal}, d.line, last); {
	case errors.Is(err, errExpired):
		d.Add(books.Entry{Expired: true})
	case err != nil:
		return err
	default:
		names := map[string]string{}
		for _, holder := range before.Holders {
			names[holder.Post] = holder.Person.Name
		}
		d.Begin(before.State, names)
	}
	d.begun, d.folded = true, last
	return nil
}

// lastBefore finds the last entry before an instant, or 0. Unlike a search, it sees those that have expired.
func lastBefore(ctx context.Context, journal Journal, chain string, instant time.Time, head uint64) (uint64, error) {
	low, high := uint64(0), head
	for low < high {
		middle := low + (high-low)/2
		next, err := journal.Entries(ctx, chain, middle, 1)
		if err != nil {
			return 0, err
		}
		if len(next) > 0 && next[0].Time.Before(instant) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, nil
}

var errExpired = errors.New("retention has deleted an entry")

// unexpired is a journal that fails at an entry which a fold needs and can no longer have.
type unexpired struct{ Journal }

func (u unexpired) Entries(ctx context.Context, chain string, after uint64, limit int) ([]recorder.Entry, error) {
	page, err := u.Journal.Entries(ctx, chain, after, limit)
	if slices.ContainsFunc(page, func(e recorder.Entry) bool { return e.Expired && slices.Contains(foldedKinds, e.Kind) }) {
		return nil, errExpired
	}
	return page, err
}

// outlived is true once retention has reached what was folded. It deletes the oldest entries first.
func (d *Day) outlived(ctx context.Context, journal Journal) (bool, error) {
	if d.oldest == 0 {
		return false, nil
	}
	found, err := journal.Entries(ctx, live.Chain(d.line), d.oldest-1, 1)
	return len(found) > 0 && found[0].Expired, err
}

func (d *Day) foldWindow(ctx context.Context, journal Journal, head uint64) error {
	_, end := d.Window()
	for !d.complete && d.folded < head {
		page, err := journal.Entries(ctx, live.Chain(d.line), d.folded, int(min(head-d.folded, pageSize)))
		if err != nil {
			return err
		}
		if len(page) == 0 {
			return fmt.Errorf("entry %d is missing; run vetel verify", d.folded+1)
		}
		for _, stored := range page {
			if d.complete = !stored.Time.Before(end); d.complete {
				return nil
			}
			if slices.Contains(foldedKinds, stored.Kind) {
				if err := d.add(stored); err != nil {
					return err
				}
			}
			d.folded = stored.Number
		}
	}
	return nil
}

func (d *Day) foldRemarks(ctx context.Context, journal Journal, head uint64) error {
	if d.remarked >= head {
		return nil
	}
	found, err := journal.Search(ctx, recorder.Query{Chain: live.Chain(d.line), Tags: []string{live.RemarkTag(d.date)}, After: d.remarked, Before: head + 1})
	if err != nil {
		return err
	}
	for _, stored := range found {
		if err := d.add(stored); err != nil {
			return err
		}
		d.remarked = stored.Number
	}
	d.remarked = head
	return nil
}

func (d *Day) add(stored recorder.Entry) error {
	entry, err := restate(stored)
	if err != nil {
		return fmt.Errorf("entry %d cannot be read: %w", stored.Number, err)
	}
	if stored.Kind == api.KindTimetable {
		d.Timetable = stored.Number
	}
	if d.oldest == 0 && entry.Message != nil {
		d.oldest = stored.Number
	}
	d.Add(entry)
	return nil
}

func restate(stored recorder.Entry) (entry books.Entry, err error) {
	entry = books.Entry{Number: stored.Number, Time: stored.Time, Expired: stored.Expired}
	if entry.Expired {
		return entry, nil
	}
	switch stored.Kind {
	case api.KindMessage, api.KindAlarm:
		var m api.Message
		err = json.Unmarshal(stored.Data, &m)
		entry.Message, entry.Name, entry.Channel, entry.Made = &m.Decision, m.Person.Name, m.Channel, m.Command.Made
		if entry.Made.IsZero() {
			entry.Made = m.Unrecorded
		}
	case api.KindPostTaken, api.KindPostLeft:
		var holder api.Holder
		err = json.Unmarshal(stored.Data, &holder)
		entry.Duty, entry.Name = &books.Duty{Post: holder.Post, Left: stored.Kind == api.KindPostLeft}, holder.Person.Name
	case api.KindRulebook:
		var version api.RulebookVersion
		if err = json.Unmarshal(stored.Data, &version); err == nil {
			err = json.Unmarshal(version.Rulebook, &entry.Rulebook)
		}
	case api.KindRemark:
		var remark api.Remark
		err = json.Unmarshal(stored.Data, &remark)
		entry.Remark = &books.Remark{Note: remark.Note, Entry: stored.Number, Time: stored.Time, By: remark.Person.Name}
	}
	return entry, err
}
