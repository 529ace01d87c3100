package gateway

import (
	"slices"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/figures"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

func (s *Server) showFigures(c *fiber.Ctx, who caller) error {
	asked := c.Queries()
	if c.Context().QueryArgs().Len() > len(asked) {
		return api.Errorf(api.Malformed, "a parameter may be given only once")
	}
	for name := range asked {
		if name != "from" && name != "to" && name != "line" {
			return api.Errorf(api.Malformed, "the figures take from, to and line, and no parameter %q", name)
		}
	}
	period, err := figures.ParsePeriod(asked["from"], asked["to"])
	if err != nil {
		return err
	}
	books := slices.DeleteFunc(slices.Clone(s.config.Lines), func(book *rulebook.Rulebook) bool { return !who.qualifiedFor(book.ID) })
	if asked["line"] != "" {
		line, err := s.line(who, asked["line"])
		if err != nil {
			return err
		}
		books, asked["line"] = []*rulebook.Rulebook{line.Book}, line.Book.ID
	}
	asked["view"] = "figures"
	if err := s.journalAccess(api.KindSearched, who, asked); err != nil {
		return err
	}
	measured, err := s.casework.figures.Measure(s.ctx, s.archive, books, period)
	return s.answerFromArchive(c, measured, err)
}
