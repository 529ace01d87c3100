// Package table reads a table as people save it: XLSX, or text in any usual encoding with any usual separator,
// with a title above the header and empty rows among the others.
package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/internal/say"
)

// titleRows is how many rows with text may stand above the header.
const titleRows = 30

// Column is one that a reader looks for, under its Name or any of its Headers.
type Column struct {
	Name    string
	Headers []string
	Needed  bool
}

// Row is one below the header that is not empty.
type Row struct {
	// Number is the line of a text file, or the row of a sheet.
	Number int
	cells  []string
	at     map[string]int
}

// Get returns the cell of a column, trimmed, or "" if there is none.
func (r Row) Get(column string) string {
	if i, ok := r.at[column]; ok && i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// Shape is what Read has learnt of a file.
type Shape struct {
	// Ignored are the headers that name no column.
	Ignored []string
	// Guessed is true of text that is not Unicode, and so was taken for Windows-1250.
	Guessed bool
	at      map[string]int
}

// Has reports whether the file has a column.
func (s Shape) Has(column string) bool {
	_, has := s.at[column]
	return has
}

// A reading is one way to split a file into rows: by one separator, or of one sheet. It stops when visit says false.
// A row that cannot be split comes with its fault.
type reading struct {
	name string
	rows func(visit func(number int, cells []string, fault error) bool) error
}

// Read gives each row to each, and notes in faults the rows that are broken and those that each refuses. The error is
// for a file that cannot be read at all.
func Read(data []byte, columns []Column, faults *Faults, each func(Row) error) (Shape, error) {
	if bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return Shape{}, say.Errorf("this is an old Excel file, or one with a password; save it as XLSX or CSV")
	}
	if IsZip(data) {
		return readWorkbook(data, columns, faults, each)
	}
	readings, guessed, err := textReadings(data)
	if err != nil {
		return Shape{}, err
	}
	found, err := findHeaders(readings, columns)
	if err != nil {
		return Shape{}, err
	}
	found[0].Guessed = guessed
	return found[0].read(faults, each)
}

// header is the row of a reading that names the most columns.
type header struct {
	Shape
	reading
	number int
	cells  []string
	// missing has the needed columns that it does not name.
	missing []string
	// twice is set if it names a column again.
	twice error
}

// findHeaders returns the header of each reading that has every needed column, or says what the nearest one lacks.
func findHeaders(readings []reading, columns []Column) (found []header, err error) {
	nearest := newHeader(nil, columns)
	for _, r := range readings {
		seen := 0
		err := r.rows(func(number int, cells []string, _ error) bool {
			h := newHeader(cells, columns)
			h.reading, h.number = r, number
			if len(h.at) > len(nearest.at) {
				nearest = h
			}
			if h.missing == nil {
				found = append(found, h)
			}
			seen++
			return h.missing != nil && seen <= titleRows
		})
		if err != nil {
			return nil, err
		}
	}
	switch missing := say.Words(nearest.missing...); {
	case found != nil:
		return found, nil
	case len(nearest.at) == 0:
		return nil, say.Errorf("there is no header row; it needs the columns %s", missing)
	default:
		return nil, inRow(nearest.number, say.Errorf("the header has no column for %s", missing))
	}
}

func newHeader(cells []string, columns []Column) header {
	h := header{Shape: Shape{at: map[string]int{}}, cells: cells}
	for i, cell := range cells {
		unqualified, _, _ := strings.Cut(cell, "(")
		key := squeeze(unqualified)
		named := slices.IndexFunc(columns, func(c Column) bool {
			return squeeze(c.Name) == key || slices.ContainsFunc(c.Headers, func(word string) bool { return squeeze(word) == key })
		})
		switch {
		case cell == "":
		case named < 0:
			h.Ignored = append(h.Ignored, cell)
		case h.Has(columns[named].Name):
			h.twice = say.Errorf("the headers %.40q and %.40q mean the same column; rename or remove one", cells[h.at[columns[named].Name]], cell)
		default:
			h.at[columns[named].Name] = i
		}
	}
	for _, column := range columns {
		if column.Needed && !h.Has(column.Name) {
			h.missing = append(h.missing, column.Name)
		}
	}
	return h
}

func squeeze(text string) string { return strings.ReplaceAll(Fold(text), " ", "") }

func (h header) read(faults *Faults, each func(Row) error) (Shape, error) {
	if h.twice != nil {
		return h.Shape, inRow(h.number, h.twice)
	}
	return h.Shape, h.rows(func(number int, cells []string, fault error) bool {
		switch {
		case number <= h.number:
		case fault != nil:
			faults.Add(number, fault)
		case slices.Equal(cells, h.cells) || isComment(cells):
		case len(cells) > len(h.cells):
			faults.Add(number, say.Errorf("%.40q stands beyond the last column; a cell with a separator in it needs quotes", cells[len(cells)-1]))
		default:
			faults.Add(number, each(Row{Number: number, cells: cells, at: h.at}))
		}
		return !faults.full()
	})
}

// isComment is also true of a rule or a fence: a row of nothing but dashes and the like.
func isComment(cells []string) bool {
	return strings.HasPrefix(cells[0], "# ") || strings.Trim(strings.Join(cells, ""), "-–—=_`:") == ""
}
