package table

import (
	"cmp"
	"errors"
	"slices"

	"github.com/vetel-rail/vetel/gateway/internal/say"
)

// maxFaults is as many as a person will mend before trying again.
const maxFaults = 50

// Faults collects what is wrong with the rows of one file. The zero value is ready for use.
type Faults struct{ found []fault }

type fault struct {
	row   int
	cause error
}

// Add notes each error that err joins as a fault of a row. It does nothing if err is nil.
func (f *Faults) Add(row int, err error) {
	for _, cause := range say.Split(err) {
		same := func(earlier fault) bool { return earlier.row == row && earlier.cause.Error() == cause.Error() }
		if !f.full() && !slices.ContainsFunc(f.found, same) {
			f.found = append(f.found, fault{row, cause})
		}
	}
}

func (f *Faults) full() bool { return len(f.found) > maxFaults }

// Err names row and cause, one to a line, or is nil if nothing is wrong.
func (f *Faults) Err() error {
	slices.SortStableFunc(f.found, func(a, b fault) int { return cmp.Compare(a.row, b.row) })
	var lines []error
	for _, found := range f.found[:min(len(f.found), maxFaults)] {
		lines = append(lines, inRow(found.row, found.cause))
	}
	if f.full() {
		lines = append(lines, say.Errorf("there are more faults than these %d", maxFaults))
	}
	return errors.Join(lines...)
}

func inRow(row int, cause error) error { return say.Errorf("row %d: %w", row, cause) }
