package api

import (
	"time"

	"github.com/vetel-rail/vetel/messaging/books"
)

// KindRemark is an entry of a line whose body is a Remark.
const KindRemark = "remark"

// Book is one of a line's books for one day.
type Book = books.Book

// Graph is a day's train graph, or what has changed in it.
type Graph struct {
	books.Graph
	// Now is the gateway's clock.
	Now time.Time `json:"now"`
	// Timetable changes when a timetable is imported, so that a client knows to fetch it again.
	Timetable uint64 `json:"timetable,omitempty"`
}

// NewRemark is a remark or correction to be written into a book.
type NewRemark struct {
	// ID is made by the client. Sending the same remark with the same id again returns the first entry.
	ID string `json:"id"`
	books.Note
}

// Remark is a remark or correction in a book, and who wrote it. It changes no ledger.
type Remark struct {
	NewRemark
	Person Person `json:"person"`
	Device string `json:"device"`
}
