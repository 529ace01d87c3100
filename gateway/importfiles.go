package gateway

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/imports"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// Import is a file to be brought into a data folder, whose gateway may be serving. docs/imports.md has the formats.
// An import that fails changes nothing; its error names rows and causes, one to a line.
type Import struct {
	Data, File string
	// Lines are the gateway's rulebooks.
	Lines []*rulebook.Rulebook
	// OnlyCheck changes nothing.
	OnlyCheck bool
}

// Staff adds and updates the people of a staff list, leaves word of that for the gateway to journal, and returns a summary.
func (i Import) Staff(ctx context.Context) (string, error) {
	data, err := readImport(i.File)
	if err != nil {
		return "", err
	}
	file, err := imports.ReadStaff(data, i.Lines)
	if err != nil {
		return "", err
	}
	if i.OnlyCheck && !staff.Exists(i.Data) {
		return file.Summary(staff.Outcome{Added: file.People}).String(), nil
	}
	roster, err := staff.Open(i.Data)
	if err != nil {
		return "", err
	}
	defer roster.Close()
	listing := file.Listing
	listing.Check = func(outcome staff.Outcome) error { return file.Check(outcome, nil) }
	outcome, err := roster.Import(ctx, listing, i.OnlyCheck)
	if err != nil {
		return "", err
	}
	summary := file.Summary(outcome).String()
	if details := recordedChanges(outcome); details != nil && !i.OnlyCheck {
		if err := (imports.StaffChange{Source: i.source(data), Details: details}).Leave(i.Data); err != nil {
			summary += fmt.Sprintf("\nWarning: the roster is changed, but the journal will not show it: %v.", err)
		}
	}
	return summary, nil
}

// Timetable leaves a timetable for the gateway to journal, and returns a summary. The file may be a folder of GTFS.
// If only is not nil, the trains of other lines are left out.
func (i Import) Timetable(only *rulebook.Rulebook) (string, error) {
	file, data, err := i.readTimetables(only)
	if err == nil && !i.OnlyCheck {
		err = imports.Waiting{Source: i.source(data), Lines: file.Lines}.Leave(i.Data)
	}
	if err != nil {
		return "", err
	}
	return file.Summary.String(), nil
}

// readTimetables returns no data for a folder.
func (i Import) readTimetables(only *rulebook.Rulebook) (file imports.Timetables, data []byte, err error) {
	if info, statErr := os.Stat(i.File); statErr == nil && info.IsDir() {
		file, err = imports.ReadFeed(os.DirFS(i.File), i.Lines, only)
	} else if data, err = readImport(i.File); err == nil {
		file, err = imports.ReadTimetables(data, i.Lines, only)
	}
	return file, data, err
}

func (i Import) source(data []byte) imports.Source {
	source := imports.Source{File: filepath.Base(i.File), Ran: time.Now().UTC().Format(time.RFC3339Nano)}
	if data != nil {
		source.SHA256 = fileHash(data)
	}
	return source
}

func readImport(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, imports.MaxBytes+1))
	if len(data) > imports.MaxBytes {
		return nil, fmt.Errorf("the file has more than %d MiB", imports.MaxBytes>>20)
	}
	return data, err
}
