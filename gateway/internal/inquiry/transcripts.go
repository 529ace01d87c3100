package inquiry

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

const kindTranscript = "transcript"

// tape names a transmission.
type tape struct {
	chain  string
	number uint64
}

// transcripts has, for each transmission, the latest transcript with the words of a search.
type transcripts map[tape]api.Transcribed

// addTranscribed adds the transmissions that meet a query but for its words, which are in a transcript of theirs.
func (a Archive) addTranscribed(ctx context.Context, found []recorder.Entry, query recorder.Query, line string, heard transcripts) ([]recorder.Entry, error) {
	if query.Words == "" || len(query.Kinds) > 0 && !slices.Contains(query.Kinds, api.KindTransmission) {
		return found, nil
	}
	spoken := query
	spoken.Words, spoken.Kinds = "", []string{api.KindTransmission}
	for _, chain := range a.Gateways {
		// A transcript is made after its transmission, so none before the range can belong to it.
		written := recorder.Query{
			Chain: chain, Kinds: []string{kindTranscript}, Tags: []string{live.Tag("line", line)}, Words: query.Words,
			From: query.From, Newest: true, Limit: defaultPage,
		}
		for {
			if query.Newest && len(found) == query.Limit {
				written.From = found[len(found)-1].Time
			}
			texts, err := a.Archive.Search(ctx, written)
			if err != nil {
				return nil, err
			}
			if spoken.Numbers = heard.note(query.Chain, texts); len(spoken.Numbers) > 0 {
				more, err := a.Archive.Search(ctx, spoken)
				if err != nil {
					return nil, err
				}
				found = unite(query, found, more)
			}
			if len(texts) < written.Limit {
				break
			}
			written.Before = texts[len(texts)-1].Number
		}
	}
	return found, nil
}

// note takes in transcripts, newest first, and returns the transmissions that are new.
func (t transcripts) note(chain string, texts []recorder.Entry) (numbers []uint64) {
	for _, stored := range texts {
		var text api.Transcribed
		if json.Unmarshal(stored.Data, &text) != nil {
			continue // it has expired
		}
		if _, known := t[tape{chain, text.Transmission}]; !known {
			t[tape{chain, text.Transmission}] = text
			numbers = append(numbers, text.Transmission)
		}
	}
	return numbers
}

// unite merges two results of one chain within a query's order and limit.
func unite(query recorder.Query, these, those []recorder.Entry) []recorder.Entry {
	all := slices.Concat(these, those)
	slices.SortFunc(all, func(a, b recorder.Entry) int { return cmp.Compare(a.Number, b.Number) })
	all = slices.CompactFunc(all, func(a, b recorder.Entry) bool { return a.Number == b.Number })
	if query.Newest {
		slices.Reverse(all)
	}
	return all[:min(len(all), query.Limit)]
}
