package recorder

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

const maxSearchTerms = 256

// Query selects entries. A zero field does not restrict.
type Query struct {
	Chain         string
	Kinds         []string   // any of
	Tags          []string   // all of
	AnyTags       [][]string // one or more of each list
	Numbers       []uint64   // any of
	Words         string     // each begins a word of the entry, accents and case aside; never search syntax
	From, To      time.Time  // journal time, From included and To not
	After, Before uint64     // numbers, both excluded
	Newest        bool       // descending order
	Limit         int
}

// Search returns the matching entries: by number within a chain, and by journal time across chains.
// It is led by the rarest of its conditions, and stops at the limit.
func (a *Archive) Search(ctx context.Context, q Query) ([]Entry, error) {
	words := splitWords(q.Words)
	if terms := len(words) + len(q.Tags) + len(q.Kinds) + len(q.AnyTags); terms > maxSearchTerms {
		return nil, fmt.Errorf("the search has %d words, tags and kinds; the limit is %d", terms, maxSearchTerms)
	}
	if len(words) == 0 && strings.TrimSpace(q.Words) != "" {
		return nil, nil // punctuation alone begins no word
	}
	if q.Chain != "" {
		return (&search{archive: a, Query: q}).run(ctx, words)
	}
	chains, err := selectColumn[string](ctx, a, "SELECT name FROM chains ORDER BY name")
	if err != nil {
		return nil, err
	}
	var all []Entry
	for _, q.Chain = range chains {
		found, err := (&search{archive: a, Query: q}).run(ctx, words)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return q.Merge(all), nil
}

// Merge puts the results of several chains, one after another, into the query's order and within its limit.
// Each chain keeps the order of its numbers.
func (q Query) Merge(results []Entry) []Entry {
	slices.SortStableFunc(results, func(a, b Entry) int { return a.Time.Compare(b.Time) * int(q.sign()) })
	return q.cut(results)
}

func (q Query) cut(found []Entry) []Entry {
	if q.Limit > 0 && len(found) > q.Limit {
		return found[:q.Limit]
	}
	return found
}

func (q Query) sign() int64 {
	if q.Newest {
		return -1
	}
	return 1
}

func (q Query) direction() string {
	if q.Newest {
		return " DESC"
	}
	return " ASC"
}

// Seals returns the KindTransmissionEnd entries of those of a chain's transmissions that have one.
func (a *Archive) Seals(ctx context.Context, chain string, transmissions []uint64) ([]Entry, error) {
	if len(transmissions) == 0 {
		return nil, nil
	}
	return a.entries(ctx, `WHERE h.id IN (SELECT seal FROM transmissions WHERE entry IN
		(SELECT id FROM headers WHERE chain = ? AND number IN (SELECT value FROM json_each(?)))) ORDER BY h.id`, chain, sqlList(transmissions))
}

// sqlList is a list as one bound value, for json_each.
func sqlList[Item int64 | uint64](items []Item) string {
	list, _ := json.Marshal(items) // numbers can always be marshalled
	return string(list)
}

func selectColumn[Value any](ctx context.Context, a *Archive, query string, args ...any) (values []Value, err error) {
	err = a.read(func(q database.Querier) error {
		return database.Each(ctx, q, func(rows *sql.Rows) error {
			var value Value
			err := rows.Scan(&value)
			values = append(values, value)
			return err
		}, query, args...)
	})
	return values, err
}
