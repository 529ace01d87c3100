package books

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

const (
	markPosition   = "position"
	markDeparture  = "departure"
	markArrival    = "arrival"
	markStop       = "stop"
	markEnd        = "end"
	markRequest    = "request"
	markPermit     = "permit"
	markKeyRelease = "key-release"
	markKeyRestore = "key-restore"
	markNote       = "note"
)

// Graph is the train graph of one day, or what has changed in it.
type Graph struct {
	Line string `json:"line"`
	Date string `json:"date"`
	// From and To are the day's two midnights. Marks reach some hours beyond them.
	From time.Time `json:"from"`
	To   time.Time `json:"to"`
	// Number is the last entry that the graph reflects. With After it has only the entries that have changed since
	// that one: their marks replace all those that the same entries had.
	Number  uint64   `json:"number"`
	After   uint64   `json:"after,omitempty"`
	Marks   []Mark   `json:"marks"`
	Remarks []Remark `json:"remarks"`
	// Warning says why the graph is not whole, if it is not.
	Warning ledger.Text `json:"warning,omitempty"`
}

// Mark is one thing to draw.
type Mark struct {
	// Entry is 0 for what is brought forward from before the graph begins.
	Entry uint64 `json:"entry"`
	// Kind is a point of a train's line (position, which begins it anew, departure, arrival, stop or end), or else
	// request, permit, key-release, key-restore, or note for the remarks column.
	Kind string `json:"kind"`
	// At is when it happened: the time that a report gives, or when it was made.
	At        time.Time `json:"at"`
	Train     string    `json:"train,omitempty"`
	TrainKind string    `json:"trainKind,omitempty"`
	// Place is where it happened or, for a permit, how far that reaches. With Signal it is the entry signal on the
	// side of From, and with Chainage that point between From and Place. With From alone, a position is between the two.
	Place    string `json:"place,omitempty"`
	From     string `json:"from,omitempty"`
	Signal   bool   `json:"signal,omitempty"`
	Chainage string `json:"chainage,omitempty"`
	Track    string `json:"track,omitempty"`
	// Towards is where a departure leads, or what a request asks for.
	Towards string `json:"towards,omitempty"`
	// LineClear marks a request or permit between two desks, on which no driver may move.
	LineClear bool `json:"lineClear,omitempty"`
	// Status and Void are as in a Row.
	Status string `json:"status,omitempty"`
	Void   bool   `json:"void,omitempty"`
	// Text is what a note says.
	Text ledger.Text `json:"text,omitempty"`
}

// mark is a Mark without what may still change.
type mark struct {
	Mark
	run *run
}

// Graph returns the marks and remarks that have changed since an entry, or with 0 all of them.
func (d *Day) Graph(after uint64) Graph {
	graph := Graph{Line: d.line, Date: d.date(), From: d.from, To: d.to, Number: d.number, After: after, Marks: []Mark{}, Remarks: []Remark{}}
	for _, r := range d.records {
		if after == 0 || r.changed > after {
			for _, m := range r.marks {
				graph.Marks = append(graph.Marks, r.drawn(m))
			}
		}
	}
	if d.partial {
		graph.Warning = say("partial.why")
	}
	for _, remark := range d.remarks {
		if remark.Book == TrainGraph && remark.Entry > after {
			graph.Remarks = append(graph.Remarks, remark)
		}
	}
	return graph
}

func (r *record) drawn(m mark) Mark {
	if m.run != nil {
		m.Train, m.TrainKind = m.run.number, m.run.kind
	}
	if !r.forward {
		m.Status, m.Void = r.status, r.void()
	}
	m.Entry = r.Number
	return m.Mark
}

func (d *Day) foldMarks(r *record, effects ledger.Effects) {
	for _, number := range slices.Sorted(maps.Keys(effects.Trains)) {
		if m, drawn := d.point(r, d.state.Trains[number], effects.Trains[number]); drawn {
			r.marks = append(r.marks, mark{m, d.running[number]})
		}
	}
	if !r.accepted() {
		return
	}
	train, own := d.state.Trains[r.Train], d.running[r.Train]
	if m, drawn := d.saying(r, train, effects); drawn {
		m.At, m.Train = r.at, r.Train
		r.marks = append(r.marks, mark{m, own})
	}
	if text := d.remarkOn(r); text != nil {
		r.marks = append(r.marks, mark{Mark: Mark{Kind: markNote, At: r.at, Train: r.Train, Text: text}})
	}
}

// point is where a message has put a train. Only a change in the ledger's position counts, so a report that was
// doubted, repeated or overtaken moves no line.
func (d *Day) point(r *record, before ledger.Train, after *ledger.Train) (Mark, bool) {
	if after == nil {
		return Mark{Kind: markEnd, At: r.at}, before.Number != ""
	}
	now := after.Position
	m := whereabouts(*after)
	m.At = r.at
	switch {
	case !moved(before.Position, now) || m.Place == "":
		return m, false
	case r.act == vocabulary.Departed:
		m = Mark{Kind: markDeparture, At: r.at, Place: r.Fields["place"], Towards: now.Leg.To}
		if m.Signal = r.Fields["limit"] == "signal"; m.Signal {
			m.From = now.Leg.From
		} else {
			m.Track = trackAt(before, m.Place)
		}
	case r.act == vocabulary.Arrived:
		m.Kind, m.Place, m.Signal, m.Chainage = markArrival, r.Fields["place"], r.Fields["limit"] == "signal", ""
		if m.From, m.Track = "", trackAt(*after, m.Place); m.Signal {
			m.From, m.Track = now.Leg.From, ""
		}
	case r.act == vocabulary.Stopped || r.act == vocabulary.Failed:
		m.Kind = markStop
	case r.forward:
		m.At = now.Since
	case r.act == vocabulary.Retract || r.act == vocabulary.TurnBack || r.act == vocabulary.Coupled:
		return m, false
	}
	return m, true
}

// whereabouts is a train's position as a mark. A running train is drawn from the place that it left.
func whereabouts(train ledger.Train) Mark {
	switch at := train.Position; {
	case at.Place != "":
		return Mark{Kind: markPosition, Place: at.Place, Track: trackAt(train, at.Place)}
	case at.Moving:
		return Mark{Kind: markPosition, Place: at.Leg.From, Towards: at.Leg.To}
	default:
		return Mark{Kind: markPosition, Place: at.Leg.To, From: at.Leg.From, Signal: at.AtSignal, Chainage: at.Chainage}
	}
}

func trackAt(train ledger.Train, place string) string {
	for _, track := range train.Tracks {
		if track.Place == place {
			return track.Track
		}
	}
	return ""
}

// saying is the mark of a message that moves no train.
func (d *Day) saying(r *record, train ledger.Train, effects ledger.Effects) (Mark, bool) {
	switch permit := r.permit; {
	case r.act == vocabulary.Request:
		here := cmp.Or(train.Position.Place, train.Position.Leg.To, r.Fields["to"])
		return Mark{Kind: markRequest, Place: here, Towards: r.Fields["to"]}, true
	case len(permit.Legs) > 0:
		m := Mark{
			Track: d.trackHeld(r.Train, permit, effects), Kind: markPermit, From: permit.Legs[0].From, Place: permit.To,
			Signal: permit.ToSignal, Chainage: permit.Chainage, LineClear: permit.LineClear,
		}
		return m, true
	case r.act == vocabulary.KeyRelease:
		return Mark{Kind: markKeyRelease, Place: r.Fields["place"]}, true
	case r.act == vocabulary.KeyRestore:
		keys, touched := effects.Keys[r.Fields["place"]]
		return Mark{Kind: markKeyRestore, Place: r.Fields["place"]}, touched && keys == nil
	}
	return Mark{}, false
}

// trackHeld is the track that a permit leads onto, which an earlier permit may hold already.
func (d *Day) trackHeld(train string, permit ledger.Permit, effects ledger.Effects) string {
	holds := ledger.State{Holds: maps.Clone(d.state.Holds)}
	holds.Apply(ledger.Effects{Holds: effects.Holds})
	for _, hold := range holds.Holds.Rows() {
		if hold.Train == train && hold.Place == permit.To && !permit.ToSignal && permit.Chainage == "" {
			return hold.Track
		}
	}
	return ""
}

// remarkedActs are noted beside the graph, and with them every alarm, fault and urgent message.
var remarkedActs = slices.Concat(correctionActs, []string{
	vocabulary.Withdraw, vocabulary.Stop, vocabulary.GoOn, vocabulary.Retract, vocabulary.Stopped, vocabulary.Failed,
	vocabulary.Coupled, vocabulary.Renumber, vocabulary.TurnBack, vocabulary.LockedIn, vocabulary.CommsFailed,
	vocabulary.CommsRestored, vocabulary.CrossingCancelled, vocabulary.Visibility, vocabulary.PostClosed, vocabulary.PostOpened,
	vocabulary.InterlockingFailed, vocabulary.InterlockingRestored, vocabulary.Possession, vocabulary.PossessionEnd,
	vocabulary.Order, vocabulary.Revoke,
})

func (d *Day) remarkOn(r *record) ledger.Text {
	switch {
	case len(r.Alarms) > 0:
		return alarmsOf(r)
	case r.Urgent || slices.Contains(remarkedActs, r.act) || d.reportsFault(r):
		return r.Words
	}
	return nil
}

// graphTable is the graph as rows, one for each entry, for export and for remarks.
func (d *Day) graphTable(string) Book {
	book := Book{Columns: columns("happened:time", "time:time", "train:train", "kind", "event", "from", "place", "track", "remark:words")}
	for _, r := range d.records {
		if len(r.marks) == 0 || r.forward || !d.has(r.at) || r.Speaker == "" && r.Alarms == nil {
			continue
		}
		row := d.rowOf(r)
		row.set("happened", d.clock(r.at)).set("time", d.clock(r.Time)).set("train", text(r.Train)).set("event", words(r.title))
		for _, m := range r.marks {
			d.tabulate(row, r.drawn(m))
		}
		book.Rows = append(book.Rows, row)
	}
	return book
}

func (d *Day) tabulate(row Row, m Mark) {
	switch m.Kind {
	case markEnd:
	case markNote:
		row.set("remark", words(m.Text))
	default:
		row.set("train", text(m.Train)).set("kind", d.option("kind", m.TrainKind)).set("track", text(m.Track))
		if m.Towards != "" && !m.Signal {
			m.From, m.Place = m.Place, m.Towards
		}
		row.set("from", text(m.From)).set("place", words(limitOf(m.Place, m.Signal, m.Chainage)))
	}
}
