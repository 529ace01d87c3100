package sheet

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"
)

func TestTextThatWouldRunOrBeConvertedIsGuarded(t *testing.T) {
	for _, text := range []string{
		"=1+1", "+36305550123", "-2+3", "@SUM(A1)", "\tx", "\r=1", "\n=1", "  =1", "\u00a0\u200b@x", " \tx", "＝1",
		"007", "06305550123", "123456789012", "1-2", "3/4", "06:05", "1.5", "1,5", "1E5", "2e-3", "12 %", "(5)", "9 721",
		"márc. 2", "2 March", "III. 2", "5 Ft", "igaz", "TRUE", "#N/A",
	} {
		if got := Text(text).written; got != "'"+text {
			t.Errorf("Text(%q) = %q, want it behind an apostrophe", text, got)
		}
	}
}

func TestOtherTextIsLeftAlone(t *testing.T) {
	for _, text := range []string{"", "0", "9721", "612+40", "R-4", "III", "Bak", "a=b", "Márton", "A 9721 számú vonat", "06:05 Bak"} {
		if got := Text(text).written; got != text {
			t.Errorf("Text(%q) = %q", text, got)
		}
	}
}

func TestAFile(t *testing.T) {
	var file strings.Builder
	w := NewWriter(&file)
	at := time.Date(2026, 3, 2, 6, 5, 0, 0, time.FixedZone("", 3600))
	err := errors.Join(
		w.Row(Texts("Idő", "a;=b", `"ő"`, "két\nsor", "\x00\xff")...),
		w.Row(Time(at), Time(time.Time{}), Number(1.5), Number(-2), Cell{}),
		w.Flush(),
	)
	want := "\ufeffIdő;\"a;=b\";\"\"\"ő\"\"\";\"két\r\nsor\";\ufffd\ufffd\r\n2026-03-02 06:05:00;;1,5;'-2;\r\n"
	if err != nil || file.String() != want {
		t.Errorf("got %q, %v\nwant %q", file.String(), err, want)
	}
}

func TestAFailureIsKept(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	w := NewWriter(writer)
	if row, flush := w.Row(Text("a")), w.Flush(); !errors.Is(row, io.ErrClosedPipe) || !errors.Is(flush, io.ErrClosedPipe) {
		t.Errorf("Row: %v, Flush: %v", row, flush)
	}
}
