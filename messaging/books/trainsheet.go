package books

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// trainSheet has a row for each place that a train was reported at. A run over midnight is whole on both days.
func (d *Day) trainSheet(train string) Book {
	if train == "" {
		return d.trainList()
	}
	book := Book{Train: train, Columns: columns("place", "arrives:time", "departs:time", "permit", "reports", "keys-from:time", "keys-to:time")}
	var all run
	for _, own := range d.runs {
		if own.number == train && d.ranToday(own) {
			book.Rows = append(book.Rows, d.visits(own)...)
			all.kind, all.records, all.drivers = own.kind, slices.Concat(all.records, own.records), slices.Concat(all.drivers, own.drivers)
		}
	}
	head := func(id string, cell Cell) {
		if cell.In("en") != "" {
			book.Heads = append(book.Heads, Head{say("column." + id), cell})
		}
	}
	head("train", text(train))
	head("kind", d.option("kind", all.kind))
	head("route", words(routeOf(book.Rows)))
	head("driver", names(all.drivers))
	head("dispatcher", names(all.dispatchers()))
	return book
}

// trainList is the index of the day's sheets.
func (d *Day) trainList() Book {
	book := Book{Columns: columns("train:train", "kind", "route", "first:time", "last:time", "driver")}
	for _, own := range d.runs {
		if !d.ranToday(own) {
			continue
		}
		row := Row{ID: "0/" + own.number, Entries: []uint64{}, Cells: map[string]Cell{}}
		if len(own.records) > 0 {
			first, last := own.records[0], own.records[len(own.records)-1]
			row.set("first", d.clock(first.Time)).set("last", d.clock(last.Time))
			if row.Entries = slices.Compact([]uint64{first.Number, last.Number}); own.origin == (ledger.Position{}) {
				row.ID = strconv.FormatUint(first.Number, 10) + "/" + own.number
			}
		}
		row.set("train", text(own.number)).set("kind", d.option("kind", own.kind)).set("driver", names(own.drivers))
		book.Rows = append(book.Rows, row.set("route", words(routeOf(d.visits(own)))))
	}
	return book
}

func (own *run) dispatchers() (people []string) {
	for _, r := range own.records {
		if rulebook.PostKind(r.Speaker) == "dispatcher" {
			people = append(people, r.Name)
		}
	}
	return people
}

func names(people []string) Cell {
	var distinct []string
	for _, name := range people {
		if name != "" && !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	return text(strings.Join(distinct, ", "))
}

func routeOf(visits []Row) ledger.Text {
	var places []ledger.Text
	for _, visit := range visits {
		if place := visit.Cells["place"].Words; place != nil && !visit.Void {
			places = append(places, place)
		}
	}
	if len(places) > 2 {
		places = []ledger.Text{places[0], places[len(places)-1]}
	}
	return join(" – ", places...)
}

// sheet writes a run's messages into rows, beginning a new one whenever the train is somewhere else.
type sheet struct {
	*Day
	rows []Row
	// here is the row of where the train last was, and place its name.
	here  int
	place ledger.Text
}

func (d *Day) visits(own *run) []Row {
	s := sheet{Day: d, here: -1}
	if own.origin != (ledger.Position{}) {
		at := whereabouts(ledger.Train{Position: own.origin})
		s.visit("0", placeOf(at))
		if s.rows[0].Note = say("status.forward"); at.Towards != "" {
			s.rows[0].set("departs", d.clock(own.origin.Since))
		}
	}
	for _, r := range own.records {
		if !r.isAnswer() || r.corrects() {
			s.write(own, r)
		}
	}
	return s.rows
}

func placeOf(m Mark) ledger.Text {
	if m.From != "" && !m.Signal && m.Chainage == "" {
		return plain(m.From + " – " + m.Place)
	}
	return limitOf(m.Place, m.Signal, m.Chainage)
}

func (s *sheet) visit(id string, place ledger.Text) {
	s.rows = append(s.rows, Row{ID: id, Entries: []uint64{}, Cells: map[string]Cell{}}.set("place", words(place)))
	s.here, s.place = len(s.rows)-1, place
}

func (s *sheet) write(own *run, r *record) {
	id := strconv.FormatUint(r.Number, 10)
	at := slices.IndexFunc(r.marks, func(m mark) bool { return m.run == own && m.Kind != markEnd })
	var m Mark
	if at >= 0 {
		m = r.marks[at].Mark
	}
	switch place := placeOf(m); m.Kind {
	case markArrival, markStop:
		s.arrive(r, place)
		return
	case markPosition, markDeparture:
		if s.here < 0 || s.place["en"] != place["en"] || s.rows[s.here].Cells["departs"].Text != "" {
			s.visit(id, place)
		}
	}
	if s.here < 0 {
		s.visit(id, nil)
	}
	row := &s.rows[s.here]
	if row.Entries = append(row.Entries, r.entries()...); r.corrects() {
		row.mark("placed", say("status.placed", id))
	}
	s.enter(*row, r, m)
}

// arrive gives a retracted arrival a row of its own, struck through, and goes on with the row before it.
func (s *sheet) arrive(r *record, place ledger.Text) {
	row := s.rowOf(r).set("place", words(place)).set("arrives", s.clock(r.at))
	if s.rows = append(s.rows, row); !row.Void {
		s.here, s.place = len(s.rows)-1, place
	}
	if r.act != vocabulary.Arrived || s.late(r) {
		s.list(row, "reports", r, r.title)
	}
}

// enter puts a time in its column only if it stands. Anything else is listed, with what became of it.
func (s *sheet) enter(row Row, r *record, m Mark) {
	column := map[string]string{markDeparture: "departs", markKeyRelease: "keys-from", markKeyRestore: "keys-to"}[m.Kind]
	switch {
	case r.corrects():
	case m.Kind == markPermit && !m.LineClear && r.status == "":
		s.list(row, "permit", r, limitOf(m.Place, m.Signal, m.Chainage))
	case m.Kind == markPermit:
		s.list(row, "reports", r, join(": ", r.title, limitOf(m.Place, m.Signal, m.Chainage), s.between(r)))
	case m.Kind == markRequest:
		s.list(row, "reports", r, join(": ", r.title, plain(m.Towards)))
	case column != "" && row.Cells[column].Text == "" && (r.status == "" || m.Kind != markKeyRelease):
		if row.set(column, s.clock(r.at)); r.status != "" || s.late(r) {
			s.list(row, "reports", r, r.title)
		}
	default:
		s.list(row, "reports", r, join(" ", r.title, plain(cmp.Or(r.Fields["order"], r.Fields["new"], r.Fields["place"]))))
	}
}

func (s *sheet) between(r *record) ledger.Text {
	if r.permit.LineClear {
		return say("line-clear")
	}
	return nil
}

// late is true of a report that reached the journal in a later minute than it speaks of.
func (s *sheet) late(r *record) bool { return s.clock(r.at).Text != s.clock(r.Time).Text }

// list adds a line to a cell, under the journal's time.
func (s *sheet) list(row Row, column string, r *record, what ledger.Text) {
	line := join(" ", plain(s.clock(r.Time).Text), what)
	if !r.Made.IsZero() {
		line = join(" ", line, say("made", s.clock(r.Made).Text))
	}
	row.set(column, words(join("\n", row.Cells[column].Words, join(" — ", line, s.noteOn(r)))))
}
