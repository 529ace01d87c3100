package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

var columns = []Column{{Name: "id", Needed: true}, {Name: "name", Headers: []string{"név"}, Needed: true}}

// read returns the rows as "id=name", or the error.
func read(data string) string {
	var rows []string
	var faults Faults
	_, err := Read([]byte(data), columns, &faults, func(row Row) error {
		rows = append(rows, row.Get("id")+"="+row.Get("name"))
		return nil
	})
	if err = cmp.Or(err, faults.Err()); err != nil {
		return err.Error()
	}
	return strings.Join(rows, " ")
}

func must[Value any](value Value, err error) Value {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	const clean = "id,name\n007,Győző\n8,Szűcs\n"
	in := func(e encoding.Encoding) string { return must(e.NewEncoder().String(clean)) }
	for name, text := range map[string]string{
		"clean": clean, "BOM": "\ufeff" + clean, "two BOMs": "\ufeff\ufeff" + clean, "NFD": norm.NFD.String(clean),
		"CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16": in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "Windows-1250": in(charmap.Windows1250),
		"UTF-16 unmarked": in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"tabs":            strings.ReplaceAll(clean, ",", "\t"), "sep=": "sep=;\n" + strings.ReplaceAll(clean, ",", ";"),
		"title, gaps":  "A 12\" list, of staff;;\n\n;NÉV (teljes);ID\n;;\n;Győző;007\n\n;Szűcs;8;;\n",
		"invisible":    " Id , Name\n\u200b007\u00a0, \"Győző \"\n８,Szűcs",
		"kept as text": "id,name\n\"=\"\"007\"\"\",Győző\n'8,Szűcs\n",
		"header again": "id,name\n007,Győző\nid,name\n# a remark\n8,Szűcs\n",
		"fenced":       "```csv\nid,name\n-,-\n007,Győző\n8,Szűcs\n```\n",
	} {
		if got := read(text); got != "007=Győző 8=Szűcs" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

// workbook has a title, the header, and in row 4 a value in a number format.
func workbook(value any, format string, sheets ...string) string {
	book := excelize.NewFile()
	defer book.Close()
	for _, sheet := range sheets {
		must(book.NewSheet(sheet))
		check(book.SetCellValue(sheet, "A1", "Minta"))
		check(book.SetSheetRow(sheet, "B3", &[]any{"ID", "Név"}))
		check(book.SetSheetRow(sheet, "B4", &[]any{value, "x"}))
		check(book.SetCellStyle(sheet, "B4", "B4", must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
	}
	return must(book.WriteToBuffer()).String()
}

func TestAWorkbooksNumbersAreReadByTheirFormat(t *testing.T) {
	for _, c := range []struct {
		value        any
		format, want string
	}{
		{42, "0000", "0042"}, {36305550123, "General", "36305550123"}, {36305550123, "0.00E+00", "36305550123"},
		{9721, "#,##0", "9721"}, {0.25, "h:mm", "6:00:00"}, {0.75, "h:mm AM/PM", "18:00:00"}, {6.3, "0.00", "6.30"},
		{1 + 5.0/1440, "h:mm", "24:05:00"}, {1 + 5.0/1440, "[h]:mm", "24:05:00"}, {46083, "yyyy-mm-dd", "2026-03-02"},
	} {
		if got := read(workbook(c.value, c.format, "Second")); got != c.want+"=x" {
			t.Errorf("%v as %s: %s, want %s", c.value, c.format, got, c.want)
		}
	}
}

func packed(parts map[string]int) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, size := range parts {
		must(archive.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: uint64(size)}))
	}
	check(archive.Close())
	return out.String()
}

// withSheet returns a ZIP that has this sheet.
func withSheet(text string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	must(archive.Create("xl/workbook.xml"))
	must(must(archive.Create("xl/worksheets/sheet1.xml")).Write([]byte(text)))
	check(archive.Close())
	return out.String()
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	for _, c := range [][2]string{
		{"", "no header row; it needs the columns id, name"},
		{"title\nid;nickname\n", "row 2: the header has no column for name"},
		{"id,name,név\n", `row 1: the headers "name" and "név" mean the same`},
		{"id,name\n1,a,b\n2,\"c\n3,d\n", "row 2: \"b\" stands beyond the last column; a cell with a separator in it needs quotes\nrow 3: a quote"},
		{"id,name\n1,a\n" + strings.Repeat(",", 1<<20), "row 3: it is longer than 64 kB"},
		{"id,name\n1,é\n2,\xe9\n", "row 3: this line is not UTF-8"},
		{"id,name\n" + strings.Repeat("1,2,3\n", 1000), fmt.Sprintf("more faults than these %d", maxFaults)},
		{"\xd0\xcf\x11\xe0", "old Excel file"},
		{workbook(1, "0", "2025", "2026"), `"2025" and "2026" both`},
		{workbook(1, "0", "Second")[:500], "the workbook cannot be read"},
		{withSheet("<worksheet><sheetData><row>"), "sheet1.xml: XML syntax error"},
		{withSheet(strings.Repeat("<a>", 1000)), "nested too deeply"},
		{packed(map[string]int{"content.xml": 1}), "no XLSX workbook"},
		{packed(map[string]int{"xl/workbook.xml": 1, "xl/worksheets/sheet1.xml": 1 << 30}), "too large when unpacked"},
		{packed(map[string]int{"xl/workbook.xml": 1, "xl/sharedStrings.xml": 10 << 20}), "too large when unpacked"},
	} {
		if got := read(c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%.40q gave %.200q, want %q", c[0], got, c[1])
		}
	}
}
