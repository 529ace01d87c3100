package imports

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

func (f *feed) readCalendars() error {
	week := []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}
	err := f.read("calendar.txt?", append([]string{"service_id", "start_date", "end_date"}, week...), func(row table.Row) error {
		if _, used := f.services[row.Get("service_id")]; !used {
			return f.passOver(row.Get("service_id"))
		}
		from, fromErr := readDate(row.Get("start_date"))
		to, toErr := readDate(row.Get("end_date"))
		days := &timetable.Days{From: from, To: to}
		for day, name := range week {
			runs, err := strconv.ParseBool(wholeNumber(row.Get(name)))
			if err != nil {
				return say.Errorf("%s must be 0 or 1, not %.40q", name, row.Get(name))
			}
			if runs {
				days.Weekdays = append(days.Weekdays, time.Weekday(day))
			}
		}
		if earlier := f.services[row.Get("service_id")]; earlier != nil && fmt.Sprint(earlier) != fmt.Sprint(days) {
			return say.Errorf("the service_id %.40q is used twice", row.Get("service_id"))
		}
		f.services[row.Get("service_id")] = days
		return errors.Join(fromErr, toErr)
	})
	return cmp.Or(err, f.readExceptions())
}

func (f *feed) readExceptions() error {
	kept := 0
	err := f.read("calendar_dates.txt?", []string{"service_id", "date", "exception_type"}, func(row table.Row) error {
		days, used := f.services[row.Get("service_id")]
		if !used {
			return f.passOver(row.Get("service_id"))
		}
		if kept++; kept > maxFeedItems {
			return errManyItems
		}
		days = cmp.Or(days, new(timetable.Days))
		f.services[row.Get("service_id")] = days
		date, err := readDate(row.Get("date"))
		switch kind := wholeNumber(row.Get("exception_type")); kind {
		case "1":
			days.Added = append(days.Added, date)
		case "2":
			days.Removed = append(days.Removed, date)
		default:
			return say.Errorf("exception_type must be 1 or 2, not %.40q", kind)
		}
		return err
	})
	for _, days := range f.services {
		if days != nil {
			days.Added = slices.Compact(slices.Sorted(slices.Values(days.Added)))
			days.Removed = slices.Compact(slices.Sorted(slices.Values(days.Removed)))
		}
	}
	return err
}

func readDate(cell string) (string, error) {
	for _, layout := range []string{"20060102", time.DateOnly} {
		if date, err := time.Parse(layout, wholeNumber(cell)); err == nil {
			return date.Format(time.DateOnly), nil
		}
	}
	return "", say.Errorf("%.40q is not a date; write it as in 20260302", cell)
}

// passOver takes the row of a service that none of the lines' trains has. If no trip at all has it, its id may be
// mistyped, and the train that it was meant for would run on the wrong days.
func (f *feed) passOver(service string) error {
	if f.tripServices[service] || len(f.idle) >= maxFeedItems {
		return nil
	}
	if meant, alike := f.foldedServices[table.Fold(service)]; alike {
		return say.Errorf("no trip has the service_id %.40q; write it as %.40q, or leave the row out", service, meant)
	}
	f.idle[fmt.Sprintf("%.40q", service)] = true
	return nil
}
