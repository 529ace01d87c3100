package gateway

import (
	"errors"
	"slices"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/inquiry"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

var investigationFeature = feature{routes: []route{
	{fiber.MethodGet, "/entries", investigating, (*Server).searchLines},
	{fiber.MethodGet, "/access", investigating, (*Server).listAccesses},
	{fiber.MethodGet, "/lines/:line/entries", investigating, onLine((*Server).searchEntries)},
	{fiber.MethodGet, "/lines/:line/timeline", investigating, onLine((*Server).showTimeline)},
	{fiber.MethodGet, "/lines/:line/rulebooks/:hash", investigating, onLine((*Server).showPastRulebook)},
	{fiber.MethodGet, "/lines/:line/waveforms", investigating, onLine((*Server).showWaveforms)},
	{fiber.MethodGet, "/lines/:line/transmissions/:number/audio", investigating, onLine((*Server).playTransmission)},
}}

func (s *Server) inquiry() inquiry.Archive {
	gateways := slices.DeleteFunc(s.archive.Chains(), func(chain string) bool { return !isGatewayChain(chain) })
	return inquiry.Archive{Archive: s.archive, Gateways: gateways}
}

// inquiryInto also knows the staff, if a question names a person.
func (s *Server) inquiryInto(c *fiber.Ctx, question inquiry.Question) (inquiry.Archive, error) {
	archive := s.inquiry()
	if question.Person == "" {
		return archive, nil
	}
	listed, err := s.roster.List(c.UserContext())
	if err != nil {
		return archive, s.unavailable("the roster", err)
	}
	for _, person := range listed {
		archive.Staff = append(archive.Staff, api.Person{ID: person.ID, Name: person.Name})
	}
	for _, sample := range s.config.Samples {
		archive.Staff = append(archive.Staff, sample.Person)
	}
	return archive, nil
}

// searchParameters returns a request's parameters. One that came twice would be journalled only once.
func searchParameters(c *fiber.Ctx) (map[string]string, error) {
	asked := c.Queries()
	if c.Context().QueryArgs().Len() > len(asked) {
		return nil, api.Errorf(api.Malformed, "a search parameter may be given only once")
	}
	return asked, nil
}

// journalAccess comes before the answer: what cannot be journalled is not shown.
func (s *Server) journalAccess(kind string, who caller, details map[string]string) error {
	if err := s.journal(kind, who, details); err != nil {
		return s.unavailable("the journal", err)
	}
	return nil
}

func (s *Server) answerFromArchive(c *fiber.Ctx, answer any, err error) error {
	if err != nil {
		return s.archiveFault(err)
	}
	return c.JSON(answer)
}

// archiveFault names damage, which trying again would not mend.
func (s *Server) archiveFault(err error) error {
	fault := s.unavailable("the archive", err)
	if damage, is := errors.AsType[recorder.Damage](err); is {
		return api.Errorf(api.Unavailable, "the archive is damaged: %v; run vetel verify", damage)
	}
	return fault
}

func (s *Server) searchEntries(c *fiber.Ctx, who caller, line *live.Line) error {
	return s.searchOn(c, who, []*live.Line{line})
}

func (s *Server) searchLines(c *fiber.Ctx, who caller) error {
	var lines []*live.Line
	for _, book := range s.config.Lines {
		if who.qualifiedFor(book.ID) {
			lines = append(lines, s.lines[book.ID])
		}
	}
	return s.searchOn(c, who, lines)
}

func (s *Server) searchOn(c *fiber.Ctx, who caller, lines []*live.Line) error {
	asked, err := searchParameters(c)
	if err != nil {
		return err
	}
	question, err := inquiry.Parse(asked)
	if err != nil {
		return err
	}
	if lines, err = question.Within(lines); err != nil {
		return err
	}
	archive, err := s.inquiryInto(c, question)
	if err != nil {
		return err
	}
	ids := make([]string, len(lines))
	for i, line := range lines {
		ids[i] = line.Book.ID
	}
	asked["line"] = strings.Join(ids, ",")
	if err := s.journalAccess(api.KindSearched, who, asked); err != nil {
		return err
	}
	found, err := archive.Search(c.UserContext(), question, lines)
	return s.answerFromArchive(c, found, err)
}

func (s *Server) listAccesses(c *fiber.Ctx, who caller) error {
	asked, err := searchParameters(c)
	if err != nil {
		return err
	}
	question, err := inquiry.ParseAccess(asked)
	if err != nil {
		return err
	}
	asked["record"] = "access"
	if err := s.journalAccess(api.KindSearched, who, asked); err != nil {
		return err
	}
	archive, err := s.inquiryInto(c, question)
	if err != nil {
		return err
	}
	record, err := archive.Accesses(c.UserContext(), question, who.qualifiedFor)
	return s.answerFromArchive(c, record, err)
}
