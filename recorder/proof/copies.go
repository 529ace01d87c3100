package proof

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// CopiesExtension ends the name of a file of copied checkpoints.
const CopiesExtension = ".checkpoints"

// longestCopy is far above any real checkpoint.
const longestCopy = 1 << 20

type copyLine struct {
	Checkpoint string `json:"checkpoint"`
}

// AppendCopy adds a checkpoint as one line of JSON, the form in which it leaves the machine.
func AppendCopy(lines []byte, c Checkpoint) []byte {
	line, _ := json.Marshal(copyLine{c.Note}) // a string can always be marshalled
	return append(append(lines, line...), '\n')
}

// ReadCopies shows each copied checkpoint to visit with its line number, and checks no signature. It counts the
// lines that hold none, such as an interrupted write leaves.
func ReadCopies(from io.Reader, visit func(line int, c Checkpoint) error) (unreadable int, err error) {
	lines := bufio.NewScanner(from)
	lines.Buffer(nil, longestCopy)
	for number := 1; lines.Scan(); number++ {
		text := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff")))
		if len(text) == 0 {
			continue
		}
		var line copyLine
		malformed := json.Unmarshal(text, &line)
		c, err := PeekCheckpoint(line.Checkpoint)
		if errors.Join(malformed, err) != nil {
			unreadable++
		} else if err := visit(number, c); err != nil {
			return unreadable, err
		}
	}
	return unreadable, lines.Err()
}
