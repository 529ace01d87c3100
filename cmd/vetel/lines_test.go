package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	exampleFolder = "../../docs/example"
	exampleBook   = exampleFolder + "/sample-valley.yaml"
)

// writeExample saves the example rulebook with pairs of old and new text replaced.
func writeExample(t *testing.T, file string, changes ...string) string {
	t.Helper()
	if err := os.WriteFile(file, []byte(strings.NewReplacer(changes...).Replace(string(must(os.ReadFile(exampleBook))))), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestTheExampleLineIsCheckedPlayedAndUnderstood(t *testing.T) {
	t.Parallel()
	if out := vetel(t, "", args("lines", "check", exampleBook), 0, "ok: line sample-valley"); strings.Contains(out, "warning") {
		t.Error(out)
	}
	vetel(t, "", args("drill", "--lines", exampleFolder, exampleFolder+"/sample-valley.drill"), 0, "1 passed, 0 failed")
	vetel(t, "", args("phrase", "--lines", exampleFolder, "--line", "sv", "train eleven may proceed to fable end. sample"), 0, `"to":"Fable End"`)
	vetel(t, "", args("lines", "list", "--lines", exampleFolder), 0, "sample-valley.yaml", "redics-zalaegerszeg", "built in")

	data := t.TempDir()
	add := args("staff", "add", "--data", data, "--id", "s1", "--name", "Sam Sample", "--role", "driver", "--line", "SV")
	vetel(t, "a sample password\n", add, 1, `no line "SV"`)
	vetel(t, "a sample password\n", append(add, "--lines", exampleFolder), 0)
	vetel(t, "", args("staff", "list", "--data", data), 0, "sample-valley")
}

func TestCheckGoesThroughEveryFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	bad := writeExample(t, filepath.Join(dir, "bad.yaml"), "timezone:", "timzone:")
	unsafe := writeExample(t, filepath.Join(dir, "unsafe.yaml"), "one-train-in-section:", "#")
	vetel(t, "", args("lines", "check", bad, filepath.Join(dir, "missing.yaml"), exampleBook), 1,
		bad+`:10: unknown key "timzone"; did you mean "timezone"?`, "missing.yaml", exampleBook+": ok")
	vetel(t, "", args("lines", "check", unsafe), 0, unsafe+":22: warning: without the rule one-train-in-section")
}

func TestAFolderReplacesTheLineWithItsID(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeExample(t, filepath.Join(dir, "own.YML"), "id: sample-valley", "id: redics-zalaegerszeg")
	writeExample(t, filepath.Join(dir, "._own.yaml"), "format", "\x00")
	writeExample(t, filepath.Join(dir, "same-number.yaml"), "number: SV", "number: 35")
	if out := vetel(t, "", args("lines", "list", "--lines", dir), 0, "own.YML"); strings.Count(out, "redics-zalaegerszeg") != 1 {
		t.Error(out)
	}
	vetel(t, "", args("phrase", "--lines", dir, "--line", "redics-zalaegerszeg", "Train 1 may proceed to Mockford. Sample."), 0)
	vetel(t, "", args("phrase", "--lines", dir, "--line", "35", "stop"), 1, "several lines have the number 35")
}

func TestABadFolderStopsEveryCommand(t *testing.T) {
	t.Parallel()
	twins, broken, data := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "data")
	writeExample(t, filepath.Join(twins, "a.yaml"))
	writeExample(t, filepath.Join(twins, "b.yml"))
	writeExample(t, filepath.Join(broken, "a.yaml"), "except: [Samplebury]", "except: [Nowhere]")
	for dir, says := range map[string]string{
		t.TempDir(): "has no *.yaml", filepath.Join(twins, "missing"): "needs a folder", exampleBook: "needs a folder",
		twins: "b.yml both have the id sample-valley", broken: `a.yaml:24: there is no place "Nowhere"`,
	} {
		for _, command := range [][]string{
			args("lines", "list"), args("phrase", "--line", "23", "stop"), args("drill", exampleFolder+"/sample-valley.drill"),
			args("serve", "--data", data, "--listen", "127.0.0.1:0"),
			args("staff", "add", "--data", data, "--id", "s1", "--name", "Sam Sample", "--role", "driver"),
		} {
			vetel(t, "", append(command, "--lines", dir), 1, says)
		}
	}
}

func TestABuiltInLineIsPrintedAsAFileToStartFrom(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "own.yaml")
	if err := os.WriteFile(file, []byte(vetel(t, "", args("lines", "show", "35"), 0)), 0o600); err != nil {
		t.Fatal(err)
	}
	vetel(t, "", args("lines", "check", file), 0, "ok: line mernye-tab")
	vetel(t, "", args("lines", "show", "36"), 1, `no line "36"`)
}
