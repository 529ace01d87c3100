package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxFaults is as many as a person will mend before trying again.
const maxFaults = 50

// Faults collects what is wrong with the rows of one file. The zero value is ready for use.
type Faults struct{ found []fault }

type fault struct {
	row   int
	cause string
}

// Add notes each line of err as a fault of a row. It does nothing if err is nil.
func (f *Faults) Add(row int, err error) {
	if err == nil {
		return
	}
	for cause := range strings.SplitSeq(err.Error(), "\n") {
		if next := (fault{row, cause}); !f.full() && !slices.Contains(f.found, next) {
			f.found = append(f.found, next)
		}
	}
}

func (f *Faults) full() bool { return len(f.found) > maxFaults }

// Err names row and cause, one to a line, or is nil if nothing is wrong.
func (f *Faults) Err() error {
	slices.SortStableFunc(f.found, func(a, b fault) int { return cmp.Compare(a.row, b.row) })
	var lines []error
	for _, found := range f.found[:min(len(f.found), maxFaults)] {
		lines = append(lines, fmt.Errorf("row %d: %s", found.row, found.cause))
	}
	if f.full() {
		lines = append(lines, fmt.Errorf("there are more faults than these %d", maxFaults))
	}
	return errors.Join(lines...)
}
