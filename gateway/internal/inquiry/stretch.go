package inquiry

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	// leadIn is read before a range, for the calls and the unconfirmed messages with which it begins.
	leadIn         = 30 * time.Minute
	longestLeadIn  = 2000
	longestStretch = 10_000
	// clockSlack is how far the system clock may be behind the journal without remark.
	clockSlack = time.Second
)

// ParseRange reads the parameters of a stretch.
func ParseRange(parameters map[string]string) (from, to time.Time, err error) {
	q, err := ParseOnly(parameters, "from", "to")
	if err == nil && (q.query.From.IsZero() || q.query.To.IsZero()) {
		err = api.Errorf(api.Malformed, "a timeline needs from and to")
	}
	return q.query.From, q.query.To, err
}

// Stretch returns what happened on a line from one time until before another.
func (a Archive) Stretch(ctx context.Context, line *live.Line, from, to time.Time) (api.Stretch, error) {
	chain := live.Chain(line.Book.ID)
	after, err := a.beforeLeadIn(ctx, chain, from)
	if err != nil {
		return api.Stretch{}, err
	}
	stored, err := a.Archive.Search(ctx, recorder.Query{Chain: chain, After: after, To: to, Limit: longestStretch + 1})
	if err != nil {
		return api.Stretch{}, err
	}
	stretch := api.Stretch{Entries: api.Entries{More: len(stored) > longestStretch}, Clock: []api.ClockReading{}}
	stored = stored[:min(len(stored), longestStretch)]
	stretch.Entries.Entries = restate(line, stored)
	for i, entry := range stored {
		if want := after + uint64(i) + 1; entry.Number != want {
			return stretch, recorder.Damage{Chain: chain, Number: want, Problem: "it is missing"}
		}
		abridge(&stretch.Entries.Entries[i])
		if entry.Time.Sub(entry.Wall) > clockSlack {
			stretch.Clock = append(stretch.Clock, api.ClockReading{Number: entry.Number, Wall: entry.Wall})
		}
	}
	if stretch.Start, err = a.startAt(ctx, line.Book.ID, after); err != nil {
		return stretch, err
	}
	ends, err := a.otherEnds(ctx, chain, stored)
	if err != nil {
		return stretch, err
	}
	standing, err := a.emergencyAt(ctx, chain, after)
	stretch.Related = restate(line, append(standing, ends...))
	return stretch, err
}

// beforeLeadIn returns the number of the last entry that a stretch from this time does without.
func (a Archive) beforeLeadIn(ctx context.Context, chain string, from time.Time) (after uint64, err error) {
	for to, spare := range map[time.Time]uint64{from.Add(-leadIn): 0, from: longestLeadIn} {
		last, err := a.Archive.Search(ctx, recorder.Query{Chain: chain, To: to, Newest: true, Limit: 1})
		if err != nil {
			return 0, err
		}
		if len(last) > 0 && last[0].Number > spare {
			after = max(after, last[0].Number-spare)
		}
	}
	return after, nil
}

func (a Archive) startAt(ctx context.Context, line string, number uint64) (*api.Snapshot, error) {
	start, err := live.At(ctx, a.Archive, line, number)
	return &start, err
}

// emergencyAt returns the events so far of the emergency that stood after an entry.
func (a Archive) emergencyAt(ctx context.Context, chain string, number uint64) ([]recorder.Entry, error) {
	events, err := a.Archive.Search(ctx, recorder.Query{
		Chain: chain, Kinds: []string{api.KindEmergency}, Before: number + 1, Newest: true, Limit: defaultPage,
	})
	var standing string
	over := slices.IndexFunc(events, func(stored recorder.Entry) bool {
		var event api.EmergencyEvent
		if json.Unmarshal(stored.Data, &event) != nil || event.Event == "ended" || standing != "" && event.ID != standing {
			return true
		}
		standing = event.ID
		return false
	})
	if over >= 0 {
		events = events[:over]
	}
	return events, err
}

// abridge leaves out the large parts of a body that a replay has no use for.
func abridge(entry *api.Entry) {
	var kept any
	switch entry.Kind {
	case api.KindRulebook:
		kept = &struct {
			Hash string `json:"hash"`
		}{}
	case api.KindSnapshot:
		kept = &struct {
			State    json.RawMessage `json:"state"`
			Holders  json.RawMessage `json:"holders"`
			Rulebook string          `json:"rulebook"`
		}{}
	case api.KindTimetable:
		kept = &struct{}{}
	default:
		return
	}
	if json.Unmarshal(entry.Body, kept) == nil {
		entry.Body, _ = json.Marshal(kept) // it has just been unmarshalled
	}
}

// Rulebook returns the version of a line's rulebook that has this hash, or recorder.ErrNotFound.
func (a Archive) Rulebook(ctx context.Context, line, hash string) (json.RawMessage, error) {
	query := recorder.Query{Chain: live.Chain(line), Kinds: []string{api.KindRulebook}, Newest: true, Limit: 1}
	for {
		found, err := a.Archive.Search(ctx, query)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, recorder.ErrNotFound
		}
		var version api.RulebookVersion
		if json.Unmarshal(found[0].Data, &version) == nil && version.Hash == hash {
			return version.Rulebook, nil
		}
		query.Before = found[0].Number
	}
}
