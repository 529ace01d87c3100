package recorder

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"os"
	"sync"

	"github.com/vetel-rail/vetel/recorder/internal/btree"
	"github.com/vetel-rail/vetel/recorder/internal/database"
)

// errUnclear ends a direct reading that has met anything unusual.
var errUnclear = errors.New("the archive cannot be cleared by reading it directly")

// runDirectly makes the checks of run on a file that nobody is writing, in a third of the time: it reads the large
// tables and their indexes straight from the pages. It can only clear an archive. After any error, run must judge.
func (v verification) runDirectly(ctx context.Context) (report Report, err error) {
	db, err := database.Open(v.path, database.Immutable)
	if err != nil {
		return Report{}, err
	}
	defer db.Close()
	file, err := os.Open(v.path)
	if err != nil {
		return Report{}, err
	}
	defer file.Close()
	s, err := openScan(ctx, db, file)
	if err != nil {
		return Report{}, err
	}
	beside, abandon := context.WithCancel(ctx)
	var checking sync.WaitGroup
	defer checking.Wait()
	defer abandon()
	pages := sync.OnceValue(func() error { return checkPages(beside, db, s.tables) })
	indexes := sync.OnceValue(func() error { return s.readIndexes(beside) })
	checking.Go(func() { _ = pages() }) // both results are taken below
	checking.Go(func() { _ = indexes() })
	v.walk = s.walk
	return v.checkSnapshot(ctx, db, func() error { return cmp.Or(pages(), indexes(), s.compareIndexes()) })
}

// checkPages is SQLite's integrity check, but for the comparing of the scanned tables with their indexes.
func checkPages(ctx context.Context, q database.Querier, scanned map[string]*table) error {
	checks := []string{"quick_check(1)"}
	err := database.Each(ctx, q, func(rows *sql.Rows) error {
		var name, quoted string
		err := rows.Scan(&name, &quoted)
		if t := scanned[name]; t == nil || t.leftToSQLite {
			checks = append(checks, "integrity_check("+quoted+")")
		}
		return err
	}, "SELECT name, quote(name) FROM pragma_table_list t WHERE schema = 'main' AND (wr OR EXISTS (SELECT 1 FROM pragma_index_list(t.name)))")
	for i := 0; i < len(checks) && err == nil; i++ {
		var verdict string
		if err = q.QueryRowContext(ctx, "PRAGMA "+checks[i]).Scan(&verdict); err == nil && verdict != "ok" {
			err = errUnclear
		}
	}
	return err
}

// table is one that is read directly.
type table struct {
	*btree.Cursor
	// types has a btree.Type for each column, or '?' for an integer that may be null.
	types string
	// keyed is set for a table without row ids, whose first column is the entry.
	keyed, leftToSQLite bool
	indexes             []*index
	onRow               bool
	fault               error
}

type index struct {
	btree.Index
	name  string
	root  uint32
	found btree.Sum
}

func scannedTables() map[string]*table {
	on := func(name string, unique bool, columns ...int) *index {
		return &index{name: name, Index: btree.Index{Columns: columns, Unique: unique}}
	}
	const id = btree.Rowid
	return map[string]*table{
		"headers": {types: "ntiitbb", indexes: []*index{
			on("headers_by_number", true, 1, 2, id), on("headers_by_kind", false, 1, 4, 2, id), on("headers_by_time", false, 3, id),
		}},
		"bodies":        {types: "nb"},
		"keys":          {types: "ntt", indexes: []*index{on("keys_by_key", true, 1, 2, id)}},
		"tags":          {types: "it", keyed: true, indexes: []*index{on("tags_by_tag", false, 1, 0)}},
		"words_content": {types: "nt"},
		"transmissions": {types: "n?", leftToSQLite: true},
		"expired":       {types: "nii"},
		"chunks":        {types: "niib", indexes: []*index{on("chunks_by_position", true, 1, 2, id)}},
	}
}

// advance moves to the next row. After the last, or a fault, it is on none.
func (t *table) advance() {
	if t.onRow = t.Next(); !t.onRow {
		t.fault = t.Err()
		return
	}
	t.onRow = len(t.Values) == len(t.types)
	for i := 0; t.onRow && i < len(t.types); i++ {
		got := t.Values[i].Type
		t.onRow = got == btree.Type(t.types[i]) || t.types[i] == '?' && (got == btree.Null || got == btree.Integer)
	}
	for _, x := range t.indexes {
		t.onRow = t.onRow && x.Expect(t.Cursor) == nil
	}
	if !t.onRow {
		t.fault = errUnclear
	}
}

// has reports whether the current row is an entry's. A row of no entry is never passed, and is left over at the end.
func (t *table) has(entry int64) bool {
	if t.onRow && t.keyed {
		return t.Values[0].Integer == entry
	}
	return t.onRow && t.Rowid == entry
}

func (t *table) text(column int) sql.NullString {
	return sql.NullString{String: string(t.Values[column].Bytes), Valid: true}
}

func (t *table) integer(column int) sql.NullInt64 {
	return sql.NullInt64{Int64: t.Values[column].Integer, Valid: true}
}
