package books

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// trafficLog has a row for everything that was said, whatever became of it, and for each change at a fixed post.
func (d *Day) trafficLog(string) Book {
	book := Book{Columns: columns("time:time", "made:time", "train:train", "speaker:person", "listener:person", "event", "words:words", "channel")}
	for _, r := range d.today() {
		row := d.rowOf(r).set("time", d.clock(r.Time))
		if row.Entries = row.Entries[:1]; r.Duty != nil {
			row.set("speaker", person(r.Duty.Post, r.Name)).set("event", words(say("duty."+strconv.FormatBool(r.Duty.Left))))
		} else {
			row.set("made", d.clock(r.Made)).set("train", text(r.Train)).set("event", words(r.title)).set("words", r.said())
			row.set("speaker", person(r.Speaker, r.Name)).set("listener", person(r.Listener, r.heardBy))
		}
		if r.Channel != "" {
			row.set("channel", words(say("channel."+string(r.Channel))))
		}
		book.Rows = append(book.Rows, row)
	}
	return book
}

// said is a message's words or, if it was not understood, the text as it came.
func (r *record) said() Cell {
	if r.Words == nil {
		return text(r.Received)
	}
	return words(r.Words)
}

var signOnActs = []string{vocabulary.Register, vocabulary.CrewChange, vocabulary.Contact, vocabulary.Stock}

// signOns has every message that says who works a train, or how they are reached.
func (d *Day) signOns(string) Book {
	book := Book{Columns: columns(
		"time:time", "made:time", "train:train", "event", "speaker:person", "place", "kind", "length", "radio", "phone", "listener:person", "answered:time",
	)}
	for _, r := range d.today() {
		passedOn := r.act == vocabulary.Request && r.Fields["phone"]+r.Fields["radio"] != "" && d.passesNumbersOn()
		if !slices.Contains(signOnActs, r.act) && !passedOn {
			continue
		}
		row := d.rowOf(r).set("time", d.clock(r.Time)).set("made", d.clock(r.Made)).set("train", text(r.Train))
		row.set("event", words(r.title)).set("kind", d.option("kind", r.Fields["kind"])).set("answered", d.answeredAt(r))
		row.set("speaker", person(r.Speaker, cmp.Or(r.Fields["name"], r.Name))).set("listener", person(r.Listener, r.heardBy))
		for _, field := range []string{"place", "length", "radio", "phone"} {
			row.set(field, text(r.Fields[field]))
		}
		book.Rows = append(book.Rows, row)
	}
	return book
}

func (d *Day) passesNumbersOn() bool {
	_, on := d.rules.Rules[vocabulary.NumberPassedOn]
	return on
}

func (d *Day) answeredAt(r *record) Cell {
	if r.settled == nil {
		return Cell{}
	}
	return d.clock(r.settled.Time)
}

// keyRegister has each master key with its radio, and each release of a station's points, from issue to return.
func (d *Day) keyRegister(string) Book {
	book := Book{Columns: columns(
		"train:train", "key", "radio", "with", "issued:time", "issuer:person", "receiver:person", "returned:time", "returner:person", "taker:person",
	)}
	for _, s := range d.spansToday(masterKey, pointsKeys) {
		row, closed := d.rowOfSpan(s), d.closedToday(s)
		row.set("train", text(s.train)).set("key", text(s.item)).set("radio", text(s.radio))
		if s.sort == pointsKeys {
			row.set("key", words(say("points", s.place)))
		}
		if s.opened != closed {
			row.set("issued", d.clock(s.since)).set("with", words(d.handedWith(s.opened)))
			row.set("issuer", person(s.by, s.opened.Name)).set("receiver", person(s.holder, s.opened.heardBy))
		}
		switch {
		case closed == nil:
		case closed.act == vocabulary.KeyReturn: // the desk says that it has taken the key
			row.set("returned", d.clock(closed.Time))
			row.set("returner", person(closed.Listener, closed.heardBy)).set("taker", person(closed.Speaker, closed.Name))
		case closed.act == vocabulary.KeyRestore:
			row.set("returned", d.clock(closed.Time))
			row.set("returner", person(closed.Speaker, closed.Name)).set("taker", person(closed.Listener, closed.heardBy))
		case row.Void:
		case closed.corrects():
			row.mark(corrected, say("status.corrected", strconv.FormatUint(closed.Number, 10)))
		default:
			row.mark(replaced, say("status.replaced", strconv.FormatUint(closed.Number, 10)))
		}
		book.Rows = append(book.Rows, row)
	}
	return book
}

// handedWith lists the fields of an issue that have no column, such as a line's office keys.
func (d *Day) handedWith(r *record) ledger.Text {
	var parts []ledger.Text
	if form := d.rules.Form(r.Form); form != nil {
		for _, field := range slices.Concat(form.Fields, form.Optional) {
			if value := r.Fields[field]; value != "" && !slices.Contains([]string{"train", "key", "radio", "name", "place", "time"}, field) {
				said := d.option(field, value)
				parts = append(parts, join(": ", d.rules.Fields[field].Label, each(said.In)))
			}
		}
	}
	return join("\n", parts...)
}

var faultSorts = []string{matter, interlocking, trainFailure, commsFailure}

// faultBook has each fault from its report to its end. One that the ledger does not follow has only its report.
func (d *Day) faultBook(string) Book {
	book := Book{Columns: columns("reported:time", "made:time", "place", "item", "train:train", "fault:words", "reporter:person", "ended:time", "ending:words")}
	for _, s := range d.spansToday(faultSorts...) {
		row := d.rowOfSpan(s).set("reported", d.clock(s.since)).set("made", d.clock(s.opened.Made))
		row.set("place", text(s.place)).set("item", text(s.item)).set("train", text(s.train)).set("reporter", person(s.by, s.opened.Name))
		if row.set("fault", words(s.words)); s.words == nil {
			row.set("fault", words(say("fault."+s.sort)))
		}
		if closed := d.closedToday(s); closed != nil {
			row.set("ended", d.clock(closed.Time)).set("ending", words(closed.ending()))
		}
		book.Rows = append(book.Rows, row)
	}
	for _, r := range d.today() {
		if slices.Contains(faultForms, r.Form) {
			row := d.rowOf(r).set("reported", d.clock(r.Time)).set("made", d.clock(r.Made)).set("train", text(r.Train))
			book.Rows = append(book.Rows, row.set("fault", r.said()).set("reporter", person(r.Speaker, r.Name)))
		}
	}
	sortByEntry(book.Rows)
	return book
}

// ending is the words that ended something: a message's own or, for a read-back, those that it confirmed.
func (r *record) ending() ledger.Text {
	if r.answered.Words != nil {
		return r.answered.Words
	}
	return r.Words
}

// sortByEntry puts what is brought forward first.
func sortByEntry(rows []Row) {
	first := func(row Row) uint64 {
		if len(row.Entries) == 0 {
			return 0
		}
		return row.Entries[0]
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(first(a), first(b)) })
}

// orderBook has the written orders that were issued, in force or ended on the day. A refused one got no number.
func (d *Day) orderBook(string) Book {
	book := Book{Columns: columns("order", "issued:time", "train:train", "words:words", "issuer:person", "receiver:person", "answered:time", "witnesses:person", "ended:time")}
	for _, s := range d.spansToday(order) {
		row := d.orderRow(d.rowOfSpan(s), s)
		switch closed := d.closedToday(s); {
		case closed == nil && s.status == ledger.Pending && s.opened.status == "":
			row.mark(pending, say("status.pending"))
		case closed == nil && row.Status == "open":
			row.Status, row.Note = "in-force", say("status.in-force")
			if s.opened.Time.Before(d.from) {
				row.Note = join("\n", say("status.forward"), row.Note)
			}
		case closed == nil:
		case d.actOf(closed.answered.Form) == vocabulary.Revoke:
			row.set("ended", d.clock(closed.Time))
			row.Status, row.Note, row.Void = "revoked", say("status.revoked", closed.answered.Fields["order"]), true
		case !row.Void:
			row.set("ended", d.clock(closed.Time))
			row.mark("ended", say("status.ended"))
		}
		book.Rows = append(book.Rows, row)
	}
	for _, r := range d.today() {
		if r.act == vocabulary.Revoke && r.accepted() {
			s := &span{subject: subject{order, r.Fields["order"]}, opened: r, since: r.Time, train: r.Train, by: r.Speaker, holder: r.Listener, words: r.Words}
			book.Rows = append(book.Rows, d.orderRow(d.rowOf(r), s))
		}
	}
	number := func(row Row) int {
		n, _ := strconv.Atoi(row.Cells["order"].Text)
		return n
	}
	slices.SortFunc(book.Rows, func(a, b Row) int { return number(a) - number(b) })
	return book
}

func (d *Day) orderRow(row Row, s *span) Row {
	var witnesses []ledger.Text
	for _, answer := range s.opened.answers {
		if answer.Form == vocabulary.Witness {
			witnesses = append(witnesses, person(answer.Speaker, answer.Name).Words)
		}
	}
	row.set("order", text(s.id)).set("issued", d.clock(s.since)).set("train", text(s.train)).set("words", words(s.words))
	row.set("issuer", person(s.by, s.opened.Name)).set("receiver", person(s.holder, s.opened.heardBy))
	return row.set("answered", d.answeredAt(s.opened)).set("witnesses", words(join("\n", witnesses...)))
}
