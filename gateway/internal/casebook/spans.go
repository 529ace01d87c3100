package casebook

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
)

func heldBy(cases []api.Case) map[string][]api.Span {
	held := map[string][]api.Span{}
	for _, c := range cases {
		for _, marked := range c.Ranges {
			if !c.Closed && !marked.Removed {
				held[c.Line] = append(held[c.Line], marked.Span)
			}
		}
	}
	for line, spans := range held {
		held[line] = merged(spans)
	}
	return held
}

// merged puts spans in order, and joins those that touch.
func merged(spans []api.Span) (joined []api.Span) {
	slices.SortFunc(spans, func(a, b api.Span) int { return a.From.Compare(b.From) })
	for _, span := range spans {
		switch last := len(joined) - 1; {
		case last < 0 || span.From.After(joined[last].To):
			joined = append(joined, span)
		case span.To.After(joined[last].To):
			joined[last].To = span.To
		}
	}
	return joined
}

// without returns the parts of spans that lie outside kept. Both are merged.
func without(spans, kept []api.Span) (rest []api.Span) {
	for _, span := range spans {
		for _, keep := range kept {
			if !keep.From.Before(span.To) || !keep.To.After(span.From) {
				continue
			}
			if span.From.Before(keep.From) {
				rest = append(rest, api.Span{From: span.From, To: keep.From})
			}
			span.From = keep.To
		}
		if span.From.Before(span.To) {
			rest = append(rest, span)
		}
	}
	return rest
}
