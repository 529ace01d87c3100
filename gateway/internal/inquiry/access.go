package inquiry

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// accessKinds leave out the rest of a gateway's chain, such as sign-ins and changes to the roster.
var accessKinds = []string{api.KindSearched, api.KindViewed, api.KindPlayed, api.KindExported, "book-read", "backlog-read", "sent-for-transcription"}

// ParseAccess reads the parameters of a question about who used the archive.
func ParseAccess(parameters map[string]string) (Question, error) {
	q, err := ParseOnly(parameters, "person", "kind", "from", "to", "limit", "page")
	q.query.Newest = true
	if len(q.query.Kinds) == 0 {
		q.query.Kinds = accessKinds
	}
	for _, kind := range q.query.Kinds {
		if err == nil && !slices.Contains(accessKinds, kind) {
			err = api.Errorf(api.Malformed, "kind must be among %s, not %q", strings.Join(accessKinds, ", "), kind)
		}
	}
	return q, err
}

// Accesses answers it. What names a line that the reader may not see is left out.
func (a Archive) Accesses(ctx context.Context, q Question, maySee func(line string) bool) (api.Accesses, error) {
	if q.Person != "" {
		q.query.AnyTags = [][]string{personTags(q.Person, a.Staff)}
	}
	var results []recorder.Entry
	for _, chain := range a.Gateways {
		found, err := a.Archive.Search(ctx, q.queryOf(chain))
		if err != nil {
			return api.Accesses{}, err
		}
		results = append(results, found...)
	}
	shown, next := q.turn(results)
	record := api.Accesses{Accesses: []api.Access{}, Next: next}
	for _, stored := range shown {
		var access api.Access
		if json.Unmarshal(stored.Data, &access) != nil {
			continue // it has expired
		}
		access.Chain, access.Number, access.Time, access.Kind = stored.Chain, stored.Number, stored.Time, stored.Kind
		if !slices.ContainsFunc(strings.Split(access.Details["line"], ","), func(line string) bool { return line != "" && !maySee(line) }) {
			record.Accesses = append(record.Accesses, access)
		}
	}
	return record, nil
}
