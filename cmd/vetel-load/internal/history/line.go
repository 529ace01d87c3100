package history

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	turnEvery = 2 * time.Hour
	// Of so many turns on a line, the second is eventful.
	eventfulEvery = 50
	// These two are as in a gateway.
	snapshotEvery    = 250
	cancellationKept = 72 * time.Hour
)

// line writes one line's journal, and folds it as a gateway would.
type line struct {
	morning *morning
	book    *rulebook.Rulebook
	index   int
	every   time.Duration
	dice    *rand.Rand

	next           time.Time
	turns, counted int
	written        []recorder.Past
	head, savedAt  uint64
	last           time.Time
	state          ledger.State
	holders        map[string]api.Holder
}

func newLine(m *morning, book *rulebook.Rulebook, index int, every time.Duration, dice *rand.Rand) *line {
	return &line{
		morning: m, book: book, index: index, every: every, dice: dice,
		next: m.usual.began.Add(time.Duration(index) * turnEvery), state: ledger.New(), holders: map[string]api.Holder{},
	}
}

// copyRulebook writes a rulebook into a folder under another id. JSON is YAML too.
func copyRulebook(book *rulebook.Rulebook, index int, dir string) (*rulebook.Rulebook, error) {
	twin := *book
	twin.ID, twin.Number, twin.Name = fmt.Sprint("sample-", index), fmt.Sprint(900+index), fmt.Sprint("Sample ", index)
	source, err := json.Marshal(&twin)
	if err != nil {
		return nil, err
	}
	file := filepath.Join(dir, twin.ID+".yaml")
	if err := os.WriteFile(file, source, 0o600); err != nil {
		return nil, err
	}
	return rulebook.Load(file, source)
}

// runTurn returns the entries of the line's next turn, with those of the gateway's own chain.
func (l *line) runTurn() ([]recorder.Past, error) {
	t := l.morning.usual
	if l.turns%eventfulEvery == 1 {
		t = l.morning.eventful
	}
	l.written = nil
	if l.turns == 0 {
		if err := l.begin(); err != nil {
			return nil, err
		}
	}
	// The morning is too short to show that the rules forget these.
	maps.DeleteFunc(l.state.Cancelled, func(_ string, through time.Time) bool { return l.next.Sub(through) > cancellationKept })
	v := l.newValues(t)
	for _, s := range t.steps {
		past := v.fill(s)
		if !s.onLine() {
			l.written = append(l.written, past)
			continue
		}
		v.entries[s.Number] = l.head + 1
		if err := errors.Join(l.write(past), l.saveIfDue()); err != nil {
			return nil, err
		}
	}
	l.turns, l.counted, l.next = l.turns+1, l.counted+t.counted, l.next.Add(max(l.every, t.length.Truncate(turnEvery)+turnEvery))
	return l.written, nil
}

func (l *line) begin() error {
	whole, err := json.Marshal(l.book)
	if err != nil {
		return err
	}
	version, err := json.Marshal(api.RulebookVersion{Hash: l.book.Hash(), Rulebook: whole})
	return errors.Join(err,
		l.write(recorder.Past{Draft: recorder.Draft{Kind: api.KindRulebook, Data: version}, Time: l.next}),
		l.write(recorder.Past{Draft: l.morning.timetable, Time: l.next}))
}

func (l *line) write(past recorder.Past) (err error) {
	if past.Chain = linePrefix + l.book.ID; past.Time.Before(l.last) {
		past.Time = l.last
	}
	l.written, l.head, l.last = append(l.written, past), l.head+1, past.Time
	switch past.Kind {
	case api.KindMessage, api.KindAlarm:
		var body struct{ Effects ledger.Effects }
		err = json.Unmarshal(past.Data, &body)
		l.state.Apply(body.Effects)
	case api.KindPostTaken, api.KindPostLeft:
		var holder api.Holder
		err = json.Unmarshal(past.Data, &holder)
		if delete(l.holders, holder.Post); past.Kind == api.KindPostTaken {
			l.holders[holder.Post] = holder
		}
	}
	return err
}

// saveIfDue writes the true state and holders. The gateway's private parts are the morning's, which gives them their size.
func (l *line) saveIfDue() error {
	if l.head < l.savedAt+snapshotEvery {
		return nil
	}
	saved := api.Saved{State: l.state, Rulebook: l.book.Hash(), Parts: maps.Clone(l.morning.parts)}
	for _, post := range slices.Sorted(maps.Keys(l.holders)) {
		saved.Holders = append(saved.Holders, l.holders[post])
	}
	own := map[string]any{}
	err1 := json.Unmarshal(saved.Parts["line"], &own)
	own["through"], l.savedAt = l.head, l.head+1
	part, err2 := json.Marshal(own)
	saved.Parts["line"] = part
	data, err3 := json.Marshal(saved)
	return errors.Join(err1, err2, err3, l.write(recorder.Past{Draft: recorder.Draft{Kind: api.KindSnapshot, Data: data}, Time: l.last}))
}
