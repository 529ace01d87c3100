// Package inquiry answers an investigator from the archive: searches, stretches of a line to replay, waveforms,
// and the record of access. It checks no rights and journals nothing.
package inquiry

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	defaultPage = 200
	largestPage = 1000
	// mostValues bounds a list, and longestWords the words, of a search.
	mostValues   = 32
	longestWords = 300
)

// lists are the filters that take several values, of which one must hold.
var lists = map[string][]string{
	"mark":    live.Marks,
	"channel": {string(messaging.App), string(messaging.Voice), string(messaging.Phone), string(messaging.SMS), string(messaging.Keypad)},
}

// Question is a search whose parameters have been read.
type Question struct {
	query recorder.Query
	// Person is an id or a name, as it was typed.
	Person string
	// post and place are spelled by each line's own rulebook.
	post, place string
	page        page
}

// Parse reads the parameters of a search. An empty value does not restrict.
func Parse(parameters map[string]string) (Question, error) {
	q := Question{query: recorder.Query{Limit: defaultPage}}
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		if value := strings.TrimSpace(parameters[name]); value != "" {
			if err := q.narrow(name, value); err != nil {
				return q, err
			}
		}
	}
	if !q.query.To.IsZero() && q.query.To.Before(q.query.From) {
		return q, api.Errorf(api.Malformed, "the range ends before it begins")
	}
	return q, nil
}

func (q *Question) narrow(name, value string) error {
	switch {
	case name == "person":
		q.Person = value
	case name == "post":
		q.post = value
	case name == "place":
		q.place = value
	case lists[name] != nil:
		return q.anyOf(name, value)
	case slices.Contains(live.Filters, name):
		q.query.Tags = append(q.query.Tags, live.Tag(name, value))
	case name == "kind":
		if q.query.Kinds = split(value); len(q.query.Kinds) > mostValues {
			return api.Errorf(api.Malformed, "kind may list up to %d kinds", mostValues)
		}
	case name == "words":
		if q.query.Words = value; len([]rune(value)) > longestWords {
			return api.Errorf(api.Malformed, "words may have up to %d characters", longestWords)
		}
	default:
		return q.bound(name, value)
	}
	return nil
}

func split(list string) []string {
	return slices.Compact(slices.Sorted(strings.SplitSeq(strings.ReplaceAll(list, " ", ""), ",")))
}

func (q *Question) anyOf(name, list string) error {
	var tags []string
	for _, value := range split(strings.ToLower(list)) {
		if !slices.Contains(lists[name], value) {
			return api.Errorf(api.Malformed, "%s must be among %s, not %q", name, strings.Join(lists[name], ", "), value)
		}
		tags = append(tags, live.Tag(name, value))
	}
	q.query.AnyTags = append(q.query.AnyTags, tags)
	return nil
}

// bound reads a parameter that says which part of the journal is searched, and in which order.
func (q *Question) bound(name, value string) (err error) {
	query, expected := &q.query, "a whole number"
	switch name {
	case "from", "to":
		expected = "a time such as 2026-03-02T06:00:00Z"
		moment := map[string]*time.Time{"from": &query.From, "to": &query.To}[name]
		// A "+" that was not escaped arrives as a space.
		*moment, err = time.Parse(time.RFC3339, strings.ReplaceAll(value, " ", "+"))
	case "after":
		query.After, err = strconv.ParseUint(value, 10, 63)
	case "before":
		query.Before, err = strconv.ParseUint(value, 10, 63)
		query.Before = max(query.Before, 1) // to the archive, 0 means no bound
	case "newest":
		expected = "true or false"
		query.Newest, err = strconv.ParseBool(value)
	case "limit":
		expected = fmt.Sprintf("from 1 to %d", largestPage)
		if query.Limit, err = strconv.Atoi(value); query.Limit < 1 || query.Limit > largestPage {
			err = strconv.ErrRange
		}
	case "page":
		expected = `the "next" of an earlier answer`
		q.page, err = parsePage(value)
	default:
		return api.Errorf(api.Malformed, "there is no search parameter %q", name)
	}
	if err != nil {
		return api.Errorf(api.Malformed, "%s must be %s, not %q", name, expected, value)
	}
	return nil
}

// ParseOnly is Parse for a route that takes just some of the parameters.
func ParseOnly(parameters map[string]string, names ...string) (Question, error) {
	for name := range parameters {
		if !slices.Contains(names, name) {
			return Question{}, api.Errorf(api.Malformed, "there is no parameter %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	return Parse(parameters)
}
