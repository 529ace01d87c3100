package recorder

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// FTS5 answers a prefix by first merging every match in the archive, which is slow just when the prefix is common.
// So a word is at first looked for in the entries that meet the other conditions. Once enough have lacked it, the
// index takes over, and is asked for the whole words that begin with it: those it reads only as far as needed.
const (
	missesBeforeIndex = 64
	// missesPerHit more are allowed for each entry found: at that rate the limit is soon reached anyway.
	missesPerHit = 1
	// mostTerms is how many whole words may stand for a prefix. One with more waits for missesBeforeMerge.
	mostTerms         = 32
	missesBeforeMerge = 1024
)

// prefix is a word of a search, in small letters without accents.
type prefix struct {
	text             string
	misses, patience int
}

func splitWords(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.Mn, unicode.Co) })
}

// Fold returns a text in small letters and without accents, as a search compares it.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// HasWords reports whether each of some words begins a word of a text, as in a search.
func HasWords(text, words string) bool {
	have, wanted := splitWords(Fold(text)), splitWords(Fold(words))
	return len(wanted) > 0 && !slices.ContainsFunc(wanted, func(word string) bool { return !anyBegins(have, word) })
}

func anyBegins(words []string, start string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, start) })
}

// addWords leaves to the index at once what does not fold to ASCII: only there are Fold and FTS5 sure to agree.
func (s *search) addWords(words []string) {
	for _, word := range words {
		if folded := Fold(word); folded != "" && utf8.RuneCountInString(folded) == len(folded) {
			s.unindexed = append(s.unindexed, &prefix{text: folded, patience: missesBeforeIndex})
		} else {
			s.addPrefixCursor(word)
		}
	}
}

func (s *search) lacksWord(e Entry) (lacks bool) {
	if len(s.unindexed) == 0 {
		return false
	}
	have := splitWords(Fold(e.Words))
	for _, word := range s.unindexed {
		if !anyBegins(have, word.text) {
			word.misses++
			lacks = true
		}
	}
	return lacks
}

func (s *search) indexRareWords(ctx context.Context, hits int) error {
	var left []*prefix
	for _, word := range s.unindexed {
		if word.misses < word.patience+hits*missesPerHit {
			left = append(left, word)
			continue
		}
		terms, err := s.termsOf(ctx, word.text)
		switch {
		case err != nil:
			return err
		case len(terms) <= mostTerms:
			s.addTerms(terms)
		case word.patience < missesBeforeMerge:
			word.patience = missesBeforeMerge
			left = append(left, word)
		default:
			s.addPrefixCursor(word.text)
		}
	}
	s.unindexed = left
	return nil
}

// termsOf returns the indexed words that begin with a prefix, up to one more than mostTerms. It seeks from each to
// the next, through a view of the index that belongs to the connection and leaves the file alone.
func (s *search) termsOf(ctx context.Context, start string) ([]string, error) {
	return selectColumn[string](ctx, s.archive, `
		CREATE VIRTUAL TABLE IF NOT EXISTS temp.terms USING fts5vocab (main, words, instance);
		WITH RECURSIVE found (word) AS (
			SELECT (SELECT term FROM temp.terms WHERE term >= ?1 LIMIT 1) UNION ALL
			SELECT (SELECT term FROM temp.terms WHERE term >= word || char(1) LIMIT 1) FROM found WHERE word < ?2 LIMIT ?3)
		SELECT word FROM found WHERE word < ?2`, start, start+string(unicode.MaxRune), mostTerms+1)
}

// addTerms keeps all whole words in one cursor: the index finds where they meet much faster than cursors would.
func (s *search) addTerms(anyOf []string) {
	s.cursors = slices.DeleteFunc(slices.Clone(s.cursors), func(c *cursor) bool { return c == s.termCursor })
	s.terms = append(s.terms, `("`+strings.Join(anyOf, `" OR "`)+`")`)
	s.termCursor = s.addWordCursor(strings.Join(s.terms, " AND "))
}

// addPrefixCursor reads much at a time, since each read merges anew.
func (s *search) addPrefixCursor(word string) {
	s.addWordCursor(`"` + word + `"*`).batch = largestBatch / 4
}

func (s *search) addWordCursor(match string) *cursor {
	list := idList{"rowid", "words WHERE words MATCH ? AND rowid BETWEEN ? AND ?", "rowid"}
	c := s.newCursor(func(ctx context.Context, ids span, limit int) ([]int64, error) {
		return s.selectIDs(ctx, list, limit, match, ids.low, ids.high)
	})
	s.cursors, s.leaders = append(s.cursors, c), nil
	return c
}
