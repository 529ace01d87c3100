package timetable

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

var line23, _ = rulebook.Find(rulebook.Builtin(), "23")

// daily makes a run of calls written "place arrival departure", in minutes after 07:00.
func daily(number string, calls ...string) Run {
	run := Run{Number: number}
	for _, text := range calls {
		var place string
		var arrival, departure Clock
		if _, err := fmt.Sscan(text, &place, &arrival, &departure); err != nil {
			panic(err)
		}
		run.Calls = append(run.Calls, Call{place, new(7*Hour + arrival*Minute), new(7*Hour + departure*Minute)})
	}
	return run
}

func TestTrainsCrossOnlyWhereTheyAreInAStationTogether(t *testing.T) {
	odd := daily("1", "Bak 0 0", "Tófej 10 12", "Gutorfölde 20 22", "Lenti 40 40")
	for name, c := range map[string]struct {
		others []Run
		want   string
	}{
		"together":           {[]Run{daily("2", "Lenti 0 0", "Gutorfölde 21 23")}, "Gutorfölde"},
		"in the same minute": {[]Run{daily("2", "Lenti 0 0", "Gutorfölde 22 22")}, "Gutorfölde"},
		"a minute apart":     {[]Run{daily("2", "Lenti 0 0", "Gutorfölde 23 23")}, ""},
		"at a halt":          {[]Run{daily("2", "Lenti 0 0", "Tófej 11 11")}, ""},
		"overtaking":         {[]Run{daily("3", "Bak 5 5", "Gutorfölde 21 21")}, ""},
		"against its number": {[]Run{daily("2", "Bak 5 5", "Gutorfölde 21 21")}, ""},
		"in two places":      {[]Run{daily("2", "Lenti 0 0", "Gutorfölde 21 23"), daily("2", "Lenti 10 10", "Gutorfölde 31 33")}, ""},
	} {
		var places []string
		for _, crossing := range (Timetable{Runs: append(c.others, odd)}).Crossings(line23, time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)) {
			places = append(places, crossing.Place)
		}
		if got := strings.Join(places, " "); got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestTimesInTheNightWhenTheClocksGoForward(t *testing.T) {
	day := time.Date(2026, time.March, 29, 0, 0, 0, 0, line23.Location())
	for fromNoon, want := range map[bool]string{false: "01:30 +01 07:00 +02", true: "00:30 +01 07:00 +02"} {
		stops := Timetable{Runs: []Run{daily("1", "Bak -330 -330", "Lenti 0 0")}, FromNoon: fromNoon}.On(day)[0].Stops
		if got := stops[0].Departure.Format("15:04 -07 ") + stops[1].Arrival.Format("15:04 -07"); got != want {
			t.Errorf("from noon %v: %s, want %s", fromNoon, got, want)
		}
	}
}
