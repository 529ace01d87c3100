package bundle

import (
	"archive/zip"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
)

const (
	mostMembers = mostTransmissions + 2*mostShown
	// longestDirectory is room for that many rows in a ZIP's directory, which is read into memory.
	longestDirectory = 112 * mostMembers
)

var (
	// plainName leaves no room for a path that unpacks elsewhere.
	plainName = regexp.MustCompile(`^([a-z]{1,16}/){0,2}\w[\w.-]{0,40}$`)
	folders   = []string{"audio", "pages", "pages/audio", "proof", "rulebooks", "unproved"}
)

// member is a file of a ZIP or of the folder that it was unpacked into.
type member struct {
	size int64
	open func() (io.ReadCloser, error)
	// expected and listed are set once the record, and the list of hashes, have accounted for it.
	expected, listed bool
}

type members map[string]*member

func (m members) add(name string, mode fs.FileMode, size int64, open func() (io.ReadCloser, error)) error {
	switch {
	case mode.IsDir() && slices.Contains(folders, strings.TrimSuffix(name, "/")):
		return nil
	case mode.IsDir():
		return damage(name, "a bundle has no such folder")
	case !plainName.MatchString(name):
		return damage(name, "a bundle has no such name")
	case !mode.IsRegular():
		return damage(name, "it is not a plain file")
	case m[name] != nil:
		return damage(name, "it is in the ZIP twice")
	case len(m) >= mostMembers:
		return errTooMany
	}
	m[name] = &member{size: size, open: open}
	return nil
}

var errTooMany = errors.New("it has more files than any bundle")

// read lends a file to use, and marks it as expected.
func (m members) read(name string, use func(io.Reader) error) error {
	file := m[name]
	if file == nil {
		return damage(name, "it is missing")
	}
	file.expected = true
	content, err := file.open()
	if err != nil {
		return damage(name, "it cannot be opened: %v", err)
	}
	defer content.Close()
	return use(content)
}

// readSmall returns a file that takes a few kilobytes in any true bundle.
func (m members) readSmall(name string) (content []byte, err error) {
	const longest = 1 << 20
	err = m.read(name, func(r io.Reader) error {
		if content, err = io.ReadAll(io.LimitReader(r, longest+1)); err != nil {
			return damage(name, "it cannot be read: %v", err)
		}
		if len(content) > longest {
			return damage(name, "it is far too long")
		}
		return nil
	})
	return content, err
}

func folderMembers(dir string) (members, error) {
	found, root := members{}, os.DirFS(dir)
	return found, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		return found.add(name, info.Mode(), info.Size(), func() (io.ReadCloser, error) { return root.Open(name) })
	})
}

// rationed fails once more has been read than is left, unless that is lifted.
type rationed struct {
	io.ReaderAt
	left   int
	lifted bool
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if !r.lifted {
		if r.left -= len(p); r.left < 0 {
			return 0, errTooMany
		}
	}
	return r.ReaderAt.ReadAt(p, offset)
}

func zipMembers(file io.ReaderAt, size int64) (members, error) {
	ration := &rationed{ReaderAt: file, left: longestDirectory}
	archive, err := zip.NewReader(ration, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // add names such a path
		return nil, fmt.Errorf("it is neither a data folder nor a whole ZIP file: %w", err)
	}
	ration.lifted = true
	found := members{}
	for _, f := range archive.File {
		if err := found.add(f.Name, f.Mode(), int64(min(f.UncompressedSize64, 1<<62)), f.Open); err != nil {
			return nil, err
		}
	}
	return found, checkLayout(file, archive.File)
}

// checkLayout makes sure that the ZIP is its listed files, end to end, each under one name. So none overlap, as those
// of a bomb do, and a program that unpacks from the front finds what one that reads the directory does.
func checkLayout(file io.ReaderAt, listed []*zip.File) error {
	const headerSize, hasDescriptor = 30, 8
	le, at := binary.LittleEndian, int64(0)
	read := func(offset int64, size int) []byte {
		part := make([]byte, size)
		_, _ = file.ReadAt(part, offset) // what cannot be read is left as zeros, which match nothing
		return part
	}
	starts := make(map[*zip.File]int64, len(listed))
	for _, f := range listed {
		starts[f], _ = f.DataOffset() // 0 fits nowhere
	}
	for _, f := range slices.SortedFunc(slices.Values(listed), func(a, b *zip.File) int { return cmp.Compare(starts[a], starts[b]) }) {
		header := read(at, headerSize)
		nameSize, extraSize := int(le.Uint16(header[26:])), int(le.Uint16(header[28:]))
		rest := read(at+headerSize, nameSize+extraSize)
		if string(header[:4]) != "PK\x03\x04" || at+headerSize+int64(len(rest)) != starts[f] || le.Uint16(header[8:]) != f.Method {
			return damage(f.Name, "it overlaps another file of the ZIP, or something is hidden before it")
		}
		if string(rest[:nameSize]) != f.Name || renames(rest[nameSize:]) || renames(f.Extra) {
			return damage(f.Name, "the ZIP gives it a second name")
		}
		if at = starts[f] + int64(f.CompressedSize64); f.Flags&hasDescriptor != 0 {
			at += descriptorSize(read(at, 28))
		}
	}
	if len(listed) > 0 && string(read(at, 4)) != "PK\x01\x02" {
		return errors.New("something is hidden after the last file of the ZIP")
	}
	return nil
}

// descriptorSize finds the next header after a data descriptor, which comes in four sizes.
func descriptorSize(from []byte) int64 {
	for _, size := range []int64{24, 20, 16, 12} {
		if next := string(from[size : size+4]); next == "PK\x03\x04" || next == "PK\x01\x02" {
			return size
		}
	}
	return 0
}

// renames reports whether extra fields have Info-ZIP's Unicode path, which some programs prefer to the name.
func renames(extra []byte) bool {
	const unicodePath = 0x7075
	for ; len(extra) >= 4; extra = extra[min(len(extra), 4+int(binary.LittleEndian.Uint16(extra[2:]))):] {
		if binary.LittleEndian.Uint16(extra) == unicodePath {
			return true
		}
	}
	return false
}
