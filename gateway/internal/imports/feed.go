package imports

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

const (
	// maxFeedFile bounds one file of a feed, unpacked, and maxFeedItems its stops, routes or trips.
	maxFeedFile  = 64 << 20
	maxFeedItems = 500_000
)

var errManyItems = fmt.Errorf("the file has more than %d entries", maxFeedItems)

// feed is a GTFS feed in the reading. It keeps only the trips that call at a place of some line.
type feed struct {
	*sorter
	files fs.FS
	dir   string

	zone     *time.Location
	stations map[string]station
	trips    map[string]*trip
	services map[string]*timetable.Days
	// unmatched has the stations between a line's places that are in no rulebook.
	unmatched map[string]bool
}

// station has a key only if it is a place of some line.
type station struct {
	name, key, parent string
	row               int
}

// ReadFeed reads GTFS from a folder, or from the one folder in it that has a feed. If only is not nil, the trips of
// other lines are left out.
func ReadFeed(files fs.FS, books []*rulebook.Rulebook, only *rulebook.Rulebook) (Timetables, error) {
	found, _ := fs.Glob(files, "stop_times.txt")
	if found == nil {
		found, _ = fs.Glob(files, "*/stop_times.txt")
	}
	if len(found) != 1 {
		return Timetables{}, errors.New("this is not one GTFS feed: it needs one stop_times.txt")
	}
	f := &feed{
		sorter: newSorter(books, only), files: files, dir: path.Dir(found[0]), stations: map[string]station{},
		trips: map[string]*trip{}, services: map[string]*timetable.Days{}, unmatched: map[string]bool{},
	}
	for _, step := range []func() error{f.readAgency, f.readStops, f.findTrips, f.readTrips, f.readStopTimes, f.readCalendars, f.keepTrips} {
		if err := step(); err != nil {
			return Timetables{}, err
		}
	}
	if len(f.unmatched) > 0 {
		f.notes = append(f.notes, "Stations on the way that no rulebook has: "+some(slices.Sorted(maps.Keys(f.unmatched)))+".")
	}
	for _, line := range f.lines {
		line.FromNoon = true
	}
	return f.finish()
}

// read gives each row of one of the feed's files to each. A name that ends in "?" may be missing.
func (f *feed) read(name string, columns []string, each func(table.Row) error) error {
	name, optional := strings.CutSuffix(name, "?")
	data, err := f.load(name)
	if optional && (errors.Is(err, fs.ErrNotExist) || err == nil && len(data) == 0) {
		return nil
	}
	var wanted []table.Column
	for _, column := range columns {
		column, optional := strings.CutSuffix(column, "?")
		wanted = append(wanted, table.Column{Name: column, Needed: !optional})
	}
	var faults table.Faults
	if err == nil {
		_, err = table.Read(data, wanted, &faults, each)
	}
	return inFile(name, cmp.Or(err, faults.Err()))
}

func (f *feed) load(name string) ([]byte, error) {
	file, err := f.files.Open(path.Join(f.dir, name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fs.ErrNotExist
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() < 0 || info.Size() > maxFeedFile {
		return nil, fmt.Errorf("it has more than %d MiB; cut the feed down to its trains", maxFeedFile>>20)
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, err
	}
	_, err = io.CopyN(io.Discard, file, 1) // a ZIP's checksum is tested at the end
	if errors.Is(err, io.EOF) {
		return data, nil
	}
	return nil, cmp.Or(err, errors.New("it grew while it was read"))
}

func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	return errors.New(name + ": " + strings.ReplaceAll(err.Error(), "\n", "\n"+name+": "))
}

func (f *feed) readAgency() error {
	return f.read("agency.txt?", []string{"agency_timezone"}, func(row table.Row) (err error) {
		if f.zone != nil { // the agencies of a feed share one
			return nil
		}
		if f.zone, err = time.LoadLocation(row.Get("agency_timezone")); err != nil || row.Get("agency_timezone") == "" {
			return fmt.Errorf("unknown time zone %.40q", row.Get("agency_timezone"))
		}
		return nil
	})
}

// sameClocks compares two zones in a winter and a summer.
func sameClocks(a, b *time.Location) bool {
	return !slices.ContainsFunc([]time.Month{time.January, time.July}, func(month time.Month) bool {
		return !time.Date(2026, month, 1, 12, 0, 0, 0, a).Equal(time.Date(2026, month, 1, 12, 0, 0, 0, b))
	})
}

// readStops gives a platform the place of its station.
func (f *feed) readStops() error {
	err := f.read("stops.txt", []string{"stop_id", "stop_name", "parent_station?"}, func(row table.Row) error {
		if len(f.stations) >= maxFeedItems {
			return errManyItems
		}
		id, next := row.Get("stop_id"), station{row.Get("stop_name"), f.placeKey(row.Get("stop_name")), row.Get("parent_station"), row.Number}
		if earlier, again := f.stations[id]; again && (earlier.name != next.name || earlier.parent != next.parent) {
			return fmt.Errorf("the stop_id %.40q is used twice", id)
		}
		f.stations[id] = next
		return nil
	})
	var faults table.Faults
	for id, platform := range f.stations {
		switch parent, known := f.stations[platform.parent]; {
		case platform.parent == "":
		case parent.key != "":
			f.stations[id] = station{parent.name, parent.key, "", platform.row}
		case !known && platform.key == "":
			faults.Add(platform.row, fmt.Errorf("the parent_station %.40q is no stop_id", platform.parent))
		}
	}
	return cmp.Or(err, inFile("stops.txt", faults.Err()))
}

func (f *feed) readCalendars() error {
	week := []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}
	err := f.read("calendar.txt?", append([]string{"service_id", "start_date", "end_date"}, week...), func(row table.Row) error {
		if _, used := f.services[row.Get("service_id")]; !used {
			return nil
		}
		from, fromErr := readDate(row.Get("start_date"))
		to, toErr := readDate(row.Get("end_date"))
		days := &timetable.Days{From: from, To: to}
		for day, name := range week {
			runs, err := strconv.ParseBool(wholeNumber(row.Get(name)))
			if err != nil {
				return fmt.Errorf("%s must be 0 or 1, not %.40q", name, row.Get(name))
			}
			if runs {
				days.Weekdays = append(days.Weekdays, time.Weekday(day))
			}
		}
		if earlier := f.services[row.Get("service_id")]; earlier != nil && fmt.Sprint(earlier) != fmt.Sprint(days) {
			return fmt.Errorf("the service_id %.40q is used twice", row.Get("service_id"))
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
			return nil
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
			return fmt.Errorf("exception_type must be 1 or 2, not %.40q", kind)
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
	return "", fmt.Errorf("%.40q is not a date; write it as in 20260302", cell)
}
