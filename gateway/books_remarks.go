package gateway

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/books"
)

func (s *Server) addRemark(c *fiber.Ctx, who caller, line *live.Line) error {
	var remark api.NewRemark
	if err := decode(c.Body(), &remark); err != nil {
		return err
	}
	day, err := s.bookDay(line, remark.Date)
	if err != nil {
		return err
	}
	remark.Text = strings.TrimSpace(remark.Text)
	if err := checkNote(remark.Note, s.config.Now().In(line.Book.Location())); err != nil {
		return err
	}
	if remark.Train != "" {
		if remark.Train, err = line.Book.Value("train", remark.Train); err != nil {
			return err
		}
	}
	book, err := s.readBook(c, line, bookQuery{name: remark.Book, train: remark.Train, day: day})
	if err != nil {
		return err
	}
	if err := checkNoteFits(remark.Note, book); err != nil {
		return err
	}
	entry, err := line.Remark(who.actor(), remark)
	if err != nil {
		return err
	}
	return c.JSON(entry)
}

func checkNote(note books.Note, now time.Time) error {
	switch {
	case note.Date == "":
		return api.Errorf(api.Malformed, "a remark needs the date of its book")
	case note.Date > now.Format(time.DateOnly):
		return api.Errorf(api.Malformed, "the books of %s have not been opened yet", note.Date)
	case note.Text == "":
		return api.Errorf(api.Malformed, "a remark needs a text")
	case utf8.RuneCountInString(note.Text) > api.MaxText:
		return api.Errorf(api.TooLarge, "text is longer than %d characters", api.MaxText)
	case note.Column != "" && (!note.Correction || note.Row == ""):
		return api.Errorf(api.Malformed, "only a correction of a row can name a column")
	case note.Train != "" && note.Book != books.TrainSheet:
		return api.Errorf(api.Malformed, "only a remark on a train sheet can name a train")
	}
	return nil
}

func checkNoteFits(note books.Note, book api.Book) error {
	if note.Row != "" && !slices.ContainsFunc(book.Rows, func(row books.Row) bool { return row.ID == note.Row }) {
		return api.Errorf(api.NotFound, "the book %s of %s has no row %q", book.Name, book.Date, note.Row)
	}
	if note.Column != "" && !slices.ContainsFunc(book.Columns, func(column books.Column) bool { return column.ID == note.Column }) {
		return api.Errorf(api.NotFound, "the book %s has no column %q", book.Name, note.Column)
	}
	return nil
}
