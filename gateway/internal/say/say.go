// Package say keeps a sentence apart from its values until its reader's language is known. The English format is the
// key of its translation in a pack, and stands where a pack has none.
package say

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
)

// English is the language of the formats themselves.
const English = "en"

//go:embed *.yaml
var packFiles embed.FS

// packs has each language's translations, by their English formats.
var packs = sync.OnceValue(func() map[string]map[string]string {
	names, _ := fs.Glob(packFiles, "*.yaml")
	all := map[string]map[string]string{}
	for _, name := range names {
		source, _ := packFiles.ReadFile(name)
		var pack map[string]string
		if err := yaml.Unmarshal(source, &pack); err != nil {
			panic(fmt.Errorf("%s: %w", name, err))
		}
		all[strings.TrimSuffix(name, ".yaml")] = pack
	}
	return all
})

// Speaks reports whether texts can be had in a language.
func Speaks(language string) bool { return language == English || packs()[language] != nil }

// Text is worded when it is given a language.
type Text func(language string) string

// String is the text in English.
func (t Text) String() string { return t(English) }

// Textf is Sprintf for later. Values that are a Text or an error are translated too; strings never are.
func Textf(format string, values ...any) Text {
	return func(language string) string {
		worded := slices.Clone(values)
		for i, value := range values {
			switch value := value.(type) {
			case Text:
				worded[i] = value(language)
			case error:
				worded[i] = Cause(value)(language)
			}
		}
		return fmt.Sprintf(strings.ReplaceAll(translate(language, format), "%w", "%v"), worded...)
	}
}

func translate(language, english string) string {
	if translated, has := packs()[language][english]; has {
		return translated
	}
	return english
}

// Words lists names of the program's own, such as columns or roles.
func Words(words ...string) Text {
	texts := make([]Text, len(words))
	for i, word := range words {
		texts[i] = func(language string) string { return translate(language, word) }
	}
	return join(texts, ", ")
}

// Lines puts texts one to a line.
func Lines(texts ...Text) Text { return join(texts, "\n") }

func join(texts []Text, separator string) Text {
	return func(language string) string {
		worded := make([]string, len(texts))
		for i, text := range texts {
			worded[i] = text(language)
		}
		return strings.Join(worded, separator)
	}
}

type fault struct {
	error
	text Text
}

func (f *fault) Unwrap() error { return f.error }

// Errorf is fmt.Errorf for an error that Cause can translate.
func Errorf(format string, values ...any) error {
	return &fault{fmt.Errorf(format, values...), Textf(format, values...)}
}

// Cause words an error. One that Errorf has not made is translated only if a pack has its whole text.
func Cause(err error) Text {
	var lines []Text
	for _, single := range Split(err) {
		if worded, is := errors.AsType[*fault](single); is && worded.Error() == single.Error() {
			lines = append(lines, worded.text)
		} else {
			lines = append(lines, Words(single.Error()))
		}
	}
	return Lines(lines...)
}

// Split undoes errors.Join, at any depth.
func Split(err error) (singles []error) {
	var joined interface {
		error
		Unwrap() []error
	}
	switch {
	case err == nil:
		return nil
	case !errors.As(err, &joined) || errors.Join(joined.Unwrap()...).Error() != err.Error():
		return []error{err}
	}
	for _, part := range joined.Unwrap() {
		singles = append(singles, Split(part)...)
	}
	return singles
}
