package gateway

import (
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

// checkChange also keeps administrators from giving up lines of their own, which might leave nobody to manage those.
func (c caller) checkChange(before, after staff.Person) error {
	if after.ID == c.person.ID && !(caller{person: after}).manages(before) {
		return api.Errorf(api.Forbidden, "%s is you, and you cannot take a line from yourself; leave your lines as they are, or ask another administrator", after.ID)
	}
	return c.checkManages(before, after)
}

// checkImport holds each row of an import to what the same change by hand would be allowed.
func (s *Server) checkImport(who caller, outcome staff.Outcome) error {
	for _, after := range outcome.Changed {
		before, _ := s.roster.Known(after.ID)
		if err := who.checkChange(before, after); err != nil {
			return err
		}
	}
	return who.checkManages(outcome.Added...)
}
