package books

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/vetel-rail/vetel/messaging/internal/sentence"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

//go:embed texts.yaml
var textsSource []byte

var texts = sync.OnceValue(func() (all map[string]ledger.Text) {
	if err := yaml.Unmarshal(textsSource, &all); err != nil {
		panic("texts.yaml: " + err.Error())
	}
	return all
})

var languages = []string{"en", "hu"}

// say returns a text of the books, with its one blank filled. An unknown key stands for itself.
func say(key string, value ...string) ledger.Text {
	found, known := texts()[key]
	if !known {
		return plain(key)
	}
	if value == nil {
		return found
	}
	return each(func(language string) string { return strings.Replace(found[language], "{}", value[0], 1) })
}

func each(in func(language string) string) ledger.Text {
	text := ledger.Text{}
	for _, language := range languages {
		text[language] = in(language)
	}
	return text
}

// plain is a text that is the same in every language.
func plain(text string) ledger.Text {
	if text == "" {
		return nil
	}
	return each(func(string) string { return text })
}

// join leaves out the empty parts. An English line has no Hungarian, so English stands in for it.
func join(between string, parts ...ledger.Text) ledger.Text {
	joined := each(func(language string) string {
		var said []string
		for _, part := range parts {
			if words := inLanguage(part, language); words != "" {
				said = append(said, words)
			}
		}
		return strings.Join(said, between)
	})
	if joined["en"] == "" {
		return nil
	}
	return joined
}

func inLanguage(text ledger.Text, language string) string {
	if words := text[language]; words != "" {
		return words
	}
	return text["en"]
}

// In returns what a cell says in a language, or failing that in English.
func (c Cell) In(language string) string {
	if c.Words == nil {
		return c.Text
	}
	return inLanguage(c.Words, language)
}

var rareColumns = []string{"made", "with", "witnesses", "item"}

// columns takes ids, each with its kind after a colon unless that is text.
func columns(ids ...string) []Column {
	all := make([]Column, len(ids))
	for i, spec := range ids {
		id, kind, given := strings.Cut(spec, ":")
		if !given {
			kind = "text"
		}
		all[i] = Column{ID: id, Title: say("column." + id), Kind: kind, Rare: slices.Contains(rareColumns, id)}
	}
	return all
}

func text(s string) Cell          { return Cell{Text: s} }
func words(said ledger.Text) Cell { return Cell{Words: said} }

// clock writes a local time, with its date if that is not the book's, and its zone if the clocks showed it twice.
func (d *Day) clock(t time.Time) Cell {
	if t.IsZero() {
		return Cell{}
	}
	t = t.In(d.from.Location())
	layout := "15:04"
	if t.Add(time.Hour).Hour() == t.Hour() || t.Add(-time.Hour).Hour() == t.Hour() {
		layout += " MST"
	}
	if !d.has(t) {
		layout = time.DateOnly + " " + layout
	}
	return Cell{Text: t.Format(layout), Time: t}
}

// option is the words for one value of a choice.
func (d *Day) option(field, value string) Cell {
	for _, option := range d.rules.Fields[field].Options {
		if option.Value != value {
			continue
		}
		first := ledger.Text{"en": value}
		for language, spellings := range option.Words {
			if len(spellings) > 0 {
				first[language] = spellings[0]
			}
		}
		return words(first)
	}
	return text(value)
}

// person is a post, and under it the name of who held it.
func person(post, name string) Cell {
	if post == "" {
		return text(name)
	}
	return words(join("\n", postName(post), plain(name)))
}

// postName is a post as a label, without the article that it has in a sentence.
func postName(post string) ledger.Text {
	named := sentence.Post(post)
	return each(func(language string) string {
		first, rest, _ := strings.Cut(named[language], " ")
		if strings.Contains(say("articles")[language], "|"+first+"|") {
			return rest
		}
		return named[language]
	})
}

func limitOf(place string, signal bool, chainage string) ledger.Text {
	switch {
	case chainage != "":
		return say("chainage", chainage)
	case signal:
		return say("signal", place)
	}
	return plain(place)
}

func (row Row) set(column string, cell Cell) Row {
	if cell.Text != "" || len(cell.Words) > 0 {
		row.Cells[column] = cell
	}
	return row
}

func (row *Row) mark(status string, note ledger.Text) { row.Status, row.Note = status, note }

// rowOf is an empty row that names a message's entries and says what became of it.
func (d *Day) rowOf(r *record) Row {
	row := Row{ID: strconv.FormatUint(r.Number, 10), Entries: r.entries(), Cells: map[string]Cell{}}
	row.Status, row.Note, row.Void = r.status, d.noteOn(r), r.void()
	return row
}

func (r *record) entries() []uint64 {
	if r.forward {
		return []uint64{}
	}
	numbers := []uint64{r.Number}
	for _, answer := range r.answers {
		numbers = append(numbers, answer.Number)
	}
	return numbers
}

// noteOn says why a message does not simply stand.
func (d *Day) noteOn(r *record) ledger.Text {
	var parts []ledger.Text
	if r.status != "" && r.status != alarm {
		parts = append(parts, say("status."+r.status, strconv.FormatUint(r.cause, 10)))
	}
	for _, reason := range r.Reasons {
		parts = append(parts, reason.Text)
	}
	var wrong []ledger.Text
	for _, field := range r.Mismatch {
		wrong = append(wrong, join("", d.rules.Fields[field].Label))
	}
	if parts = append(parts, join(", ", wrong...)); len(r.Alarms) > 0 {
		parts = append(parts, say("status.alarm"), alarmsOf(r))
	}
	return join(" ", parts...)
}

func alarmsOf(r *record) ledger.Text {
	var all []ledger.Text
	for _, raised := range r.Alarms {
		all = append(all, raised.Text)
	}
	return join(" ", all...)
}
