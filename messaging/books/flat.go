package books

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// Flat returns the book as a plain table in one language, titles first. What a page shows by striking through is
// said in words. Only times have a Time, and no cell has Words.
func (b Book) Flat(language string, zone *time.Location) [][]Cell {
	f := flattener{b, language, zone}
	var titles []Cell
	for _, head := range b.Heads {
		titles = append(titles, f.cell(words(head.Title)))
	}
	for _, column := range slices.Concat(b.Columns, columns("valid", "status", "remarks", "entries")) {
		titles = append(titles, f.cell(words(column.Title)))
	}
	table := [][]Cell{titles}
	for _, row := range b.Rows {
		table = append(table, f.row(row))
	}
	if len(b.Rows) == 0 && len(b.Heads) > 0 { // the heads are said even with no row to repeat them in
		table = append(table, append(f.row(Row{})[:len(b.Heads)], make([]Cell, len(titles)-len(b.Heads))...))
	}
	for _, remark := range b.Remarks {
		table = append(table, append(make([]Cell, len(titles)-2), f.remarks([]Remark{remark}), entryList([]uint64{remark.Entry})))
	}
	return table
}

type flattener struct {
	Book
	language string
	zone     *time.Location
}

func (f flattener) cell(c Cell) Cell { return Cell{Text: c.In(f.language), Time: c.Time} }

func (f flattener) row(row Row) (cells []Cell) {
	for _, head := range f.Heads {
		cells = append(cells, f.cell(head.Cell))
	}
	for _, column := range f.Columns {
		cell := f.cell(row.Cells[column.ID])
		for _, remark := range row.Remarks {
			if remark.Column == column.ID {
				cell = text(strings.TrimSpace(cell.Text + " → " + remark.Text))
			}
		}
		cells = append(cells, cell)
	}
	valid := "yes"
	struck := slices.ContainsFunc(row.Remarks, func(r Remark) bool { return r.Correction && r.Column == "" })
	if struck || row.Void || slices.Contains([]string{pending, withdrawing, replaced, corrected}, row.Status) {
		valid = "no"
	}
	return append(cells, f.cell(words(say(valid))), f.cell(words(row.Note)), f.remarks(row.Remarks), entryList(row.Entries))
}

func (f flattener) remarks(remarks []Remark) Cell {
	var lines []string
	for _, remark := range remarks {
		line := remark.Time.In(f.zone).Format("2006-01-02 15:04") + " " + remark.By
		if remark.Correction {
			line += ", " + inLanguage(say("correction"), f.language)
		}
		if at := slices.IndexFunc(f.Columns, func(c Column) bool { return c.ID == remark.Column }); at >= 0 {
			line += " (" + inLanguage(f.Columns[at].Title, f.language) + ")"
		}
		lines = append(lines, line+": "+remark.Text)
	}
	return text(strings.Join(lines, "\n"))
}

func entryList(entries []uint64) Cell {
	named := make([]string, len(entries))
	for i, number := range entries {
		named[i] = "#" + strconv.FormatUint(number, 10)
	}
	return text(strings.Join(named, " "))
}
