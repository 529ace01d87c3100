package daytest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// dayBegins at 22:00 on the lines, so that even a short day passes midnight.
var dayBegins = time.Date(2026, 3, 2, 21, 0, 0, 0, time.UTC)

const dwell = 2 * time.Minute

// service is a line's regular timetable, in minutes.
type service struct {
	line string
	// The pattern repeats after every; section is the running time between two stations.
	every, section int
	pattern        []path
	conductors     bool
	// shows lists the events that this line must have, besides everywhere.
	shows []string
}

// path is one train of a pattern. With meets, its first permit ends at that station, for a crossing.
type path struct {
	leaves int
	odd    bool
	meets  string
}

var services = []service{
	{line: "23", every: 60, section: 12, pattern: []path{{leaves: 16}, {leaves: 30, odd: true}}, shows: []string{crossing, heldAtSignal}},
	{line: "127", every: 160, section: 13, conductors: true, shows: []string{crossing}, pattern: []path{
		{leaves: 20, odd: true, meets: "Körösladány"}, {leaves: 20, meets: "Körösladány"}, {leaves: 85, odd: true}, {leaves: 130},
	}},
	{line: "35", every: 170, section: 14, conductors: true, shows: []string{following}, pattern: []path{
		{leaves: 16, odd: true}, {leaves: 34, odd: true}, {leaves: 100}, {leaves: 118},
	}},
	{line: "25", every: 60, section: 5, pattern: []path{{leaves: 16}, {leaves: 20, odd: true}}, shows: []string{crossing}},
	{line: "30a", every: 30, section: 5, pattern: []path{{leaves: 16}, {leaves: 21, odd: true}}, shows: []string{following}},
}

// trains returns those that are due home within the day.
func (s service) trains(book *rulebook.Rulebook, length time.Duration) (trains []*train) {
	for cycle := 0; time.Duration(cycle*s.every)*time.Minute < length; cycle++ {
		for i, p := range s.pattern {
			t := &train{path: p, route: stations(book), section: time.Duration(s.section) * time.Minute}
			number := 1001 + 2*(cycle*len(s.pattern)+i)
			if !p.odd {
				number++
				slices.Reverse(t.route)
			}
			t.number, t.start = strconv.Itoa(number), dayBegins.Add(time.Duration(cycle*s.every+p.leaves)*time.Minute)
			if t.departure(len(t.route)-1).Sub(dayBegins) <= length {
				trains = append(trains, t)
			}
		}
	}
	return trains
}

// stations are the places from end to end at which a train can be held, in the order of odd trains.
func stations(book *rulebook.Rulebook) []string {
	route := []string{book.Places[0].Name}
	for _, leg := range book.Path(route[0], book.Places[len(book.Places)-1].Name) {
		if !book.Place(leg.To).Stop {
			route = append(route, leg.To)
		}
	}
	return route
}

// departure is the timetable's, from the station with this index.
func (t *train) departure(station int) time.Time {
	return t.start.Add(time.Duration(station) * (t.section + dwell))
}

func timetableCSV(book *rulebook.Rulebook, trains []*train) string {
	clock := func(at time.Time, given bool) string {
		if !given {
			return ""
		}
		return at.In(book.Location()).Format("15:04")
	}
	var file strings.Builder
	file.WriteString("train,kind,place,arrival,departure\n")
	for _, t := range trains {
		for i, place := range t.route {
			fmt.Fprintf(&file, "%s,passenger,%s,%s,%s\n", t.number, place, clock(t.departure(i).Add(-dwell), i > 0), clock(t.departure(i), i < len(t.route)-1))
		}
	}
	return file.String()
}
