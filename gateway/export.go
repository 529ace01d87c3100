package gateway

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/bundle"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/internal/ticket"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/recorder"
)

// exportLife is how long a link works, and how long an export's state outlasts its last change.
const exportLife = time.Minute

var exportFeature = feature{
	routes: []route{
		{fiber.MethodPost, "/lines/:line/exports", investigating, onLine((*Server).offerExport)},
		{fiber.MethodGet, "/lines/:line/exports/:export", investigating, onLine((*Server).showExport)},
		{fiber.MethodGet, "/downloads/:export", anyone, (*Server).downloadExport},
	},
	open: func(s *Server, _ context.Context) error {
		s.takeExportNotes()
		return nil
	},
	run: (*Server).awaitExportNotes,
}

// exportTicket is all that any gateway needs to serve a link.
type exportTicket struct {
	api.Export
	api.NewExport
	Line   string
	Person api.Person
	Device string
}

var errNoExport = api.Errorf(api.NotFound, "this export has lapsed, or its link was used already; ask for it again")

func (s *Server) offerExport(c *fiber.Ctx, who caller, line *live.Line) error {
	t := exportTicket{Line: line.Book.ID, Person: who.actor().Person, Device: who.session.Device}
	if err := decode(c.Body(), &t.NewExport); err != nil {
		return err
	}
	plan, err := s.planExport(c.UserContext(), t)
	if err != nil {
		return err
	}
	id := session.NewToken()
	t.Export = api.Export{ID: id, Link: api.Root + "/downloads/" + id, FileName: plan.FileName(), State: api.ExportWaiting}
	if err := s.keepExport(c.UserContext(), t); err != nil {
		return err
	}
	return c.JSON(t.Export)
}

func (s *Server) showExport(c *fiber.Ctx, who caller, line *live.Line) error {
	t, err := s.findExport(c)
	if err != nil {
		return err
	}
	if t.Person.ID != who.person.ID || t.Line != line.Book.ID {
		return errNoExport
	}
	return c.JSON(t.Export)
}

func (s *Server) downloadExport(c *fiber.Ctx, _ caller) error {
	t, err := s.spendExport(c)
	if err != nil {
		return err
	}
	plan, err := s.planExport(c.UserContext(), t)
	if err == nil {
		who := caller{
			person:  staff.Person{ID: t.Person.ID, Name: t.Person.Name, Simulated: t.Person.Simulated},
			session: session.Session{Device: t.Device},
		}
		err = s.journalAccess(api.KindExported, who, plan.Details())
	}
	if err != nil {
		s.endExport(t, err)
		return err
	}
	c.Attachment(t.FileName)
	return c.SendStream(s.streamExport(t, plan))
}

// spending keeps two requests to this gateway from using one link.
var spending sync.Mutex

func (s *Server) spendExport(c *fiber.Ctx) (exportTicket, error) {
	spending.Lock()
	defer spending.Unlock()
	t, err := s.findExport(c)
	if err != nil {
		return t, err
	}
	if t.State != api.ExportWaiting {
		return t, errNoExport
	}
	t.State = api.ExportRunning
	return t, s.keepExport(c.UserContext(), t)
}

func (s *Server) findExport(c *fiber.Ctx) (exportTicket, error) {
	t, err := ticket.Get[exportTicket](c.UserContext(), s.sessions, c.Params("export"))
	if errors.Is(err, session.ErrNotFound) {
		return t, errNoExport
	}
	if err != nil {
		return t, s.unavailable("the session store", err)
	}
	return t, nil
}

func (s *Server) keepExport(ctx context.Context, t exportTicket) error {
	if err := ticket.Put(ctx, s.sessions, t.ID, t, s.config.Now().Add(exportLife)); err != nil {
		return s.unavailable("the session store", err)
	}
	return nil
}

// planExport has the line signed as it stands now.
func (s *Server) planExport(ctx context.Context, t exportTicket) (plan *bundle.Plan, err error) {
	line := s.lines[t.Line]
	if line == nil {
		return nil, api.Errorf(api.UnknownLine, "the download reached a gateway that does not have the line %s", t.Line)
	}
	order := bundle.Order{
		Archive: s.archive, Book: line.Book, From: t.From, To: t.To, Gateways: s.inquiry().Gateways,
		Made: s.config.Now(), By: fmt.Sprintf("%s (%s)", t.Person.Name, t.Person.ID),
	}
	if order.Signer, err = recorder.OpenManifestSigner(s.config.Data); err != nil {
		return nil, s.unavailable("the archive's key", err)
	}
	if order.Checkpoint, err = s.archive.Checkpoint(ctx, live.Chain(t.Line)); err == nil {
		plan, err = bundle.NewPlan(ctx, order)
	}
	return plan, s.exportFault(err)
}

func (s *Server) exportFault(err error) error {
	if _, known := errors.AsType[*api.Error](err); known || err == nil {
		return err
	}
	return s.archiveFault(err)
}
