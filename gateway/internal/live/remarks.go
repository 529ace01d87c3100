package live

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// RemarkTag finds the remarks on the books of one date, whenever they were written.
func RemarkTag(date string) string { return Tag("books", date) }

// Remark journals a remark on a book, and returns its entry once that is durable. A repeat returns the first entry.
func (l *Line) Remark(by Actor, remark api.NewRemark) (api.Entry, error) {
	if err := CheckID("id", remark.ID); err != nil {
		return api.Entry{}, err
	}
	x := index{words: []string{remark.Text, by.Person.Name}, tags: []string{RemarkTag(remark.Date)}}
	x.tag("person", by.Person.ID)
	x.tag("train", remark.Train)
	draft := x.draft(api.KindRemark)
	// A command's key has one space, so no id of a command can collide with this.
	draft.Key = by.Person.ID + " " + api.KindRemark + " " + remark.ID

	l.turn.Lock()
	defer l.turn.Unlock()
	first, err := l.archive.ByKey(context.Background(), Chain(l.Book.ID), draft.Key)
	if err == nil {
		return l.repeatedRemark(first, remark)
	}
	if !errors.Is(err, recorder.ErrNotFound) {
		return api.Entry{}, l.unavailable(err)
	}
	entry, err := l.record(draft, api.Remark{NewRemark: remark, Person: by.Person, Device: by.Device})
	if err != nil {
		return api.Entry{}, l.unavailable(err)
	}
	return entry, nil
}

func (l *Line) repeatedRemark(first recorder.Entry, again api.NewRemark) (api.Entry, error) {
	var earlier api.Remark
	if json.Unmarshal(first.Data, &earlier) != nil || earlier.NewRemark != again {
		return api.Entry{}, api.Errorf(api.IDReused, "the id %q belongs to a different remark", again.ID)
	}
	return l.Entry(first), nil
}
