package inquiry

import (
	"encoding/base64"
	"encoding/json"
	"maps"
	"time"

	"github.com/vetel-rail/vetel/recorder"
)

// page is the last entry given so far of each chain. Times could not say that, since entries may share one.
type page map[string]uint64

func parsePage(text string) (p page, err error) {
	decoded, err := base64.RawURLEncoding.DecodeString(text)
	if err != nil {
		return nil, err
	}
	return p, json.Unmarshal(decoded, &p)
}

// queryOf returns the question for what is left of one chain. It asks for one entry more, to tell if there are more.
func (q Question) queryOf(chain string) recorder.Query {
	query := q.query
	query.Chain = chain
	query.Limit++
	if last, begun := q.page[chain]; begun && query.Newest {
		query.Before = max(last, 1)
	} else if begun {
		query.After = last
	}
	return query
}

// narrowTo keeps the best of the results so far: a page, and one more. Once it has so many, the question stops at the
// time of the last, since no further chain can get on the page from beyond it.
func (q *Question) narrowTo(results []recorder.Entry) []recorder.Entry {
	best := q.queryOf("").Merge(results)
	switch {
	case len(best) <= q.query.Limit:
	case q.query.Newest:
		q.query.From = best[len(best)-1].Time
	default:
		q.query.To = best[len(best)-1].Time.Add(time.Nanosecond)
	}
	return best
}

// turn makes one page of the results of several chains, and returns what continues it, if anything does.
func (q Question) turn(results []recorder.Entry) (shown []recorder.Entry, next string) {
	if shown = q.query.Merge(results); len(shown) == len(results) {
		return shown, ""
	}
	reached := page{}
	maps.Copy(reached, q.page)
	for _, stored := range shown {
		reached[stored.Chain] = stored.Number
	}
	encoded, _ := json.Marshal(reached) // a map of numbers can always be marshalled
	return shown, base64.RawURLEncoding.EncodeToString(encoded)
}
