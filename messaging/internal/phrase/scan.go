package phrase

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// cell is one character that carries meaning: a letter, a digit or a symbol.
type cell struct {
	key      rune   // lower case, without accents
	from, to int    // its bytes in the text
	gap      string // the spaces and punctuation before it, with dashes as "-"
	soft     bool   // an invisible character stood before it, perhaps for a space
	newline  bool   // the gap holds a line break
}

// input is a text as cells. Words are matched cell by cell, so that a missing
// space or an ending needs no rule of its own. A position is a cell's index.
type input struct {
	lang     *Language
	text     string // NFC, without invisible characters
	cells    []cell // ends with a cell that holds only the last gap
	end      int    // the position of that cell
	capitals bool   // has lower case, and a capital after the first letter
}

func scan(l *Language, typed string) *input {
	in := &input{lang: l, cells: make([]cell, 0, len(typed)+1)}
	var text strings.Builder
	text.Grow(len(typed))
	var gap []rune
	var next cell
	for _, r := range norm.NFC.String(typed) {
		if unicode.Is(unicode.Cf, r) {
			next.soft = true
			continue
		}
		next.from = text.Len()
		text.WriteRune(r)
		switch {
		case unicode.Is(unicode.Mn, r):
			if len(gap) == 0 && len(in.cells) > 0 {
				in.cells[len(in.cells)-1].to = text.Len()
			}
		case isSeparator(r):
			next.newline = next.newline || r == '\n'
			gap = appendGap(gap, r)
		default:
			next.key, next.to, next.gap = foldRune(r), text.Len(), string(gap)
			in.cells = append(in.cells, next)
			next, gap = cell{}, gap[:0]
		}
	}
	in.text, in.end = text.String(), len(in.cells)
	in.cells = append(in.cells, cell{key: -1, from: text.Len(), to: text.Len(), gap: string(gap)})
	in.capitals = strings.ContainsFunc(in.text, unicode.IsLower) &&
		strings.ContainsFunc(in.text[in.cells[0].to:], unicode.IsUpper)
	return in
}

// isSeparator leaves out symbols that say something, such as % or a red cross.
func isSeparator(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune("+−~<>|=`´˝^ʼ", r) ||
		unicode.IsPunct(r) && r != '%' && r != '‰'
}

func appendGap(gap []rune, r rune) []rune {
	switch {
	case unicode.IsSpace(r):
		if len(gap) > 0 && gap[len(gap)-1] == ' ' {
			return gap
		}
		r = ' '
	case unicode.Is(unicode.Pd, r):
		r = '-'
	case strings.ContainsRune("’‘`´ʼ", r):
		r = '\''
	case strings.ContainsRune("？¿⁇⁈⁉‽؟\u037e", r):
		r = '?'
	}
	return append(gap, r)
}

func foldRune(r rune) rune {
	if r >= utf8.RuneSelf && unicode.In(r, unicode.Latin, unicode.Greek) {
		if parts := norm.NFD.PropertiesString(string(r)).Decomposition(); parts != nil {
			r, _ = utf8.DecodeRune(parts)
		}
	}
	return unicode.ToLower(r)
}

// isBlank reports whether words have no cell.
func isBlank(words string) bool {
	return !strings.ContainsFunc(norm.NFC.String(words), func(r rune) bool { return !isSeparator(r) && !unicode.In(r, unicode.Cf, unicode.Mn) })
}

// keyOf folds words for matching: their cells, with a space for each gap.
func keyOf(words string) string {
	if words == " " {
		return ""
	}
	if !strings.ContainsFunc(words, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return words
	}
	in := scan(nil, words)
	var key strings.Builder
	for p, c := range in.cells[:in.end] {
		if p > 0 && c.gap != "" {
			key.WriteByte(' ')
		}
		key.WriteRune(c.key)
	}
	return key.String()
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func (in *input) gap(p int) string  { return in.cells[p].gap }
func (in *input) digit(p int) bool  { return p >= 0 && isDigit(in.cells[p].key) }
func (in *input) letter(p int) bool { return p >= 0 && unicode.IsLetter(in.cells[p].key) }

// inside reports whether p is within a token: a run of letters, or of digits.
func (in *input) inside(p int) bool {
	return in.gap(p) == "" && (in.letter(p-1) && in.letter(p) || in.digit(p-1) && in.digit(p))
}

// boundary reports whether a word may begin or end at p.
func (in *input) boundary(p int) bool {
	return !in.inside(p) || in.cells[p].soft && in.letter(p)
}

func (in *input) tokenStart(p int) int {
	for in.inside(p) {
		p--
	}
	return p
}

func (in *input) tokenEnd(p int) int {
	for p < in.end {
		if p++; !in.inside(p) {
			break
		}
	}
	return p
}

// key returns the cells from one position to another, with no gaps.
func (in *input) key(from, to int) string {
	var key strings.Builder
	for _, c := range in.cells[from:to] {
		key.WriteRune(c.key)
	}
	return key.String()
}

// typed returns the text of the cells from one position to a later one.
func (in *input) typed(from, to int) string {
	return in.text[in.cells[from].from:in.cells[to-1].to]
}

// word matches a key at p and returns where it ends. That may be within a run
// of letters, but numbers are neither cut nor joined.
func (in *input) word(p int, key string) (int, bool) {
	start, apart := p, false
	for _, r := range key {
		if r == ' ' {
			apart = true
			continue
		}
		if in.cells[p].key != r || p > start && !in.continues(p, apart) {
			return 0, false
		}
		p, apart = p+1, false
	}
	return p, !in.digit(p) || !in.inside(p)
}

// continues reports whether the gap at p is forgiven within a key, which has a
// gap there if apart.
func (in *input) continues(p int, apart bool) bool {
	gap := in.gap(p)
	switch {
	case in.digit(p-1) && in.digit(p):
		return apart == (gap != "")
	case apart || gap == "":
		return true
	case gap != " " && gap != "-":
		return false
	case in.digit(p-1) || in.digit(p):
		return true
	}
	first := in.tokenStart(p - 1)
	return in.lang.splitsCompounds && p-first > 1 && in.tokenEnd(p)-p > 1 &&
		!in.lang.neverPrefix[strings.ToLower(in.typed(first, p))]
}

// words returns the end of each key that matches at p.
func (in *input) words(p int, keys []string) []int {
	var ends []int
	for _, key := range keys {
		if end, ok := in.word(p, key); ok {
			ends = append(ends, end)
		}
	}
	return ends
}

// sign returns what makes a number at p other than plain: a minus, a decimal
// point with nothing before it, or a comparison.
func (in *input) sign(p int) string {
	gap := in.gap(p)
	loose := p == 0 || len(gap) > 1
	switch bare := strings.TrimSpace(gap); {
	case strings.HasSuffix(bare, "−"), loose && strings.HasSuffix(gap, "-"):
		return "-"
	case bare == "<", bare == ">", bare == "<=", bare == ">=":
		return bare
	case strings.HasSuffix(gap, " ."), strings.HasSuffix(gap, " ,"), p == 0 && (gap == "." || gap == ","):
		return ","
	}
	return ""
}

// decimal reports whether p is the first digit after a decimal point or comma.
func (in *input) decimal(p int) bool {
	return in.digit(p-1) && in.digit(p) && (in.gap(p) == "." || in.gap(p) == ",")
}

// plain reports whether a number may start at p.
func (in *input) plain(p int) bool { return in.sign(p) == "" && !in.decimal(p) }
