// Package casebook keeps investigators' cases and transcripts as entries of the gateways' own chains, beside the
// record that they are about. It holds no state: each answer is a fold of those entries.
package casebook

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

const pageSize = 500

var kindOf = map[string]string{
	api.ActionOpen: api.KindCaseOpened, api.ActionRename: api.KindCaseRenamed, api.ActionMark: api.KindCaseMarked,
	api.ActionUnmark: api.KindCaseUnmarked, api.ActionNote: api.KindCaseNoted, api.ActionClose: api.KindCaseClosed,
	api.ActionReopen: api.KindCaseReopened,
}

// Kinds are those of a case's entries. Holds are folded from them, so they must never expire.
var Kinds = slices.Sorted(maps.Values(kindOf))

// Archive is where the entries are.
type Archive interface {
	Chains() []string
	Search(context.Context, recorder.Query) ([]recorder.Entry, error)
}

// Book reads cases and transcripts, and drafts their entries. Its caller appends those, one at a time.
type Book struct {
	archive Archive
	reads   func(chain string) bool
}

// New returns the book of the chains for which reads is true.
func New(archive Archive, reads func(chain string) bool) Book { return Book{archive, reads} }

// Cases returns a line's cases, or those of every line for "", the latest changed first.
func (b Book) Cases(ctx context.Context, line string) ([]api.Case, error) {
	if line == "" {
		return b.fold(ctx)
	}
	return b.fold(ctx, live.Tag("line", line))
}

// Case returns one case of a line.
func (b Book) Case(ctx context.Context, line, id string) (api.Case, error) {
	cases, err := b.fold(ctx, live.Tag("case", id))
	if err != nil {
		return api.Case{}, err
	}
	return find(cases, line, id)
}

func find(cases []api.Case, line, id string) (api.Case, error) {
	for _, c := range cases {
		if c.Line == line && c.ID == id {
			return c, nil
		}
	}
	return api.Case{}, api.Errorf(api.NotFound, "%s has no case %q", line, id)
}

// Held returns what the open cases hold, by line, as spans that are in order and do not touch.
func (b Book) Held(ctx context.Context) (map[string][]api.Span, error) {
	cases, err := b.Cases(ctx, "")
	return heldBy(cases), err
}

func (b Book) fold(ctx context.Context, tags ...string) ([]api.Case, error) {
	entries, err := read(ctx, b, recorder.Query{Kinds: Kinds, Tags: tags}, func(e *api.CaseEntry) *api.Recorded { return &e.Recorded })
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(entries, func(a, b api.CaseEntry) int {
		return cmp.Or(cmp.Compare(a.Case, b.Case), cmp.Compare(a.Revision, b.Revision))
	})
	cases := []api.Case{}
	for _, entry := range entries {
		if len(cases) == 0 || cases[len(cases)-1].ID != entry.Case {
			cases = append(cases, api.Case{ID: entry.Case, Line: entry.Line, Opened: entry.Time, Ranges: []api.CaseRange{}})
		}
		apply(&cases[len(cases)-1], entry)
	}
	slices.SortStableFunc(cases, func(a, b api.Case) int { return b.Changed.Compare(a.Changed) })
	return cases, nil
}

// apply skips the copy of an event that a retry has left with a second gateway.
func apply(c *api.Case, e api.CaseEntry) {
	made := idOf(e.CaseEvent)
	if slices.ContainsFunc(c.History, func(h api.CaseEntry) bool { return h.ID == e.ID && h.Person.ID == e.Person.ID }) {
		return
	}
	c.History, c.Changed = append(c.History, e), e.Time
	switch e.Action {
	case api.ActionOpen, api.ActionRename:
		c.Title = e.Text
	case api.ActionClose, api.ActionReopen:
		c.Closed = e.Action == api.ActionClose
	case api.ActionMark:
		c.Ranges = append(c.Ranges, api.CaseRange{ID: made, Span: api.Span{From: e.From, To: e.To}, Label: e.Text})
	case api.ActionUnmark:
		if i := rangeAt(*c, e.Target); i >= 0 {
			c.Ranges[i].Removed = true
		}
	case api.ActionNote:
		i := noteAt(*c, e.Target)
		if i < 0 {
			i, c.Notes = len(c.Notes), append(c.Notes, api.CaseNote{ID: made})
		}
		c.Notes[i].Versions = append(c.Notes[i].Versions, api.NoteVersion{Text: e.Text, Person: e.Person, Time: e.Time})
	}
}

func rangeAt(c api.Case, id string) int {
	return slices.IndexFunc(c.Ranges, func(r api.CaseRange) bool { return r.ID == id })
}

func noteAt(c api.Case, id string) int {
	return slices.IndexFunc(c.Notes, func(n api.CaseNote) bool { return n.ID == id })
}

// read decodes the entries that match in any of the book's chains, in order of time.
func read[Entry any](ctx context.Context, b Book, query recorder.Query, place func(*Entry) *api.Recorded) ([]Entry, error) {
	entries := []Entry{}
	for _, chain := range b.archive.Chains() {
		query.Chain, query.After, query.Limit = chain, 0, pageSize
		for more := b.reads(chain); more; {
			page, err := b.archive.Search(ctx, query)
			if err != nil {
				return nil, err
			}
			for _, stored := range page {
				var entry Entry
				if err := json.Unmarshal(stored.Data, &entry); err != nil {
					return nil, fmt.Errorf("entry %d of %s cannot be read: %w", stored.Number, chain, err)
				}
				*place(&entry) = api.Recorded{Chain: chain, Number: stored.Number, Time: stored.Time, Hash: stored.Hash}
				entries, query.After = append(entries, entry), stored.Number
			}
			more = len(page) == pageSize
		}
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return place(&a).Time.Compare(place(&b).Time) })
	return entries, nil
}
