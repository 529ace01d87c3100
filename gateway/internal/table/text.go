package table

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/vetel-rail/vetel/gateway/internal/say"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// maxRowBytes bounds the memory of one row, whose every separator costs many times its size.
const maxRowBytes = 64 << 10

var (
	// declaration is the first line with which a file tells Excel its separator.
	declaration = regexp.MustCompile(`^(?i)"?sep=(.)"?[,;\t]*\n`)

	errLongRow = say.Errorf("it is longer than %d kB; is a closing quote missing?", maxRowBytes>>10)
	errQuote   = say.Errorf(`a quote is out of place; put the whole cell in quotes, and write a quote inside it as ""`)
)

// textReadings returns a reading for each separator that the text may have.
func textReadings(data []byte) (readings []reading, guessed bool, err error) {
	text, line, err := rulebook.DecodeText(data)
	if err != nil {
		return nil, false, inRow(line, err)
	}
	text = strings.TrimLeft(text, "\ufeff")
	separators := ",;\t|"
	if declared := declaration.FindStringSubmatch(text); declared != nil && strings.Contains(separators+":", declared[1]) {
		separators = declared[1]
	}
	for _, separator := range separators {
		readings = append(readings, reading{rows: func(visit func(int, []string, error) bool) error {
			splitText(text, separator, visit)
			return nil
		}})
	}
	return readings, line > 0, nil
}

func splitText(text string, separator rune, visit func(int, []string, error) bool) {
	source := &io.LimitedReader{R: strings.NewReader(text)}
	reader := csv.NewReader(source)
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	for {
		source.N = maxRowBytes
		begins := reader.InputOffset()
		cells, err := reader.Read()
		broken, isBroken := errors.AsType[*csv.ParseError](err)
		switch {
		case source.N == 0:
			visit(1+strings.Count(text[:begins], "\n"), nil, errLongRow)
			return
		case isBroken:
			if !visit(broken.StartLine, nil, errQuote) {
				return
			}
		case err != nil:
			return
		default:
			number, _ := reader.FieldPos(0)
			if cells = tidy(cells); len(cells) > 0 && !visit(number, cells, nil) {
				return
			}
		}
	}
}
