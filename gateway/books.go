package gateway

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/sheet"
	"github.com/vetel-rail/vetel/gateway/internal/shelf"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/books"
)

type bookshelf struct{ shelf.Shelf }

var booksFeature = feature{routes: append(bookRoutes(),
	route{fiber.MethodGet, "/lines/:line/books/entries/:number", reading, onLine((*Server).showBookEntry)},
	route{fiber.MethodPost, "/lines/:line/books/remarks", operating, onLine((*Server).addRemark)},
)}

func bookRoutes() (all []route) {
	for _, name := range books.Names() {
		show := func(s *Server, c *fiber.Ctx, who caller, line *live.Line) error {
			return s.showBook(c, who, line, name)
		}
		all = append(all, route{fiber.MethodGet, "/lines/:line/books/" + name, reading, onLine(show)})
	}
	return all
}

// bookQuery is what a request for a book asks for.
type bookQuery struct {
	name, train, format, language string
	day                           time.Time
	after                         uint64
}

func (s *Server) parseBookQuery(c *fiber.Ctx, line *live.Line, name string) (q bookQuery, err error) {
	q = bookQuery{name: name, format: c.Query("format", "json"), language: cmp.Or(c.Query("lang"), line.Book.Language)}
	for parameter, value := range c.Queries() {
		switch {
		case value == "" || parameter == "date" || parameter == "format" || parameter == "lang":
		case parameter == "train" && name == books.TrainSheet:
			q.train, err = line.Book.Value("train", value)
		case parameter == "after":
			if q.after, err = strconv.ParseUint(value, 10, 63); err != nil {
				err = api.Errorf(api.Malformed, "after must be an entry's number, not %q", value)
			}
		default:
			err = api.Errorf(api.Malformed, "the book %s has no parameter %q", name, parameter)
		}
		if err != nil {
			return q, err
		}
	}
	if !slices.Contains([]string{"json", "table", "csv"}, q.format) {
		return q, api.Errorf(api.Malformed, "format must be json, table or csv, not %q", q.format)
	}
	if q.language != "hu" && q.language != "en" {
		return q, api.Errorf(api.Malformed, "lang must be hu or en, not %q", q.language)
	}
	q.day, err = s.bookDay(line, c.Query("date"))
	return q, err
}

// bookDay returns an instant in a date of the line. No date is today.
func (s *Server) bookDay(line *live.Line, date string) (time.Time, error) {
	if date == "" {
		return s.config.Now().In(line.Book.Location()), nil
	}
	noon, err := time.ParseInLocation(time.DateOnly+" 15", date+" 12", line.Book.Location())
	if err != nil || noon.Year() < 2000 || noon.Year() > 2200 {
		return noon, api.Errorf(api.Malformed, "date must be a day from 2000 to 2200, such as 2026-03-02, not %q", date)
	}
	return noon, nil
}

func (s *Server) showBook(c *fiber.Ctx, who caller, line *live.Line, name string) error {
	q, err := s.parseBookQuery(c, line, name)
	if err != nil {
		return err
	}
	if name == books.TrainGraph && q.format == "json" {
		return s.showGraph(c, who, line, q)
	}
	book, err := s.readBook(c, line, q)
	if err != nil {
		return err
	}
	if book.Name == "" {
		return c.SendStatus(fiber.StatusNoContent)
	}
	if err := s.noteReading(who, line, "book", name, "date", book.Date, "train", q.train, "format", q.format); err != nil {
		return err
	}
	if q.format != "csv" {
		return c.JSON(book)
	}
	file := strings.TrimSuffix(strings.Join([]string{book.Line, name, book.Date, q.train}, "_"), "_")
	c.Set(fiber.HeaderContentDisposition, fmt.Sprintf(`attachment; filename="%s.csv"`, file))
	c.Set(fiber.HeaderContentType, sheet.ContentType)
	return shelf.WriteCSV(c, book, q.language, line.Book.Location())
}

// readBook returns the zero Book if the day has had no entry since the query's after.
func (s *Server) readBook(c *fiber.Ctx, line *live.Line, q bookQuery) (book api.Book, err error) {
	if !slices.Contains(books.Names(), q.name) {
		return book, api.Errorf(api.Malformed, "book must be one of %s, not %q", strings.Join(books.Names(), ", "), q.name)
	}
	err = s.bookshelf.Read(c.UserContext(), s.archive, line.Book, q.day, func(day *shelf.Day) {
		if q.after == 0 || q.after != day.Number() {
			book, _ = day.Book(q.name, q.train)
		}
	})
	if err != nil {
		return book, s.unavailable("the archive", err)
	}
	return book, nil
}

func (s *Server) showGraph(c *fiber.Ctx, who caller, line *live.Line, q bookQuery) error {
	graph := api.Graph{Now: s.config.Now()}
	err := s.bookshelf.Read(c.UserContext(), s.archive, line.Book, q.day, func(day *shelf.Day) {
		graph.Graph, graph.Timetable = day.Graph(q.after), day.Timetable
	})
	if err != nil {
		return s.unavailable("the archive", err)
	}
	if q.after == 0 || len(graph.Marks)+len(graph.Remarks) > 0 {
		if err := s.noteReading(who, line, "book", q.name, "date", graph.Date); err != nil {
			return err
		}
	}
	return c.JSON(graph)
}

// showBookEntry gives only what the books are made of. The rest of the journal is the investigator's.
func (s *Server) showBookEntry(c *fiber.Ctx, who caller, line *live.Line) error {
	missing := api.Errorf(api.NotFound, "the books of %s have no entry %q", line.Book.ID, c.Params("number"))
	number, err := strconv.ParseUint(c.Params("number"), 10, 63)
	if err != nil || number == 0 {
		return missing
	}
	found, err := s.archive.Entries(c.UserContext(), live.Chain(line.Book.ID), number-1, 1)
	if err != nil {
		return s.unavailable("the archive", err)
	}
	shown := []string{api.KindMessage, api.KindAlarm, api.KindRemark, api.KindPostTaken, api.KindPostLeft}
	if len(found) == 0 || !slices.Contains(shown, found[0].Kind) {
		return missing
	}
	if found[0].Expired {
		return api.Errorf(api.Expired, "entry %d is past its retention time", number)
	}
	if err := s.noteReading(who, line, "entry", strconv.FormatUint(number, 10)); err != nil {
		return err
	}
	return c.JSON(line.Entry(found[0]))
}

// noteReading journals a reading by anyone but the staff whose books these are. Details are names and values in turn.
func (s *Server) noteReading(who caller, line *live.Line, details ...string) error {
	if who.person.Operates() && !who.person.Has(staff.Investigator) {
		return nil
	}
	read := map[string]string{"line": line.Book.ID}
	for pair := range slices.Chunk(details, 2) {
		if pair[1] != "" {
			read[pair[0]] = pair[1]
		}
	}
	if err := s.journal("book-read", who, read); err != nil {
		return s.unavailable("the journal", err)
	}
	return nil
}
