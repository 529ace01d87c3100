package inquiry

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// Archive is the recorder's archive, as an investigator reads it.
type Archive struct {
	*recorder.Archive
	// Gateways are the gateways' own chains, which have the transcripts and the record of access.
	Gateways []string
	// Staff are the people of today's roster.
	Staff []api.Person
}

// Within returns the lines that have the question's post and place. It is an error if none has.
func (q Question) Within(lines []*live.Line) (within []*live.Line, err error) {
	for _, line := range lines {
		if _, fault := q.tagsOn(line.Book); fault != nil {
			err = fault
		} else {
			within = append(within, line)
		}
	}
	if len(within) > 0 {
		return within, nil
	}
	return nil, err
}

func (q Question) tagsOn(book *rulebook.Rulebook) (tags []string, err error) {
	tags = slices.Clone(q.query.Tags)
	if post := q.post; post != "" {
		if !strings.EqualFold(post, rulebook.Log) && !strings.EqualFold(post, api.Unidentified) {
			if post, err = book.Post(post); err != nil {
				return nil, err
			}
		}
		tags = append(tags, live.Tag("post", post))
	}
	if q.place == "" {
		return tags, nil
	}
	places := slices.Clone(book.Places)
	for _, branch := range book.Branches {
		places = append(places, branch.Places...)
	}
	for _, place := range places {
		if recorder.Fold(place.Name) == recorder.Fold(q.place) {
			return append(tags, live.Tag("place", place.Name)), nil
		}
	}
	return nil, api.Errorf(api.UnknownPlace, "line %s has no place %q", book.ID, q.place)
}

// Search answers a question on the lines that Within gave: by number within a line, and by time across them.
func (a Archive) Search(ctx context.Context, q Question, lines []*live.Line) (api.Found, error) {
	found := api.Found{Entries: api.Entries{Entries: []api.Entry{}}, Related: []api.Entry{}}
	var results []recorder.Entry
	byChain, heard := map[string]*live.Line{}, transcripts{}
	for _, line := range lines {
		byChain[live.Chain(line.Book.ID)] = line
		matches, err := a.searchLine(ctx, q, line.Book, heard)
		if err != nil {
			return found, err
		}
		results = q.narrowTo(append(results, matches...))
	}
	shown, next := q.turn(results)
	found.More, found.Next = next != "", next
	for _, stored := range shown {
		found.Entries.Entries = append(found.Entries.Entries, byChain[stored.Chain].Entry(stored))
		if transcript, is := heard[tape{stored.Chain, stored.Number}]; is {
			found.Transcribed = append(found.Transcribed, transcript)
		}
	}
	for chain, line := range byChain {
		ends, err := a.otherEnds(ctx, chain, shown)
		if err != nil {
			return found, err
		}
		found.Related = append(found.Related, restate(line, ends)...)
	}
	return found, nil
}

func (a Archive) searchLine(ctx context.Context, q Question, book *rulebook.Rulebook, heard transcripts) (found []recorder.Entry, err error) {
	query := q.queryOf(live.Chain(book.ID))
	if query.Tags, err = q.tagsOn(book); err != nil {
		return nil, err
	}
	if q.Person != "" {
		holders, err := a.holdersNamed(ctx, query, q.Person)
		if err != nil {
			return nil, err
		}
		query.AnyTags = append(slices.Clip(query.AnyTags), personTags(q.Person, slices.Concat(a.Staff, holders)))
	}
	if found, err = a.Archive.Search(ctx, query); err != nil {
		return nil, err
	}
	return a.addTranscribed(ctx, found, query, book.ID, heard)
}

// holdersNamed returns people who lately took a post under a name, since the roster may no longer have them.
func (a Archive) holdersNamed(ctx context.Context, within recorder.Query, name string) (people []api.Person, err error) {
	if len([]rune(name)) > longestWords {
		return nil, nil
	}
	taken, err := a.Archive.Search(ctx, recorder.Query{
		Chain: within.Chain, Kinds: []string{api.KindPostTaken}, Words: name, To: within.To, Newest: true, Limit: defaultPage,
	})
	for _, stored := range taken {
		var holder api.Holder
		if json.Unmarshal(stored.Data, &holder) == nil {
			people = append(people, holder.Person)
		}
	}
	return people, err
}

// personTags has the person with that id or, if nobody known has it, also everyone whose name has those words.
func personTags(typed string, known []api.Person) []string {
	tags := []string{live.Tag("person", typed)}
	if slices.ContainsFunc(known, func(p api.Person) bool { return strings.EqualFold(p.ID, typed) }) {
		return tags
	}
	for _, person := range known {
		if recorder.HasWords(person.Name, typed) {
			tags = append(tags, live.Tag("person", person.ID))
		}
	}
	slices.Sort(tags)
	return slices.Compact(tags)
}

// otherEnds returns the seals of a chain's transmissions among some entries, and the transmissions of its seals,
// unless they are among them too.
func (a Archive) otherEnds(ctx context.Context, chain string, entries []recorder.Entry) ([]recorder.Entry, error) {
	begun, sealed := map[uint64]bool{}, map[uint64]bool{}
	for _, stored := range entries {
		var seal recorder.Seal
		switch {
		case stored.Chain != chain:
		case stored.Kind == api.KindTransmission:
			begun[stored.Number] = true
		case stored.Kind == api.KindTransmissionEnd && json.Unmarshal(stored.Data, &seal) == nil:
			sealed[seal.Transmission] = true
		}
	}
	ends, err := a.Seals(ctx, chain, without(begun, sealed))
	unbegun := without(sealed, begun)
	if err != nil || len(unbegun) == 0 {
		return ends, err
	}
	starts, err := a.Archive.Search(ctx, recorder.Query{Chain: chain, Numbers: unbegun})
	return append(starts, ends...), err
}

func without(these, those map[uint64]bool) (rest []uint64) {
	for number := range these {
		if !those[number] {
			rest = append(rest, number)
		}
	}
	return rest
}

func restate(line *live.Line, stored []recorder.Entry) []api.Entry {
	entries := make([]api.Entry, len(stored))
	for i := range stored {
		entries[i] = line.Entry(stored[i])
	}
	return entries
}
