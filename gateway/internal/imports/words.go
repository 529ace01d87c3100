// Package imports makes staff lists and timetables of people's files. It changes nothing: it returns all that a file
// says, or an error that names rows and causes, one to a line.
package imports

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/gateway/internal/table"
)

// MaxBytes is the size of the largest file.
const MaxBytes = 32 << 20

// maxRows is far more than a railway has of staff, or of calls on these lines.
const maxRows = 200_000

var errManyRows = say.Errorf("the file has more than %d rows", maxRows)

//go:embed *.yaml
var packFiles embed.FS

// pack is the words of one language.
type pack struct {
	StaffColumns     map[string][]string `yaml:"staffColumns"`
	TimetableColumns map[string][]string `yaml:"timetableColumns"`
	Roles, Kinds     map[string][]string
	Weekdays         [][]string
	Daily, Nothing   []string
	And              []string
	Hour, Minute     []string
	Morning          []string
	Afternoon        []string
	EveryLine        []string `yaml:"everyLine"`
	AroundLine       []string `yaml:"aroundLine"`
	AroundPlace      []string `yaml:"aroundPlace"`
	Letters          string
}

var packs = sync.OnceValue(func() []pack {
	names, _ := fs.Glob(packFiles, "*.yaml")
	all := make([]pack, len(names))
	for i, name := range names {
		source, _ := packFiles.ReadFile(name)
		decoder := yaml.NewDecoder(bytes.NewReader(source))
		decoder.KnownFields(true)
		if err := decoder.Decode(&all[i]); err != nil {
			panic(fmt.Errorf("%s: %w", name, err))
		}
	}
	return all
})

// words returns, folded, what all languages have under one heading.
func words(heading func(pack) []string) func() []string {
	return sync.OnceValue(func() (all []string) {
		for _, p := range packs() {
			for _, word := range heading(p) {
				all = append(all, table.Fold(word))
			}
		}
		return all
	})
}

// meanings returns the value that each folded word of a heading stands for.
func meanings(heading func(pack) map[string][]string) func() map[string]string {
	return sync.OnceValue(func() map[string]string {
		all := map[string]string{}
		for _, p := range packs() {
			for value, words := range heading(p) {
				for _, word := range append([]string{value}, words...) {
					all[table.Fold(word)] = value
				}
			}
		}
		return all
	})
}

var (
	nothingWords = words(func(p pack) []string { return p.Nothing })
	andWords     = words(func(p pack) []string { return p.And })
)

func columnsOf(heading func(pack) map[string][]string, needed []string, optional ...string) (columns []table.Column) {
	for _, name := range slices.Concat(needed, optional) {
		column := table.Column{Name: name, Needed: slices.Contains(needed, name)}
		for _, p := range packs() {
			column.Headers = append(column.Headers, heading(p)[name]...)
		}
		columns = append(columns, column)
	}
	return columns
}

// isNothing is true of an empty cell, a dash, and a word that says there is no value.
func isNothing(cell string) bool {
	return strings.Trim(cell, "-–—|.") == "" || slices.Contains(nothingWords(), table.Fold(cell))
}

// bare folds a name, and takes off its ends the words that may stand around it.
func bare(name string, around []string) string {
	parts := strings.Fields(table.Fold(name))
	for len(parts) > 1 && slices.Contains(around, parts[0]) {
		parts = parts[1:]
	}
	for len(parts) > 1 && slices.Contains(around, parts[len(parts)-1]) {
		parts = parts[:len(parts)-1]
	}
	return strings.Join(parts, " ")
}

// readList reads the items of a cell, once each, or returns the first that find does not know. A slash or a space
// parts items only where the whole is not one.
func readList(cell string, find func(string) (string, bool)) (items []string, unknown string) {
	var read func(text string, separators ...string) bool
	read = func(text string, separators ...string) bool {
		if item, known := find(text); known {
			if !slices.Contains(items, item) {
				items = append(items, item)
			}
			return true
		}
		if len(separators) == 0 {
			return false
		}
		return !slices.ContainsFunc(split(text, separators[0]), func(part string) bool { return !read(part, separators[1:]...) })
	}
	for _, part := range split(cell, ",;|\n") {
		joined := strings.Fields(part)
		for i, word := range joined {
			if slices.Contains(andWords(), table.Fold(word)) {
				joined[i] = "&"
			}
		}
		if !read(strings.Join(joined, " "), "+&", "/", " ") {
			return nil, part
		}
	}
	return items, ""
}

func split(text, separators string) (parts []string) {
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

var (
	zeroDecimals = regexp.MustCompile(`^(\d+)[.,]00?$`)
	scientific   = regexp.MustCompile(`^(\d)(?:[.,](\d+))?[eE]\+(\d\d?)$`)
)

// wholeNumber writes a whole number plainly: without ".0", and without an exponent if no digit has been rounded off.
func wholeNumber(cell string) string {
	if parts := scientific.FindStringSubmatch(cell); parts != nil {
		exponent, _ := strconv.Atoi(parts[3])
		if len(parts[2]) >= exponent && strings.Trim(parts[2][exponent:], "0") == "" {
			return parts[1] + parts[2][:exponent]
		}
	}
	return zeroDecimals.ReplaceAllString(cell, "$1")
}

// some lists the first few of many names.
func some(names []string) say.Text {
	const most = 20
	if len(names) > most {
		return say.Textf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return say.Textf("%s", strings.Join(names, ", "))
}

func ignoredColumns(shape table.Shape) []say.Text {
	if shape.Ignored == nil {
		return nil
	}
	return []say.Text{say.Textf("Columns not read: %.200q.", strings.Join(shape.Ignored, ", "))}
}
