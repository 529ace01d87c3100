package bundle

import (
	"archive/zip"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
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
	// sum is set once the file has been read to its end.
	sum   []byte
	meter *meter
}

// summing hashes a file as it is read.
type summing struct {
	io.Reader
	file *member
	hash hash.Hash
}

func (s summing) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	if s.hash.Write(p[:n]); errors.Is(err, io.EOF) {
		s.file.sum = s.hash.Sum(nil)
	}
	return n, err
}

type members map[string]*member

func (m members) add(name string, mode fs.FileMode, size int64, open func() (io.ReadCloser, error)) error {
	switch {
	case mode.Type() == fs.ModeDir && strings.HasSuffix(name, "/") && slices.Contains(folders, strings.TrimSuffix(name, "/")):
		return nil
	case mode.IsDir():
		return damage(name, problemFolder)
	case !plainName.MatchString(name):
		return damage(name, problemName)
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

// What is said of something that does not belong.
const (
	problemFolder = "a bundle has no such folder"
	problemName   = "a bundle has no such name"
	problemExtra  = "it is no part of this bundle"
)

// explainStray is for an unpacked folder, where file managers and editors leave files of their own.
func explainStray(err error) error {
	if d, ok := errors.AsType[Damage](err); ok && slices.Contains([]string{problemFolder, problemName, problemExtra}, d.Problem) {
		return fmt.Errorf("%+.100q is no part of the bundle; remove it from the folder, or verify the ZIP", d.File)
	}
	return err
}

var errTooMany = errors.New("it has more files than any bundle")

// read lends a file to use, and marks it as expected. Different files may be read at the same time.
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
	var r io.Reader = content
	if file.meter != nil {
		r = io.TeeReader(r, file.meter)
	}
	if file.sum == nil {
		r = summing{r, file, sha256.New()}
	}
	return use(r)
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
		if info.IsDir() {
			name += "/"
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
		open := func() (io.ReadCloser, error) { return unpack(f) }
		if err := found.add(f.Name, f.Mode(), int64(min(f.UncompressedSize64, 1<<62)), open); err != nil {
			return nil, err
		}
	}
	if err := checkLayout(file, size, archive.File); err != nil {
		return nil, err
	}
	for _, f := range archive.File {
		if f.Mode().IsDir() {
			if err := checkEmpty(f); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}
