package messaging

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

// plannedShift works a line with a timetable, and folds the JSON of its effects into a ledger that has none.
type plannedShift struct {
	*testing.T
	line   *Line
	folded ledger.State
	now    time.Time
}

// newPlannedShift has trains 1 and 2 cross at the middle of three places, the second of them only on some days.
func newPlannedShift(t *testing.T, number string, places [3]string, at timetable.Clock, days ...time.Weekday) *plannedShift {
	book, _ := rulebook.Find(rulebook.Builtin(), number)
	calls := func(from, to string) []timetable.Call {
		return []timetable.Call{
			{Place: from, Departure: new(at - 15*timetable.Minute)},
			{Place: places[1], Arrival: new(at), Departure: new(at + timetable.Minute)},
			{Place: to, Arrival: new(at + 15*timetable.Minute)},
		}
	}
	s := &plannedShift{T: t, line: NewLine(book), folded: ledger.New()}
	s.line.SetTimetable(timetable.Timetable{Runs: []timetable.Run{
		{Number: "1", Calls: calls(places[0], places[2])},
		{Number: "2", Calls: calls(places[2], places[0]), Days: &timetable.Days{Weekdays: days}},
	}})
	t.Cleanup(func() {
		if !reflect.DeepEqual(s.folded.Crossings, s.line.State().Crossings) {
			t.Errorf("the fold has the crossings %v, the line %v", s.folded.Crossings, s.line.State().Crossings)
		}
	})
	return s
}

// at sets the local time in March 2026, whose 2nd is a Monday.
func (s *plannedShift) at(day, hour, minute int) *plannedShift {
	s.now = time.Date(2026, time.March, day, hour, minute, 0, 0, s.line.book.Location())
	return s
}

func (s *plannedShift) decide(text string) Decision {
	s.Helper()
	words := strings.Fields(text)
	m := Message{Speaker: words[0], Listener: words[1], Form: words[2], Fields: map[string]string{}, Channel: App}
	for _, field := range words[3:] {
		name, value, _ := strings.Cut(field, "=")
		m.Fields[name] = value
	}
	if m.Form == ReadBack {
		m.Exchange = s.line.state.Counters["exchange"]
	}
	decision, err := s.line.Decide(signedAt(m, s.now))
	if err != nil {
		s.Fatal(err)
	}
	return decision
}

func (s *plannedShift) say(texts ...string) {
	s.Helper()
	for _, text := range texts {
		decision := s.decide(text)
		var effects ledger.Effects
		stored, _ := json.Marshal(decision.Effects)
		if err := json.Unmarshal(stored, &effects); err != nil || decision.Outcome != OK {
			s.Fatalf("%s: %v %+v", text, err, decision)
		}
		s.line.Apply(decision.Effects)
		s.folded.Apply(effects)
	}
}

var aroundGutorfolde = [3]string{"Bak", "Gutorfölde", "Csömödér-Páka"}

const (
	toLog    = "dispatcher:Lenti log "
	cancel12 = toLog + "crossing-cancelled train=2 other=1"
)

// approach lets train 1 into Gutorfölde, and has train 2 ask for it.
func (s *plannedShift) approach() {
	s.Helper()
	s.say(toLog+"stock train=1 place=Bak", toLog+"stock train=2 place=Csömödér-Páka",
		"driver:1 dispatcher:Lenti request to=Gutorfölde", "dispatcher:Lenti driver:1 permit to=Gutorfölde",
		"driver:2 dispatcher:Lenti request to=Gutorfölde")
}

func (s *plannedShift) wantBothLetIn(want bool) {
	s.Helper()
	decision := s.decide("dispatcher:Lenti driver:2 permit to=Gutorfölde")
	if want != (decision.Outcome == OK) || !want && decision.Reasons[0].Code != "second-train" {
		s.Errorf("at %s, want both let in to be %v: %v", s.now, want, decision.Reasons)
	}
}

func TestATimetabledCrossingCountsOnlyOnTheDaysOfBothTrains(t *testing.T) {
	s := newPlannedShift(t, "23", aroundGutorfolde, 7*timetable.Hour, time.Monday, time.Wednesday)
	s.at(2, 0, 5).approach()
	s.wantBothLetIn(true)
	s.at(2, 23, 59).wantBothLetIn(true)
	s.at(3, 0, 0).wantBothLetIn(false)
	s.at(4, 6, 50).wantBothLetIn(true)
	s.say(toLog + "visibility state=poor")
	s.wantBothLetIn(false)
	s.say(toLog + "visibility state=good")
	s.line.SetTimetable(timetable.Timetable{})
	s.wantBothLetIn(false)
}

func TestACrossingNearMidnightCountsOnBothSidesOfIt(t *testing.T) {
	s := newPlannedShift(t, "23", aroundGutorfolde, timetable.Day-20*timetable.Minute, time.Monday)
	s.at(2, 0, 10).approach()
	s.wantBothLetIn(false) // train 1 is still Sunday's
	s.at(3, 0, 30).wantBothLetIn(true)
	s.at(3, 3, 30).wantBothLetIn(false)
}

func TestTheDispatcherGoesBeforeTheTimetableForOneDay(t *testing.T) {
	days := []time.Weekday{time.Monday, time.Tuesday, time.Wednesday}
	s := newPlannedShift(t, "23", aroundGutorfolde, 7*timetable.Hour, days...)
	s.at(1, 22, 0).say(cancel12)
	s.at(2, 6, 45).approach()
	s.wantBothLetIn(false)
	s.at(3, 6, 45).wantBothLetIn(true)
	s.say("dispatcher:Lenti driver:2 crossing-changed other=1 place=Bak")
	s.wantBothLetIn(false)
	s.say(toLog + "crossing train=1 other=2 place=Gutorfölde")
	s.wantBothLetIn(true)
	s.say(cancel12)
	s.at(4, 6, 45).wantBothLetIn(true)
	s.say(toLog + "crossing train=1 other=2 place=Bak")
	s.wantBothLetIn(false)
}

func TestEndingATrainEndsOnlyTheCrossingsThatArePast(t *testing.T) {
	for hour, counts := range map[int]bool{5: true, 9: false} {
		s := newPlannedShift(t, "23", aroundGutorfolde, 7*timetable.Hour, time.Monday)
		s.at(2, hour, 0).say(toLog+"stock train=1 place=Lenti", "driver:1 dispatcher:Lenti terminate place=Lenti")
		s.approach()
		s.wantBothLetIn(counts)
	}
}

func TestATimetabledCrossingMakesTheOddTrainsConductorTheSpokesman(t *testing.T) {
	for day, want := range map[int]string{2: "conductor:1", 3: ""} {
		s := newPlannedShift(t, "127", [3]string{"Dévaványa", "Körösladány", "Szeghalom"}, 7*timetable.Hour, time.Monday)
		s.at(day, 7, 0).say("dispatcher:Szeghalom log stock train=1 place=Dévaványa", "dispatcher:Szeghalom log stock train=2 place=Körösladány")
		own := s.decide("conductor:2 station:Dévaványa request train=2 to=Dévaványa")
		if turn, _ := s.line.newTurn(s.now); turn.spokesman(turn.state.Trains["2"]) != want || (own.Outcome == OK) != (want == "") {
			t.Errorf("on the %d., want the spokesman %q; the even train's conductor got %v", day, want, own.Reasons)
		}
	}
}
