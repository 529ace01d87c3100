package imports

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

var kindWords = meanings(func(p pack) map[string][]string { return p.Kinds })

// callRow is a row as it is written, kept until the whole file has shown how it writes times.
type callRow struct {
	number                                       int
	train, kind, days, place, arrival, departure string
}

// call is a row that has been read. Its Place is a key of the sorter's.
type call struct {
	timetable.Call
	row int
}

func (c call) begins() timetable.Clock { return *cmp.Or(c.Arrival, c.Departure) }

func (c call) ends() timetable.Clock { return *cmp.Or(c.Departure, c.Arrival) }

// draft is the rows of one train on the same days.
type draft struct {
	timetable.Run
	calls      []call
	daysUnsaid bool
	// broken is set once a row is refused, after which the others prove nothing.
	broken bool
}

type callReader struct {
	*sorter
	notation notation
	faults   table.Faults
	drafts   []*draft
	byTrain  map[string]*draft
}

// readCalls reads a table with a row for each train and place, in any order.
func readCalls(data []byte, s *sorter) (Timetables, error) {
	r := &callReader{sorter: s, byTrain: map[string]*draft{}}
	columns := columnsOf(func(p pack) map[string][]string { return p.TimetableColumns }, []string{"train", "place", "arrival", "departure"}, "kind", "days")
	var rows []callRow
	shape, err := table.Read(data, columns, &r.faults, func(row table.Row) error {
		if len(rows) >= maxRows {
			return errManyRows
		}
		rows = append(rows, callRow{row.Number, row.Get("train"), row.Get("kind"), row.Get("days"), row.Get("place"), row.Get("arrival"), row.Get("departure")})
		r.notation.learn(row.Get("arrival"))
		r.notation.learn(row.Get("departure"))
		return nil
	})
	if err != nil {
		return Timetables{}, err
	}
	for _, row := range rows {
		r.faults.Add(row.number, r.add(row))
	}
	for _, d := range r.drafts {
		if !d.broken {
			r.faults.Add(r.settle(d))
		}
	}
	if err := r.faults.Err(); err != nil {
		return Timetables{}, err
	}
	s.notes = ignoredColumns(shape)
	return s.finish()
}

func (r *callReader) add(row callRow) error {
	number := digitsOf(row.train)
	switch {
	case row.train == "":
		return say.Errorf("the train number is missing; every row needs it, and a merged cell counts only in its first row")
	case number == "":
		return say.Errorf("%.40q is not a train number", row.train)
	}
	d, daysErr := r.draftOf(number, row.days)
	c := call{Call: timetable.Call{Place: r.placeKey(row.place)}, row: row.number}
	var placeErr, arrivalErr, departureErr error
	if row.place == "" {
		placeErr = say.Errorf("the place is missing")
	} else if c.Place == "" {
		placeErr = say.Errorf("no line has the place %.60q", row.place)
	}
	c.Arrival, arrivalErr = r.notation.read(row.arrival)
	c.Departure, departureErr = r.notation.read(row.departure)
	err := errors.Join(daysErr, d.setKind(row.kind), placeErr, arrivalErr, departureErr)
	if err == nil && c.Arrival == nil && c.Departure == nil {
		err = say.Errorf("there is neither an arrival nor a departure; give one, or leave the row out")
	}
	if err == nil {
		err = d.add(c)
	}
	d.broken = d.broken || err != nil
	return err
}

// draftOf takes an empty cell of days for the days of the train's row above.
func (r *callReader) draftOf(number, cell string) (*draft, error) {
	days, err := readDays(cell)
	key := fmt.Sprint(number, " ", days)
	if cell == "" && r.byTrain[number] != nil {
		return r.byTrain[number], nil
	}
	if above := r.byTrain[number]; above != nil && above.daysUnsaid && days != nil {
		return above, say.Errorf("train %s has days here, but none in its first row", number)
	}
	if r.byTrain[key] == nil {
		r.byTrain[key] = &draft{Run: timetable.Run{Number: number, Days: days}, daysUnsaid: cell == ""}
		r.drafts = append(r.drafts, r.byTrain[key])
	}
	r.byTrain[number] = r.byTrain[key]
	return r.byTrain[key], err
}

func (d *draft) setKind(cell string) error {
	kind, known := kindWords()[table.Fold(cell)]
	switch {
	case isNothing(cell):
	case !known:
		return say.Errorf("unknown kind %.40q; choose from %s", cell, say.Words("passenger", "freight", "work", "engine"))
	case d.Kind != "" && d.Kind != kind:
		return say.Errorf("train %s is %s here, but %s above", d.Number, say.Words(kind), say.Words(d.Kind))
	default:
		d.Kind = kind
	}
	return nil
}

// add joins two rows for one place, if they do not contradict each other.
func (d *draft) add(c call) error {
	i := slices.IndexFunc(d.calls, func(earlier call) bool { return earlier.Place == c.Place })
	if i < 0 {
		d.calls = append(d.calls, c)
		return nil
	}
	earlier := &d.calls[i]
	differ := func(a, b *timetable.Clock) bool { return a != nil && b != nil && *a != *b }
	if differ(earlier.Arrival, c.Arrival) || differ(earlier.Departure, c.Departure) {
		return say.Errorf("train %s has other times for this place in row %d", d.Number, earlier.row)
	}
	earlier.Arrival, earlier.Departure = cmp.Or(earlier.Arrival, c.Arrival), cmp.Or(earlier.Departure, c.Departure)
	return nil
}

// settle gives a train to its lines, or says which row is wrong.
func (r *callReader) settle(d *draft) (row int, err error) {
	var keys []string
	for _, c := range d.calls {
		keys = append(keys, c.Place)
	}
	first := d.calls[0].row
	lines, err := r.linesOf(keys)
	if err != nil {
		return first, say.Errorf("train %s: %w", d.Number, err)
	}
	for _, c := range d.calls {
		onItsLines := slices.ContainsFunc(lines, func(book *rulebook.Rulebook) bool { return r.places[c.Place][book] != "" })
		if !onItsLines && (r.only == nil || len(d.calls) == 1) {
			return c.row, say.Errorf("train %s has no other row on the line of this place", d.Number)
		}
	}
	d.passMidnight()
	for _, book := range r.wanted(lines) {
		if row, err := r.putInOrder(book, d); err != nil {
			return row, say.Errorf("train %s %w", d.Number, err)
		}
		if err := r.keep(book, d.Run); err != nil {
			return first, err
		}
	}
	return 0, nil
}
