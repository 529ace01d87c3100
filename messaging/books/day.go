package books

import (
	"maps"
	"time"

	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// margin is how far beyond each midnight a day reads, to see the whole of a run or an exchange that crosses it.
const margin = 6 * time.Hour

// Entry is what the books need of a journal entry. It has one of Message, Duty, Rulebook and Remark, or none.
type Entry struct {
	Number uint64
	Time   time.Time
	// Name is that of the person who spoke, or who took or left a post.
	Name string

	Message *messaging.Decision
	// Made is when a message was made, if it had to wait to be sent or recorded.
	Made    time.Time
	Channel messaging.Channel

	Duty *Duty
	// Rulebook decides from this entry on. Only its forms and fields are read.
	Rulebook *rulebook.Rulebook
	Remark   *Remark
	// Expired stands for entries that the day needs and that retention has deleted. Its books then say so.
	Expired bool
}

// Duty is a post being taken, or with Left given up.
type Duty struct {
	Post string
	Left bool
}

// Day is the fold behind every book of one local day. It is not safe for concurrent use.
type Day struct {
	line     string
	from, to time.Time
	rules    *rulebook.Rulebook
	number   uint64
	partial  bool

	state ledger.State
	// holders has the name of who holds each post.
	holders map[string]string
	records []*record
	remarks []Remark
	// awaiting has the messages that wait for a read-back, and permits those whose permit is in the ledger, by exchange.
	awaiting map[string][]*record
	permits  map[string]*record
	// runs are in the order begun, and running has those that have not ended, by train.
	runs    []*run
	running map[string]*run
	// spans are in the order opened, and open has those that have not been closed, by what they are about.
	spans []*span
	open  map[subject]*span
}

// NewDay returns the empty day in which an instant lies, on the line's own clock.
func NewDay(book *rulebook.Rulebook, within time.Time) *Day {
	year, month, day := within.In(book.Location()).Date()
	return &Day{
		line: book.ID, rules: book, state: ledger.New(),
		from: midnight(year, month, day, book.Location()), to: midnight(year, month, day+1, book.Location()),
		holders: map[string]string{}, awaiting: map[string][]*record{}, permits: map[string]*record{},
		running: map[string]*run{}, open: map[subject]*span{},
	}
}

// midnight is the first instant of a date, also where a change of the clocks skips 00:00.
func midnight(year int, month time.Month, day int, zone *time.Location) time.Time {
	first := time.Date(year, month, day, 0, 0, 0, 0, zone)
	if first.Hour() > 12 {
		_, first = first.ZoneBounds()
	}
	return first
}

// Window returns the stretch of the journal that the day is made from. Remarks on it may come later still.
func (d *Day) Window() (from, to time.Time) { return d.from.Add(-margin), d.to.Add(margin) }

// Begin brings forward the line as it stood at the start of the Window, with the names of who held its posts. It comes
// before any message is added.
func (d *Day) Begin(state ledger.State, holders map[string]string) {
	maps.Copy(d.holders, holders)
	start, _ := d.Window()
	forward := &record{Entry: Entry{Time: start}, forward: true}
	d.fold(forward, ledger.New().Diff(state))
}

// Add folds the next entry of the Window, or a remark on this day.
func (d *Day) Add(e Entry) {
	d.number = max(d.number, e.Number)
	switch {
	case e.Expired:
		d.partial = true
	case e.Rulebook != nil:
		d.rules = e.Rulebook
	case e.Remark != nil:
		d.remarks = append(d.remarks, *e.Remark)
	case e.Duty != nil:
		d.addDuty(e)
	case e.Message != nil:
		d.fold(d.newRecord(e), e.Message.Effects)
	}
}

// Number is the last entry that has been added.
func (d *Day) Number() uint64 { return d.number }

func (d *Day) addDuty(e Entry) {
	if delete(d.holders, e.Duty.Post); !e.Duty.Left {
		d.holders[e.Duty.Post] = e.Name
	}
	if rulebook.PostTrain(e.Duty.Post) == "" {
		d.records = append(d.records, &record{Entry: e})
	}
}

// fold lets each part compare the effects with the state before them.
func (d *Day) fold(r *record, effects ledger.Effects) {
	d.records = append(d.records, r)
	d.foldExchanges(r, effects)
	d.foldPermits(r, effects)
	d.foldRuns(r, effects)
	d.foldSpans(r, effects)
	d.foldMarks(r, effects)
	d.endRuns(r, effects)
	d.state.Apply(effects)
}

func (d *Day) date() string { return d.from.Format(time.DateOnly) }

func (d *Day) has(t time.Time) bool { return !t.Before(d.from) && t.Before(d.to) }

// today returns the messages and duties that were journalled on the day itself.
func (d *Day) today() (records []*record) {
	for _, r := range d.records {
		if d.has(r.Time) {
			records = append(records, r)
		}
	}
	return records
}
