package format

import (
	"encoding/binary"
	"slices"
	"time"
)

// packetFrame is what a stored packet takes besides its payload.
const packetFrame = 18

// Packet is one RTP packet of Opus.
type Packet struct {
	Offset    time.Duration
	Sequence  uint16
	Timestamp uint32
	Payload   []byte
}

// Chunk is the part of a transmission that one commit stored.
type Chunk struct {
	Dropped int // packets that found no room since the chunk before
	Packets []Packet
}

// Encode returns the bytes to store and hash.
func (c Chunk) Encode() []byte {
	out := binary.BigEndian.AppendUint32([]byte{version}, uint32(c.Dropped))
	out = binary.BigEndian.AppendUint32(out, uint32(len(c.Packets)))
	for _, p := range c.Packets {
		out = binary.BigEndian.AppendUint64(out, uint64(p.Offset))
		out = binary.BigEndian.AppendUint16(out, p.Sequence)
		out = binary.BigEndian.AppendUint32(out, p.Timestamp)
		out = appendField(out, p.Payload)
	}
	return out
}

// DecodeChunk is the inverse of Chunk.Encode. Payloads share memory with stored.
func DecodeChunk(stored []byte) (c Chunk, err error) {
	err = c.Decode(stored)
	return c, err
}

// Decode is DecodeChunk, but reuses the chunk's list of packets.
func (c *Chunk) Decode(stored []byte) error {
	s := scan(stored)
	c.Dropped = int(s.number(4))
	count := s.number(4)
	c.Packets = slices.Grow(c.Packets[:0], int(min(count, uint64(len(stored)/packetFrame))))
	for n := count; n > 0 && s.err == nil; n-- {
		if frame := s.take(packetFrame); frame != nil {
			c.Packets = append(c.Packets, Packet{
				Offset:    time.Duration(binary.BigEndian.Uint64(frame)),
				Sequence:  binary.BigEndian.Uint16(frame[8:]),
				Timestamp: binary.BigEndian.Uint32(frame[10:]),
				Payload:   s.take(uint64(binary.BigEndian.Uint32(frame[14:]))),
			})
		}
	}
	return s.finish()
}

// Length is how long the packet plays, by its first bytes (RFC 6716, section 3.1).
func (p Packet) Length() time.Duration {
	if len(p.Payload) == 0 {
		return 0
	}
	frame := frameLength(p.Payload[0] >> 3)
	switch code := p.Payload[0] & 3; {
	case code == 0:
		return frame
	case code < 3:
		return 2 * frame
	case len(p.Payload) < 2:
		return 0
	default:
		return time.Duration(p.Payload[1]&0x3f) * frame
	}
}

func frameLength(configuration byte) time.Duration {
	switch {
	case configuration < 12: // SILK
		return [...]time.Duration{10, 20, 40, 60}[configuration%4] * time.Millisecond
	case configuration < 16: // hybrid
		return 10 * time.Millisecond << (configuration % 2)
	default: // CELT
		return 2500 * time.Microsecond << (configuration % 4)
	}
}
