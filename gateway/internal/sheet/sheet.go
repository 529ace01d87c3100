// Package sheet writes CSV that a Hungarian Excel opens as it was meant: UTF-8 with a byte-order mark, semicolons,
// CRLF and decimal commas. No cell runs as a formula.
package sheet

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// ContentType is the media type of what a Writer writes.
const ContentType = "text/csv; charset=utf-8"

// Cell is one value, safe to write. The zero Cell is empty.
type Cell struct{ written string }

// Text is a cell that stays text. One that a spreadsheet would run, or turn into a number or a date, begins with
// an apostrophe. A short whole number without a leading zero needs none, since it reads the same either way.
func Text(text string) Cell {
	text = strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", "\ufffd"), "\ufffd")
	if runs(text) || converts(strings.TrimSpace(text)) {
		text = "'" + text
	}
	return Cell{text}
}

// Texts makes a Text of each string.
func Texts(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i] = Text(text)
	}
	return cells
}

// Number is a cell to calculate with. A negative one is written as text, since no cell may begin with a minus.
func Number(n float64) Cell {
	written := strings.Replace(strconv.FormatFloat(n, 'f', -1, 64), ".", ",", 1)
	if runs(written) {
		return Text(written)
	}
	return Cell{written}
}

// Time is a date and time to the second, on the clock of its own location. The zero time is an empty cell.
func Time(t time.Time) Cell {
	if t.IsZero() {
		return Cell{}
	}
	return Cell{t.Format(time.DateTime)}
}

// runs looks past whatever is invisible, and knows the full-width signs that some spreadsheets accept.
func runs(text string) bool {
	for _, r := range text {
		if strings.ContainsRune("=+-@\t\r\n＝＋－＠", r) {
			return true
		}
		if !unicode.IsSpace(r) && !unicode.In(r, unicode.Cc, unicode.Cf) {
			return false
		}
	}
	return false
}

var (
	wholeNumber = regexp.MustCompile(`^(0|[1-9]\d{0,10})$`)
	constant    = regexp.MustCompile(`(?i)^(true|false|igaz|hamis|#\pL\S+)$`)
	// numeric is made of digits, their punctuation, exponents, currencies, halves of the day, and months by name or numeral.
	numeric = regexp.MustCompile(`(?i)^([\d\s\x{a0}.,:/%()€$-]|e[+-]?\d|ft|[ap]m|d[eu]\.|[ivx]+\.|` +
		`(jan|feb|m[aá]r|[aá]pr|m[aá][jy]|j[uú][nl]|aug|sz?ep|o[ck]t|nov|dec)\pL{0,7})+$`)
)

func converts(text string) bool {
	return constant.MatchString(text) ||
		strings.ContainsAny(text, "0123456789") && !wholeNumber.MatchString(text) && numeric.MatchString(text)
}

// Writer writes rows as they come, through a small buffer.
type Writer struct {
	out *csv.Writer
	err error
}

// NewWriter writes the byte-order mark. A failure to do so is returned by Row and Flush.
func NewWriter(w io.Writer) *Writer {
	_, err := io.WriteString(w, "\ufeff")
	out := csv.NewWriter(w)
	out.Comma, out.UseCRLF = ';', true
	return &Writer{out, err}
}

// Row writes one row. After a failure it writes nothing more, so it is enough to check Flush.
func (w *Writer) Row(cells ...Cell) error {
	if w.err != nil {
		return w.err
	}
	record := make([]string, len(cells))
	for i, cell := range cells {
		record[i] = cell.written
	}
	w.err = w.out.Write(record)
	return w.err
}

// Flush writes what is buffered, and returns the first failure.
func (w *Writer) Flush() error {
	if w.err == nil {
		w.out.Flush()
		w.err = w.out.Error()
	}
	return w.err
}
