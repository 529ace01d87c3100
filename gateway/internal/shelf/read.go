package shelf

import (
	"context"
	"encoding/json"
	"fmt"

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
	query := recorder.Query{Chain: live.Chain(d.line), To: start, Before: head + 1, Newest: true, Limit: 1}
	last, err := journal.Search(ctx, query)
	if err != nil || len(last) == 0 {
		d.begun = err == nil
		return err
	}
	before, err := live.At(ctx, journal, d.line, last[0].Number)
	if err != nil {
		return err
	}
	rules, err := journal.Search(ctx, recorder.Query{Chain: query.Chain, Kinds: []string{api.KindRulebook}, Before: before.Number + 1, Newest: true, Limit: 1})
	if err == nil && len(rules) > 0 {
		err = d.add(rules[0])
	}
	if err != nil {
		return err
	}
	names := map[string]string{}
	for _, holder := range before.Holders {
		names[holder.Post] = holder.Person.Name
	}
	d.Begin(before.State, names)
	d.begun, d.folded = true, before.Number
	return nil
}

func (d *Day) foldWindow(ctx context.Context, journal Journal, head uint64) error {
	_, end := d.Window()
	for !d.complete && d.folded < head {
		page, err := journal.Search(ctx, recorder.Query{Chain: live.Chain(d.line), Kinds: foldedKinds, After: d.folded, Before: head + 1, Limit: pageSize})
		if err != nil {
			return err
		}
		for _, stored := range page {
			if d.complete = !stored.Time.Before(end); d.complete {
				return nil
			}
			if err := d.add(stored); err != nil {
				return err
			}
			d.folded = stored.Number
		}
		if len(page) < pageSize {
			d.folded = head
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
	d.Add(entry)
	return nil
}

func restate(stored recorder.Entry) (entry books.Entry, err error) {
	entry = books.Entry{Number: stored.Number, Time: stored.Time}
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
