package rulebook

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/messaging/internal/phrase"
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// compile builds the phrasebook, and reports each wording that cannot be used.
// It shares the fields of the lexicon, if that is given.
func (b *Rulebook) compile(only func(*Form) bool, lexicon *phrasebook, report func(path, format string, args ...any)) *phrasebook {
	book := &phrasebook{fields: map[string]map[string]phrase.Field{}}
	if lexicon != nil {
		book.fields = lexicon.fields
	}
	languages := map[string]*phrase.Language{}
	for _, code := range slices.Compact([]string{b.Language, "en"}) {
		language, err := phrase.LanguageOf(code)
		if err != nil {
			report("language", "%v", err)
			return nil
		}
		if languages[code] = language; lexicon == nil {
			book.fields[code] = b.phraseFields(code)
		}
	}
	book.language = languages[b.Language]
	templates := func(path string, form *Form, text ledger.Text) map[string]*phrase.Template {
		compiled := map[string]*phrase.Template{}
		for _, code := range slices.Sorted(maps.Keys(languages)) {
			var err error
			if compiled[code], err = compileWording(languages[code], text[code], form, book.fields[code]); err != nil {
				report(path+"."+code, "form %s, %s wording: %v", form.ID, code, err)
			}
		}
		return compiled
	}
	for i := range b.Forms {
		form := &b.Forms[i]
		if !only(form) {
			continue
		}
		for j := range form.Wording {
			f := &formula{form: form, wording: &form.Wording[j], path: fmt.Sprintf("forms.%d.wording.%d", i, j)}
			f.templates = templates(f.path+".text", form, f.wording.Text)
			book.formulas = append(book.formulas, f)
			book.readings, book.spoken = append(book.readings, reading{f, false}), append(book.spoken, f.templates[b.Language])
			if f.wording.Answer != nil {
				f.answers = templates(f.path+".answer", form, f.wording.Answer)
				book.readings, book.spoken = append(book.readings, reading{f, true}), append(book.spoken, f.answers[b.Language])
			}
			b.checkSafetyFieldsSpoken(f, report)
		}
	}
	return book
}

// checkSafetyFieldsSpoken refuses a wording that leaves out what its listener must read back.
func (b *Rulebook) checkSafetyFieldsSpoken(f *formula, report func(path, format string, args ...any)) {
	template := f.templates[b.Language]
	if template == nil {
		return
	}
	spoken := func(name string) bool {
		return slices.Contains(template.Required(), name) || f.wording.When[name] != ""
	}
	for _, name := range f.form.ReadBack {
		if slices.Contains(f.form.Fields, name) && !spoken(name) && len(vocabulary.Acts[f.form.Act].ReadBack) > 0 {
			report(f.path, "form %s: %s is read back, so this wording must say it", f.form.ID, name)
		}
	}
	if vocabulary.Acts[f.form.Act].Confirmed && !slices.ContainsFunc(f.form.ReadBack, spoken) {
		report(f.path, "form %s: this wording says nothing that is read back", f.form.ID)
	}
}

func compileWording(language *phrase.Language, source string, form *Form, all map[string]phrase.Field) (*phrase.Template, error) {
	if source == "" {
		return nil, errors.New("it is missing")
	}
	own := map[string]phrase.Field{}
	for _, name := range slices.Concat(form.Fields, form.Optional) {
		own[name] = all[name]
	}
	return language.Compile(source, own)
}

func (b *Rulebook) phraseFields(language string) map[string]phrase.Field {
	var places []phrase.Option
	for _, place := range b.network.all {
		places = append(places, phrase.Option{Value: place.Name})
	}
	fields := map[string]phrase.Field{}
	for name, field := range b.Fields {
		compiled := phrase.Field{Kind: phrase.Kind(field.Kind)}
		if compiled.Kind == phrase.Place {
			compiled.Options = places
		}
		for _, option := range field.Options {
			compiled.Options = append(compiled.Options, phrase.Option{Value: option.Value, Words: option.Words[language]})
		}
		fields[name] = compiled
	}
	return fields
}
