package timetable

import (
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// overMidnight is how early or late a train of another date may be, and still be the one that its number means.
const overMidnight = 3 * time.Hour

// Crossings returns the crossings that count at a moment: those of the trains that run on the line's local date, or
// within three hours. Two trains cross where they are in one station together, having come from opposite sides.
func (t Timetable) Crossings(book *rulebook.Rulebook, now time.Time) []ledger.Crossing {
	if book.DoubleTrack {
		return nil
	}
	var odd, even []Train
	for _, train := range t.current(now.In(book.Location())) {
		if DirectionOf(train.Number) == ledger.Odd {
			odd = append(odd, train)
		} else {
			even = append(even, train)
		}
	}
	var crossings []ledger.Crossing
	for _, a := range odd {
		for _, b := range even {
			if met := meetings(book, a, b); len(met) == 1 {
				crossings = append(crossings, met...)
			}
		}
	}
	return crossings
}

// DirectionOf returns the way that a train runs, which its number's last digit tells.
func DirectionOf(number string) ledger.Direction {
	if number != "" && number[len(number)-1]%2 == 1 {
		return ledger.Odd
	}
	return ledger.Even
}

// current returns the run that each number means at a moment, which is the nearest. A number that is in two places
// at once means none.
func (t Timetable) current(now time.Time) (trains []Train) {
	from := slices.MinFunc([]time.Time{midnight(now), now.Add(-overMidnight)}, time.Time.Compare)
	to := slices.MaxFunc([]time.Time{midnight(noon(now, 1)), now.Add(overMidnight)}, time.Time.Compare)
	byNumber := map[string][]Train{}
	for _, train := range t.between(from, to) {
		byNumber[train.Number] = append(byNumber[train.Number], train)
	}
	distance := func(train Train) int {
		return int(max(0, train.begins().Sub(now), now.Sub(train.ends())) / time.Second)
	}
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		nearest := slices.MinFunc(byNumber[number], func(a, b Train) int { return distance(a) - distance(b) })
		contradicts := func(other Train) bool {
			return other.begins().Before(nearest.ends()) && nearest.begins().Before(other.ends()) && !slices.Equal(other.Stops, nearest.Stops)
		}
		if !slices.ContainsFunc(byNumber[number], contradicts) {
			trains = append(trains, nearest)
		}
	}
	return trains
}

func meetings(book *rulebook.Rulebook, odd, even Train) (met []ledger.Crossing) {
	if odd.ends().Before(even.begins()) || even.ends().Before(odd.begins()) {
		return nil
	}
	for i, a := range odd.Stops {
		for j, b := range even.Stops {
			together := a.Place == b.Place && !a.ends().Before(b.begins()) && !b.ends().Before(a.begins())
			if together && canCrossAt(book, a.Place) && runsInto(book, odd, i) && runsInto(book, even, j) {
				at := slices.MaxFunc([]time.Time{a.begins(), b.begins()}, time.Time.Compare)
				met = append(met, ledger.Crossing{Place: a.Place, Trains: [2]string{odd.Number, even.Number}, Planned: at.UTC()})
			}
		}
	}
	return met
}

func canCrossAt(book *rulebook.Rulebook, name string) bool {
	place := book.Place(name)
	return place != nil && !place.Halt && book.Next(name, ledger.Odd) != "" && book.Next(name, ledger.Even) != ""
}

// runsInto reports whether a train arrives at one of its stops, running the way that its number says.
func runsInto(book *rulebook.Rulebook, train Train, stop int) bool {
	if stop == 0 && (train.Stops[0].Arrival.IsZero() || len(train.Stops) == 1) {
		return false
	}
	stop = max(stop, 1)
	return book.Behind(train.Stops[stop-1].Place, train.Stops[stop].Place, DirectionOf(train.Number))
}
