package gateway

import (
	"context"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/imports"
	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// manages reports whether an administrator's lines include all of a person's. Having no lines means every line.
func (c caller) manages(p staff.Person) bool {
	foreign := func(line string) bool { return !c.qualifiedFor(line) }
	return len(c.person.Lines) == 0 || len(p.Lines) > 0 && !slices.ContainsFunc(p.Lines, foreign)
}

// checkManages refuses an act on people, as they are or as they would be, who reach beyond the administrator's lines.
func (c caller) checkManages(people ...staff.Person) error {
	if err := c.beyondReach(people...); err != nil {
		return api.Errorf(api.Forbidden, "%v", err)
	}
	return nil
}

func (c caller) beyondReach(people ...staff.Person) error {
	for _, p := range people {
		if !c.manages(p) {
			return say.Errorf("you administer only the staff of %s, and %s is not, or would not be, limited to that",
				strings.Join(c.person.Lines, ", "), p.ID)
		}
	}
	return nil
}

// stepsDown reports whether a change takes a line, or the role, from the administrator who makes it.
func (c caller) stepsDown(before, after staff.Person) bool {
	return before.ID == c.person.ID && !administers(after, before)
}

func administers(admin, p staff.Person) bool {
	return admin.Has(staff.Administrator) && (caller{person: admin}).manages(p)
}

// checkSuccessor lets administrators step down only if another can still manage all that they did.
func checkSuccessor(leaving staff.Person, roster []staff.Person) error {
	if slices.ContainsFunc(roster, func(p staff.Person) bool { return p.ID != leaving.ID && administers(p, leaving) }) {
		return nil
	}
	return say.Errorf("%s is you, and you are the last administrator of some of your lines; make another first", leaving.ID)
}

// checkChange is for a person's details. Removing them, or revoking all their access, is a change to no roles.
func (s *Server) checkChange(ctx context.Context, who caller, before, after staff.Person) error {
	if err := who.checkManages(before, after); err != nil || !who.stepsDown(before, after) {
		return err
	}
	people, err := s.roster.List(ctx)
	if err != nil {
		return s.rosterError(err)
	}
	if err := checkSuccessor(before, people); err != nil {
		return api.Errorf(api.LastAdmin, "%v", err)
	}
	return nil
}

// checkImport holds each row of an import to what the same change by hand would be allowed. A successor counts as
// the whole file leaves them, unless the file adds them: they could not sign in.
func (c caller) checkImport(file imports.Staff, outcome staff.Outcome, language string) error {
	code := api.Malformed
	faults := file.Check(outcome, func(before, after staff.Person) error {
		if err := c.beyondReach(before, after); err != nil {
			code = api.Forbidden
			return err
		}
		if c.stepsDown(before, after) {
			return checkSuccessor(before, slices.Concat(outcome.Changed, outcome.Unchanged, outcome.Unlisted))
		}
		return nil
	})
	if faults != nil {
		return refuseFile(code, faults, language)
	}
	return nil
}

func withoutRoles(p staff.Person) staff.Person {
	p.Roles = nil
	return p
}
