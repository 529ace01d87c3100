package main

import (
	"context"

	"github.com/vetel-rail/vetel/gateway"
)

type staffImport struct {
	importOptions
	File string `arg:"" help:"CSV or XLSX with the columns id, name, role, phone, lines."`
}

func (staffImport) Help() string {
	return `The file is imported whole, or each bad row is named and nothing is imported. Passwords are kept, and nobody is removed. New people get in by enrolment, or after "vetel staff password". docs/imports.md has the format.

    vetel staff import --data DIR docs/example/staff.csv`
}

func (c staffImport) Run(ctx context.Context, t terminal) error {
	return c.run(t, c.File, "Imported.", func(i gateway.Import) (string, error) { return i.Staff(ctx) })
}
