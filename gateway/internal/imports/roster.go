package imports

import (
	"maps"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// Permit refuses a row for the sake of whoever imports it. For a new person, before is the same as after.
type Permit func(before, after staff.Person) error

// Check names the rows that do not go with the roster, and those that permit refuses, if there is one.
func (s Staff) Check(outcome staff.Outcome, permit Permit) error {
	before, padded := map[string]staff.Person{}, map[string]string{}
	for _, p := range outcome.Before {
		before[p.ID] = p
	}
	for _, p := range outcome.Unlisted {
		padded[strings.TrimLeft(p.ID, "0")] = p.ID
	}
	administered := slices.ContainsFunc(outcome.After(), func(p staff.Person) bool { return p.Has(staff.Administrator) })
	var faults table.Faults
	for _, p := range slices.Concat(outcome.Added, outcome.Changed, outcome.Unchanged) {
		row := s.rows[staff.FoldID(p.ID)]
		was, known := before[p.ID]
		if !known {
			was = p
		}
		// A spreadsheet that has dropped an id's leading zeros must not make two people of one.
		switch twin := padded[strings.TrimLeft(p.ID, "0")]; {
		case !known && twin != "":
			faults.Add(row, say.Errorf("staff id %q differs from the roster's %q only in leading zeros; write it alike, or list both", p.ID, twin))
		case was.Has(staff.Administrator) && !administered:
			faults.Add(row, staff.ErrLastAdministrator)
		case permit != nil:
			faults.Add(row, permit(was, p))
		}
	}
	return faults.Err()
}

// Summary tells what an import of the file has changed, or would.
func (s Staff) Summary(outcome staff.Outcome) say.Text {
	people := say.Textf("%d people", len(s.People))
	if len(s.People) == 1 {
		people = say.Textf("1 person")
	}
	lines := []say.Text{say.Textf("%s: %d new, %d changed, %d unchanged.", people, len(outcome.Added), len(outcome.Changed), len(outcome.Unchanged))}
	if len(outcome.Added) > 0 {
		lines = append(lines, say.Textf("New, and without a password until enrolled: %s.", someOf(outcome.Added)))
	}
	if len(outcome.Changed) > 0 {
		lines = append(lines, say.Textf("Changed: %s.", someOf(outcome.Changed)))
	}
	if len(outcome.Unlisted) > 0 {
		lines = append(lines, say.Textf("Not in the file, and kept: %s.", someOf(outcome.Unlisted)))
	}
	if shared := sharedPhones(outcome.After()); shared != nil {
		lines = append(lines, say.Textf("These share a phone number, so on duty together only their codes tell them apart: %s.", some(shared)))
	}
	return say.Lines(append(lines, s.notes...)...)
}

func someOf(people []staff.Person) say.Text {
	ids := make([]string, len(people))
	for i, p := range people {
		ids[i] = p.ID
	}
	return some(ids)
}

// sharedPhones shows up a number that was copied by mistake. That of a cab or a station is rightly shared.
func sharedPhones(people []staff.Person) (groups []string) {
	ids := map[string][]string{}
	for _, p := range people {
		ids[p.Phone] = append(ids[p.Phone], p.ID)
	}
	for _, number := range slices.Sorted(maps.Keys(ids)) {
		if number != "" && len(ids[number]) > 1 {
			groups = append(groups, strings.Join(slices.Sorted(slices.Values(ids[number])), " + "))
		}
	}
	return groups
}
