package gateway

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// manages reports whether an administrator's lines include all of a person's. Having no lines means every line.
func (c caller) manages(p staff.Person) bool {
	foreign := func(line string) bool { return !c.qualifiedFor(line) }
	return len(c.person.Lines) == 0 || len(p.Lines) > 0 && !slices.ContainsFunc(p.Lines, foreign)
}

// checkManages refuses an act on people, as they are or as they would be, who reach beyond the administrator's lines.
func (c caller) checkManages(people ...staff.Person) error {
	for _, p := range people {
		if !c.manages(p) {
			return api.Errorf(api.Forbidden, "you administer only the staff of %s, and %s is not, or would not be, limited to that",
				strings.Join(c.person.Lines, ", "), p.ID)
		}
	}
	return nil
}

// checkChange is for a person's details. Removing them, or revoking all their access, is a change to no roles.
// Administrators may give up a line or the role only if another can still manage all that they did.
func (s *Server) checkChange(ctx context.Context, who caller, before, after staff.Person) error {
	if err := who.checkManages(before, after); err != nil {
		return err
	}
	if before.ID != who.person.ID || after.Has(staff.Administrator) && (caller{person: after}).manages(before) {
		return nil
	}
	people, err := s.roster.List(ctx)
	if err != nil {
		return s.rosterError(err)
	}
	if !slices.ContainsFunc(people, func(p staff.Person) bool {
		return p.ID != before.ID && p.Has(staff.Administrator) && (caller{person: p}).manages(before)
	}) {
		return api.Errorf(api.LastAdmin, "%s is you, and you are the last administrator of some of your lines; make another first", before.ID)
	}
	return nil
}

// checkImport holds each row of an import to what the same change by hand would be allowed.
func (s *Server) checkImport(ctx context.Context, who caller, listing staff.Listing, outcome staff.Outcome) error {
	for _, listed := range listing.People {
		if present, known := s.roster.Known(listed.ID); known && !who.manages(present) {
			return who.checkManages(present)
		}
	}
	for _, after := range outcome.Changed {
		before, _ := s.roster.Known(after.ID)
		if err := s.checkChange(ctx, who, before, after); err != nil {
			if refusal, is := errors.AsType[*api.Error](err); is && refusal.Code == api.LastAdmin {
				refusal.Code = api.Malformed // as for any fault of a file
			}
			return err
		}
	}
	return who.checkManages(outcome.Added...)
}

func withoutRoles(p staff.Person) staff.Person {
	p.Roles = nil
	return p
}
