// Package shelf reads a line's journal into its books, and keeps the days last read, so that a new entry costs one
// step of the fold and not a whole day.
package shelf

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/books"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// daysKept is how many days of one line stay folded.
const daysKept = 4

// Journal is an archive that can be read, and knows the last entry of each chain.
type Journal interface {
	live.Journal
	Head(chain string) uint64
}

// Shelf is safe for concurrent use. Its zero value is empty.
type Shelf struct {
	mu sync.Mutex
	// days has each line's days, the one last read first.
	days map[string][]*Day
}

// Day is a day's fold, and how far into the journal it has come.
type Day struct {
	*books.Day
	// Timetable is the last entry of the day's window that brought a timetable, or 0.
	Timetable uint64

	line, date string
	mu         sync.Mutex
	progress
}

type progress struct {
	// oldest is the first message that was folded.
	oldest uint64
	// begun is set once the line's earlier state is in, and complete once an entry beyond the window has been seen.
	begun, complete bool
	// folded and remarked are the last entries that were looked at for the window, and for remarks.
	folded, remarked uint64
}

// Read brings the local day of an instant up to date, and lends it to read, which must keep no reference to it.
func (s *Shelf) Read(ctx context.Context, journal Journal, book *rulebook.Rulebook, within time.Time, read func(*Day)) error {
	day := s.take(book, within)
	day.mu.Lock()
	defer day.mu.Unlock()
	outlived, err := day.outlived(ctx, journal)
	if err != nil {
		return err
	}
	if outlived {
		day.Day, day.progress = books.NewDay(book, within), progress{}
	}
	if err := day.catchUp(ctx, journal); err != nil {
		return err
	}
	read(day)
	return nil
}

func (s *Shelf) take(book *rulebook.Rulebook, within time.Time) *Day {
	s.mu.Lock()
	defer s.mu.Unlock()
	date, kept := within.In(book.Location()).Format(time.DateOnly), s.days[book.ID]
	var day *Day
	if at := slices.IndexFunc(kept, func(d *Day) bool { return d.date == date }); at >= 0 {
		day = kept[at]
		kept = slices.Delete(kept, at, at+1)
	} else {
		day = &Day{Day: books.NewDay(book, within), line: book.ID, date: date}
	}
	if s.days == nil {
		s.days = map[string][]*Day{}
	}
	s.days[book.ID] = append([]*Day{day}, kept[:min(len(kept), daysKept-1)]...)
	return day
}
