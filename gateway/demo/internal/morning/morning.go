// Package morning gives the demo a past. It plays story.yaml through a real gateway whose clock leaps from step to
// step, so the record is what the rules made of it.
package morning

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

const (
	// unfinished is the folder, inside the data folder, in which the morning is played.
	unfinished = ".morning"
	// patience ends a morning that waits for something that never comes.
	patience = 2 * time.Minute
)

// Record puts the latest morning that is over by now into a data folder, if that is empty. A morning that fails or
// is interrupted leaves it empty.
func Record(ctx context.Context, dir string, book *rulebook.Rulebook, now time.Time) (err error) {
	if empty, err := isEmpty(dir); !empty {
		return err
	}
	scratch := filepath.Join(dir, unfinished)
	if err := os.RemoveAll(scratch); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	if err := play(ctx, scratch, book, now.In(book.Location())); err != nil {
		return err
	}
	if empty, err := isEmpty(dir); !empty {
		return err
	}
	files, err := os.ReadDir(scratch)
	for _, file := range files {
		err = errors.Join(err, os.Rename(filepath.Join(scratch, file.Name()), filepath.Join(dir, file.Name())))
	}
	return err
}

func isEmpty(dir string) (bool, error) {
	files, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	return !slices.ContainsFunc(files, func(file fs.DirEntry) bool { return file.Name() != unfinished }), nil
}

func play(ctx context.Context, dir string, book *rulebook.Rulebook, now time.Time) (err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	s, err := readStory()
	if err != nil {
		return err
	}
	day := now
	if now.Before(s.Case.Opened.on(day)) {
		day = time.Date(now.Year(), now.Month(), now.Day()-1, 12, 0, 0, 0, now.Location())
	}
	st, err := openStage(ctx, dir, book, s, day)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, st.close()) }()
	if err := st.plan(now); err != nil {
		return err
	}
	for _, next := range s.steps {
		if err := st.take(ctx, next); err != nil {
			return fmt.Errorf("%q: %w", next.line, err)
		}
	}
	return st.openCase(ctx)
}

func (st *stage) plan(now time.Time) error {
	early, err := runsOf(st.story.Timetable, 0)
	if err != nil {
		return err
	}
	later, err := runsOf(st.story.Later, clockOf(now.Truncate(time.Minute)))
	if err != nil {
		return err
	}
	return st.backstage.SetTimetable(st.book.ID, timetable.Timetable{Runs: slices.Concat(early, later)})
}
