// Package btree reads the tables and indexes of a SQLite file from end to end, many times as fast as a query can.
// It follows https://sqlite.org/fileformat.html, and knows nothing of locks or of a write-ahead log. It refuses what
// it does not understand, but it is for SQLite's own check to say that the pages form proper trees.
package btree

import (
	"encoding/binary"
	"errors"
	"io"
)

// ErrUnreadable is for whatever is malformed, or unlike anything in an archive.
var ErrUnreadable = errors.New("a page or a row cannot be read directly")

const (
	headerSize = 100
	deepest    = 20
	// A page's type is the sum of these.
	typeIndex, typeTable, typeLeaf = 2, 5, 8
)

// File is a database that nobody is writing. Its cursors may be used at the same time.
type File struct {
	source                  io.ReaderAt
	pageSize, usable, pages int
}

// Open reads the header of a file of this size.
func Open(source io.ReaderAt, size int64) (*File, error) {
	header := make([]byte, headerSize)
	if _, err := source.ReadAt(header, 0); err != nil {
		return nil, err
	}
	pageSize, isUTF8 := int(binary.BigEndian.Uint16(header[16:])), binary.BigEndian.Uint32(header[56:]) == 1
	if pageSize < 512 || !isUTF8 {
		return nil, ErrUnreadable
	}
	return &File{source, pageSize, pageSize - int(header[20]), int(size / int64(pageSize))}, nil
}

// Cursor walks one tree in the order of its keys.
type Cursor struct {
	// Rowid, which only a table has, and Values are the current row's. They last until Next.
	Rowid  int64
	Values []Value

	file           *File
	path           [deepest]level
	depth, read    int
	whole, spilled []byte
	err            error
}

// level is a page on the way to the current row. An interior page's steps go to a child and to a cell in turn.
type level struct {
	page        []byte
	table, leaf bool
	cells, step int
	pointers    []byte
}

// Walk returns a cursor before the first row of the tree with this root page.
func (f *File) Walk(root uint32) *Cursor {
	c := &Cursor{file: f, spilled: make([]byte, f.pageSize)}
	c.err = c.descend(root)
	return c
}

// Err says why Next has stopped, unless the tree has ended.
func (c *Cursor) Err() error { return c.err }

// Next moves to the next row, if there is one.
func (c *Cursor) Next() bool {
	for c.depth > 0 && c.err == nil {
		l := &c.path[c.depth-1]
		step := l.step
		switch l.step++; {
		case l.leaf && step < l.cells:
			c.err = c.load(l, l.cell(step))
			return c.err == nil
		case l.leaf || step > 2*l.cells:
			c.depth--
		case step == 2*l.cells:
			c.err = c.descend(binary.BigEndian.Uint32(l.page[8:]))
		case len(l.cell(step/2)) < 4:
			c.err = ErrUnreadable
		case step%2 == 0:
			c.err = c.descend(binary.BigEndian.Uint32(l.cell(step / 2)))
		case !l.table:
			c.err = c.load(l, l.cell(step / 2)[4:])
			return c.err == nil
		}
	}
	return false
}

func (l *level) cell(n int) []byte {
	return l.page[min(int(binary.BigEndian.Uint16(l.pointers[2*n:])), len(l.page)):]
}

// readPage refuses to read more pages than the file has, which ends any loop.
func (c *Cursor) readPage(number uint32, into []byte) error {
	if c.read++; number < 2 || c.read > c.file.pages {
		return ErrUnreadable
	}
	_, err := c.file.source.ReadAt(into, int64(number-1)*int64(c.file.pageSize))
	return err
}

func (c *Cursor) descend(number uint32) error {
	if c.depth == deepest {
		return ErrUnreadable
	}
	l := &c.path[c.depth]
	if l.page == nil {
		l.page = make([]byte, c.file.usable)
	}
	if err := c.readPage(number, l.page); err != nil {
		return err
	}
	kind := l.page[0] &^ typeLeaf
	l.table, l.leaf, l.cells, l.step = kind == typeTable, l.page[0]&typeLeaf != 0, int(binary.BigEndian.Uint16(l.page[3:])), 0
	if l.pointers = l.page[12:]; l.leaf {
		l.pointers = l.page[8:]
	}
	if kind != typeTable && kind != typeIndex || l.table != c.path[0].table || 2*l.cells > len(l.pointers) {
		return ErrUnreadable
	}
	c.depth++
	return nil
}

func (c *Cursor) load(l *level, cell []byte) (err error) {
	size, cell := varint(cell)
	if l.table {
		c.Rowid, cell = varint(cell)
	}
	if size < 0 || size > mostInRow {
		return ErrUnreadable
	}
	payload, err := c.payload(cell, int(size), c.file.onPage(int(size), l.table))
	if err == nil {
		c.Values, err = appendValues(c.Values[:0], payload)
	}
	return err
}

// onPage is how much of a payload lies in its cell.
func (f *File) onPage(size int, table bool) int {
	most, least := (f.usable-12)*64/255-23, (f.usable-12)*32/255-23
	if table {
		most = f.usable - 35
	}
	if size <= most {
		return size
	}
	if fitting := least + (size-least)%(f.usable-4); fitting <= most {
		return fitting
	}
	return least
}

func (c *Cursor) payload(cell []byte, size, local int) ([]byte, error) {
	if local == size && size <= len(cell) {
		return cell[:size], nil
	}
	if local+4 > len(cell) {
		return nil, ErrUnreadable
	}
	c.whole = append(c.whole[:0], cell[:local]...)
	for next := binary.BigEndian.Uint32(cell[local:]); len(c.whole) < size; next = binary.BigEndian.Uint32(c.spilled) {
		if err := c.readPage(next, c.spilled); err != nil {
			return nil, err
		}
		c.whole = append(c.whole, c.spilled[4:min(c.file.usable, 4+size-len(c.whole))]...)
	}
	return c.whole, nil
}
