package daytest

import (
	"encoding/json"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// The events that the simulation counts as they happen.
const (
	sectionsRun  = "sections run"
	crossing     = "crossings on single track"
	following    = "departures behind another train"
	heldAtSignal = "trains held at a signal"
	gaps         = "gaps in coverage"
	spoken       = "transmissions spoken"
	heard        = "transmissions heard"
	saidAgain    = "said again for the recorder"
)

// The events that are counted in the archive.
const (
	trainsEnded   = "trains ended at their destination"
	messages      = "messages"
	permits       = "permits"
	permitsSpoken = "permits spoken, with their audio"
	readBackBySMS = "permits read back by SMS"
	textsSent     = "texts delivered to staff"
	wrongByApp    = "wrong read-backs by app"
	wrongByVoice  = "wrong read-backs by voice"
	wrongBySMS    = "wrong read-backs by SMS"
	lateByApp     = "late reports, first by app"
	lateBySMS     = "late reports, first by SMS"
	repeatedBySMS = "texts known as repeats"
	transmissions = "transmissions sealed"
	crewChanges   = "crew changes"
	handovers     = "handovers with things pending"
	fog           = "spells of fog"
	alarms        = "alarms of silence"
)

// Every line must have each event of everywhere, and those of elsewhere that its service shows.
var (
	everywhere = []string{
		trainsEnded, sectionsRun, messages, permits, permitsSpoken, spoken, heard, transmissions, gaps, textsSent, readBackBySMS,
		lateByApp, lateBySMS, repeatedBySMS, wrongByApp, wrongByVoice, wrongBySMS, crewChanges, handovers, fog,
	}
	elsewhere = []string{crossing, following, heldAtSignal, alarms, saidAgain}
)

func (l *line) checkHome() {
	if !l.quiet() {
		l.failf("not every train is home\n%s", l.describe())
	}
}

func (l *line) audit() {
	reader := l.signIn(investigator)
	l.checkNothingOpen(reader, l.readJournal(reader))
	l.checkBooks(reader)
	if l.counts[trainsEnded] != len(l.trains) || l.counts[transmissions] != l.counts[spoken] {
		l.failf("there were %d trains, but the counts are %v", len(l.trains), l.counts)
	}
	for _, event := range slices.Concat(everywhere, l.shows) {
		if l.counts[event] == 0 {
			l.t.Errorf("line %s had no %s", l.book.Number, event)
		}
	}
}

// readJournal counts the events, checks that each command is there once, and returns the fold of it all.
func (l *line) readJournal(reader *client.Client) ledger.State {
	state, recorded := ledger.New(), map[string]int{}
	for after, more := uint64(0), true; more; {
		page, err := reader.Search(l.ctx, l.book.ID, url.Values{"after": {strconv.FormatUint(after, 10)}, "limit": {"1000"}})
		l.check(err)
		for _, entry := range page.Entries {
			if message, err := entry.Message(); err == nil {
				l.countMessage(message, state)
				state.Apply(message.Effects)
				recorded[message.Command.ID]++
			}
			l.countEntry(entry)
			after = entry.Number
		}
		more = page.More
	}
	for _, id := range l.sent {
		if recorded[id] != 1 {
			l.failf("command %s is in the journal %d times", id, recorded[id])
		}
	}
	return state
}

func (l *line) count(happened map[string]bool) {
	for event, did := range happened {
		if did {
			l.counts[event]++
		}
	}
}

func (l *line) countMessage(m api.Message, before ledger.State) {
	for _, alarm := range m.Alarms {
		if l.counts[alarms]++; alarm.Code != "no-read-back" {
			l.failf("nothing gave cause for the alarm %v", alarm)
		}
	}
	stands := func(form string) bool { return m.Form == form && m.Outcome == messaging.OK }
	wrong, late := m.Outcome == messaging.Mismatch, !m.Command.Made.IsZero()
	app, voice, sms := m.Channel == messaging.App, m.Channel == messaging.Voice, m.Channel == messaging.SMS
	l.count(map[string]bool{
		messages:      m.Form != "",
		trainsEnded:   stands("terminate") && m.Fields["place"] == l.train(m.Train).route[len(l.train(m.Train).route)-1],
		permits:       stands("permit"),
		permitsSpoken: stands("permit") && voice && len(m.Audio) == 1,
		readBackBySMS: stands(messaging.ReadBack) && sms && before.Exchanges[strconv.Itoa(m.Exchange)].Form == "permit",
		wrongByApp:    wrong && app, wrongByVoice: wrong && voice, wrongBySMS: wrong && sms,
		lateByApp: late && app, lateBySMS: late && sms,
		crewChanges: stands("crew-change"),
		fog:         stands("visibility") && m.Fields["state"] == "poor",
	})
}

func (l *line) countEntry(entry api.Entry) {
	var body struct {
		Event, Status string
		Handover      api.Handover
	}
	l.check(json.Unmarshal(entry.Body, &body))
	l.count(map[string]bool{
		transmissions: entry.Kind == api.KindTransmissionEnd,
		textsSent:     entry.Kind == api.KindAttempt && body.Status == "delivered",
		repeatedBySMS: entry.Kind == api.KindPhoneIn && body.Event == "repeat",
		handovers:     entry.Kind == api.KindPostTaken && len(body.Handover.Items) > 0,
	})
}

// checkNothingOpen holds the gateway's state against the journal's fold, and against what each desk has been told.
func (l *line) checkNothingOpen(reader *client.Client, folded ledger.State) {
	snapshot, err := reader.State(l.ctx, l.book.ID)
	l.check(err)
	s, views := snapshot.State, map[string]ledger.State{"the journal": folded}
	for table, rows := range map[string]int{
		"trains": len(s.Trains), "exchanges": len(s.Exchanges), "permits": len(s.Permits), "holds": len(s.Holds),
		"alarms": len(s.Alarms), "tasks": len(s.Tasks), "matters": len(s.Matters),
	} {
		if rows > 0 {
			l.failf("the day ends with %d %s: %+v", rows, table, s)
		}
	}
	for _, desk := range l.desks {
		l.await(desk, func(k known) bool { return k.last >= snapshot.Number })
		views[desk.post] = desk.knows().state
	}
	for whose, view := range views {
		if differs := view.Diff(s); !reflect.DeepEqual(differs, s.Diff(s)) {
			l.failf("%s and the gateway differ by %+v", whose, differs)
		}
	}
}

// checkBooks looks for each train in the books of the day on which it signed on.
func (l *line) checkBooks(reader *client.Client) {
	for _, name := range []string{"train-sheet", "sign-ons", "traffic-log"} {
		listed := map[string]bool{}
		for _, day := range []time.Time{dayBegins, dayBegins.Add(24 * time.Hour)} {
			var book api.Book
			l.request(reader, http.MethodGet, "/books/"+name+"?date="+day.In(l.book.Location()).Format(time.DateOnly), nil, &book)
			for _, row := range book.Rows {
				listed[row.Cells["train"].Text] = true
			}
		}
		for _, t := range l.trains {
			if !listed[t.number] {
				l.failf("train %s is not in the book %s", t.number, name)
			}
		}
	}
}
