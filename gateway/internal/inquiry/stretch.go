package inquiry

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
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

// Stretch returns what happened on a line from one time until before another. An expired entry has no body.
func (a Archive) Stretch(ctx context.Context, line *live.Line, from, to time.Time) (stretch api.Stretch, err error) {
	chain := live.Chain(line.Book.ID)
	after, last, err := a.numbersOf(ctx, chain, from, to)
	if err != nil {
		return stretch, err
	}
	var stored []recorder.Entry
	if last > after {
		if stored, err = a.Entries(ctx, chain, after, int(min(last-after, longestStretch))); err != nil {
			return stretch, err
		}
	}
	stretch.Entries = api.Entries{Entries: restate(line, stored), More: last-after > longestStretch}
	stretch.Clock = []api.ClockReading{}
	for i, entry := range stored {
		abridge(&stretch.Entries.Entries[i])
		if entry.Time.Sub(entry.Wall) > clockSlack {
			stretch.Clock = append(stretch.Clock, api.ClockReading{Number: entry.Number, Wall: entry.Wall})
		}
	}
	if start, err := live.At(ctx, unexpired{a.Archive}, line.Book.ID, after); err == nil {
		stretch.Start = &start
	} else if !errors.Is(err, recorder.ErrExpired) {
		return stretch, err
	}
	kept, err := a.keptAfter(ctx, chain, after+uint64(len(stored)), from, to)
	if err != nil {
		return stretch, err
	}
	ends, err := a.otherEnds(ctx, chain, append(stored, kept...))
	if err != nil {
		return stretch, err
	}
	standing, err := a.emergencyAt(ctx, chain, after)
	stretch.Related = restate(line, slices.Concat(standing, kept, ends))
	return stretch, err
}

// numbersOf returns the entry before a range's lead-in, and the last entry before its end.
func (a Archive) numbersOf(ctx context.Context, chain string, from, to time.Time) (after, last uint64, err error) {
	var before [3]uint64
	for i, moment := range []time.Time{from.Add(-leadIn), from, to} {
		first, err := a.NumberAt(ctx, chain, moment)
		if err != nil {
			return 0, 0, err
		}
		before[i] = first - 1
	}
	return max(before[0], before[1]-min(before[1], longestLeadIn)), before[2], nil
}

// keptAfter returns the transmissions after an entry that were spoken in a range, while the line was on hold. They
// are copied in when it ends, so the search stops at a page that has none.
func (a Archive) keptAfter(ctx context.Context, chain string, number uint64, from, to time.Time) (kept []recorder.Entry, err error) {
	query := recorder.Query{Chain: chain, Kinds: []string{api.KindTransmission}, After: number, Limit: defaultPage}
	for goOn := true; goOn; {
		page, err := a.Archive.Search(ctx, query)
		if err != nil {
			return nil, err
		}
		goOn = false
		for _, stored := range page {
			var spoken struct{ Kept time.Time }
			if query.After = stored.Number; !bytes.Contains(stored.Data, []byte(`"kept"`)) || json.Unmarshal(stored.Data, &spoken) != nil {
				continue
			}
			if goOn = true; spoken.Kept.Before(to) && !spoken.Kept.Before(from.Add(-leadIn)) {
				kept = append(kept, stored)
			}
		}
	}
	return kept, nil
}

// unexpired is a journal that refuses to be folded across an expired entry.
type unexpired struct{ *recorder.Archive }

func (u unexpired) Entries(ctx context.Context, chain string, after uint64, limit int) ([]recorder.Entry, error) {
	page, err := u.Archive.Entries(ctx, chain, after, limit)
	folded := []string{api.KindMessage, api.KindAlarm, api.KindPostTaken, api.KindPostLeft, api.KindRulebook}
	if slices.ContainsFunc(page, func(e recorder.Entry) bool { return e.Expired && slices.Contains(folded, e.Kind) }) {
		return nil, recorder.ErrExpired
	}
	return page, err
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
