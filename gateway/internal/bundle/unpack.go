package bundle

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"errors"
	"hash/crc32"
	"io"
	"sync"
)

// inflater is kept between files, of which a bundle has thousands.
type inflater struct {
	packed   *bufio.Reader // from an io.ByteReader, flate takes no byte beyond its stream
	inflated io.ReadCloser
}

var inflaters = sync.Pool{New: func() any {
	packed := bufio.NewReaderSize(nil, bufferSize)
	return &inflater{packed, flate.NewReader(packed)}
}}

// unpacker reads a file of a ZIP. Unlike package zip, it fails if the content does not use up the packed bytes: a
// program that unpacks from the front would take the rest for another file.
type unpacker struct {
	*inflater
	file    *zip.File
	content io.Reader
	size    uint64
	crc     uint32
	err     error
}

func unpack(f *zip.File) (io.ReadCloser, error) {
	raw, err := f.OpenRaw()
	if err != nil {
		return nil, err
	}
	u := &unpacker{inflater: inflaters.Get().(*inflater), file: f}
	u.packed.Reset(raw)
	if u.content = u.packed; f.Method == zip.Deflate {
		u.content, err = u.inflated, u.inflated.(flate.Resetter).Reset(u.packed, nil)
	}
	return u, err
}

// Read repeats its first error, so that a caller who was given enough bytes with it does not miss it.
func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, u.err
	}
	n, u.err = u.content.Read(p)
	u.size, u.crc = u.size+uint64(n), crc32.Update(u.crc, crc32.IEEETable, p[:n])
	if u.size > u.file.UncompressedSize64 {
		n, u.err = 0, errors.New("it is longer than the ZIP says")
	} else if errors.Is(u.err, io.EOF) {
		u.err = u.finish()
	}
	return n, u.err
}

func (u *unpacker) finish() error {
	switch _, err := u.packed.Peek(1); {
	case err == nil:
		return errors.New("something is hidden after its packed content")
	case !errors.Is(err, io.EOF):
		return err
	case u.size != u.file.UncompressedSize64 || u.crc != u.file.CRC32:
		return errors.New("it does not have the size and the checksum that the ZIP says")
	}
	return io.EOF
}

func (u *unpacker) Close() error {
	inflaters.Put(u.inflater)
	return nil
}

// checkEmpty is for the entry of a folder, which nothing else reads.
func checkEmpty(f *zip.File) error {
	content, err := unpack(f)
	if err != nil {
		return damage(f.Name, "it cannot be opened: %v", err)
	}
	defer content.Close()
	if _, err := io.ReadFull(content, make([]byte, 1)); !errors.Is(err, io.EOF) {
		return damage(f.Name, "something is hidden in this entry of a folder")
	}
	return nil
}
