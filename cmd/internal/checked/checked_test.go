package checked

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const sample = `{format: 1, id: sample, name: Sample, language: en, timezone: UTC, working: interlocked,
posts: ["station:C"], places: [{name: A}, {name: B}], forms: [{id: stop}], rules: {stop-first: }}`

func TestAFileIsCheckedInFullUntilTheNoteVouchesForIt(t *testing.T) {
	file, data := filepath.Join(t.TempDir(), "sample.yaml"), filepath.Join(t.TempDir(), "data")
	write := func(path, text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	load := func() Result { return Load([]string{file}, data)[0] }
	// Only the full check finds that the station is at no place.
	checkedInFull := func(r Result) bool { return strings.Contains(strings.Join(r.Book.Warnings(), ""), "at no place") }

	write(file, sample)
	first, again := load(), load()
	if first.Err != nil || again.Err != nil || !checkedInFull(first) || checkedInFull(again) {
		t.Fatalf("got %+v, then %+v", first, again)
	}
	if again.Book.Hash() != first.Book.Hash() || !slices.Equal(again.Warnings, first.Warnings) {
		t.Errorf("got %+v, then %+v", first, again)
	}
	write(filepath.Join(data, FileName), "{")
	if r := load(); r.Err != nil || !checkedInFull(r) {
		t.Errorf("with a damaged note: %+v", r)
	}
	write(file, strings.Replace(sample, "{id: stop}", `{id: stop, wording: [{text: {en: "Stop {"}}]}`, 1))
	for range 2 {
		if r := load(); r.Err == nil {
			t.Error("a changed file with a broken wording was let through")
		}
	}
}
