package shelf

import (
	"io"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/sheet"
	"github.com/vetel-rail/vetel/messaging/books"
)

// WriteCSV writes a book for a spreadsheet, with its times on the clock of a zone.
func WriteCSV(w io.Writer, book books.Book, language string, zone *time.Location) error {
	out := sheet.NewWriter(w)
	for _, row := range book.Flat(language, zone) {
		cells := make([]sheet.Cell, len(row))
		for i, cell := range row {
			if cells[i] = sheet.Text(cell.Text); !cell.Time.IsZero() {
				cells[i] = sheet.Time(cell.Time.In(zone))
			}
		}
		if err := out.Row(cells...); err != nil {
			return err
		}
	}
	return out.Flush()
}
