package say

import (
	"errors"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestAnErrorIsWordedInItsReadersLanguageAndItsValuesAreNot(t *testing.T) {
	role := Errorf("unknown role %.40q; choose from %s", "driver", Words("driver", "100%"))
	err := errors.Join(Errorf("row %d: %w", 2, role), errors.Join(fs.ErrNotExist, errors.New("50% of a disk")))
	for language, want := range map[string]string{
		English: err.Error(),
		"hu":    "2. sor: ismeretlen munkakör: \"driver\"; ezek közül választhat: mozdonyvezető, 100%\nez a fájl hiányzik\n50% of a disk",
	} {
		if got := Cause(err)(language); got != want {
			t.Errorf("in %s: %q, want %q", language, got, want)
		}
	}
	if !errors.Is(err, role) || len(Split(err)) != 3 {
		t.Errorf("the causes are %q", Split(err))
	}
}

var verb = regexp.MustCompile(`%[.0-9]*[a-z]`)

func TestEveryPackHasEverySentenceWithItsVerbs(t *testing.T) {
	formats := formatsIn(t, os.DirFS("../.."))
	if len(formats) == 0 || len(packs()) == 0 {
		t.Fatal("there is nothing to compare")
	}
	for language, pack := range packs() {
		for _, format := range formats {
			if pack[format] == "" && strings.Trim(verb.ReplaceAllString(format, ""), ": ") != "" {
				t.Errorf("%s lacks %q", language, format)
			}
		}
		for format, translated := range pack {
			if !slices.Equal(verb.FindAllString(format, -1), verb.FindAllString(translated, -1)) {
				t.Errorf("%s has other verbs for %q", language, format)
			}
			if verb.MatchString(format) && !slices.Contains(formats, format) {
				t.Errorf("%s has %q, which nothing says", language, format)
			}
		}
	}
}

// formatsIn returns the first argument of each call of Errorf and Textf.
func formatsIn(t *testing.T, sources fs.FS) (formats []string) {
	err := fs.WalkDir(sources, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(sources, path)
		if err != nil || !strings.Contains(string(source), `/internal/say"`) {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, source, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if call, is := node.(*ast.CallExpr); is && slices.Contains([]string{"say.Errorf", "say.Textf"}, types.ExprString(call.Fun)) {
				format, err := types.Eval(token.NewFileSet(), nil, token.NoPos, types.ExprString(call.Args[0]))
				if err != nil {
					return err
				}
				formats = append(formats, constant.StringVal(format.Value))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return formats
}
