package shelf_test

import (
	"cmp"
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/shelf"
	"github.com/vetel-rail/vetel/messaging/books"
	"github.com/vetel-rail/vetel/recorder"
)

func TestTheBooksOfOtherLines(t *testing.T) {
	for drill, filled := range map[string][]string{
		"23-failed-signal": {"faults"}, "23-rescue": {"faults"}, "23-keys": {"keys"}, "127-crossing": {"train-sheet"}, "127-orders": {"orders"},
		"25-interlocking-failure": {"faults"}, "25-faults": {"faults"}, "25-sign-on": {"sign-ons"}, "30a-running": {"graph"}, "35-blocks": {"graph"},
	} {
		t.Run(drill, func(t *testing.T) {
			j := playFile(t, drill)
			for _, name := range books.Names() {
				book := j.book(firstDay, name, "")
				if j.checkShape(book); len(book.Rows) == 0 && slices.Contains(filled, name) {
					t.Errorf("the book %s is empty", name)
				}
			}
			for _, row := range j.book(firstDay, "train-sheet", "").Rows {
				j.checkShape(j.book(firstDay, "train-sheet", row.Cells["train"].Text))
			}
			j.checkChangesAddUp()
		})
	}
}

// checkShape wants every title in both languages, every cell in a column, and every row with an id of its own.
func (j *journal) checkShape(book books.Book) {
	var ids []string
	for _, column := range book.Columns {
		if ids = append(ids, column.ID); column.Title["hu"] == "" || strings.HasPrefix(column.Title["en"], "column.") {
			j.t.Errorf("%s: the column %s has no title", book.Name, column.ID)
		}
	}
	seen := map[string]bool{}
	for _, row := range book.Rows {
		stray := slices.ContainsFunc(slices.Collect(maps.Keys(row.Cells)), func(id string) bool { return !slices.Contains(ids, id) })
		unexplained := row.Status != "" && (row.Note["hu"] == "" || strings.Contains(row.Note["en"], "status."))
		if seen[row.ID] || stray || unexplained || len(row.Entries) == 0 {
			j.t.Errorf("%s: a bad row: %+v", book.Name, row)
		}
		seen[row.ID] = true
	}
}

// growing is an archive as it was after one of its entries.
type growing struct {
	*recorder.Archive
	head uint64
}

func (g growing) Head(string) uint64 { return g.head }

// checkChangesAddUp follows the graph entry by entry, as a page does, and wants what a fresh reading gives.
func (j *journal) checkChangesAddUp() {
	whole := j.graph(firstDay)
	var follower shelf.Shelf
	var held books.Graph
	for head := range j.archive.Head(live.Chain(j.rules.ID)) {
		check(j.t, follower.Read(j.t.Context(), growing{j.archive, head + 1}, j.rules, whole.From, func(day *shelf.Day) {
			news := day.Graph(held.Number)
			replaced := func(old books.Mark) bool {
				return slices.ContainsFunc(news.Marks, func(m books.Mark) bool { return m.Entry == old.Entry })
			}
			held.Number, held.Marks = news.Number, append(slices.DeleteFunc(held.Marks, replaced), news.Marks...)
		}))
	}
	slices.SortStableFunc(held.Marks, func(a, b books.Mark) int { return cmp.Compare(a.Entry, b.Entry) })
	if len(whole.Marks) > 0 && !reflect.DeepEqual(held.Marks, whole.Marks) {
		j.t.Errorf("the changes add up to\n%+v\nwant\n%+v", held.Marks, whole.Marks)
	}
}

// expiring is an archive as retention leaves it, up to one of its entries.
type expiring struct {
	*recorder.Archive
	upTo uint64
}

func (x expiring) Entries(ctx context.Context, chain string, after uint64, limit int) ([]recorder.Entry, error) {
	page, err := x.Archive.Entries(ctx, chain, after, limit)
	for i := range page {
		if page[i].Number <= x.upTo {
			page[i].Expired, page[i].Data = true, nil
		}
	}
	return page, err
}

func TestADayThatRetentionHasReachedSaysSo(t *testing.T) {
	j := play(t, "23", overMidnight)
	orders := j.book(firstDay, "orders", "").Rows
	check(t, j.shelf.Read(t.Context(), expiring{j.archive, orders[0].Entries[1]}, j.rules, j.graph(firstDay).From, func(day *shelf.Day) {
		book, _ := day.Book("orders", "")
		want(t, append(rows(book, "order"), book.Heads[0].Title["en"]), "2|in-force", "Incomplete")
	}))
	var fresh shelf.Shelf
	check(t, fresh.Read(t.Context(), expiring{j.archive, orders[0].Entries[1]}, j.rules, j.graph(firstDay).To, func(day *shelf.Day) {
		if day.Graph(0).Warning == nil {
			t.Error("the next day does not say that it lacks what was brought forward")
		}
	}))
}
