package imports

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

var (
	aroundPlace = words(func(p pack) []string { return p.AroundPlace })
	// trainNumber allows a kind or a name around the number, as in "IC 952".
	trainNumber = regexp.MustCompile(`^(?:\p{Lu}\pL{1,2} ?)?(?:(\d+)|(\d\d?)[ .,](\d{3}))\.?(?: \pL[\pL ]*)?$`)
)

// Timetables is what a timetable file says.
type Timetables struct {
	// Lines has a timetable for each line that the file has trains on, by the line's id.
	Lines map[string]*timetable.Timetable
	// Summary tells what was read and what was left out, one fact to a line.
	Summary say.Text
}

// ReadTimetables reads a table of calls, or GTFS in a ZIP. If only is not nil, the trains of other lines are left out.
func ReadTimetables(data []byte, books []*rulebook.Rulebook, only *rulebook.Rulebook) (Timetables, error) {
	if table.IsZip(data) {
		packed, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return Timetables{}, say.Errorf("the ZIP or workbook cannot be read: %w", err)
		}
		if !slices.ContainsFunc(packed.File, func(f *zip.File) bool { return strings.HasPrefix(f.Name, "xl/") || f.Name == "mimetype" }) {
			return ReadFeed(packed, books, only)
		}
	}
	return readCalls(data, newSorter(books, only))
}

// sorter gives runs to the lines that their places are on.
type sorter struct {
	books []*rulebook.Rulebook
	only  *rulebook.Rulebook
	// places has, by bare name, what each line calls a place.
	places map[string]map[*rulebook.Rulebook]string

	lines   map[string]*timetable.Timetable
	leftOut int
	notes   []say.Text
}

func newSorter(books []*rulebook.Rulebook, only *rulebook.Rulebook) *sorter {
	s := &sorter{books: books, only: only, places: map[string]map[*rulebook.Rulebook]string{}, lines: map[string]*timetable.Timetable{}}
	for _, book := range books {
		places := slices.Clone(book.Places)
		for _, branch := range book.Branches {
			places = append(places, branch.Places...)
		}
		shared := map[string]int{}
		for _, place := range places {
			shared[bare(place.Name, aroundPlace())]++
		}
		for _, place := range places {
			s.name(table.Fold(place.Name), book, place.Name)
			if short := bare(place.Name, aroundPlace()); shared[short] == 1 {
				s.name(short, book, place.Name)
			}
		}
	}
	return s
}

func (s *sorter) name(key string, book *rulebook.Rulebook, place string) {
	if s.places[key] == nil {
		s.places[key] = map[*rulebook.Rulebook]string{}
	}
	s.places[key][book] = place
}

// placeKey returns the key in places of a name as a file has it, or "" if no line has the place.
func (s *sorter) placeKey(name string) string {
	for _, key := range []string{table.Fold(name), bare(name, aroundPlace())} {
		if s.places[key] != nil {
			return key
		}
	}
	return ""
}

// linesOf returns the lines that have two of these places or more, but for a line whose share is part of another's.
func (s *sorter) linesOf(keys []string) (lines []*rulebook.Rulebook, err error) {
	keys = slices.Compact(slices.Sorted(slices.Values(keys)))
	shares := map[*rulebook.Rulebook][]string{}
	for _, key := range keys {
		for book := range s.places[key] {
			shares[book] = append(shares[book], key)
		}
	}
	for _, book := range s.books {
		own := shares[book]
		if len(own) < 2 {
			continue
		}
		rival := slices.IndexFunc(s.books, func(other *rulebook.Rulebook) bool {
			return other != book && len(union(slices.Clone(shares[other]), own)) == len(shares[other])
		})
		switch {
		case rival < 0 || book == s.only:
			lines = append(lines, book)
		case s.only != nil:
		case !slices.ContainsFunc(s.books, func(other *rulebook.Rulebook) bool {
			return len(shares[other]) > len(own) && len(union(slices.Clone(shares[other]), own)) == len(shares[other])
		}):
			return nil, say.Errorf("its places are on both %s and %s; choose with --line", book.ID, s.books[rival].ID)
		}
	}
	return lines, nil
}

// wanted drops the lines that were not asked for, and counts a run that has none left.
func (s *sorter) wanted(lines []*rulebook.Rulebook) []*rulebook.Rulebook {
	lines = slices.DeleteFunc(lines, func(book *rulebook.Rulebook) bool { return s.only != nil && book != s.only })
	if len(lines) == 0 {
		s.leftOut++
	}
	return lines
}

// digitsOf returns the train number in a cell, or "".
func digitsOf(cell string) string {
	parts := trainNumber.FindStringSubmatch(wholeNumber(cell))
	if parts == nil {
		return ""
	}
	return strings.TrimLeft(strings.Join(parts[1:], ""), "0")
}

// keep gives a line its part of a run whose calls have keys for places.
func (s *sorter) keep(book *rulebook.Rulebook, run timetable.Run) error {
	number, err := book.Value("train", digitsOf(run.Number))
	if err != nil {
		return say.Errorf("%.40q is not a train number", run.Number)
	}
	run.Number, run.Calls = number, s.callsOn(book, run.Calls)
	if first := &run.Calls[0]; reflect.DeepEqual(first.Arrival, first.Departure) {
		first.Arrival = nil
	}
	if last := &run.Calls[len(run.Calls)-1]; reflect.DeepEqual(last.Arrival, last.Departure) {
		last.Departure = nil
	}
	if s.lines[book.ID] == nil {
		s.lines[book.ID] = new(timetable.Timetable)
	}
	s.lines[book.ID].Runs = append(s.lines[book.ID].Runs, run)
	return nil
}

func (s *sorter) callsOn(book *rulebook.Rulebook, calls []timetable.Call) (own []timetable.Call) {
	for _, call := range calls {
		if call.Place = s.places[call.Place][book]; call.Place != "" {
			own = append(own, call)
		}
	}
	return own
}

// againstNumber is true of a run that goes the other way than its number says, on a line where the ledger needs that.
func againstNumber(book *rulebook.Rulebook, run timetable.Run) bool {
	from, to := run.Calls[0].Place, run.Calls[len(run.Calls)-1].Place
	return book.Working != rulebook.Interlocked && book.Behind(to, from, timetable.DirectionOf(run.Number))
}

// finish puts the runs in an order that does not depend on the file's, so that equal timetables are stored alike.
func (s *sorter) finish() (Timetables, error) {
	if len(s.lines) == 0 && s.only != nil {
		return Timetables{}, say.Errorf("the file has no train that calls at two places of the line %s", s.only.ID)
	}
	if len(s.lines) == 0 {
		return Timetables{}, say.Errorf("the file has no train that calls at two places of any line")
	}
	var summary []say.Text
	for _, book := range s.books {
		line := s.lines[book.ID]
		if line == nil {
			continue
		}
		distinct, size := map[string]timetable.Run{}, 0
		for _, run := range line.Runs {
			encoded, _ := json.Marshal(run) // plain data always encodes
			distinct[fmt.Sprintf("%8s%s", run.Number, encoded)] = run
			if size += len(encoded) + 1; size > maxStored {
				return Timetables{}, say.Errorf("the timetable of %s is too large; import a shorter period", book.ID)
			}
		}
		line.Runs = nil
		for _, key := range slices.Sorted(maps.Keys(distinct)) {
			line.Runs = append(line.Runs, distinct[key])
		}
		summary = append(summary, describe(book, line.Runs)...)
	}
	if s.leftOut == 1 {
		summary = append(summary, say.Textf("Left out: 1 trip that is no train of these lines."))
	} else if s.leftOut > 1 {
		summary = append(summary, say.Textf("Left out: %d trips that are no trains of these lines.", s.leftOut))
	}
	return Timetables{s.lines, say.Lines(append(summary, s.notes...)...)}, nil
}

// maxStored fits one entry of the journal.
const maxStored = 8 << 20

func describe(book *rulebook.Rulebook, runs []timetable.Run) []say.Text {
	var numbers, contrary []string
	calls := 0
	for _, run := range runs {
		numbers, calls = append(numbers, run.Number), calls+len(run.Calls)
		if againstNumber(book, run) {
			contrary = append(contrary, run.Number)
		}
	}
	trains := say.Textf("1 train")
	if n := len(slices.Compact(numbers)); n > 1 {
		trains = say.Textf("%d trains", n)
	}
	facts := []say.Text{say.Textf("Line %s (%s): %s, %d calls.", cmp.Or(book.Number, book.ID), book.Name, trains, calls)}
	if missed := stationsMissed(book, runs); missed != nil {
		facts = append(facts, say.Textf("No train calls at %s.", some(missed)))
	}
	if contrary != nil {
		facts = append(facts, say.Textf("Odd trains start from the %s end, so these get no crossings: %s.", book.Places[0].Name, some(slices.Compact(contrary))))
	}
	return facts
}

// stationsMissed shows up a station that a feed has under another name.
func stationsMissed(book *rulebook.Rulebook, runs []timetable.Run) (missed []string) {
	called := map[string]bool{}
	for _, run := range runs {
		for _, call := range run.Calls {
			called[call.Place] = true
		}
	}
	for _, place := range book.Places {
		if !place.Halt && !called[place.Name] {
			missed = append(missed, place.Name)
		}
	}
	return missed
}
