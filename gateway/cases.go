package gateway

import (
	"context"
	"errors"
	"sync"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/casebook"
	"github.com/vetel-rail/vetel/gateway/internal/figures"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/speech"
	"github.com/vetel-rail/vetel/recorder"
)

type casework struct {
	figures figures.Memory
	// turn is held from reading a case or a transcript until its next entry is durable.
	turn sync.Mutex
	// speech is nil unless the operator has named a service.
	speech *speech.Service
	// asking holds a func() error for each request that the speech service is working on, for a repeat to wait on.
	asking sync.Map
}

var casesFeature = feature{
	open: (*Server).openSpeech,
	routes: []route{
		{fiber.MethodGet, "/lines/:line/cases", investigating, onLine((*Server).listCases)},
		{fiber.MethodPost, "/lines/:line/cases", investigating, onLine((*Server).openCase)},
		{fiber.MethodGet, "/lines/:line/cases/:case", investigating, onLine((*Server).showCase)},
		{fiber.MethodPost, "/lines/:line/cases/:case/changes", investigating, onLine((*Server).changeCase)},
		{fiber.MethodGet, "/lines/:line/transmissions/:number/transcripts", investigating, onLine((*Server).showTranscripts)},
		{fiber.MethodPost, "/lines/:line/transmissions/:number/transcripts", investigating, onLine((*Server).addTranscript)},
		{fiber.MethodGet, "/figures", supervising, (*Server).showFigures},
	},
}

func (s *Server) casebook() casebook.Book { return casebook.New(s.archive, isGatewayChain) }

func (s *Server) listCases(c *fiber.Ctx, _ caller, line *live.Line) error {
	cases, err := s.casebook().Cases(c.UserContext(), line.Book.ID)
	if err != nil {
		return s.caseFault(err)
	}
	for i := range cases {
		cases[i].Notes, cases[i].History = nil, nil
	}
	return c.JSON(api.Cases{Cases: cases})
}

func (s *Server) showCase(c *fiber.Ctx, who caller, line *live.Line) error {
	found, err := s.casebook().Case(c.UserContext(), line.Book.ID, c.Params("case"))
	if err == nil {
		err = s.journalAccess(api.KindSearched, who, map[string]string{"line": line.Book.ID, "case": found.ID})
	}
	if err != nil {
		return s.caseFault(err)
	}
	return c.JSON(found)
}

func (s *Server) openCase(c *fiber.Ctx, who caller, line *live.Line) error {
	var asked api.NewCase
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	return s.writeCase(c, who, line, api.CaseChange{ID: asked.ID, Action: api.ActionOpen, Text: asked.Title})
}

func (s *Server) changeCase(c *fiber.Ctx, who caller, line *live.Line) error {
	var change api.CaseChange
	if err := decode(c.BodyRaw(), &change); err != nil {
		return err
	}
	return s.writeCase(c, who, line, change)
}

func (s *Server) writeCase(c *fiber.Ctx, who caller, line *live.Line, change api.CaseChange) error {
	changed, err := s.recordChange(c.UserContext(), line.Book.ID, c.Params("case"), who, change)
	if err != nil {
		return s.caseFault(err)
	}
	return c.JSON(changed)
}

func (s *Server) recordChange(ctx context.Context, line, id string, who caller, change api.CaseChange) (api.Case, error) {
	s.casework.turn.Lock()
	defer s.casework.turn.Unlock()
	draft, id, err := s.casebook().Change(ctx, line, id, who.actor(), change)
	if err == nil && draft != nil {
		err = s.recordCasework(*draft)
	}
	if err != nil {
		return api.Case{}, err
	}
	return s.casebook().Case(ctx, line, id)
}

func (s *Server) recordCasework(draft recorder.Draft) error {
	draft.Chain = s.ownChain()
	_, err := s.archive.Append(draft)
	return err
}

// caseFault passes a refusal on, and takes any other error for the archive's.
func (s *Server) caseFault(err error) error {
	if refusal, ok := errors.AsType[*api.Error](err); ok {
		return refusal
	}
	return s.archiveFault(err)
}
