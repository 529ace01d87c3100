package gateway

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/imports"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

const kindTimetableImported = "timetable-imported"

var timetableFeature = feature{
	routes: []route{
		{fiber.MethodGet, "/lines/:line/timetable", signedIn, onLine((*Server).showTimetable)},
		{fiber.MethodPost, "/lines/:line/timetable", administering, onLine((*Server).importTimetable)},
		{fiber.MethodPost, "/staff/import", administering, (*Server).importStaff},
	},
	open: func(s *Server, _ context.Context) error {
		if s.group.node == nil { // in a group, no line has an owner yet
			s.takeImports()
		}
		return nil
	},
	run: (*Server).awaitImports,
}

func (s *Server) showTimetable(c *fiber.Ctx, _ caller, line *live.Line) error {
	zone := line.Book.Location()
	date := c.Query("date", s.config.Now().In(zone).Format(time.DateOnly))
	noon, err := time.ParseInLocation(time.DateTime, date+" 12:00:00", zone)
	if err != nil {
		return api.Errorf(api.Malformed, "date must be written YYYY-MM-DD, not %.40q", date)
	}
	return c.JSON(api.Timetable{Date: date, Trains: line.Timetable().On(noon)})
}

func (s *Server) awaitImports() {
	const every, afterFailure = time.Second, 30 * time.Second
	for wait := every; ; {
		select {
		case <-s.ctx.Done():
			return
		case <-time.After(wait):
		}
		if wait = every; !s.takeImports() {
			wait = afterFailure
		}
	}
}

// takeImports journals what the command line has left in the data folder, and reports whether none is left.
func (s *Server) takeImports() bool {
	people := takeLeft(s, imports.StaffChangesIn(s.config.Data), imports.ReadStaffChange, func(change imports.StaffChange) error {
		return s.journal(kindStaffImported, caller{}, change.With(change.Details))
	})
	return takeLeft(s, imports.WaitingIn(s.config.Data), s.readFitting, s.journalTimetables) && people
}

// takeLeft goes in order, and stops at a file that cannot be journalled yet. One that read refuses is set aside, lest
// it some day replace a newer import.
func takeLeft[Left any](s *Server, paths []string, read func(string) (Left, error), journal func(Left) error) bool {
	for _, path := range paths {
		left, err := read(path)
		if err != nil {
			s.config.Log.Error("what an import has left is refused", "file", path+".refused", "cause", err)
			err = os.Rename(path, path+".refused")
		} else if err = journal(left); err == nil {
			err = os.Remove(path)
		}
		if err != nil {
			s.config.Log.Error("an import still waits for the journal", "file", path, "cause", err)
			return false
		}
	}
	return true
}

func (s *Server) readFitting(path string) (imports.Waiting, error) {
	waiting, err := imports.ReadWaiting(path)
	if err == nil {
		err = s.checkFit(waiting)
	}
	return waiting, err
}

func (s *Server) checkFit(waiting imports.Waiting) error {
	for id, table := range waiting.Lines {
		line := s.lines[id]
		if line == nil || table == nil {
			return fmt.Errorf("this gateway has no line %s; give both commands the same --lines", id)
		}
		for _, run := range table.Runs {
			for _, call := range run.Calls {
				if line.Book.Place(call.Place) == nil {
					return fmt.Errorf("line %s has no place %q here; give both commands the same --lines", id, call.Place)
				}
			}
		}
	}
	return nil
}

func (s *Server) journalTimetables(waiting imports.Waiting) (failures error) {
	for _, id := range slices.Sorted(maps.Keys(waiting.Lines)) {
		changed, err := s.setTimetable(id, *waiting.Lines[id])
		if changed {
			s.config.Log.Info("a new timetable is in force", "line", id, "file", waiting.File)
			err = s.journal(kindTimetableImported, caller{}, waiting.With(map[string]string{"line": id}))
		}
		failures = errors.Join(failures, err)
	}
	return failures
}
