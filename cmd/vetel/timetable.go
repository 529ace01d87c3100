package main

import (
	"fmt"
	"strings"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

type timetableCommand struct {
	Import timetableImport `cmd:"" help:"Replace the timetables of the lines that a table or a GTFS feed has trains on."`
}

// importOptions are those of every import.
type importOptions struct {
	rosterFolder
	linesFolder
	Check bool `help:"Only check the file, and say what it has."`
}

// run prints the summary of an import and what follows from it, or its faults.
func (o importOptions) run(t terminal, file, done string, work func(gateway.Import) (string, error)) error {
	books, err := o.books(t)
	if err != nil {
		return err
	}
	summary, err := work(gateway.Import{Data: o.Data, File: file, Lines: books, OnlyCheck: o.Check})
	if err != nil {
		for fault := range strings.SplitSeq(err.Error(), "\n") {
			fmt.Fprintf(t.err, "%s: %s\n", file, fault)
		}
		fmt.Fprintln(t.err, "Nothing was imported.")
		return errReported
	}
	if o.Check {
		done = "This was only a check; nothing was imported."
	}
	fmt.Fprintf(t.out, "%s\n%s\n", summary, done)
	return nil
}

type timetableImport struct {
	importOptions
	Line string `placeholder:"ID" help:"Take only this line's trains. By default the places tell the lines."`
	File string `arg:"" help:"CSV or XLSX with the columns train, kind, place, arrival, departure; or GTFS, as a ZIP or a folder."`
}

func (timetableImport) Help() string {
	return `The file is imported whole, or each bad row is named and nothing is imported. Crossings follow from the timetable. docs/imports.md has the formats.

    vetel timetable import --data DIR docs/example/timetable.csv`
}

func (c timetableImport) Run(t terminal) error {
	const done = "Imported. A gateway that is serving takes it within seconds; otherwise it does when it starts."
	return c.run(t, c.File, done, func(i gateway.Import) (string, error) {
		if c.Line == "" {
			return i.Timetable(nil)
		}
		only, err := rulebook.Find(i.Lines, strings.TrimSpace(c.Line))
		if err != nil {
			return "", err
		}
		return i.Timetable(only)
	})
}
