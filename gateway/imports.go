package gateway

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/imports"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// onlyChecks refuses a value that it does not know: taken for "no", a slip would import the file.
func onlyChecks(c *fiber.Ctx) (bool, error) {
	if !c.Context().QueryArgs().Has("check") {
		return false, nil
	}
	check, err := strconv.ParseBool(c.Query("check"))
	if err != nil {
		return false, api.Errorf(api.Malformed, "check must be true or false, not %.40q", c.Query("check"))
	}
	return check, nil
}

func (s *Server) importStaff(c *fiber.Ctx, who caller) error {
	check, err := onlyChecks(c)
	if err != nil {
		return err
	}
	file, err := imports.ReadStaff(c.BodyRaw(), s.config.Lines)
	if err != nil {
		return api.Errorf(api.Malformed, "%v", err)
	}
	outcome, err := s.roster.Import(c.UserContext(), file.Listing, true)
	if err == nil {
		if err := s.checkImport(c.UserContext(), who, file.Listing, outcome); err != nil {
			return err
		}
		if !check {
			outcome, err = s.roster.Import(c.UserContext(), file.Listing, false)
		}
	}
	if _, invalid := errors.AsType[staff.InvalidError](err); invalid || errors.Is(err, staff.ErrLastAdministrator) {
		return api.Errorf(api.Malformed, "%v", err)
	} else if err != nil {
		return s.unavailable("the roster", err)
	}
	if !check && len(outcome.Added)+len(outcome.Changed) > 0 {
		details := map[string]string{"added": listRights(outcome.Added), "changed": listRights(outcome.Changed)}
		if err := s.journalUpload(c, "staff-imported", who, details); err != nil {
			return err
		}
	}
	outcome.Unlisted = slices.DeleteFunc(outcome.Unlisted, func(p staff.Person) bool { return !who.manages(p) })
	return c.JSON(api.Imported{Summary: file.Summary(outcome)})
}

// listRights gives a line of id, roles and lines for each person. Phone numbers stay out of the journal.
func listRights(people []staff.Person) string {
	lines := make([]string, len(people))
	for i, p := range people {
		lines[i] = strings.TrimSpace(p.ID + " " + strings.Join(p.Roles, ",") + " " + strings.Join(p.Lines, ","))
	}
	return strings.Join(lines, "\n")
}

func (s *Server) importTimetable(c *fiber.Ctx, who caller, line *live.Line) error {
	check, err := onlyChecks(c)
	if err != nil {
		return err
	}
	file, err := imports.ReadTimetables(c.BodyRaw(), s.config.Lines, line.Book)
	if err != nil {
		return api.Errorf(api.Malformed, "%v", err)
	}
	if check {
		return c.JSON(api.Imported{Summary: file.Summary})
	}
	changed, err := line.SetTimetable(*file.Lines[line.Book.ID])
	if err != nil {
		return s.unavailable("the journal", err)
	}
	if !changed {
		return c.JSON(api.Imported{Summary: file.Summary + "\nThis timetable was in force already."})
	}
	if err := s.journalUpload(c, kindTimetableImported, who, map[string]string{"line": line.Book.ID}); err != nil {
		return err
	}
	return c.JSON(api.Imported{Summary: file.Summary})
}

func (s *Server) journalUpload(c *fiber.Ctx, kind string, who caller, details map[string]string) error {
	details["file"], details["sha256"] = fmt.Sprintf("%.200s", c.Query("name")), fmt.Sprintf("%x", sha256.Sum256(c.BodyRaw()))
	if err := s.journal(kind, who, details); err != nil {
		s.config.Log.Error("an import was not recorded", "kind", kind, "by", who.person.ID, "cause", err)
		return api.Errorf(api.Unavailable, "the file is imported, but the journal is not working and has not recorded by whom")
	}
	return nil
}
