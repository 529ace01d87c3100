package imports

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

// trip is a train of the feed. Its row is in trips.txt, and is 0 until it is found there.
type trip struct {
	row             int
	number, service string
	// byFrequency marks a trip that stands for many.
	byFrequency bool
	visits      []visit
}

// visit is a row of stop_times.txt.
type visit struct {
	call
	sequence int
	station  string
}

// findTrips is a first pass over the calls, so that the second need keep only a small part of a national feed.
func (f *feed) findTrips() error {
	return f.read("stop_times.txt", []string{"trip_id", "stop_id"}, func(row table.Row) error {
		stop, known := f.stations[row.Get("stop_id")]
		switch {
		case !known && row.Get("stop_id") != "":
			return say.Errorf("stops.txt has no stop_id %.40q", row.Get("stop_id"))
		case len(f.trips) >= maxRows:
			return errManyRows
		case stop.key != "" && f.trips[row.Get("trip_id")] == nil:
			f.trips[row.Get("trip_id")] = new(trip)
		}
		return nil
	})
}

// readRoutes returns, for each route, whether it is by rail.
func (f *feed) readRoutes() (map[string]bool, error) {
	const rail, firstKindOfRail, lastKindOfRail = 2, 100, 199
	byRail := map[string]bool{}
	return byRail, f.read("routes.txt?", []string{"route_id", "route_type"}, func(row table.Row) error {
		kind, err := strconv.Atoi(wholeNumber(row.Get("route_type")))
		if err != nil {
			return say.Errorf("the route_type %.40q is not a number", row.Get("route_type"))
		}
		if len(byRail) >= maxFeedItems {
			return errManyItems
		}
		byRail[row.Get("route_id")] = kind == rail || kind >= firstKindOfRail && kind <= lastKindOfRail
		return nil
	})
}

func (f *feed) readTrips() error {
	byRail, err := f.readRoutes()
	if err != nil {
		return err
	}
	err = f.read("trips.txt", []string{"trip_id", "service_id", "route_id?", "trip_short_name?"}, func(row table.Row) error {
		if len(f.tripServices) >= maxFeedItems {
			return errManyItems
		}
		f.tripServices[row.Get("service_id")] = true
		id := row.Get("trip_id")
		rail, known := byRail[row.Get("route_id")]
		switch t := f.trips[id]; {
		case t != nil && !known && (len(byRail) > 0 || row.Get("route_id") != ""): // it may be a bus
			return say.Errorf("routes.txt has no route_id %.40q", row.Get("route_id"))
		case t == nil || known && !rail:
			f.leftOut++
			delete(f.trips, id)
		case t.row != 0 && (t.number != wholeNumber(row.Get("trip_short_name")) || t.service != row.Get("service_id")):
			return say.Errorf("the trip_id %.40q is in row %d too", id, t.row)
		default:
			t.row, t.number, t.service = row.Number, wholeNumber(row.Get("trip_short_name")), row.Get("service_id")
			f.services[t.service], f.foldedServices[table.Fold(t.service)] = nil, t.service
		}
		return nil
	})
	return cmp.Or(err, f.read("frequencies.txt?", []string{"trip_id"}, func(row table.Row) error {
		if t := f.trips[row.Get("trip_id")]; t != nil {
			t.byFrequency = true
		}
		return nil
	}))
}

func (f *feed) readStopTimes() error {
	kept := 0
	return f.read("stop_times.txt", []string{"trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"}, func(row table.Row) error {
		t, stop := f.trips[row.Get("trip_id")], f.stations[row.Get("stop_id")]
		if t == nil {
			return nil
		}
		if kept++; kept > maxFeedItems {
			return errManyItems
		}
		if t.row == 0 {
			return say.Errorf("trips.txt has no trip_id %.40q", row.Get("trip_id"))
		}
		if row.Get("stop_id") == "" {
			return say.Errorf("the stop_id is missing")
		}
		v := visit{call: call{Call: timetable.Call{Place: stop.key}, row: row.Number}, station: stop.name}
		var sequenceErr, arrivalErr, departureErr error
		if v.sequence, sequenceErr = strconv.Atoi(wholeNumber(row.Get("stop_sequence"))); sequenceErr != nil {
			sequenceErr = say.Errorf("the stop_sequence %.40q is not a number", row.Get("stop_sequence"))
		}
		v.Arrival, arrivalErr = notation{}.read(row.Get("arrival_time"))
		v.Departure, departureErr = notation{}.read(row.Get("departure_time"))
		if v.Arrival != nil || v.Departure != nil {
			t.visits = append(t.visits, v)
		}
		return errors.Join(sequenceErr, arrivalErr, departureErr)
	})
}

func (f *feed) keepTrips() error {
	var inTrips, inStopTimes table.Faults
	for _, t := range slices.SortedFunc(maps.Values(f.trips), func(a, b *trip) int { return cmp.Compare(a.row, b.row) }) {
		slices.SortStableFunc(t.visits, func(a, b visit) int { return cmp.Compare(a.sequence, b.sequence) })
		t.visits = slices.CompactFunc(t.visits, func(a, b visit) bool {
			return a.station == b.station && a.begins() == b.begins() && a.ends() == b.ends()
		})
		run := timetable.Run{Number: t.number, Kind: "passenger", Days: f.services[t.service]}
		var keys []string
		for _, v := range t.visits {
			keys, run.Calls = append(keys, v.Place), append(run.Calls, v.Call)
		}
		lines, err := f.linesOf(keys)
		inTrips.Add(t.row, err)
		lines = slices.DeleteFunc(lines, func(book *rulebook.Rulebook) bool {
			own, others := f.between(book, t)
			return len(others) >= own
		})
		for _, book := range f.wanted(lines) {
			inStopTimes.Add(t.checkTimes())
			inTrips.Add(t.row, f.keepTrip(book, t, run))
		}
	}
	return errors.Join(inFile("trips.txt", inTrips.Err()), inFile("stop_times.txt", inStopTimes.Err()))
}

// between counts a trip's calls on a line, and names those elsewhere between its first and last. A trip with as many
// of those takes another way.
func (f *feed) between(book *rulebook.Rulebook, t *trip) (own int, others []string) {
	var since []string
	for _, v := range t.visits {
		switch {
		case f.places[v.Place][book] != "":
			own, others, since = own+1, append(others, since...), nil
		case own > 0:
			since = append(since, v.station)
		}
	}
	return own, others
}

// checkTimes also forgives a feed that starts again from 00:00 at midnight.
func (t *trip) checkTimes() (row int, err error) {
	var latest timetable.Clock
	for _, v := range t.visits {
		for _, clock := range []*timetable.Clock{v.Arrival, v.Departure} {
			if clock == nil {
				continue
			}
			if next := *clock + timetable.Day; *clock < latest && next-latest <= longestGap && next < timetable.Latest {
				*clock = next
			}
			if *clock < latest {
				return v.row, say.Errorf("the time goes back from %s to %s", latest, *clock)
			}
			latest = *clock
		}
	}
	return 0, nil
}

func (f *feed) keepTrip(book *rulebook.Rulebook, t *trip, run timetable.Run) error {
	switch {
	case t.number == "":
		return say.Errorf("the trip has no trip_short_name, which must be its train number")
	case t.byFrequency:
		return say.Errorf("the trip is in frequencies.txt, but each train needs a trip and a number of its own")
	case run.Days == nil:
		return say.Errorf("neither calendar.txt nor calendar_dates.txt has the service_id %.40q", t.service)
	case f.zone != nil && !sameClocks(f.zone, book.Location()):
		return say.Errorf("its times are those of %s (agency.txt), but the line %s keeps those of %s", f.zone, book.ID, book.Timezone)
	}
	_, others := f.between(book, t)
	for _, name := range others {
		if f.placeKey(name) == "" {
			f.unmatched[fmt.Sprintf("%.60q", name)] = true
		}
	}
	return f.keep(book, run)
}
