package bundle

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
)

// The records of a ZIP: how each begins, and its size without names and extra fields.
const (
	localMark, localSize     = "PK\x03\x04", 30
	rowMark, rowSize         = "PK\x01\x02", 46
	end64Mark, end64Size     = "PK\x06\x06", 56
	locatorMark, locatorSize = "PK\x06\x07", 20
	endMark, endSize         = "PK\x05\x06", 22
	descriptorMark           = "PK\x07\x08"
)

// The flags of a file that leave its content as it is.
const deflateLevel, hasDescriptor, nameIsUTF8 = 0x6, 0x8, 0x800

var (
	le = binary.LittleEndian

	errEnd       = errors.New("the ZIP does not close with one end record that fits its directory: something was added to it, or is hidden in it")
	errDirectory = errors.New("something is hidden in the directory of the ZIP")
)

// layout reads the records of a ZIP.
type layout struct{ io.ReaderAt }

// placed is a file of the directory, and where its local header begins.
type placed struct {
	*zip.File
	offset int64
}

// checkLayout makes sure that the ZIP is its listed files, its directory and its end, with no byte between or after.
// So no files overlap, as those of a bomb do, and every program unpacks the same, from the front or from the end.
func checkLayout(file io.ReaderAt, size int64, listed []*zip.File) error {
	z := layout{file}
	start, end, err := z.findDirectory(size, uint64(len(listed)))
	if err != nil {
		return err
	}
	files, err := z.walkDirectory(start, end, listed)
	if err != nil {
		return err
	}
	slices.SortStableFunc(files, func(a, b placed) int { return cmp.Compare(a.offset, b.offset) })
	for i, f := range files {
		next := start
		if i+1 < len(files) {
			next = files[i+1].offset
		}
		if i == 0 && f.offset != 0 {
			return damage(f.Name, "something is hidden before it")
		}
		if err := z.checkFile(f, next); err != nil {
			return err
		}
	}
	return nil
}

func (z layout) read(offset int64, size int) []byte {
	part := make([]byte, size)
	_, _ = z.ReadAt(part, offset) // what cannot be read is left as zeros, which begin no record
	return part
}

// findDirectory requires the end records to be the last bytes, to agree, and to follow the directory at once.
func (z layout) findDirectory(size int64, files uint64) (start, end int64, err error) {
	end = size - endSize
	last := z.read(end, endSize)
	if string(last[:4]) != endMark || le.Uint32(last[4:]) != 0 || le.Uint16(last[20:]) != 0 { // other disks, or a comment
		return 0, 0, errEnd
	}
	// The files on this disk and on all, and the directory's size and offset.
	told := [4]uint64{uint64(le.Uint16(last[8:])), uint64(le.Uint16(last[10:])), uint64(le.Uint32(last[12:])), uint64(le.Uint32(last[16:]))}
	if locator := z.read(end-locatorSize, locatorSize); string(locator[:4]) == locatorMark {
		end -= locatorSize + end64Size
		wide := z.read(end, end64Size)
		if string(wide[:4]) != end64Mark || le.Uint64(wide[4:]) != end64Size-12 || le.Uint64(wide[16:]) != 0 ||
			le.Uint32(locator[4:]) != 0 || le.Uint64(locator[8:]) != uint64(end) || le.Uint32(locator[16:]) != 1 {
			return 0, 0, errEnd
		}
		for i, tooLarge := range [4]uint64{math.MaxUint16, math.MaxUint16, math.MaxUint32, math.MaxUint32} {
			value := le.Uint64(wide[24+8*i:])
			if told[i] != value && told[i] != tooLarge {
				return 0, 0, errEnd
			}
			told[i] = value
		}
	}
	if told[0] != files || told[1] != files || told[2] > uint64(end) || told[3] != uint64(end)-told[2] {
		return 0, 0, errEnd
	}
	return int64(told[3]), end, nil
}

// walkDirectory requires exactly the rows of the listed files.
func (z layout) walkDirectory(at, end int64, listed []*zip.File) ([]placed, error) {
	files := make([]placed, len(listed))
	for i, f := range listed {
		row := z.read(at, rowSize+len(f.Name))
		if string(row[:4]) != rowMark || string(row[rowSize:]) != f.Name || le.Uint16(row[34:]) != 0 {
			return nil, errDirectory
		}
		values, plain := widen(f.Extra, le.Uint32(row[24:]), le.Uint32(row[20:]), le.Uint32(row[42:]))
		if !plain {
			return nil, damage(f.Name, problemSecondName)
		}
		if values[0] != f.UncompressedSize64 || values[1] != f.CompressedSize64 || max(values[1], values[2]) > uint64(at) {
			return nil, errDirectory
		}
		files[i] = placed{f, int64(values[2])}
		at += rowSize + int64(le.Uint16(row[28:])) + int64(le.Uint16(row[30:])) // a comment is thus refused
	}
	if at != end {
		return nil, errDirectory
	}
	return files, nil
}

const problemSecondName = "the ZIP gives it a second name, type or size"

// checkFile requires a local header and a descriptor that say what the directory does, and nothing else until next.
func (z layout) checkFile(f placed, next int64) error {
	header := z.read(f.offset, localSize)
	nameSize, described := int(le.Uint16(header[26:])), f.Flags&hasDescriptor != 0
	rest := z.read(f.offset+localSize, nameSize+int(le.Uint16(header[28:])))
	sizes, plain := widen(rest[nameSize:], le.Uint32(header[22:]), le.Uint32(header[18:]))
	agrees := func(local, listed uint64) bool { return local == listed || described && local == 0 }
	end := f.offset + localSize + int64(len(rest)) + int64(f.CompressedSize64)
	switch {
	case string(header[:4]) != localMark || end > next:
		return damage(f.Name, "it overlaps another file of the ZIP")
	case string(rest[:nameSize]) != f.Name || !plain:
		return damage(f.Name, problemSecondName)
	case le.Uint16(header[6:]) != f.Flags || le.Uint16(header[8:]) != f.Method || !agrees(uint64(le.Uint32(header[14:])), uint64(f.CRC32)) ||
		!agrees(sizes[0], f.UncompressedSize64) || !agrees(sizes[1], f.CompressedSize64):
		return damage(f.Name, "its local header does not agree with the directory of the ZIP")
	case f.Flags&^(deflateLevel|hasDescriptor|nameIsUTF8) != 0 || f.Method != zip.Store && f.Method != zip.Deflate:
		return damage(f.Name, "it is encrypted, or packed otherwise than by deflate")
	case described && f.Method == zip.Store && f.CompressedSize64 > 0:
		return damage(f.Name, "it is stored with no size before it, so programs may disagree on where it ends")
	case !described && end != next, next-end > 24:
		return damage(f.Name, "something is hidden after it")
	case described && !describes(z.read(end, int(next-end)), f.File):
		return damage(f.Name, "its descriptor does not agree with the directory of the ZIP")
	}
	return nil
}

// describes accepts a data descriptor in its four forms: with or without its mark, and with narrow or wide sizes.
func describes(descriptor []byte, f *zip.File) bool {
	if len(descriptor)%8 == 0 {
		var marked bool
		if descriptor, marked = bytes.CutPrefix(descriptor, []byte(descriptorMark)); !marked {
			return false
		}
	}
	switch len(descriptor) {
	case 12:
		return le.Uint32(descriptor) == f.CRC32 &&
			uint64(le.Uint32(descriptor[4:])) == f.CompressedSize64 && uint64(le.Uint32(descriptor[8:])) == f.UncompressedSize64
	case 20:
		return le.Uint32(descriptor) == f.CRC32 && le.Uint64(descriptor[4:]) == f.CompressedSize64 && le.Uint64(descriptor[12:]) == f.UncompressedSize64
	}
	return false
}

// widen returns a header's sizes and offset, taking those that did not fit from its ZIP64 field. The extra fields
// are plain unless some program would take another name, type or size from them.
func widen(extra []byte, narrow ...uint32) (values []uint64, plain bool) {
	const zip64, unicodePath, asiUnix, libarchiveAttributes = 0x0001, 0x7075, 0x756e, 0x6c78
	var wide []byte
	for len(extra) >= 4 {
		kind, size := le.Uint16(extra), 4+int(le.Uint16(extra[2:]))
		if size > len(extra) || kind == unicodePath || kind == asiUnix || kind == libarchiveAttributes || kind == zip64 && wide != nil {
			return nil, false
		}
		if kind == zip64 {
			wide = extra[4:size]
		}
		extra = extra[size:]
	}
	for _, value := range narrow {
		if value == math.MaxUint32 && len(wide) >= 8 {
			values, wide = append(values, le.Uint64(wide)), wide[8:]
		} else {
			values = append(values, uint64(value))
		}
	}
	return values, true
}
