package history

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/demo"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

const linePrefix = "line/"

// played is the demo's clock. The morning is that day's.
var played = time.Date(2025, time.January, 6, 12, 0, 0, 0, time.UTC)

// morning is the record that is repeated.
type morning struct {
	book      *rulebook.Rulebook
	timetable recorder.Draft
	// parts are those of the snapshot that the gateway wrote.
	parts map[string]json.RawMessage
	// people and trains are in the order of their appearance.
	people []api.Person
	trains []string
	speech speech
	// usual has the first two trains from start to end. eventful is the whole morning, with its near miss.
	usual, eventful *turn
}

func playMorning(ctx context.Context) (_ *morning, err error) {
	dir, err := os.MkdirTemp("", "vetel-load")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	now := func() time.Time { return played }
	running, err := demo.Start(ctx, demo.Config{Config: gateway.Config{Data: dir, Listen: "127.0.0.1:0", Now: now}, Morning: true})
	if err != nil {
		return nil, err
	}
	if err := running.Close(); err != nil {
		return nil, err
	}
	archive, err := recorder.Open(dir, recorder.Options{Now: now})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	entries, err := archive.Search(ctx, recorder.Query{To: played})
	if err != nil {
		return nil, err
	}
	m := new(morning)
	if entries, err = m.survey(entries); err != nil {
		return nil, err
	}
	if m.speech, err = encodeSpeech(ctx, archive, entries); err != nil {
		return nil, err
	}
	if m.usual, err = m.newTurn(ctx, archive, "usual", m.firstPair(entries)); err != nil {
		return nil, err
	}
	m.eventful, err = m.newTurn(ctx, archive, "eventful", entries)
	return m, err
}

// survey notes what is there only once, and returns the entries that repeat.
func (m *morning) survey(entries []recorder.Entry) (repeated []recorder.Entry, err error) {
	for _, e := range entries {
		var fault error
		switch {
		case e.Kind == api.KindRulebook:
			m.book, fault = rulebook.Find(rulebook.Builtin(), strings.TrimPrefix(e.Chain, linePrefix))
		case e.Kind == api.KindTimetable:
			m.timetable = recorder.Draft{Kind: e.Kind, Tags: e.Tags, Words: e.Words, Data: e.Data}
		case e.Kind == api.KindSnapshot:
			var saved api.Saved
			fault = json.Unmarshal(e.Data, &saved)
			m.parts = saved.Parts
		case e.Kind == api.KindPostTaken:
			fault = m.meet(e.Data)
			fallthrough
		case !strings.HasPrefix(e.Kind, "case"):
			repeated = append(repeated, e)
		}
		err = errors.Join(err, fault)
	}
	if m.book == nil || m.parts == nil || len(m.trains) < 2 {
		err = errors.Join(err, errors.New("it was not recorded"))
	}
	return repeated, err
}

func (m *morning) meet(postTaken []byte) error {
	var holder api.Holder
	err := json.Unmarshal(postTaken, &holder)
	if !slices.Contains(m.people, holder.Person) {
		m.people = append(m.people, holder.Person)
	}
	if train := rulebook.PostTrain(holder.Post); train != "" && !slices.Contains(m.trains, train) {
		m.trains = append(m.trains, train)
	}
	return err
}

// firstPair returns what happened until the first two crews had left, but for the later trains.
func (m *morning) firstPair(entries []recorder.Entry) (kept []recorder.Entry) {
	left := 0
	for _, e := range entries {
		tags := strings.Join(e.Tags, " ")
		if !slices.ContainsFunc(m.trains[2:], func(train string) bool { return strings.Contains(tags, train) }) {
			kept = append(kept, e)
		}
		if e.Kind == api.KindPostLeft {
			if left++; left == 2 {
				break
			}
		}
	}
	return kept
}
