// Package timetable is the planned running of one line: which trains run on which days, and where they cross.
//
// A Timetable is never changed once made, and is safe to share. Its JSON form is what the journal keeps.
package timetable

import (
	"fmt"
	"slices"
	"time"
)

// Timetable is one line's. The zero value has no trains.
type Timetable struct {
	Runs []Run `json:"runs"`
	// FromNoon counts times from twelve hours before noon, as GTFS does, and not by the wall clock. The two differ
	// only in the nights when the clocks change.
	FromNoon bool `json:"fromNoon,omitempty"`
}

// Run is how a train runs on some days. A number may have several.
type Run struct {
	Number string `json:"number"`
	// Kind is a value of the rulebook's field "kind", or empty.
	Kind string `json:"kind,omitempty"`
	// Days is nil for a train that runs every day.
	Days  *Days  `json:"days,omitempty"`
	Calls []Call `json:"calls"`
}

// Call is a run's times at a place. It has at least one of them.
type Call struct {
	Place     string `json:"place"`
	Arrival   *Clock `json:"arrival,omitempty"`
	Departure *Clock `json:"departure,omitempty"`
}

// Clock is a time in seconds from the start of a run's day. It goes past 24:00 for a run over midnight.
type Clock int

// The units of a Clock, and its limit.
const (
	Minute Clock = 60
	Hour         = 60 * Minute
	Day          = 24 * Hour
	// Latest is past the end of every run.
	Latest = 3 * Day
)

// String gives hours and minutes, as in 24:05, and the seconds if there are any.
func (c Clock) String() string {
	if c%Minute != 0 {
		return fmt.Sprintf("%02d:%02d:%02d", c/Hour, c%Hour/Minute, c%Minute)
	}
	return fmt.Sprintf("%02d:%02d", c/Hour, c%Hour/Minute)
}

// Days says when a run runs. Dates are written YYYY-MM-DD.
type Days struct {
	// Weekdays count from From to To, both included. An empty one sets no limit.
	Weekdays []time.Weekday `json:"weekdays,omitempty"`
	From     string         `json:"from,omitempty"`
	To       string         `json:"to,omitempty"`
	// Added and Removed are the exceptions.
	Added   []string `json:"added,omitempty"`
	Removed []string `json:"removed,omitempty"`
}

// Has reports whether a run begins on the date that day has in its own time zone.
func (d *Days) Has(day time.Time) bool {
	if d == nil {
		return true
	}
	date := day.Format(time.DateOnly)
	usual := slices.Contains(d.Weekdays, day.Weekday()) && d.From <= date && (d.To == "" || date <= d.To)
	return slices.Contains(d.Added, date) || usual && !slices.Contains(d.Removed, date)
}

// Train is a run on one day.
type Train struct {
	Number string `json:"number"`
	Kind   string `json:"kind"`
	Stops  []Stop `json:"stops"`
}

// Stop is a train's times at a place. One of them may be zero.
type Stop struct {
	Place     string    `json:"place"`
	Arrival   time.Time `json:"arrival,omitzero"`
	Departure time.Time `json:"departure,omitzero"`
}

// On returns the trains that are under way at some time of the date that day has in its own time zone, which must
// be the line's. Those left over from the day before come last, so a number that runs over midnight appears twice.
func (t Timetable) On(day time.Time) []Train {
	begins := noon(day, 0)
	return t.between(midnight(begins), midnight(noon(begins, 1)))
}

// between returns the trains that are under way at some time in [from, to), the latest day's first.
func (t Timetable) between(from, to time.Time) []Train {
	trains := []Train{}
	for day := noon(to, 0); !day.Before(noon(from, -int(Latest/Day))); day = noon(day, -1) {
		for _, run := range t.Runs {
			if len(run.Calls) == 0 || !run.Days.Has(day) {
				continue
			}
			first, last := t.stop(run.Calls[0], day), t.stop(run.Calls[len(run.Calls)-1], day)
			if first.begins().Before(to) && !last.ends().Before(from) {
				trains = append(trains, t.train(run, day))
			}
		}
	}
	return trains
}

func (t Timetable) train(run Run, day time.Time) Train {
	train := Train{Number: run.Number, Kind: run.Kind, Stops: make([]Stop, len(run.Calls))}
	for i, call := range run.Calls {
		train.Stops[i] = t.stop(call, day)
	}
	return train
}

func (t Timetable) stop(call Call, noon time.Time) Stop {
	at := func(c *Clock) time.Time {
		switch {
		case c == nil:
			return time.Time{}
		case t.FromNoon:
			return noon.Add(time.Duration(*c-12*Hour) * time.Second)
		}
		return time.Date(noon.Year(), noon.Month(), noon.Day(), 0, 0, int(*c), 0, noon.Location())
	}
	return Stop{Place: call.Place, Arrival: at(call.Arrival), Departure: at(call.Departure)}
}

func (s Stop) begins() time.Time {
	if s.Arrival.IsZero() {
		return s.Departure
	}
	return s.Arrival
}

func (s Stop) ends() time.Time {
	if s.Departure.IsZero() {
		return s.Arrival
	}
	return s.Departure
}

func (t Train) begins() time.Time { return t.Stops[0].begins() }

func (t Train) ends() time.Time { return t.Stops[len(t.Stops)-1].ends() }

// noon stands for a date, since no change of the clocks touches it.
func noon(day time.Time, daysLater int) time.Time {
	return time.Date(day.Year(), day.Month(), day.Day()+daysLater, 12, 0, 0, 0, day.Location())
}

func midnight(day time.Time) time.Time {
	return time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, day.Location())
}
