package rulebook

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	_ "time/tzdata" // a line's time zone must not depend on the machine
)

//go:embed lines/*.yaml standard/*.yaml
var embedded embed.FS

// standard holds the fields and forms that every rulebook can draw on.
var standard = sync.OnceValue(func() *Rulebook {
	all := &Rulebook{Fields: map[string]Field{}}
	names, _ := fs.Glob(embedded, "standard/*.yaml")
	for _, name := range names {
		var part Rulebook
		data, _ := embedded.ReadFile(name)
		if err := read(name, data, &part).err(); err != nil {
			panic(err)
		}
		maps.Copy(all.Fields, part.Fields)
		all.Forms = append(all.Forms, part.Forms...)
	}
	return all
})

var builtin = sync.OnceValue(func() []*Rulebook {
	names, _ := fs.Glob(embedded, "lines/*.yaml")
	books := make([]*Rulebook, len(names))
	var loading sync.WaitGroup
	for i, name := range names {
		loading.Go(func() {
			var err error
			data, _ := embedded.ReadFile(name)
			if books[i], err = load(name, data, false); err != nil {
				panic(err)
			}
		})
	}
	loading.Wait()
	return books
})

// Builtin returns the rulebooks that are part of the program.
func Builtin() []*Rulebook { return slices.Clone(builtin()) }

// BuiltinSource returns the file of the built-in rulebook with this id, or nil.
func BuiltinSource(id string) []byte {
	names, _ := fs.Glob(embedded, "lines/*.yaml")
	at := slices.IndexFunc(builtin(), func(b *Rulebook) bool { return b.ID == id })
	if at < 0 {
		return nil
	}
	source, _ := embedded.ReadFile(names[at])
	return source
}

// Find returns the rulebook with this id or, failing that, the only one with this line number.
func Find(books []*Rulebook, id string) (*Rulebook, error) {
	var known, numbered []string
	var found *Rulebook
	for _, book := range books {
		if strings.EqualFold(book.ID, id) {
			return book, nil
		}
		if known = append(known, book.ID); id != "" && strings.EqualFold(book.Number, id) {
			found, numbered = book, append(numbered, book.ID)
		}
	}
	switch len(numbered) {
	case 0:
		return nil, fmt.Errorf("there is no line %q; the lines are %s", id, strings.Join(known, ", "))
	case 1:
		return found, nil
	}
	return nil, fmt.Errorf("several lines have the number %s; name one by its id: %s", id, strings.Join(numbered, ", "))
}

// Load reads and checks a rulebook. The error lists every problem as "name:line: cause".
func Load(name string, source []byte) (*Rulebook, error) { return load(name, source, true) }

// load leaves the slowest checks of a built-in rulebook to the tests.
func load(name string, data []byte, thorough bool) (*Rulebook, error) {
	b := new(Rulebook)
	c := checker{b, read(name, data, b)}
	b.phrases = sync.OnceValue(func() *phrasebook { return b.compile(everyForm, nil, c.report) })
	b.lexicon = b.phrases
	// Each stage relies on those before it.
	stages := []func(){b.inherit, c.size, b.connect, c.check}
	if thorough {
		stages = append(stages, c.redefinitions, func() { b.phrases() }, c.safety, c.wordingsDiffer)
	}
	for _, stage := range stages {
		if c.problems == nil {
			stage()
		}
	}
	if err := c.err(); err != nil {
		return nil, err
	}
	whole, err := json.Marshal(b)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	sum := sha256.Sum256(whole)
	b.hash, b.cautions = hex.EncodeToString(sum[:]), c.list(c.warnings)
	b.compileOnDemand()
	return b, nil
}

// inherit completes each form from the standard one of the same id, and adds the standard fields.
func (b *Rulebook) inherit() {
	fields := maps.Clone(standard().Fields)
	maps.Copy(fields, b.Fields)
	b.Fields = fields
	for i := range b.Forms {
		form := &b.Forms[i]
		base := standard().Form(form.ID)
		if base == nil {
			continue
		}
		form.Act, form.Grants = cmp.Or(form.Act, base.Act), cmp.Or(form.Grants, base.Grants)
		form.Opens, form.Closes = cmp.Or(form.Opens, base.Opens), cmp.Or(form.Closes, base.Closes)
		form.Needs = cmp.Or(form.Needs, base.Needs)
		form.Urgent, form.Bars = form.Urgent || base.Urgent, form.Bars || base.Bars
		if form.Title == nil {
			form.Title = base.Title
		}
		if form.Fixed == nil {
			form.Fixed = base.Fixed
		}
		fill(&form.Witnesses, base.Witnesses)
		fill(&form.Routes, base.Routes)
		fill(&form.Fields, base.Fields)
		fill(&form.Optional, base.Optional)
		fill(&form.ReadBack, base.ReadBack)
		form.inherited = form.Wording == nil
		fill(&form.Wording, base.Wording)
	}
}

func fill[T any](own *[]T, base []T) {
	if *own == nil {
		*own = base
	}
}
