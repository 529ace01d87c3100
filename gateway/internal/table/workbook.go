package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/vetel-rail/vetel/gateway/internal/say"
)

// A workbook's sheets are streamed, but its other XML is held whole, at many times its size.
const (
	maxUnpacked  = 48 << 20
	maxOtherXML  = 6 << 20
	maxColumns   = 512
	maxSheetRows = 1 << 20
	maxDepth     = 100
	maxSheets    = 100
)

// IsZip reports whether data is a ZIP, as XLSX and packed GTFS are.
func IsZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

func readWorkbook(data []byte, columns []Column, faults *Faults, each func(Row) error) (Shape, error) {
	if err := checkWorkbook(data); err != nil {
		return Shape{}, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return Shape{}, damaged(err)
	}
	defer book.Close()
	sheets := book.GetSheetList()
	if len(sheets) > maxSheets {
		return Shape{}, say.Errorf("the workbook has more than %d sheets; save the table alone", maxSheets)
	}
	var readings []reading
	for _, sheet := range sheets {
		if visible, _ := book.GetSheetVisible(sheet); visible {
			readings = append(readings, reading{sheet, func(visit func(int, []string, error) bool) error {
				return damaged(splitSheet(book, sheet, visit))
			}})
		}
	}
	found, err := findHeaders(readings, columns)
	if err != nil {
		return Shape{}, err
	}
	if len(found) > 1 {
		return Shape{}, say.Errorf("the sheets %q and %q both have such a table; hide or remove all but one", found[0].name, found[1].name)
	}
	return found[0].read(faults, each)
}

// checkWorkbook can trust the declared sizes, because archive/zip reads no further than they say.
func checkWorkbook(data []byte) error {
	packed, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	if !slices.ContainsFunc(packed.File, func(f *zip.File) bool { return strings.EqualFold(path.Base(f.Name), "workbook.xml") }) {
		return say.Errorf("this is a ZIP but no XLSX workbook; save the table as XLSX or CSV")
	}
	var all, other uint64
	for _, part := range packed.File {
		size := min(part.UncompressedSize64, maxUnpacked+1)
		if all += size; !strings.HasPrefix(part.Name, "xl/worksheets/sheet") && !strings.HasPrefix(part.Name, "xl/media/") {
			other += size
		}
	}
	if all > maxUnpacked || other > maxOtherXML {
		return say.Errorf("the workbook is too large when unpacked; save the table alone, or as CSV")
	}
	for _, part := range packed.File {
		if strings.HasPrefix(part.Name, "xl/") && path.Ext(part.Name) == ".xml" {
			if err := checkXML(part); err != nil {
				return damaged(say.Errorf("%.60s: %w", part.Name, err))
			}
		}
	}
	return nil
}

// checkXML reads a part to its end, because excelize takes a sheet that breaks off for one that has ended.
func checkXML(part *zip.File) error {
	file, err := part.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	decoder := xml.NewDecoder(file)
	for depth := 0; depth <= maxDepth; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		}
	}
	return say.Errorf("it is nested too deeply")
}

func damaged(err error) error {
	if err == nil {
		return nil
	}
	return say.Errorf("the workbook cannot be read: %w", err)
}

// splitSheet reads each row twice, as it is stored and as it is shown, since a number means little without its format.
func splitSheet(book *excelize.File, sheet string, visit func(int, []string, error) bool) error {
	stored, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer stored.Close()
	shown, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer shown.Close()
	for number := 1; number <= maxSheetRows && stored.Next() && shown.Next(); number++ {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		if len(cells) > maxColumns {
			return say.Errorf("row %d has more than %d columns", number, maxColumns)
		}
		texts, err := shown.Columns()
		if err != nil {
			return err
		}
		for i := range min(len(cells), len(texts)) {
			cells[i] = cellText(cells[i], texts[i])
		}
		if cells = tidy(cells); len(cells) > 0 && !visit(number, cells, nil) {
			return nil
		}
	}
	return errors.Join(stored.Error(), shown.Error())
}

// cellText writes a time with all its hours and seconds, and any other number with all its digits. A date stays as shown.
func cellText(stored, shown string) string {
	const longestRun, secondsADay = 3, 24 * 60 * 60
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || stored == shown {
		return stored
	}
	if strings.Contains(shown, ":") && value >= 0 && value < longestRun {
		seconds := int(math.Round(value * secondsADay))
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	asShown, err := strconv.ParseFloat(shown, 64)
	padded := err == nil && asShown == value && !strings.ContainsAny(shown, "eE")
	if padded || looksLikeDate.MatchString(shown) {
		return shown
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

var looksLikeDate = regexp.MustCompile(`^\d{1,4}([-/.]) ?\d{1,2}[-/.] ?\d{1,4}\.?( |$)|\pL{3}`)
