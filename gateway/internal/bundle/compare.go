package bundle

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"time"
)

// rounding is how far a sample of the mix may be off, of 32,767. Opus decodes in floating point, which differs
// between processors.
const rounding = 16

// compare is the sink that checks a bundle's file against what the proved record gives.
func (v *verifier) compare(name string, write func(io.Writer) error) error {
	return v.files.read(name, func(r io.Reader) error {
		c := &comparison{verifier: v, name: name, theirs: r}
		ours := bufio.NewWriter(c)
		if err := cmp.Or(write(ours), ours.Flush()); err != nil {
			return err
		}
		switch _, err := io.ReadFull(r, make([]byte, 1)); {
		case err == nil:
			return damage(name, "%s it goes on where the proved record ends", c.place())
		case !errors.Is(err, io.EOF):
			return damage(name, "it cannot be read: %v", err)
		}
		return nil
	})
}

// comparison fails at the first byte written to it that the file does not have.
type comparison struct {
	*verifier
	name          string
	theirs        io.Reader
	buffer        []byte
	offset, lines int64
}

func (c *comparison) Write(ours []byte) (int, error) {
	c.buffer = append(c.buffer[:0], ours...)
	n, err := io.ReadFull(c.theirs, c.buffer)
	same := c.agreement(ours[:n], c.buffer[:n])
	c.offset, c.lines = c.offset+int64(same), c.lines+int64(bytes.Count(ours[:same], []byte("\n")))
	switch {
	case same < n:
		return same, damage(c.name, "%s it differs from the proved record", c.place())
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return same, damage(c.name, "%s it ends before the proved record does", c.place())
	case err != nil:
		return same, damage(c.name, "it cannot be read: %v", err)
	}
	return same, nil
}

// agreement returns how many bytes agree, from the first. The mix is written in whole samples.
func (c *comparison) agreement(ours, theirs []byte) (same int) {
	if bytes.Equal(ours, theirs) {
		return len(ours)
	}
	for same < len(ours) {
		if c.name != mixFile || c.offset+int64(same) < wavHeaderSize || same+1 == len(ours) {
			if ours[same] != theirs[same] {
				break
			}
			same++
			continue
		}
		off := int(int16(binary.LittleEndian.Uint16(ours[same:]))) - int(int16(binary.LittleEndian.Uint16(theirs[same:])))
		if max(off, -off) > rounding {
			break
		}
		if same += 2; off != 0 {
			c.Rounded++
		}
	}
	return same
}

func (c *comparison) place() string {
	switch path.Ext(c.name) {
	case ".wav":
		samples := max(c.offset-wavHeaderSize, 0) / 2
		return fmt.Sprint("at ", (time.Duration(samples) * (time.Second / time.Duration(c.Mix.Rate))).Round(time.Millisecond))
	case ".opus":
		return fmt.Sprint("at byte ", c.offset)
	}
	return fmt.Sprint("in line ", c.lines+1)
}
