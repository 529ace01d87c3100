package btree

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/maphash"
)

// ErrIndex is for an index that is out of order, or does not hold what its table does.
var ErrIndex = errors.New("an index does not match its table")

// Rowid stands for a table's row id among the columns of an Index.
const Rowid = -1

// seed is new in each process, so nobody can prepare different keys with the same sum.
var seed = maphash.MakeSeed()

// Index compares an index with its table without a look-up: each side sums the hashes of its keys.
// Its keys are integers and texts without NUL, in ascending binary order.
type Index struct {
	// Columns are the table's that make a key, with those at the end that name the row.
	Columns []int
	// Unique forbids keys that differ only in their row id.
	Unique bool

	key      []byte
	expected Sum
}

// Sum stands for a set of keys.
type Sum struct{ count, hashes uint64 }

func (s *Sum) add(key []byte) { s.count, s.hashes = s.count+1, s.hashes+maphash.Bytes(seed, key) }

// appendKey encodes a value so that keys compare as SQLite compares them.
func appendKey(key []byte, v Value) ([]byte, bool) {
	if v.Type == Integer {
		return binary.BigEndian.AppendUint64(append(key, 1), uint64(v.Integer)^1<<63), true
	}
	return append(append(append(key, 2), v.Bytes...), 0), v.Type == Text && bytes.IndexByte(v.Bytes, 0) < 0
}

// Expect takes in the current row of the table, which must have the index's columns.
func (x *Index) Expect(row *Cursor) error {
	x.key = x.key[:0]
	for _, column := range x.Columns {
		v, ok := Value{Type: Integer, Integer: row.Rowid}, false
		if column != Rowid {
			v = row.Values[column]
		}
		if x.key, ok = appendKey(x.key, v); !ok {
			return ErrUnreadable
		}
	}
	x.expected.add(x.key)
	return nil
}

// Read walks the index itself, and checks its order. It may run beside Expect.
func (x *Index) Read(c *Cursor) (sum Sum, err error) {
	const rowidSize = 9
	var key, last []byte
	for c.Next() {
		key, last = last[:0], key
		ok := len(c.Values) == len(x.Columns)
		for i := 0; ok && i < len(c.Values); i++ {
			key, ok = appendKey(key, c.Values[i])
		}
		repeats := x.Unique && len(key) > rowidSize && len(key) == len(last) && bytes.HasPrefix(last, key[:len(key)-rowidSize])
		if !ok || repeats || bytes.Compare(last, key) >= 0 {
			return sum, ErrIndex
		}
		sum.add(key)
	}
	return sum, c.Err()
}

// Check compares what Read found with all the rows that were expected.
func (x *Index) Check(found Sum) error {
	if found != x.expected {
		return ErrIndex
	}
	return nil
}
