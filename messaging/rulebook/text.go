package rulebook

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "")

// DecodeText reads a file that a person has written, such as a rulebook or a drill: UTF-8 or UTF-16,
// with any line ends. The text has LF line ends and composed accents. Anything else is taken for
// Windows-1250. line is where the error is or, without one, the first line that depends on that guess, or 0.
func DecodeText(data []byte) (text string, line int, err error) {
	data, decoder := markUTF16(data), unicode.UTF8.NewDecoder()
	isUTF16 := bytes.HasPrefix(data, []byte{0xff, 0xfe}) || bytes.HasPrefix(data, []byte{0xfe, 0xff})
	if !isUTF16 && !utf8.Valid(data) {
		decoder = charmap.Windows1250.NewDecoder()
		var mixed bool
		if line, mixed = firstInvalid(lineEnds.Replace(string(data))); mixed {
			return "", max(line, 1), errors.New("this line is not UTF-8, but others are; type its accented letters again")
		}
	}
	decoded, _, err := transform.Bytes(unicode.BOMOverride(decoder), data)
	text = lineEnds.Replace(string(decoded))
	if before, _, hasNUL := strings.Cut(text, "\x00"); err != nil || hasNUL {
		return "", 1 + strings.Count(before, "\n"), errors.New("this is not a text file in a known encoding; save it as UTF-8")
	}
	return norm.NFC.String(text), line, nil
}

// markUTF16 adds the byte-order mark that UTF-16 lacks, which shows in the zero bytes of its first unaccented letters.
func markUTF16(data []byte) []byte {
	var zeros [2]int
	start := data[:min(len(data), 256)]
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(start) / 3; {
	case len(data)%2 == 1 || len(data) < 8 || data[0] >= 0xfe:
	case zeros[1] > most && zeros[0] == 0:
		return slices.Concat([]byte{0xff, 0xfe}, data)
	case zeros[0] > most && zeros[1] == 0:
		return slices.Concat([]byte{0xfe, 0xff}, data)
	}
	return data
}

// firstInvalid returns the first line that is not UTF-8, and whether another has accents that are.
func firstInvalid(text string) (first int, mixed bool) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		if utf8.ValidString(line) {
			mixed = mixed || utf8.RuneCountInString(line) < len(line)
		} else if first == 0 {
			first = number
		}
	}
	return first, mixed
}

// firstUnlikely returns the first line of text read as Windows-1250 that suggests another code page, or 0.
func firstUnlikely(text string) int {
	const likely = "áéíóöőúüűäÁÉÍÓÖŐÚÜŰÄ–—„“”‘’…§°×"
	at := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf && !strings.ContainsRune(likely, r) })
	if at < 0 {
		return 0
	}
	return 1 + strings.Count(text[:at], "\n")
}
