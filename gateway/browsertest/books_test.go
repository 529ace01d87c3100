package browsertest

import (
	"bytes"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
)

// keepDownloads lets a test read the file that the page offers, and what the page held when it was printed.
const keepDownloads = `
	const makeURL = URL.createObjectURL;
	window.saved = new Promise((resolve) => { URL.createObjectURL = (blob) => (resolve(blob), makeURL(blob)); });
	addEventListener("afterprint", () => { window.printedText = document.body.textContent; }, true);`

func TestTheBooks(t *testing.T) {
	t.Parallel()
	s := startDemo(t)
	desk, err := client.SignIn(t.Context(), s.url, api.SignIn{Sample: dispatcher.sample})
	check(t, err)
	socket, err := desk.Connect(t.Context(), func(api.Frame) {})
	check(t, err)
	defer socket.Close()
	held, err := socket.Take(t.Context(), api.Take{Line: line, Post: "dispatcher:Lenti"})
	check(t, err)
	_, err = socket.Send(t.Context(), api.Command{ID: "1", Post: held.Post, Listener: "log", Form: "fault", Fields: map[string]string{"text": markup}})
	check(t, err)

	p := s.open(role{dispatcher.sample, "/books", 1366, 768}, equipment{script: keepDownloads})
	p.click(id("book", "book=faults"))
	p.see(id("table", "book=faults"))
	p.click(id("remark-row"))
	p.click(id("kind-correction"))
	p.write(id("remark-text"), "="+markup)
	p.audit("a correction being written")
	p.click(id("write"))
	p.wantText(id("remark"), "="+markup)
	p.wantText(id("row")+" .kind-words del", markup)
	p.write("[type=search]", markup)
	p.wantText(id("row"), markup)
	p.audit("a book")

	p.click(id("csv"))
	file := ask[string](p, `async () => new TextDecoder("utf-8", {ignoreBOM: true}).decode(await (await saved).arrayBuffer())`)
	if !strings.HasPrefix(file, "\ufeff") || !strings.Contains(file, "="+strings.ReplaceAll(markup, `"`, `""`)) || strings.Contains(file, ";=") || !strings.HasSuffix(file, "\r\n") {
		t.Errorf("the CSV is %q", file)
	}
	p.wantOnPaper("23 Rédics", markup)

	p.click(id("book", "book=graph"))
	p.see(id("graph", "following=true") + " " + id("graph-note"))
	p.run(`(paper) => document.querySelector(paper).focus()`, id("graph-paper"))
	p.do(chromedp.KeyEvent(kb.ArrowLeft), chromedp.KeyEvent(kb.ArrowUp))
	p.see(id("graph", "following=false"))
	call(p, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeKeyDown, Code: "Enter", Key: "Enter"})
	p.see(id("book-entry") + " " + id("words"))
	p.audit("the graph and an entry")
	p.wantOnPaper(":00–", markup)
}

// wantOnPaper prints the page, and wants A4 in landscape with these texts.
func (p *tab) wantOnPaper(texts ...string) {
	p.t.Helper()
	pdf := call(p, page.PrintToPDF, page.PrintToPDFParams{PreferCSSPageSize: new(true)})
	if !bytes.Contains(pdf.Data, []byte("/MediaBox [0 0 841.")) {
		p.t.Error("the page is not printed on A4 in landscape")
	}
	printed := ask[string](p, `() => printedText`)
	for _, text := range append(texts, "Printed 20") {
		if !strings.Contains(printed, text) {
			p.t.Errorf("the printed page lacks %q:\n%s", text, printed)
		}
	}
}
