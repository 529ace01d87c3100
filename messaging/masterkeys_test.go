package messaging

import (
	"slices"
	"testing"
)

func TestADeskIsOfferedTheMasterKeyBackUntilItHasIt(t *testing.T) {
	const desk, station, cab = "dispatcher:Lenti", "station:Zalaegerszeg", "driver:9722"
	const toCab, toDesk = desk + " " + cab + " ", cab + " " + desk + " "
	given := []string{desk + " log stock train=9722 place=Rédics to=Lenti", toCab + "key-issue key=7"}
	arrived := slices.Concat(given, []string{desk + " log arrived train=9722 place=Lenti"})
	ended := slices.Concat(arrived, []string{toDesk + "terminate place=Lenti"})
	atTerminus := []string{desk + " log stock train=9722 place=Bak to=Zalaegerszeg", given[1], station + " " + desk + " arrived train=9722 place=Zalaegerszeg"}
	unstaffed := []string{desk + " log stock train=9722 place=Bak", given[1], toDesk + "terminate place=Bak"}
	again := []string{desk + " log stock train=9722 place=Bak", toDesk + "terminate place=Bak"}
	renumbered := slices.Concat(ended, []string{
		desk + " log stock train=9724 place=Bak", desk + " driver:9724 key-issue key=5", "driver:9724 " + desk + " renumber place=Bak new=9722",
	})
	corrected := slices.Concat(given, []string{
		desk + " " + station + " correction train=9722 reason=próba", station + " " + desk + " readback train=9722",
	})
	for name, c := range map[string]struct {
		post, form string
		messages   []string
		due        []bool
	}{
		"on the way":                 {desk, "key-return", given, nil},
		"in at the desk's station":   {desk, "key-return", arrived, []bool{false}},
		"in at another's":            {station, "key-return", arrived, nil},
		"in at the end of the line":  {station, "key-return", atTerminus, []bool{true}},
		"ended there":                {station, "key-return", with(atTerminus, toDesk+"terminate place=Zalaegerszeg"), []bool{true}},
		"ended":                      {desk, "key-return", ended, []bool{true}},
		"ended where nobody is":      {desk, "key-return", unstaffed, []bool{true}},
		"ended with an unnamed key":  {desk, "key-return", []string{unstaffed[0], unstaffed[2]}, nil},
		"its number has run again":   {desk, "key-return", slices.Concat(ended, again), []bool{true}},
		"another has its number":     {desk, "key-issue", with(renumbered, toCab+"key-return"), nil},
		"corrected off the line":     {desk, "key-return", corrected, []bool{true}},
		"taken back":                 {desk, "key-return", with(ended, toCab+"key-return"), nil},
		"taken back by another desk": {desk, "key-return", with(ended, station+" "+cab+" key-return"), nil},
		"handed to the next train":   {desk, "key-return", with(ended, desk+" driver:9723 key-issue key=7"), nil},
		"another key handed out":     {desk, "key-return", with(ended, desk+" driver:9723 key-issue key=8"), []bool{true}},
		"not pressed on it again":    {desk, "key-issue", with(arrived, toCab+"key-return"), []bool{false}},
	} {
		var due []bool
		for _, step := range stepsAfter(t, "23", c.post, c.form, c.messages...) {
			if due = append(due, step.Due); step.Listener != cab || step.Reasons != nil {
				t.Errorf("%s: the step is %+v", name, step)
			}
		}
		if !slices.Equal(due, c.due) {
			t.Errorf("%s: the steps are due %v, want %v", name, due, c.due)
		}
	}
}
