package shelf_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/drill"
	"github.com/vetel-rail/vetel/gateway/internal/shelf"
	"github.com/vetel-rail/vetel/messaging/books"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// journal is the archive that a drill has left.
type journal struct {
	t       *testing.T
	archive *recorder.Archive
	rules   *rulebook.Rulebook
	shelf   shelf.Shelf
}

const firstDay = "2026-03-02"

func playFile(t *testing.T, name string) *journal {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("..", "..", "drill", "testdata", name+".drill"))
	check(t, err)
	line, _, _ := strings.Cut(name, "-")
	return play(t, line, string(source))
}

func play(t *testing.T, line, source string) *journal {
	t.Helper()
	t.Parallel()
	var out bytes.Buffer
	data := filepath.Join(t.TempDir(), "data")
	if !drill.Play(t.Context(), t.Name(), []byte(source), drill.Options{Data: data, Out: &out}) {
		t.Fatalf("the drill failed:\n%s", &out)
	}
	archive, err := recorder.Open(data, recorder.Options{})
	check(t, err)
	t.Cleanup(func() { check(t, archive.Close()) })
	rules, err := rulebook.Find(rulebook.Builtin(), line)
	check(t, err)
	return &journal{t: t, archive: archive, rules: rules}
}

func (j *journal) read(date string, read func(*shelf.Day)) {
	j.t.Helper()
	noon, err := time.ParseInLocation(time.DateTime, date+" 12:00:00", j.rules.Location())
	check(j.t, err)
	check(j.t, j.shelf.Read(j.t.Context(), j.archive, j.rules, noon, read))
}

func (j *journal) book(date, name, train string) (book books.Book) {
	j.t.Helper()
	j.read(date, func(day *shelf.Day) { book, _ = day.Book(name, train) })
	return book
}

func (j *journal) graph(date string) (graph books.Graph) {
	j.t.Helper()
	j.read(date, func(day *shelf.Day) { graph = day.Graph(0) })
	return graph
}

// rows writes some columns of a book in English, then each row's status, behind a minus if the row is void.
func rows(book books.Book, columns ...string) (lines []string) {
	for _, row := range book.Rows {
		var cells []string
		for _, column := range columns {
			cells = append(cells, strings.ReplaceAll(row.Cells[column].In("en"), "\n", ", "))
		}
		lines = append(lines, strings.Join(append(cells, standing(row.Status, row.Void)), "|"))
	}
	return lines
}

func standing(status string, void bool) string {
	if void {
		return "-" + status
	}
	return status
}

// marks writes the marks of some kinds.
func (j *journal) marks(date string, kinds ...string) (lines []string) {
	for _, m := range j.graph(date).Marks {
		if !slices.Contains(kinds, m.Kind) {
			continue
		}
		signal := map[bool]string{true: "signal"}[m.Signal]
		parts := []string{m.At.In(j.rules.Location()).Format("15:04"), m.Train, m.Kind, m.Place, m.Track, signal, m.Chainage, standing(m.Status, m.Void)}
		lines = append(lines, strings.Join(strings.Fields(strings.Join(parts, " ")), " "))
	}
	return lines
}

func want(t *testing.T, got []string, wanted ...string) {
	t.Helper()
	if !slices.Equal(got, wanted) {
		t.Errorf("got\n\t%s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(wanted, "\n\t"))
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
