package imports

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

const (
	// maxFeedFile bounds one file of a feed, unpacked, and maxFeedItems its stops, routes or trips.
	maxFeedFile  = 64 << 20
	maxFeedItems = 500_000
)

var errManyItems = say.Errorf("the file has more than %d entries", maxFeedItems)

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
	// tripServices has the service of every trip, on whatever line, and idle those of the calendars that no trip has.
	tripServices, idle map[string]bool
	// foldedServices has the keys of services by their folded form.
	foldedServices map[string]string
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
		return Timetables{}, say.Errorf("this is not one GTFS feed: it needs one stop_times.txt")
	}
	f := &feed{
		sorter: newSorter(books, only), files: files, dir: path.Dir(found[0]), stations: map[string]station{},
		trips: map[string]*trip{}, services: map[string]*timetable.Days{}, unmatched: map[string]bool{},
		tripServices: map[string]bool{}, idle: map[string]bool{}, foldedServices: map[string]string{},
	}
	for _, step := range []func() error{f.readAgency, f.readStops, f.findTrips, f.readTrips, f.readStopTimes, f.readCalendars, f.keepTrips} {
		if err := step(); err != nil {
			return Timetables{}, err
		}
	}
	if len(f.unmatched) > 0 {
		f.notes = append(f.notes, say.Textf("Stations on the way that no rulebook has: %s.", some(slices.Sorted(maps.Keys(f.unmatched)))))
	}
	if len(f.idle) > 0 {
		f.notes = append(f.notes, say.Textf("Services in the calendars that no trip has: %s.", some(slices.Sorted(maps.Keys(f.idle)))))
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
		return nil, say.Errorf("it has more than %d MiB; cut the feed down to its trains", maxFeedFile>>20)
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, err
	}
	_, err = io.CopyN(io.Discard, file, 1) // a ZIP's checksum is tested at the end
	if errors.Is(err, io.EOF) {
		return data, nil
	}
	return nil, cmp.Or(err, say.Errorf("it grew while it was read"))
}

func inFile(name string, err error) error {
	causes := say.Split(err)
	for i, cause := range causes {
		causes[i] = say.Errorf("%s: %w", name, cause)
	}
	return errors.Join(causes...)
}

func (f *feed) readAgency() error {
	return f.read("agency.txt?", []string{"agency_timezone"}, func(row table.Row) (err error) {
		if f.zone != nil { // the agencies of a feed share one
			return nil
		}
		if f.zone, err = time.LoadLocation(row.Get("agency_timezone")); err != nil || row.Get("agency_timezone") == "" {
			return say.Errorf("unknown time zone %.40q", row.Get("agency_timezone"))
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
			return say.Errorf("the stop_id %.40q is used twice", id)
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
			faults.Add(platform.row, say.Errorf("the parent_station %.40q is no stop_id", platform.parent))
		}
	}
	return cmp.Or(err, inFile("stops.txt", faults.Err()))
}
