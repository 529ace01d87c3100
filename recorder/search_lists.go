package recorder

import (
	"context"
	"slices"
	"strings"
)

// tagCursor has the entries with any of the tags.
func (s *search) tagCursor(tags []string) *cursor {
	list := idList{"entry", "tags INDEXED BY tags_by_tag WHERE tag IN (" + blanks(tags) + ") AND entry BETWEEN ? AND ?", "entry"}
	c := s.newCursor(func(ctx context.Context, ids span, limit int) ([]int64, error) {
		return s.selectIDs(ctx, list, limit, append(arguments(tags), ids.low, ids.high)...)
	})
	c.test, c.args = "EXISTS (SELECT 1 FROM tags WHERE entry = h.id AND +tag IN ("+blanks(tags)+"))", arguments(tags)
	return c
}

// headerCursor has the entries of the chain that are of the right kinds and numbers.
func (s *search) headerCursor() *cursor {
	index, conditions, args := "headers_by_number", "chain = ?", []any{s.Chain}
	if len(s.Kinds) > 0 {
		index, conditions, args = "headers_by_kind", conditions+" AND kind IN ("+blanks(s.Kinds)+")", append(args, arguments(s.Kinds)...)
	}
	if len(s.Numbers) > 0 {
		conditions, args = conditions+" AND number IN (SELECT value FROM json_each(?))", append(args, sqlList(s.Numbers))
	}
	list := idList{"id", "headers INDEXED BY " + index + " WHERE " + conditions + " AND number BETWEEN ? AND ?", "number"}
	c := s.newCursor(func(ctx context.Context, ids span, limit int) ([]int64, error) {
		numbers, err := s.numbersOf(ctx, ids)
		if err != nil {
			return nil, err
		}
		return s.selectIDs(ctx, list, limit, append(slices.Clip(args), numbers.low, numbers.high)...)
	})
	c.test, c.args = "("+conditions+") IS TRUE", args // in this shape it tempts SQLite to no index
	return c
}

// idList is a query for row ids: their column, what follows FROM, and a column that rises with them.
type idList struct{ column, source, order string }

// selectIDs returns the ids in the order of the search. They come joined in one row, since a row for each would cost
// several times as much as finding them.
func (s *search) selectIDs(ctx context.Context, list idList, limit int, args ...any) ([]int64, error) {
	column, source := list.column, list.source
	if limit > 0 {
		column, source = "id", "(SELECT "+column+" AS id FROM "+source+" ORDER BY "+list.order+s.direction()+" LIMIT ?)"
		args = append(args, limit)
	}
	joined, err := selectColumn[string](ctx, s.archive, "SELECT coalesce(group_concat("+column+"), '') FROM "+source, args...)
	if err != nil {
		return nil, err
	}
	ids := splitIDs(joined[0])
	if slices.Sort(ids); s.Newest {
		slices.Reverse(ids)
	}
	return ids, nil
}

// splitIDs reads what group_concat has made of row ids, which are positive.
func splitIDs(joined string) []int64 {
	if joined == "" {
		return nil
	}
	ids, id := make([]int64, 0, strings.Count(joined, ",")+1), int64(0)
	for _, b := range []byte(joined) {
		if b == ',' {
			ids, id = append(ids, id), 0
		} else {
			id = id*10 + int64(b-'0')
		}
	}
	return append(ids, id)
}

func blanks(values []string) string {
	return strings.TrimSuffix(strings.Repeat("?,", len(values)), ",")
}

func arguments(values []string) []any {
	args := make([]any, len(values))
	for i, value := range values {
		args[i] = value
	}
	return args
}
