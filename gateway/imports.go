package gateway

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/imports"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/staff"
)

const kindStaffImported = "staff-imported"

// upload is how a file is to be taken and answered.
type upload struct {
	onlyCheck bool
	language  string
}

// readUpload refuses a value of check that it does not know: taken for "no", a slip would import the file.
func readUpload(c *fiber.Ctx) (asked upload, err error) {
	if asked.language = c.Query("lang", say.English); !say.Speaks(asked.language) {
		return asked, api.Errorf(api.Malformed, "lang must be en or hu, not %.40q", asked.language)
	}
	if !c.Context().QueryArgs().Has("check") {
		return asked, nil
	}
	if asked.onlyCheck, err = strconv.ParseBool(c.Query("check")); err != nil {
		return asked, api.Errorf(api.Malformed, "check must be true or false, not %.40q", c.Query("check"))
	}
	return asked, nil
}

func refuseFile(code string, faults error, language string) error {
	return api.Errorf(code, "%s", say.Cause(faults)(language))
}

func (s *Server) importStaff(c *fiber.Ctx, who caller) error {
	asked, err := readUpload(c)
	if err != nil {
		return err
	}
	file, err := imports.ReadStaff(c.BodyRaw(), s.config.Lines)
	if err != nil {
		return refuseFile(api.Malformed, err, asked.language)
	}
	listing := file.Listing
	listing.Check = func(outcome staff.Outcome) error { return who.checkImport(file, outcome, asked.language) }
	outcome, err := s.roster.Import(c.UserContext(), listing, asked.onlyCheck)
	if err != nil {
		return s.rosterError(err)
	}
	if details := recordedChanges(outcome); details != nil && !asked.onlyCheck {
		if err := s.journalUpload(c, kindStaffImported, who, details); err != nil {
			return err
		}
	}
	outcome.Unlisted = slices.DeleteFunc(outcome.Unlisted, func(p staff.Person) bool { return !who.manages(p) })
	return c.JSON(api.Imported{Summary: file.Summary(outcome)(asked.language)})
}

// recordedChanges is nil for an import that changes nobody.
func recordedChanges(outcome staff.Outcome) map[string]string {
	if len(outcome.Added)+len(outcome.Changed) == 0 {
		return nil
	}
	return map[string]string{"added": listRights(outcome.Added), "changed": listRights(outcome.Changed)}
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
	asked, err := readUpload(c)
	if err != nil {
		return err
	}
	file, err := imports.ReadTimetables(c.BodyRaw(), s.config.Lines, line.Book)
	if err != nil {
		return refuseFile(api.Malformed, err, asked.language)
	}
	if asked.onlyCheck {
		return c.JSON(api.Imported{Summary: file.Summary(asked.language)})
	}
	changed, err := line.SetTimetable(*file.Lines[line.Book.ID])
	if err != nil {
		return s.unavailable("the journal", err)
	}
	if !changed {
		file.Summary = say.Lines(file.Summary, say.Textf("This timetable was in force already."))
	} else if err := s.journalUpload(c, kindTimetableImported, who, map[string]string{"line": line.Book.ID}); err != nil {
		return err
	}
	return c.JSON(api.Imported{Summary: file.Summary(asked.language)})
}

func fileHash(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func (s *Server) journalUpload(c *fiber.Ctx, kind string, who caller, details map[string]string) error {
	details["file"], details["sha256"] = fmt.Sprintf("%.200s", c.Query("name")), fileHash(c.BodyRaw())
	if err := s.journal(kind, who, details); err != nil {
		s.config.Log.Error("an import was not recorded", "kind", kind, "by", who.person.ID, "cause", err)
		return api.Errorf(api.Unavailable, "the file is imported, but the journal is not working and has not recorded by whom")
	}
	return nil
}
