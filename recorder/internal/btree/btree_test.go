package btree

import (
	"bytes"
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "modernc.org/sqlite"
)

// The table is on page 2 and its index on page 3. Small pages make both deep, and make rows spill.
const (
	tableRoot, indexRoot = 2, 3
	rows                 = 600
	schema               = `PRAGMA page_size = 512; CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, s TEXT, b BLOB); CREATE INDEX i ON t (s, n);
		WITH RECURSIVE c (x) AS (SELECT 0 UNION ALL SELECT x + 1 FROM c WHERE x < 599)
		INSERT INTO t SELECT x - 5, (1 - x % 3) << x % 63, 'k' || substr(hex(zeroblob(300)), 1, x * 7 % 300), zeroblob(x * 3) FROM c;`
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func build(t *testing.T, more string) []byte {
	path := filepath.Join(t.TempDir(), "sample.db")
	db := must(sql.Open("sqlite", path))
	must(db.Exec(schema + more))
	must(0, db.Close())
	return must(os.ReadFile(path))
}

func compare(file []byte, x Index) error {
	f := must(Open(bytes.NewReader(file), int64(len(file))))
	table := f.Walk(tableRoot)
	for table.Next() {
		if len(table.Values) != 4 || x.Expect(table) != nil {
			return ErrUnreadable
		}
	}
	sum, err := x.Read(f.Walk(indexRoot))
	return cmp.Or(table.Err(), err, x.Check(sum))
}

func TestEveryRowIsReadAsItWasWritten(t *testing.T) {
	file := build(t, "")
	c, x := must(Open(bytes.NewReader(file), int64(len(file)))).Walk(tableRoot), int64(0)
	for ; c.Next(); x++ {
		v := c.Values
		got := fmt.Sprint(c.Rowid, v[0].Type, v[1].Integer, string(v[2].Bytes), v[3].Type, len(bytes.Trim(v[3].Bytes, "\x00")), len(v[3].Bytes))
		if want := fmt.Sprint(x-5, Null, (1-x%3)<<(x%63), "k"+strings.Repeat("0", int(x*7%300)), Blob, 0, x*3); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	if x != rows || c.Err() != nil {
		t.Errorf("%d rows, then %v", x, c.Err())
	}
}

func TestAnIndexMustBeInOrderAndHoldJustItsTable(t *testing.T) {
	columns := []int{2, 1, Rowid}
	if err := compare(build(t, ""), Index{Columns: columns}); err != nil {
		t.Fatal(err)
	}
	const remake = "DROP INDEX i; CREATE INDEX i ON t "
	for name, c := range map[string]struct {
		more   string
		unique bool
	}{
		"a row missing": {more: remake + "(s, n) WHERE id != 7"},
		"other values":  {more: remake + "(s, n + (id = 7))"},
		"another order": {more: remake + "(s DESC, n)"},
		"a key twice":   {more: "INSERT INTO t SELECT 9999, n, s, b FROM t WHERE id = 7", unique: true},
	} {
		if err := compare(build(t, c.more), Index{Columns: columns, Unique: c.unique}); !errors.Is(err, ErrIndex) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestGarbledPagesEndInAnError(t *testing.T) {
	sound, dice, refused := build(t, "DELETE FROM t WHERE id > 60; VACUUM"), rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		file := slices.Clone(sound)
		for range 8 {
			file[512+dice.IntN(len(file)-512)] = byte(dice.Uint32())
		}
		if compare(file, Index{Columns: []int{2, 1, Rowid}}) != nil {
			refused++
		}
	}
	if refused < 1000 {
		t.Errorf("only %d were refused", refused)
	}
}
