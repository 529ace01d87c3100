package retention

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

const transcriptPage = 500

// plan turns two cutoffs into the policy of each chain. A zero cutoff lets nothing go.
type plan struct {
	archive        *recorder.Archive
	holds          func(context.Context) ([]Hold, error)
	audio, journal time.Time
}

// spared are stretches of a line's entries, in no order.
type spared []recorder.Span

func (s spared) touches(first, last uint64) bool {
	return slices.ContainsFunc(s, func(held recorder.Span) bool { return first <= held.Last && last >= held.First })
}

// spared returns each line's held ranges, from the snapshot that their replay starts at. It asks anew each time,
// so that a range which is marked during a long pass is spared.
func (p plan) spared(ctx context.Context, wanted func(line string) bool) (map[string]spared, error) {
	holds, err := p.holds(ctx)
	if err != nil {
		return nil, fmt.Errorf("the holds cannot be read: %w", err)
	}
	lines := map[string]spared{}
	for _, hold := range holds {
		if !wanted(hold.Line) {
			continue
		}
		first, err1 := p.archive.NumberAt(ctx, live.Chain(hold.Line), hold.From)
		beyond, err2 := p.archive.NumberAt(ctx, live.Chain(hold.Line), hold.To.Add(time.Nanosecond))
		needed, err3 := live.NeededFrom(ctx, p.archive, hold.Line, first)
		if err := errors.Join(err1, err2, err3); err != nil {
			return nil, err
		}
		lines[hold.Line] = append(lines[hold.Line], recorder.Span{First: needed, Last: beyond - 1})
	}
	return lines, nil
}

// firstKept is the number of a chain's first entry that has not reached a cutoff.
func (p plan) firstKept(ctx context.Context, chain string, cutoff time.Time) (uint64, error) {
	if cutoff.IsZero() {
		return 1, nil
	}
	return p.archive.NumberAt(ctx, chain, cutoff)
}

func (p plan) line(ctx context.Context, id string) (recorder.Policy, error) {
	chain := live.Chain(id)
	audioFrom, err1 := p.firstKept(ctx, chain, p.audio)
	young, err2 := p.firstKept(ctx, chain, p.journal)
	needed, err3 := live.NeededFrom(ctx, p.archive, id, young)
	lines, err4 := p.spared(ctx, func(line string) bool { return line == id })
	held, bodiesFrom := lines[id], min(needed, live.FirstFed(p.archive.Head(chain)))
	return recorder.Policy{
		Before: max(audioFrom, bodiesFrom),
		Audio:  func(t recorder.Span) bool { return t.Last < audioFrom && !held.touches(t.First, t.Last) },
		Body: func(number uint64, kind string) bool {
			return number < bodiesFrom && kind != api.KindRulebook && kind != api.KindTimetable && !held.touches(number, number)
		},
	}, errors.Join(err1, err2, err3, err4)
}

// own keeps the entries of cases for ever, since a closed case can be read and reopened.
func (p plan) own(ctx context.Context, chain string) (recorder.Policy, error) {
	young, err := p.firstKept(ctx, chain, p.journal)
	if err != nil {
		return recorder.Policy{}, err
	}
	transcripts, err := p.spentTranscripts(ctx, chain)
	before := young
	if len(transcripts) > 0 {
		before = max(before, transcripts[len(transcripts)-1]+1)
	}
	return recorder.Policy{
		Before: before,
		Audio:  func(recorder.Span) bool { return false },
		Body: func(number uint64, kind string) bool {
			if kind == api.KindTranscript {
				_, spent := slices.BinarySearch(transcripts, number)
				return spent
			}
			return number < young && !strings.HasPrefix(kind, "case")
		},
	}, err
}

// spentTranscripts lists, in order, those whose transmission has lost its audio and reached the journal's limit,
// however lately they were typed.
func (p plan) spentTranscripts(ctx context.Context, chain string) (spent []uint64, err error) {
	held, err := p.spared(ctx, func(string) bool { return true })
	if err != nil || p.journal.IsZero() {
		return nil, err
	}
	query := recorder.Query{Chain: chain, Kinds: []string{api.KindTranscript}, Limit: transcriptPage}
	for {
		page, err := p.archive.Search(ctx, query)
		if len(page) == 0 {
			return spent, err
		}
		for _, stored := range page {
			is, err := p.isSpent(ctx, stored, held)
			if err != nil {
				return nil, fmt.Errorf("the transcript in entry %d: %w", stored.Number, err)
			}
			if query.After = stored.Number; is {
				spent = append(spent, stored.Number)
			}
		}
	}
}

func (p plan) isSpent(ctx context.Context, stored recorder.Entry, held map[string]spared) (spent bool, err error) {
	var t api.Transcript
	if err := json.Unmarshal(stored.Data, &t); err != nil || held[t.Line].touches(t.Transmission, t.Transmission) {
		return false, err
	}
	err = p.archive.RawEntries(ctx, live.Chain(t.Line), t.Transmission, t.Transmission, func(raw recorder.RawEntry) error {
		start, err := raw.Decode()
		spent = raw.AudioExpiredBy != 0 && start.Time.Before(p.journal)
		return err
	})
	if errors.Is(err, recorder.ErrNotFound) { // this gateway's copy of the line has not come that far
		return false, nil
	}
	return spent, err
}
