package live

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
)

// unlessListed drops the warning that a driver gave no way to be called, if the gateway has a number for them. The
// rules know only what was said. A drill keeps the warning, since its players' numbers are made up so that they can text.
func (l *Line) unlessListed(warnings []messaging.Reason, post string, person api.Person) []messaging.Reason {
	return slices.DeleteFunc(warnings, func(warning messaging.Reason) bool {
		return warning.Code == "unreachable" && !l.options.Rehearsal && l.options.HasNumber(post, person)
	})
}
