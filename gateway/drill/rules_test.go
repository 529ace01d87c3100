package drill_test

import (
	"bytes"
	"context"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/drill"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// provenLines are the numbers of the lines whose drills, named NUMBER-*.drill, must cover every rule and form.
var provenLines = []string{"23", "127", "35", "25", "30a"}

var (
	// A drill names the rules that it proves in a comment, such as "# Rules: master-key, boarding".
	rulesComment = regexp.MustCompile(`(?m)^# Rules: (.*)$`)
	formOrWords  = regexp.MustCompile(`(?m)^\d\d:\d\d \S+ > \S+ (?:"([^"]*)"|(\S+))`)
)

func drillsOfLine(t *testing.T, number string) (*rulebook.Rulebook, map[string][]byte) {
	t.Helper()
	book, err := rulebook.Find(rulebook.Builtin(), number)
	if err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob("testdata/" + number + "-*.drill")
	sources := map[string][]byte{}
	for _, file := range files {
		if sources[file], err = os.ReadFile(file); err != nil {
			t.Fatal(err)
		}
	}
	return book, sources
}

// untilMiss is a drill's output, and ends the drill at the first outcome that is not the one expected.
type untilMiss struct {
	strings.Builder
	end    context.CancelFunc
	missed bool
}

func (u *untilMiss) Write(printed []byte) (int, error) {
	if bytes.Contains(printed, []byte(": expected ")) {
		u.missed = true
		u.end()
	}
	return u.Builder.Write(printed)
}

func TestNoRuleCanGoWithoutADrillFailing(t *testing.T) {
	t.Parallel()
	for _, number := range provenLines {
		book, sources := drillsOfLine(t, number)
		provedBy := map[string]string{}
		for _, file := range slices.Sorted(maps.Keys(sources)) {
			for _, comment := range rulesComment.FindAllSubmatch(sources[file], -1) {
				for rule := range strings.SplitSeq(string(comment[1]), ",") {
					provedBy[strings.TrimSpace(rule)] = file
				}
			}
		}
		for rule := range book.Rules {
			t.Run(number+"/"+rule, func(t *testing.T) {
				t.Parallel()
				file := provedBy[rule]
				if file == "" {
					t.Fatalf(`no drill of line %s has the comment "# Rules: %s"`, number, rule)
				}
				weakened := *book
				weakened.Rules = maps.Clone(book.Rules)
				delete(weakened.Rules, rule)
				ctx, end := context.WithCancel(t.Context())
				defer end()
				out := untilMiss{end: end}
				drill.Play(ctx, file, sources[file], drill.Options{Lines: []*rulebook.Rulebook{&weakened}, Out: &out})
				if !out.missed {
					t.Errorf("no outcome of %s depends on the rule:\n%s", file, &out)
				}
			})
		}
	}
}

func TestEveryFormIsInADrill(t *testing.T) {
	for _, number := range provenLines {
		book, sources := drillsOfLine(t, number)
		used := map[string]bool{}
		for _, source := range sources {
			used["stock"] = used["stock"] || strings.Contains(string(source), "\ngiven train ")
			used["crossing"] = used["crossing"] || strings.Contains(string(source), "\ngiven crossing ")
			for _, step := range formOrWords.FindAllStringSubmatch(string(source), -1) {
				used[step[2]] = true
				if understood, err := book.Understand(step[1]); err == nil {
					used[understood.Form] = true
				}
			}
		}
		for _, form := range book.Forms {
			if !used[form.ID] {
				t.Errorf("no drill of line %s uses the form %s", number, form.ID)
			}
		}
	}
}
