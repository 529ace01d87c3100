package gateway

import (
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/books"
)

var booksRights = func() []rightsRow {
	rows := []rightsRow{
		{"GET /api/v1/lines/:line/books/entries/:number", "", [5]string{out, api.NotFound, api.NotFound, api.NotFound, no}},
		{"POST /api/v1/lines/:line/books/remarks", `{"id": "1", "book": "faults", "date": "2026-03-02", "text": "x"}`, [5]string{out, yes, yes, no, no}},
	}
	for _, name := range books.Names() {
		rows = append(rows, rightsRow{"GET /api/v1/lines/:line/books/" + name, "", [5]string{out, yes, yes, yes, no}})
	}
	return rows
}()
