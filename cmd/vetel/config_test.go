package main

import (
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"
	"golang.org/x/text/encoding/unicode"
)

func parseServe(t *testing.T, flags ...string) serveCommand {
	t.Helper()
	var serve struct {
		Serve serveCommand `cmd:""`
	}
	if _, err := kong.Must(&serve, kong.Bind(terminal{err: io.Discard})).Parse(append(args("serve"), flags...)); err != nil {
		t.Fatal(err)
	}
	serve.Serve.Config = ""
	return serve.Serve
}

func writeConfig(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "vetel.yaml")
	must(0, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// twoValues gives values for a flag, of which the first is not its default.
func twoValues(flag *kong.Flag) (first, second string) {
	switch flag.Target.Interface().(type) {
	case bool:
		return "true", "false"
	case time.Duration:
		return "7s", "8s"
	case keepFor:
		return "70d", "80d"
	case dayEnd:
		return "2026-03-07", "2026-03-08"
	case int:
		return "7", "8"
	}
	if choices := flag.EnumSlice(); flag.Enum != "" {
		return choices[len(choices)-1], choices[0]
	}
	return filepath.Join(os.TempDir(), "first"), filepath.Join(os.TempDir(), "second")
}

func TestEveryOptionIsAFlagOverAVariableOverAKey(t *testing.T) {
	for _, flag := range kong.Must(new(serveCommand)).Model.Flags {
		if flag.Name == "help" || flag.Name == configFlag {
			continue
		}
		t.Run(flag.Name, func(t *testing.T) {
			variable := "VETEL_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
			first, second := twoValues(flag)
			file := func(value string) string {
				if flag.Name != "data" {
					value += "'\ndata: '/folder"
				}
				return writeConfig(t, flag.Name+": '"+value+"'")
			}
			bare := "--config=" + writeConfig(t, "data: /folder")
			wanted := parseServe(t, bare, "--"+flag.Name+"="+first)
			same := func(how string, got serveCommand, equal bool) {
				if reflect.DeepEqual(got, wanted) != equal {
					t.Errorf("%s gives %+v", how, got)
				}
			}
			same("the default", parseServe(t, bare), false)
			same("the key", parseServe(t, "--config", file(first)), true)
			t.Setenv("VETEL_CONFIG", file(second))
			t.Setenv(variable, first)
			same(variable+" over the key", parseServe(t), true)
			t.Setenv(variable, second)
			same("the flag over both", parseServe(t, "--"+flag.Name+"="+first), true)
		})
	}
}

func TestTheSampleConfigReadsAlikeFromWindows(t *testing.T) {
	t.Parallel()
	sample := string(must(os.ReadFile("../../docs/example/config/vetel.yaml")))
	wanted := parseServe(t, "--config", writeConfig(t, sample))
	if wanted.VoiceListen != ":8023" || wanted.TrustedProxy[0] != "127.0.0.1" || wanted.DiskWarning != 15 {
		t.Errorf("got %+v", wanted)
	}
	crlf := strings.ReplaceAll(sample, "\n", "\r\n")
	for _, saved := range []string{"\ufeff" + crlf, must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)), "# pr\xf3ba\r\n" + crlf} {
		if got := parseServe(t, "--config", writeConfig(t, saved)); !reflect.DeepEqual(got, wanted) {
			t.Errorf("%.20q gives %+v", saved, got)
		}
	}
}

func TestValuesStayAsWrittenAndPathsStartAtTheFile(t *testing.T) {
	t.Parallel()
	file := writeConfig(t, "data: record\nsms-number: +36305550100\nturn-secret: 007\ncheckpoints-to:\n- copies\n- https://witness.example/a,b\n")
	got, dir := parseServe(t, "--config", file), filepath.Dir(file)
	if got.Data != filepath.Join(dir, "record") || got.SMSNumber != "+36305550100" || got.TurnSecret != "007" ||
		!reflect.DeepEqual(got.CheckpointsTo, args(filepath.Join(dir, "copies"), "https://witness.example/a,b")) {
		t.Errorf("got %+v", got)
	}
}

func TestAFaultInTheConfigNamesItsLine(t *testing.T) {
	t.Parallel()
	for text, says := range map[string]string{
		"# sample\n\nlisetn: :1":          `vetel.yaml:3: unknown key "lisetn"; the nearest is "listen"`,
		"tls_cert: a":                     `the nearest is "tls-cert"`,
		"trustedProxies: a":               `the nearest is "trusted-proxy"`,
		"name: a\nname: b":                "vetel.yaml:2: name is set on line 1 already",
		"lease: soon\nlog-level: verbose": "vetel.yaml:2: log-level: choose from debug",
		"lease: 4":                        "vetel.yaml:1: lease: expected duration",
		"name: [a, b]":                    "one plain value",
		"redis:":                          "has no value",
		"name: “a”":                       "typographic quotes",
		"name=a":                          "one option a line",
		`lines: "C:\Users\minta"`:         "Windows path",
		"name: a\n---\nname: b":           "second document",
	} {
		vetel(t, "", args("serve", "--config", writeConfig(t, text)), 2, says)
	}
	vetel(t, "", args("serve", "--config", filepath.Join(t.TempDir(), "missing.yaml")), 2, "missing.yaml")
}
