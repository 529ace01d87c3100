package rulebook

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/messaging/internal/phrase"
	"github.com/vetel-rail/vetel/messaging/internal/sentence"
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// phrasebook is a rulebook's wording, compiled.
type phrasebook struct {
	language *phrase.Language
	// fields are by language, then name.
	fields   map[string]map[string]phrase.Field
	formulas []*formula
	// readings and spoken run in parallel; spoken holds every template in the line's own language.
	readings []reading
	spoken   []*phrase.Template
}

type formula struct {
	form      *Form
	wording   *Wording
	templates map[string]*phrase.Template
	// answers is nil where the read-back repeats the words.
	answers map[string]*phrase.Template
	// path is where the wording stands in its file.
	path string
}

// reading is a formula, or the answer to one.
type reading struct {
	*formula
	answer bool
}

// Said is a message in words.
type Said struct {
	Words ledger.Text
	// Fields names the fields that the words express, and Answer those of the read-back's own wording, if it has one.
	Fields, Answer []string
}

// Phrase is a text that was understood.
type Phrase struct {
	Form   string            `json:"form"`
	Fields map[string]string `json:"fields"`
	// Text is the same message as the rulebook words it.
	Text string `json:"text"`
	// Answers names the form that a read-back with its own wording belongs to.
	Answers string `json:"answers,omitempty"`
}

func (p Phrase) means(other Phrase) bool {
	return p.Form == other.Form && p.Answers == other.Answers && maps.Equal(p.Fields, other.Fields)
}

// NotUnderstood is a text that is no formula of the line. It says what is missing, in each language.
type NotUnderstood struct{ Text ledger.Text }

func (e *NotUnderstood) Error() string { return e.Text["en"] }

// Value returns the canonical form of what was typed into a field.
func (b *Rulebook) Value(field, typed string) (string, error) {
	definition, ok := b.lexicon().fields[b.Language][field]
	if !ok {
		return "", &Error{UnknownField, fmt.Sprintf("line %s has no field %q", b.ID, field)}
	}
	value, err := b.lexicon().language.Normalize(definition, typed)
	switch {
	case err == nil:
		return value, nil
	case definition.Kind == phrase.Place:
		return "", &Error{UnknownPlace, fmt.Sprintf("%s: line %s has no place %q", field, b.ID, typed)}
	}
	return "", &Error{BadField, fmt.Sprintf("%s: %v", field, err)}
}

// SameValue reports whether two canonical values of a field say the same. Free text may differ in case,
// accents, spacing and punctuation.
func (b *Rulebook) SameValue(field, x, y string) bool {
	if kind := phrase.Kind(b.Fields[field].Kind); kind == phrase.Text || kind == phrase.Name || kind == phrase.Code {
		return phrase.Fold(x) == phrase.Fold(y)
	}
	return x == y
}

// Say renders a message in the line's language and in English.
func (b *Rulebook) Say(form *Form, speaker, listener string, fields map[string]string) (Said, error) {
	chosen, err := b.choose(form, speaker, listener, fields)
	if err != nil {
		return Said{}, err
	}
	said := Said{Fields: slices.AppendSeq(slices.Clone(chosen.templates[b.Language].Fields()), maps.Keys(chosen.wording.When))}
	if chosen.answers != nil {
		said.Answer = slices.Clone(chosen.answers[b.Language].Fields())
	}
	said.Words, err = render(form, chosen.templates, fields)
	return said, err
}

// SayBack renders the read-back of a message that went from speaker to listener.
func (b *Rulebook) SayBack(form *Form, speaker, listener string, fields map[string]string) (ledger.Text, error) {
	chosen, err := b.choose(form, speaker, listener, fields)
	if err != nil {
		return nil, err
	}
	if chosen.answers != nil {
		return render(form, chosen.answers, fields)
	}
	return render(form, chosen.templates, fields)
}

func render(form *Form, templates map[string]*phrase.Template, fields map[string]string) (words ledger.Text, err error) {
	words = ledger.Text{}
	for language, template := range templates {
		if words[language], err = template.Render(fields); err != nil {
			return nil, &Error{BadField, fmt.Sprintf("%s: %v", form.ID, err)}
		}
	}
	return words, nil
}

// choose prefers a wording meant for these two posts, but finds one for any: a message from the wrong
// speaker is recorded too.
func (b *Rulebook) choose(form *Form, speaker, listener string, fields map[string]string) (*formula, error) {
	var fitting, meant []*formula
	for _, f := range b.formulasOf(form) {
		if f.form != form || !agrees(f.wording.When, fields) {
			continue
		}
		fitting = append(fitting, f)
		if w := f.wording; (w.From == nil || Selects(w.From, speaker)) && (w.To == nil || Selects(w.To, listener)) {
			meant = append(meant, f)
		}
	}
	if meant != nil {
		fitting = meant
	}
	var missing []string
	for _, f := range fitting {
		missing = slices.DeleteFunc(slices.Clone(f.templates[b.Language].Required()), func(name string) bool {
			return fields[name] != ""
		})
		if len(missing) == 0 {
			return f, nil
		}
	}
	if missing == nil {
		return nil, &Error{BadField, fmt.Sprintf("line %s has no wording of %s for these values", b.ID, form.ID)}
	}
	return nil, &Error{MissingField, fmt.Sprintf("%s needs %s", form.ID, strings.Join(missing, ", "))}
}

func agrees(when, fields map[string]string) bool {
	for name, value := range when {
		if fields[name] != value {
			return false
		}
	}
	return true
}

// Understand reads typed words. The error is a *NotUnderstood.
func (b *Rulebook) Understand(text string) (Phrase, error) {
	matches, miss := b.phrases().language.Parse(b.phrases().spoken, text)
	if len(matches) == 0 {
		return Phrase{}, &NotUnderstood{b.explain(miss)}
	}
	understood, err := b.read(matches[0])
	for _, match := range matches[1:] {
		if other, _ := b.read(match); !other.means(understood) {
			err = errors.New("two readings")
		}
	}
	if err != nil {
		return Phrase{}, &NotUnderstood{sentence.Say("unclear.ambiguous", nil)}
	}
	return understood, nil
}

func (b *Rulebook) read(match phrase.Match) (understood Phrase, err error) {
	r := b.phrases().readings[match.Template]
	understood = Phrase{Form: r.form.ID, Fields: maps.Clone(match.Values)}
	if r.answer {
		understood.Form, understood.Answers = vocabulary.ReadBack, r.form.ID
	} else {
		maps.Copy(understood.Fields, r.wording.When)
	}
	understood.Text, err = b.phrases().spoken[match.Template].Render(understood.Fields)
	return understood, err
}

func (b *Rulebook) explain(miss *phrase.Miss) ledger.Text {
	if miss == nil || miss.Template < 0 {
		return sentence.Say("unclear.free-speech", nil)
	}
	key := "unclear.extra"
	values := sentence.Values{"form": b.phrases().readings[miss.Template].form.Title, "found": miss.Found}
	switch {
	case miss.Field != "":
		key, values["expected"] = "unclear.field", b.Fields[miss.Field].Label
	case miss.Expected != "":
		key, values["expected"] = "unclear.word", miss.Expected
	}
	if miss.Found == "" && key != "unclear.extra" {
		key += "-missing"
	}
	return sentence.Say(key, values)
}
