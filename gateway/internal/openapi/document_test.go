package openapi

import (
	"bytes"
	"flag"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
)

const root = "../../.."

var update = flag.Bool("update", false, "write "+File+" anew")

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

// This runs first and alone, since the others read the file.
func TestTheDocumentIsUpToDate(t *testing.T) {
	made, path := must(Generate(root)), filepath.Join(root, File)
	if *update {
		must(0, os.WriteFile(path, made, 0o644))
	}
	if !bytes.Equal(made, must(os.ReadFile(path))) {
		t.Errorf("%s is out of date: run go test ./gateway/internal/openapi -update", File)
	}
}

func wantSame(t *testing.T, what string, got, wanted []string) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(wanted))) {
		extra := slices.DeleteFunc(slices.Clone(got), func(s string) bool { return slices.Contains(wanted, s) })
		missing := slices.DeleteFunc(slices.Clone(wanted), func(s string) bool { return slices.Contains(got, s) })
		t.Errorf("%s: %d for %d; too many: %q; missing: %q", what, len(got), len(wanted), extra, missing)
	}
}

// rowsUnder returns the first columns of a page's tables with this heading. A first cell with several names gives a row each.
func rowsUnder(page, heading string, columns int) (rows []string) {
	for block := range strings.SplitSeq(string(must(os.ReadFile(filepath.Join(root, "docs", page)))), "\n\n") {
		if !strings.HasPrefix(block, "| "+heading+" |") {
			continue
		}
		for _, line := range strings.Split(strings.TrimSpace(block), "\n")[2:] {
			cells := strings.Split(strings.NewReplacer("`", "", " ", "").Replace(line), "|")[1 : columns+1]
			for name := range strings.SplitSeq(cells[0], ",") {
				rows = append(rows, name+" "+strings.Join(cells[1:], " "))
			}
		}
	}
	return rows
}

func TestThePagesListEveryFrameKindAndCode(t *testing.T) {
	t.Parallel()
	var sent, received, kinds, codes []string
	for _, frame := range ClientFrames {
		sent = append(sent, frame.Name+" "+SchemaName(frame.Data)+" "+SchemaName(frame.Reply))
	}
	for _, frame := range GatewayFrames {
		received = append(received, frame.Name+" "+SchemaName(frame.Data))
	}
	for _, kind := range slices.Concat(LineKinds, GatewayKinds) {
		kinds = append(kinds, kind.Name+" "+SchemaName(kind.Body))
	}
	for _, code := range must(Read(root)).Codes {
		codes = append(codes, code+" "+strconv.Itoa((&api.Error{Code: code}).Status()))
	}
	wantSame(t, "a client's frames", rowsUnder("socket.md", "Client sends", 3), sent)
	wantSame(t, "a gateway's frames", rowsUnder("socket.md", "Gateway sends", 2), received)
	wantSame(t, "kinds", rowsUnder("socket.md", "Kind", 2), kinds)
	wantSame(t, "codes", rowsUnder("api.md", "Code", 2), codes)
}

// inCode returns what a pattern captures in the product's code under some folders.
func inCode(pattern string, folders ...string) []string {
	found, search := map[string]bool{}, regexp.MustCompile(pattern)
	for _, folder := range folders {
		must(0, filepath.WalkDir(filepath.Join(root, folder), func(path string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
				for _, match := range search.FindAllSubmatch(must(os.ReadFile(path)), -1) {
					found[string(match[1])] = true
				}
			}
			return err
		}))
	}
	return slices.Collect(maps.Keys(found))
}

func TestTheListsHaveEveryFrameAndKindOfTheCode(t *testing.T) {
	t.Parallel()
	var frames, kinds []string
	for _, frame := range slices.Concat(ClientFrames, GatewayFrames) {
		frames = append(frames, frame.Name)
	}
	for _, kind := range slices.Concat(LineKinds, GatewayKinds) {
		kinds = append(kinds, kind.Name)
	}
	wantSame(t, "frames", slices.Compact(slices.Sorted(slices.Values(frames))), inCode(`\bFrame[A-Z]\w* += "([a-z-]+)"`, "gateway/api"))
	// A kind is a constant whose name says so, or is given straight to a function that journals.
	const kind = `(?:\b[kK]ind[A-Z]\w* += |\.(?:journal\w*|answerAct)\((?:c, )?|Draft\{.*Kind: )"([a-z-]+)"`
	wantSame(t, "kinds", kinds, inCode(kind, "gateway", "recorder", "cmd/vetel"))
}

func TestTheExamplesOfFramesFit(t *testing.T) {
	t.Parallel()
	d := must(Read(root))
	examples := regexp.MustCompile(`(?m)^\{"type": "(\w+)".*`).FindAllSubmatch(must(os.ReadFile(filepath.Join(root, "docs/socket.md"))), -1)
	for _, example := range examples {
		schema := "ClientFrame"
		if string(example[1]) == api.FrameReply {
			schema = "GatewayFrame"
		}
		if err := d.CheckValue(schema, example[0]); err != nil {
			t.Error(err)
		}
	}
	if len(examples) == 0 {
		t.Error("the page has no example")
	}
}

func TestWhatStraysFromTheDocumentIsFound(t *testing.T) {
	t.Parallel()
	d := must(Read(root))
	const entry = `{"type": "entry", "data": {"line": "a", "number": 1, "time": "2026-03-02T05:00:00Z", "kind": "owner", "body": {"gateway": "a", "epoch": 1}}}`
	if err := d.CheckValue("GatewayFrame", []byte(entry)); err != nil {
		t.Fatal(err)
	}
	for right, wrong := range map[string]string{
		`"entry"`: `"entries"`, `"number": 1`: `"number": "1"`, `05:00:00Z`: `05:00`, `"owner"`: `"call"`, `, "epoch": 1`: ``, `"epoch": 1`: `"epoch": 1, "new": 1`,
	} {
		if d.CheckValue("GatewayFrame", []byte(strings.Replace(entry, right, wrong, 1))) == nil {
			t.Errorf("%s passes for %s", wrong, right)
		}
	}
}
