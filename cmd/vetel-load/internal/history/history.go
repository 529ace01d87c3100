// Package history makes a large archive for benchmarks. It plays the demo's morning through a real gateway, and
// repeats that record over months and lines with other trains, people, numbers and times.
package history

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/recorder"
)

const (
	// audioPerEntry makes 100 hours of a million entries.
	audioPerEntry = 360 * time.Millisecond
	// smallLines there are beside the large one, which is quieter times as busy as each.
	smallLines, quieter = 3, 7
	// batch is the stretch of time that one commit holds.
	batch       = 24 * time.Hour
	summaryFile = "history.json"
)

// Summary describes a finished archive.
type Summary struct {
	// Asked is the number of entries that was asked for. The archive ends with the first whole turn beyond it.
	Asked, Entries int
	Audio          time.Duration
	// From and To enclose the journal's time.
	From, To time.Time
	// Lines are the ids, the large one first.
	Lines []string
}

// Data is the gateway's data folder within dir.
func Data(dir string) string { return filepath.Join(dir, "data") }

// Rulebooks is the folder, within dir, of the rulebooks that the gateway needs beside its own.
func Rulebooks(dir string) string { return filepath.Join(dir, "lines") }

// Read describes the archive that was made in dir, or gives fs.ErrNotExist.
func Read(dir string) (s Summary, err error) {
	text, err := os.ReadFile(filepath.Join(dir, summaryFile))
	if err != nil {
		return s, err
	}
	return s, json.Unmarshal(text, &s)
}

// Make fills a new or empty folder. It tells progress how many entries are stored.
func Make(ctx context.Context, dir string, entries int, progress func(stored int)) (Summary, error) {
	if files, err := os.ReadDir(dir); len(files) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Summary{}, errors.Join(err, fmt.Errorf("%s is not empty, and holds no finished archive of this benchmark; give another folder", dir))
	}
	m, err := playMorning(ctx)
	if err != nil {
		return Summary{}, fmt.Errorf("the demo's morning: %w", err)
	}
	n := network{morning: m, Summary: Summary{Asked: entries, From: m.usual.began}}
	if err := n.openLines(dir); err != nil {
		return Summary{}, err
	}
	if err := n.fill(ctx, Data(dir), progress); err != nil {
		return Summary{}, err
	}
	text, err := json.MarshalIndent(n.Summary, "", "  ")
	if err != nil {
		return Summary{}, err
	}
	return n.Summary, os.WriteFile(filepath.Join(dir, summaryFile), text, 0o600)
}

// network is the lines of an archive in the making.
type network struct {
	Summary
	morning *morning
	lines   []*line
}

func (n *network) openLines(dir string) error {
	if err := os.MkdirAll(Rulebooks(dir), 0o700); err != nil {
		return err
	}
	for i := range 1 + smallLines {
		book, every := n.morning.book, turnEvery
		if i > 0 {
			var err error
			if book, err = copyRulebook(book, i, Rulebooks(dir)); err != nil {
				return err
			}
			every *= quieter
		}
		n.lines = append(n.lines, newLine(n.morning, book, i, every, rand.New(rand.NewPCG(1, uint64(i)))))
		n.Lines = append(n.Lines, book.ID)
	}
	return nil
}

// fill makes each batch while the one before is being stored.
func (n *network) fill(ctx context.Context, data string, progress func(int)) error {
	archive, err := recorder.Open(data, recorder.Options{})
	if err != nil {
		return err
	}
	stored := make(chan error, 1)
	stored <- nil
	for until := n.From.Add(batch); n.Entries < n.Asked && err == nil; until = until.Add(batch) {
		before := n.Entries
		entries, fault := n.runUntil(until)
		if err = errors.Join(fault, <-stored, ctx.Err()); err != nil {
			entries = nil
		}
		progress(before)
		go func() { stored <- archive.Backfill(entries) }()
	}
	return errors.Join(err, <-stored, archive.Close())
}

// runUntil returns the turns of all lines that begin before a time, interleaved as they happened.
func (n *network) runUntil(until time.Time) (entries []recorder.Past, err error) {
	for n.Entries < n.Asked {
		l := slices.MinFunc(n.lines, func(a, b *line) int { return a.next.Compare(b.next) })
		if !l.next.Before(until) {
			break
		}
		turn, err := l.runTurn()
		if err != nil {
			return nil, err
		}
		for _, past := range turn {
			n.Audio += time.Duration(len(past.Audio)) * packetLength
			if past.Time.After(n.To) {
				n.To = past.Time
			}
		}
		entries, n.Entries = append(entries, turn...), n.Entries+len(turn)
	}
	slices.SortStableFunc(entries, func(a, b recorder.Past) int { return a.Time.Compare(b.Time) })
	return entries, nil
}
