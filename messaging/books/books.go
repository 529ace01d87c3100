// Package books folds a line's journal into the books that its staff would otherwise keep by hand.
//
// It judges nothing. What a message meant is the act that its form had under the rulebook of that moment, and what
// became of it is in the effects that were recorded. docs/books.md describes each book.
package books

import (
	"time"

	"github.com/vetel-rail/vetel/messaging/ledger"
)

// The books that a caller may have to tell from the others.
const (
	TrainGraph = "graph"
	TrainSheet = "train-sheet"
)

// shelf has every book, in the order in which they are offered.
var shelf = []struct {
	name  string
	write func(d *Day, train string) Book
}{
	{"traffic-log", (*Day).trafficLog},
	{TrainGraph, (*Day).graphTable},
	{TrainSheet, (*Day).trainSheet},
	{"sign-ons", (*Day).signOns},
	{"keys", (*Day).keyRegister},
	{"faults", (*Day).faultBook},
	{"orders", (*Day).orderBook},
}

// Names lists the books. Every line has them all.
func Names() []string {
	names := make([]string, len(shelf))
	for i, book := range shelf {
		names[i] = book.name
	}
	return names
}

// Book is one book for one day, in a shape that is the same for every book and line.
type Book struct {
	Line  string      `json:"line"`
	Name  string      `json:"name"`
	Title ledger.Text `json:"title"`
	// Date is the line's local day, as 2026-03-02.
	Date  string `json:"date"`
	Train string `json:"train,omitempty"`
	// Number is the last entry that the book reflects.
	Number uint64 `json:"number"`
	// Heads are what stands above the table.
	Heads   []Head   `json:"heads,omitempty"`
	Columns []Column `json:"columns"`
	Rows    []Row    `json:"rows"`
	// Remarks are those on the book as a whole.
	Remarks []Remark `json:"remarks,omitempty"`
}

// Head is a titled value.
type Head struct {
	Title ledger.Text `json:"title"`
	Cell
}

// Column is one column of a book.
type Column struct {
	ID    string      `json:"id"`
	Title ledger.Text `json:"title"`
	// Kind is "time", "train", "person" for a post and a name, "words" for prescribed wording, or "text".
	Kind string `json:"kind"`
	// Rare marks a column that need not be shown while it is empty.
	Rare bool `json:"rare,omitempty"`
}

// Row is one row of a book.
type Row struct {
	// ID names the row within its book and day, for good.
	ID string `json:"id"`
	// Entries are the journal entries that it is made of. One that is only brought forward may have none.
	Entries []uint64 `json:"entries"`
	// Cells are by column id. An empty cell is left out.
	Cells map[string]Cell `json:"cells"`
	// Status is set unless the row simply stands, and Note says it in words. A Void row counts for nothing.
	Status  string      `json:"status,omitempty"`
	Note    ledger.Text `json:"note,omitempty"`
	Void    bool        `json:"void,omitempty"`
	Remarks []Remark    `json:"remarks,omitempty"`
}

// Cell is Words, by language, or else Text. Either may have several lines.
type Cell struct {
	Text  string      `json:"text,omitempty"`
	Words ledger.Text `json:"words,omitempty"`
	// Time is the instant whose local time is the Text.
	Time time.Time `json:"time,omitzero"`
}

// Note is what a person writes into a book.
type Note struct {
	Book string `json:"book"`
	Date string `json:"date"`
	// Train names the train sheet.
	Train string `json:"train,omitempty"`
	// Row is a row's id. Without it the note is on the whole book.
	Row string `json:"row,omitempty"`
	// A Correction strikes its row through or, with a Column, that one cell, for which Text is then the right value.
	Correction bool   `json:"correction,omitempty"`
	Column     string `json:"column,omitempty"`
	Text       string `json:"text"`
}

// Remark is a note as the journal has it.
type Remark struct {
	Note
	Entry uint64    `json:"entry"`
	Time  time.Time `json:"time"`
	// By is the writer's name.
	By string `json:"by"`
}

// Book writes out one of Names, and is false for any other. A train narrows the train sheet from the list of the
// day's trains to that train's sheet. Nothing in the result changes when the day is added to.
func (d *Day) Book(name, train string) (Book, bool) {
	for _, kept := range shelf {
		if kept.name != name {
			continue
		}
		book := kept.write(d, train)
		book.Line, book.Name, book.Title, book.Date, book.Number = d.line, name, say("book."+name), d.date(), d.number
		book.Rows = append([]Row{}, book.Rows...)
		if d.partial {
			book.Heads = append(book.Heads, Head{say("partial"), words(say("partial.why"))})
		}
		d.annotate(&book)
		return book, true
	}
	return Book{}, false
}

// annotate gives each row its remarks. One whose row is not there stays with the book, so that none is ever hidden.
func (d *Day) annotate(book *Book) {
	rows := make(map[string]*Row, len(book.Rows))
	for i := range book.Rows {
		rows[book.Rows[i].ID] = &book.Rows[i]
	}
	for _, remark := range d.remarks {
		if remark.Book != book.Name || remark.Train != book.Train {
			continue
		}
		if row := rows[remark.Row]; row != nil {
			row.Remarks = append(row.Remarks, remark)
		} else {
			book.Remarks = append(book.Remarks, remark)
		}
	}
}
