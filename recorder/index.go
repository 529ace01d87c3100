package recorder

import (
	"slices"
	"strings"
)

// rowsAtOnce bounds a statement, and so the number of those that are kept prepared.
const rowsAtOnce = 16

// unindexed has a transaction's rows for the search tables, as pairs of an entry's id and a text. They go in last and
// together, because FTS5 writes a segment of its own for each statement.
type unindexed struct{ tags, words []any }

var insertTags, insertWords = inserts("INSERT OR IGNORE INTO tags (entry, tag)"), inserts("INSERT INTO words (rowid, text)")

// inserts returns a statement for each number of rows.
func inserts(opening string) (statements [rowsAtOnce + 1]string) {
	for rows := 1; rows <= rowsAtOnce; rows++ {
		statements[rows] = opening + " VALUES (?, ?)" + strings.Repeat(", (?, ?)", rows-1)
	}
	return statements
}

// saveIndex must come before a savepoint, and before anything that deletes an entry of the same transaction.
func (j *journal) saveIndex() error {
	waiting := j.unindexed
	j.unindexed = unindexed{}
	if err := j.insertPairs(&insertTags, waiting.tags); err != nil {
		return err
	}
	return j.insertPairs(&insertWords, waiting.words)
}

func (j *journal) insertPairs(statements *[rowsAtOnce + 1]string, pairs []any) error {
	for some := range slices.Chunk(pairs, 2*rowsAtOnce) {
		if err := j.exec(statements[len(some)/2], some...); err != nil {
			return err
		}
	}
	return nil
}
