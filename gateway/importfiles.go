package gateway

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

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

// Staff adds and updates the people of a staff list, and returns a summary.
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
		return file.Summary(staff.Outcome{Added: file.People}), nil
	}
	roster, err := staff.Open(i.Data)
	if err != nil {
		return "", err
	}
	outcome, err := roster.Import(ctx, file.Listing, i.OnlyCheck)
	return file.Summary(outcome), errors.Join(err, roster.Close())
}

// Timetable leaves a timetable for the gateway to journal, and returns a summary. The file may be a folder of GTFS.
// If only is not nil, the trains of other lines are left out.
func (i Import) Timetable(only *rulebook.Rulebook) (string, error) {
	file, err := i.readTimetables(only)
	if err != nil || i.OnlyCheck {
		return file.Summary, err
	}
	return file.Summary, imports.Waiting{File: filepath.Base(i.File), Lines: file.Lines}.Leave(i.Data)
}

func (i Import) readTimetables(only *rulebook.Rulebook) (imports.Timetables, error) {
	if info, err := os.Stat(i.File); err == nil && info.IsDir() {
		return imports.ReadFeed(os.DirFS(i.File), i.Lines, only)
	}
	data, err := readImport(i.File)
	if err != nil {
		return imports.Timetables{}, err
	}
	return imports.ReadTimetables(data, i.Lines, only)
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
