package rulebook

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

const exampleFile = "../../docs/example/sample-valley.yaml"

func readText(t testing.TB, file string) string {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// edit is a change to the example, and what must be said of the line that has at, or else of the changed one.
type edit struct{ old, replacement, says, at string }

func (e edit) apply(t *testing.T) (source, prefix string) {
	t.Helper()
	before, after, found := strings.Cut(readText(t, exampleFile), e.old)
	if !found {
		t.Fatalf("the example has no %q", e.old)
	}
	if source = before + e.replacement + after; e.at != "" {
		before, _, _ = strings.Cut(source, e.at)
	}
	return source, fmt.Sprintf("x.yaml:%d: ", strings.Count(before, "\n")+1)
}

func (e edit) check(t *testing.T, prefix, got string) {
	t.Helper()
	if !regexp.MustCompile("(?m)^" + prefix + ".*" + regexp.QuoteMeta(e.says)).MatchString(got) {
		t.Errorf("%s: want %s%s, got\n%s", e.replacement, prefix, e.says, got)
	}
}

const (
	animalsGone = "The line at {place} is clear of animals. {name}."
	ownFields   = "  animals:\n"
)

func TestEachProblemNamesItsLineAndCause(t *testing.T) {
	t.Parallel()
	for _, e := range []edit{
		{"halt: true", "hlat: true", `unknown key "hlat"; did you mean "halt"?`, ""},
		{"number: SV", "colour: red", `unknown key "colour"; choose from format, id`, ""},
		{`{cite: "3.2"}`, "{cite: 3.2, 3.3}", "put that text in quotation marks", ""},
		{"{en: Animals gone}", "{en: Animals gone, all}", "put that text in quotation marks", ""},
		{"language: en", "name: Twice", `"name" is given twice, first on line 7`, ""},
		{"II: 160", "I: 160", `"I" is given twice`, ""},
		{"  registration", "\tregistration", "tab", ""},
		{"number: SV", "number:\u00a0SV", "no-break space", ""},
		{"routes: *movements", "routes: *moves", "unknown anchor", ""},
		{"number: SV", "number: a: b", "bad YAML", ""},
		{"number: SV", "number: \a", "control character", ""},
		{"\nforms:", "\n---\nforms:", "begins another", "---"},
		{"  - id: deny", "  -", "an entry of forms has no value", ""},
		{`posts: ["dispatcher:Samplebury"]`, "posts: dispatcher", "posts must be a list", ""},
		{`{cite: "3.2"}`, "false", "must have keys and values", ""},
		{"halt: true", "halt: maybe", "true or false", ""},
		{"metres: 140", "metres: 1.400", "plain digits", ""},
		{"metres: 140", "metres: 0140", "plain digits", ""},
		{"metres: 140", "metres: 0", "more than 0", ""},
		{"minutes: 2}", "minutes: -2}", "more than 0", ""},
		{"minutes: 20", "minutes: -1", "more than 0", ""},
		{"II: 160", "II: 0", "longer than 0 metres", ""},
		{"II: 160", "II: -160", "longer than 0 metres", ""},
		{"74+00", "7+400", "hectometres+metres", ""},
		{"even: II", "even: III", `no track "III"`, ""},
		{"except: [Samplebury]", "except: [Sampleberry]", `no place "Sampleberry" under places; did you mean "Samplebury"?`, ""},
		{"name: Testwick", "name: MOCKFORD", "a name of its own", ""},
		{"language: en", "language: de", `unknown language "de"`, ""},
		{"Europe/London", "Local", "timezone must be", ""},
		{"posts: [", `posts: ["dispatcher:SAMPLEBURY", `, "cannot be told apart", ""},
		{"running-timer", "runing-timer", `did you mean "running-timer"?`, ""},
		{"id: withdraw", "id: withdrew", `did you mean "withdraw"?`, ""},
		{"act: note", "act: notes", `did you mean "note"?`, ""},
		{"{from: [dispatcher], to: [log]}", "{from: [dispatcher]}", "a route needs from and to", ""},
		{"optional: [overlong]", "readBack: [train]", "needs to to be read back", ""},
		{"optional: [overlong]", "witnesses: [dispatcher]", `nobody can answer as "dispatcher"`, ""},
		{"optional: [overlong]", `fixed: {train: "eleven"}`, `write train as "11"`, ""},
		{"proceed to {to}[", "proceed[", "to is read back, so this wording must say it", ""},
		{ownFields, "  to: {kind: text, label: {en: To}}\n" + ownFields, "the standard field to is of kind place", ""},
		{ownFields, "  limit: {kind: choice, label: {en: L}, options: [{value: home}]}\n" + ownFields, "values of limit", ""},
		{"kind: choice", "default: goats\n    kind: choice", `"goats" is not one of the choices`, ""},
		{"{value: sheep}", "{value: sheep, words: {en: [Cows]}}", "cannot be told apart from the option cattle", ""},
		{animalsGone, "There are sheep on the line at {place}! {name}.", "cannot be told apart from the wording of form animals (line", ""},
		{"Train {train} arrived complete at {place}", "Train {train} <came to|departed from> {place}", "cannot be told apart from the wording of form departed", ""},
		{"Train {train} arrived complete at {place}", "Train {train} <left|departed from> {place}", "cannot be told apart from the wording of form departed", ""},
		{"Train {train} may proceed to {to}[ station].", "Train {train} signs on at {to}.", "cannot be told apart from the standard wording of form register", ""},
		{"Train {train} may proceed to {to}[ station].", "Stock-taking: train {train} stands at {to}.", "form permit: ", ""},
	} {
		source, prefix := e.apply(t)
		_, err := Load("x.yaml", []byte(source))
		e.check(t, prefix, fmt.Sprint(err))
	}
}

func TestWhatIsProbablyUnsafeLoadsWithAWarning(t *testing.T) {
	t.Parallel()
	for _, e := range []edit{
		{"one-train-in-section:", "#", "warning: without the rule one-train-in-section", "rules:"},
		{"one-train-on-track:", "#", "warning: without the rule one-train-on-track", "rules:"},
		{"- id: deny", "- id: key-release", "warning: without the rule keys-out", "rules:"},
		{"- id: withdraw", "- {id: withdraw, act: note}", "changes nothing in the ledger", ""},
		{"151+20", "15+20", "the chainage stops or turns at Testwick", ""},
		{"posts: [", `posts: ["station:Mokford", `, `at no place of the line; did you mean "Mockford"?`, ""},
	} {
		source, prefix := e.apply(t)
		book, err := Load("x.yaml", []byte(source))
		if err != nil {
			t.Fatal(err)
		}
		e.check(t, prefix, strings.Join(book.Warnings(), "\n"))
	}
}

func TestFilesAsWindowsAndEditorsSaveThem(t *testing.T) {
	t.Parallel()
	clean := strings.ReplaceAll(readText(t, exampleFile), "Mockford", "Próbafő")
	want, err := Load("x.yaml", []byte(clean))
	if err != nil {
		t.Fatal(err)
	}
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)
	ansi, _ := charmap.Windows1250.NewEncoder().String(clean)
	for name, source := range map[string]string{
		"Windows-1250": ansi, "UTF-16LE unmarked": little[2:], "UTF-16BE unmarked": big[2:],
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16LE": little, "UTF-16BE": big, "NFD": norm.NFD.String(clean), "document marks": "---\n" + clean + "---\n",
	} {
		if got, err := Load("x.yaml", []byte(source)); err != nil || got.Hash() != want.Hash() {
			t.Errorf("%s is not the same rulebook: %v", name, err)
		}
	}
	western, _ := charmap.Windows1252.NewEncoder().String("name: Première Vallée\n")
	for source, says := range map[string]string{
		western: "its code page is in doubt", "a\x00b": "save it as UTF-8", "": "empty", "# a\n---\n": "empty", "[]": "keys and values",
	} {
		if _, err := Load("x.yaml", []byte(source)); !strings.Contains(fmt.Sprint(err), says) {
			t.Errorf("want %q, got %v", says, err)
		}
	}
}

func TestAnEnglishLineCanUseEveryStandardForm(t *testing.T) {
	t.Parallel()
	source := readText(t, exampleFile)
	for _, form := range standard().Forms {
		if !regexp.MustCompile(`id: ` + form.ID + `[,\n]`).MatchString(source) {
			source += "  - id: " + form.ID + "\n"
		}
	}
	book, err := Load("x.yaml", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	lifelike := map[string]string{"name": "Ann Sample", "text": "a tree on the line", "place": "Fable End"}
	for _, f := range book.phrases().formulas {
		values := book.samples(f)
		for name := range values {
			values[name] = cmp.Or(lifelike[book.Fields[name].Kind], values[name])
		}
		text, _ := f.templates["en"].Render(values)
		got, err := book.Understand(text)
		if err != nil || got.Form != f.form.ID {
			t.Errorf("%q is read as %q: %v", text, got.Form, err)
		}
		for _, name := range f.templates["en"].Required() {
			if got.Fields[name] != values[name] {
				t.Errorf("%q: %s is %q", text, name, got.Fields[name])
			}
		}
	}
}

// FuzzLoad checks that every problem has its file and line, and that a rulebook that loads can be used.
func FuzzLoad(f *testing.F) {
	f.Add([]byte(readText(f, exampleFile)))
	f.Add([]byte(`{format: 1, id: a, name: A, language: en, timezone: UTC, working: interlocked, posts: ["station:A"],
places: [&a {name: A}, {<<: *a, name: B}], branches: [{from: A, places: [{name: C}]}], forms: [{id: stop}],
rules: {merged-blocks: {legs: [{from: A, to: C}]}, stop-first: }}`))
	f.Add([]byte("places: &a [*a]\nforms: [&b {<<: *b}]"))
	located := regexp.MustCompile(`^x\.yaml:[1-9][0-9]*: .`)
	f.Fuzz(func(t *testing.T, source []byte) {
		book, err := Load("x.yaml", source)
		if err != nil {
			if !located.MatchString(err.Error()) {
				t.Fatalf("no file and line: %v", err)
			}
			return
		}
		for _, formula := range book.phrases().formulas {
			if _, err := book.Say(formula.form, book.Posts[0], Log, book.samples(formula)); err != nil {
				t.Fatalf("form %s cannot be said: %v", formula.form.ID, err)
			}
		}
		if ends := book.Path(book.Places[0].Name, book.Places[len(book.Places)-1].Name); ends == nil {
			t.Fatal("no way leads from one end to the other")
		}
	})
}
