package live

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/recorder"
)

// SnapshotEvery is how many entries of a line lie between two snapshots, give or take those of one busy second.
const SnapshotEvery = 250

// Journal is an archive that can be read.
type Journal interface {
	Search(context.Context, recorder.Query) ([]recorder.Entry, error)
	Entries(ctx context.Context, chain string, after uint64, limit int) ([]recorder.Entry, error)
}

// At returns a line as it stood after one of its entries: the latest snapshot, and the effects since. No holder
// is marked as online.
func At(ctx context.Context, journal Journal, line string, number uint64) (api.Snapshot, error) {
	saved, after, err := savedBy(ctx, journal, line, number)
	if err != nil {
		return api.Snapshot{}, err
	}
	past := pastLine{saved.State, holdersByPost(saved.Holders), saved.Rulebook}
	for after < number {
		page, err := journal.Entries(ctx, Chain(line), after, int(min(number-after, pageSize)))
		if err != nil {
			return api.Snapshot{}, err
		}
		if len(page) == 0 {
			return api.Snapshot{}, errMissing(after + 1)
		}
		for _, stored := range page {
			if err := past.fold(stored); err != nil {
				return api.Snapshot{}, fmt.Errorf("entry %d cannot be read: %w", stored.Number, err)
			}
			after = stored.Number
		}
	}
	return api.Snapshot{Line: line, Number: number, State: past.state, Holders: holderList(past.holders), Rulebook: past.rulebook}, nil
}

// savedBy returns the latest snapshot up to an entry, with its number, or else an empty line and 0.
func savedBy(ctx context.Context, journal Journal, line string, number uint64) (saved api.Saved, at uint64, err error) {
	stored, found, err := latest(ctx, journal, line, api.KindSnapshot, number)
	if found {
		if err = json.Unmarshal(stored.Data, &saved); err != nil {
			err = fmt.Errorf("entry %d cannot be read: %w", stored.Number, err)
		}
	}
	saved.State = saved.State.Clone() // which makes the tables that the JSON lacks
	return saved, stored.Number, err
}

func latest(ctx context.Context, journal Journal, line, kind string, upTo uint64) (recorder.Entry, bool, error) {
	found, err := journal.Search(ctx, recorder.Query{Chain: Chain(line), Kinds: []string{kind}, Before: upTo + 1, Newest: true, Limit: 1})
	if len(found) == 0 {
		return recorder.Entry{}, false, err
	}
	return found[0], true, err
}

type pastLine struct {
	state    ledger.State
	holders  map[string]api.Holder
	rulebook string
}

func (p *pastLine) fold(stored recorder.Entry) error {
	if stored.Expired {
		return recorder.ErrExpired
	}
	switch stored.Kind {
	case api.KindMessage, api.KindAlarm:
		var body struct{ Effects ledger.Effects }
		if err := json.Unmarshal(stored.Data, &body); err != nil {
			return err
		}
		p.state.Apply(body.Effects)
	case api.KindPostTaken, api.KindPostLeft:
		return foldHolder(p.holders, stored)
	case api.KindRulebook:
		return foldRulebook(&p.rulebook, stored)
	}
	return nil
}

func foldHolder(holders map[string]api.Holder, stored recorder.Entry) error {
	var holder api.Holder
	if err := json.Unmarshal(stored.Data, &holder); err != nil {
		return err
	}
	if delete(holders, holder.Post); stored.Kind == api.KindPostTaken {
		holders[holder.Post] = holder
	}
	return nil
}

func foldRulebook(hash *string, stored recorder.Entry) error {
	var version struct{ Hash string }
	err := json.Unmarshal(stored.Data, &version)
	*hash = version.Hash
	return err
}

func holdersByPost(list []api.Holder) map[string]api.Holder {
	holders := make(map[string]api.Holder, len(list))
	for _, holder := range list {
		holders[holder.Post] = holder
	}
	return holders
}

func holderList(holders map[string]api.Holder) []api.Holder {
	list := make([]api.Holder, 0, len(holders))
	for _, post := range slices.Sorted(maps.Keys(holders)) {
		list = append(list, holders[post])
	}
	return list
}
