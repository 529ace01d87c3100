package format

import (
	"crypto/sha256"
	"encoding/binary"
)

// Hash is a SHA-256 sum.
type Hash = [sha256.Size]byte

// Header is the permanent part of an entry.
type Header struct {
	Chain      string
	Number     uint64
	Epoch      uint64
	Time, Wall int64 // Unix nanoseconds
	Kind       string
	Digest     Hash // of the stored body
	Previous   Hash // of the stored header before; zero for number 1
}

// Encode returns the bytes to store and hash.
func (h Header) Encode() []byte {
	out := appendField([]byte{version}, h.Chain)
	for _, n := range []uint64{h.Number, h.Epoch, uint64(h.Time), uint64(h.Wall)} {
		out = binary.BigEndian.AppendUint64(out, n)
	}
	out = appendField(out, h.Kind)
	out = append(out, h.Digest[:]...)
	return append(out, h.Previous[:]...)
}

// DecodeHeader is the inverse of Header.Encode.
func DecodeHeader(stored []byte) (Header, error) {
	s := scan(stored)
	var h Header
	h.Chain = string(s.field())
	h.Number, h.Epoch = s.number(8), s.number(8)
	h.Time, h.Wall = int64(s.number(8)), int64(s.number(8))
	h.Kind = string(s.field())
	copy(h.Digest[:], s.take(sha256.Size))
	copy(h.Previous[:], s.take(sha256.Size))
	return h, s.finish()
}

// Body is the removable part of an entry. The salt goes with it, so the
// digest left in the header cannot confirm a guess at a removed body.
type Body struct {
	Salt  [16]byte
	Key   string
	Tags  []string
	Words string
	Data  []byte
}

// Encode returns the bytes to store and hash.
func (b Body) Encode() []byte {
	const roomForTags = 256
	out := append(make([]byte, 0, roomForTags+len(b.Key)+len(b.Words)+len(b.Data)), version)
	out = appendField(append(out, b.Salt[:]...), b.Key)
	out = binary.BigEndian.AppendUint32(out, uint32(len(b.Tags)))
	for _, tag := range b.Tags {
		out = appendField(out, tag)
	}
	return appendField(appendField(out, b.Words), b.Data)
}

// DecodeBody is the inverse of Body.Encode. Data shares memory with stored.
func DecodeBody(stored []byte) (Body, error) {
	s := scan(stored)
	var b Body
	copy(b.Salt[:], s.take(uint64(len(b.Salt))))
	b.Key = string(s.field())
	for n := s.number(4); n > 0 && s.err == nil; n-- {
		b.Tags = append(b.Tags, string(s.field()))
	}
	b.Words = string(s.field())
	b.Data = s.field()
	return b, s.finish()
}
