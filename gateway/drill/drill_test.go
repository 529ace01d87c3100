package drill_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/vetel-rail/vetel/gateway/drill"
)

func play(t *testing.T, source string) (bool, string) {
	t.Helper()
	var out strings.Builder
	passed := drill.Play(t.Context(), "x.drill", []byte(source), drill.Options{Out: &out})
	return passed, out.String()
}

// eachDrill checks every drill in a subtest of its own.
func eachDrill(t *testing.T, check func(t *testing.T, source string)) {
	t.Parallel()
	files, _ := filepath.Glob("testdata/*.drill")
	if len(files) == 0 {
		t.Fatal("there are no drills")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			check(t, string(source))
		})
	}
}

func TestDrills(t *testing.T) {
	eachDrill(t, func(t *testing.T, source string) {
		if passed, out := play(t, source); !passed {
			t.Error(out)
		}
	})
}

const opening = "line redics-zalaegerszeg\ngiven train 9721 at Bak\n06:00 driver:9721 > dispatcher:Lenti request to=Gutorfölde\n"

func TestEachKindOfMissNamesItsLine(t *testing.T) {
	t.Parallel()
	const permit = "06:01 dispatcher:Lenti > driver:9721 permit "
	for last, want := range map[string]string{
		permit + "to=Lenti":                           "expected ok, got refused wrong-place no-request",
		permit + "to=Lenti => refused section-held":   "expected refused section-held, got refused wrong-place",
		permit + "to=Gutorfölde => alarm":             "expected alarm, got ok",
		permit + "to=Pest":                            `has no place "Pest"`,
		permit + "to=Bak to=Bak":                      "to is given twice",
		permit + "Bak":                                `"Bak" is not field=value`,
		permit + `to="Bak`:                            "not closed",
		permit + "to=Bak => refused":                  `after "=>" write`,
		permit + "to=Bak via=pigeon":                  `"pigeon"`,
		"06:01 dispatcher:Bak > driver:9721 permit":   `has no post "dispatcher:Bak"`,
		"06:01 dispatcher:Lenti > driver:9721 wave":   `has no form "wave"`,
		"06:01 dispatcher:Lenti driver:9721 permit":   "HH:MM SPEAKER > LISTENER",
		"24:01 dispatcher:Lenti > driver:9721 permit": "a line begins with a time",
		"expect holder Bak Gutorfölde 9721":           "to be 9721, got none",
		"expect holder Bak Lenti none":                "not neighbouring",
		"expect permit 9721 in-force":                 "to be in-force, got none",
		"expect permit 9721 valid":                    "none|pending|in-force",
		"expect alarm section-conflict":               "got none",
		"given train 9721 at Lenti":                   "refused already-known",
		"given train 9722 between Bak Gutorfölde":     "refused wrong-place",
		"date 2026-03-03":                             "before the first step",
	} {
		passed, out := play(t, opening+last)
		if _, miss, _ := strings.Cut(out, "x.drill:4: "); passed || !strings.Contains(miss, want) {
			t.Errorf("%s: passed=%v, want a miss on line 4 with %q, got\n%s", last, passed, want, out)
		}
	}
}

func TestADrillThatChecksNothingFails(t *testing.T) {
	t.Parallel()
	for source, want := range map[string]string{
		"": "naming its rulebook", "line redics-zalaegerszeg": "no steps", "line nowhere\nrestart": `no line "nowhere"`, "a\x00b": "UTF-8",
		opening + "# \xe9": "x.drill:4: this line is not UTF-8, but others are",
	} {
		if passed, out := play(t, source); passed || !strings.Contains(out, want) {
			t.Errorf("%q: passed=%v, %s", source, passed, out)
		}
	}
}

func TestFilesAsWindowsAndEditorsSaveThem(t *testing.T) {
	t.Parallel()
	clean := opening + `06:01 driver:9721 > dispatcher:Lenti "A 9721 számú vonat Bak állomásról 6 óra 1 perckor kihaladt. Tűzkő." => alarm` + "\n"
	_, want := play(t, clean)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	ansi, _ := charmap.Windows1250.NewEncoder().String(clean)
	for name, source := range map[string]string{
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":       utf16,
		"Windows-1250": ansi,
		"curly quotes": strings.NewReplacer(`"A`, "„A", `."`, ".”").Replace(clean),
		"tabs, case":   strings.NewReplacer(" > ", "\t>\t", "Lenti", "LENTI", "to=Gutorfölde", "TO=gutorfolde").Replace(clean),
	} {
		if passed, out := play(t, source); !passed || !strings.HasSuffix(out, want) {
			t.Errorf("%s: passed=%v\n%s", name, passed, out)
		}
	}
}

func TestADrillMayLastForDays(t *testing.T) {
	t.Parallel()
	source := opening + "06:01 dispatcher:Lenti > driver:9721 permit to=Gutorfölde wait\n" +
		"06:00 driver:9721 > dispatcher:Lenti readback to=Bak => mismatch to\n" +
		"05:00 driver:9721 > dispatcher:Lenti readback\nexpect permit 9721 in-force\nexpect alarm no-read-back\n"
	if passed, out := play(t, source); !passed {
		t.Error(out)
	}
}
