// Package format encodes the bytes that the archive hashes: headers, bodies
// and audio chunks. Stored bytes never change; a new layout needs a new version.
package format

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// version is the first byte of every header, body and chunk.
const version = 1

func appendField[T ~string | ~[]byte](out []byte, field T) []byte {
	return append(binary.BigEndian.AppendUint32(out, uint32(len(field))), field...)
}

// scanner reads big-endian fields. After the first fault it yields zeros, and finish reports the fault.
type scanner struct {
	rest []byte
	err  error
}

func scan(stored []byte) scanner {
	s := scanner{rest: stored}
	if v := s.number(1); s.err == nil && v != version {
		s.err = fmt.Errorf("unknown format version %d", v)
	}
	return s
}

func (s *scanner) take(size uint64) []byte {
	if s.err == nil && size > uint64(len(s.rest)) {
		s.err = errors.New("it ends too early")
	}
	if s.err != nil || size == 0 {
		return nil
	}
	taken := s.rest[:size:size]
	s.rest = s.rest[size:]
	return taken
}

func (s *scanner) number(size uint64) (n uint64) {
	for _, b := range s.take(size) {
		n = n<<8 | uint64(b)
	}
	return n
}

func (s *scanner) field() []byte { return s.take(s.number(4)) }

func (s *scanner) finish() error {
	if s.err == nil && len(s.rest) > 0 {
		return errors.New("it has bytes after its end")
	}
	return s.err
}
