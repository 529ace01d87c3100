package gateway

import (
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging/books"
	"github.com/vetel-rail/vetel/recorder"
)

const booksPath = "/lines/23/books/"

func (r *rig) getBook(c *client.Client, path string) (int, []byte) {
	request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+api.Root+booksPath+path, nil))
	request.Header.Set("Authorization", "Bearer "+c.Session.Token)
	return fetch(request)
}

func readAs[Answer any](r *rig, c *client.Client, path string) Answer {
	r.t.Helper()
	status, body := r.getBook(c, path)
	if status != http.StatusOK {
		r.t.Fatalf("%s: %d %s", path, status, body)
	}
	return parse[Answer](body)
}

func (r *rig) remark(c *client.Client, id string, note books.Note) (code string) {
	_, code = r.call(c.Session.Token, http.MethodPost, booksPath+"remarks", encode(api.NewRemark{ID: id, Note: note}))
	return code
}

func TestRemarksAndCorrectionsAreEntriesThatChangeNoLedger(t *testing.T) {
	t.Parallel()
	r := start(t)
	driver := r.seat(cab)
	signOn := driver.command(lenti, "register", "place=Lenti", "radio=007", "phone=+36305550123")
	row := strconv.FormatUint(driver.send(signOn).Number, 10)
	before := r.snapshot()

	r.advance(72 * time.Hour)
	correction := books.Note{Book: "sign-ons", Date: "2026-03-02", Row: row, Correction: true, Column: "place", Text: "Bak"}
	want(t, "a correction", r.remark(r.signIn("dispatcher", "desk"), "1", correction), "")
	r.crash()
	writer := r.signIn("dispatcher", "desk")
	want(t, "its repeat", r.remark(writer, "1", correction), "")
	remark := books.Note{Book: "sign-ons", Date: "2026-03-02", Text: "=1+1"}
	want(t, "another under its id", r.remark(writer, "1", remark), api.IDReused)
	want(t, "a remark", r.remark(writer, "2", remark), "")
	want(t, "the trains", r.snapshot().State.Trains, before.State.Trains)

	book := readAs[api.Book](r, writer, "sign-ons?date=2026-03-02")
	want(t, "the original", book.Rows[0].Cells["place"].Text, "Lenti")
	want(t, "remarks", []int{len(book.Rows[0].Remarks), len(book.Remarks)}, []int{1, 1})
	want(t, "who and when", []any{book.Remarks[0].By, book.Remarks[0].Time}, []any{"Próba Piroska", r.now()})
	want(t, "another book's remarks", len(readAs[api.Book](r, writer, "keys?date=2026-03-02").Remarks), 0)

	_, file := r.getBook(writer, "sign-ons?date=2026-03-02&format=csv")
	for _, part := range []string{"\ufeffNaplózva;", "\r\n2026-03-02 06:00:00;;9721;", ";Lenti → Bak;", ";'007;'+36305550123;", "Próba Piroska: =1+1;#"} {
		if !strings.Contains(string(file), part) {
			t.Errorf("the CSV lacks %q:\n%s", part, file)
		}
	}
}

func TestBadRequestsToTheBooks(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	row := strconv.FormatUint(r.head(), 10)
	for path, wanted := range map[string]string{
		"keys?date=2026-02-30": api.Malformed, "keys?date=0001-01-01": api.Malformed, "keys?format=pdf": api.Malformed,
		"keys?train=1": api.Malformed, "keys?lang=xx": api.Malformed, "graph?after=-1": api.Malformed, "train-sheet?train=x%22": api.BadField,
		"diary": api.NotFound, "entries/0": api.NotFound, "entries/999": api.NotFound, "entries/" + row: "",
	} {
		_, code := r.call(desk.Session.Token, http.MethodGet, booksPath+path, "")
		want(t, path, code, wanted)
	}
	const day, log = "2026-03-02", "traffic-log"
	for note, wanted := range map[books.Note]string{
		{Book: log, Date: day, Text: " "}:                                          api.Malformed,
		{Book: log, Text: "x"}:                                                     api.Malformed,
		{Book: log, Date: "2026-03-03", Text: "x"}:                                 api.Malformed,
		{Book: "diary", Date: day, Text: "x"}:                                      api.Malformed,
		{Book: log, Date: day, Train: "1", Text: "x"}:                              api.Malformed,
		{Book: log, Date: day, Row: row, Column: "time", Text: "x"}:                api.Malformed,
		{Book: log, Date: day, Row: "999", Text: "x"}:                              api.NotFound,
		{Book: log, Date: day, Row: row, Correction: true, Column: "y", Text: "x"}: api.NotFound,
		{Book: log, Date: day, Text: strings.Repeat("ő", api.MaxText+1)}:           api.TooLarge,
	} {
		want(t, encode(note), r.remark(desk.Client, "1", note), wanted)
	}
	want(t, "the last entry", strconv.FormatUint(r.head(), 10), row)
}

func TestTheGraphSendsOnlyWhatHasChanged(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	permit := desk.send(desk.permit())
	first := readAs[api.Graph](r, desk.Client, "graph")
	want(t, "the permit", first.Marks[1].Status, "pending")
	after := "?after=" + strconv.FormatUint(first.Number, 10)
	want(t, "no news", readAs[api.Graph](r, desk.Client, "graph"+after).Marks, []books.Mark{})
	status, _ := r.getBook(desk.Client, "keys"+after)
	want(t, "no news in a table", status, http.StatusNoContent)

	readBack := driver.command(lenti, "readback", "train=9721", "to=Rédics", "limit=station")
	readBack.Exchange = must(permit.Message()).Exchange
	driver.send(readBack)
	news := readAs[api.Graph](r, desk.Client, "graph"+after).Marks
	want(t, "the news", []any{len(news), news[0].Entry, news[0].Status}, []any{1, permit.Number, ""})
}

func TestALateReportShowsWhenItWasMade(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	desk.say("log", "stock", "train=9721", "place=Bak", "to=Gutorfölde")
	r.advance(20 * time.Minute)
	arrival := driver.command(lenti, "arrived", "place=Gutorfölde")
	arrival.Made = dawn.Add(12 * time.Minute)
	driver.send(arrival)
	log := readAs[api.Book](r, desk.Client, "traffic-log").Rows
	cells := log[len(log)-1].Cells
	want(t, "logged and made", []string{cells["time"].Text, cells["made"].Text}, []string{"06:20", "06:12"})
	want(t, "arrives", readAs[api.Book](r, driver.Client, "train-sheet?train=9721").Rows[1].Cells["arrives"].Text, "06:12")
}

func TestReadersOfTheBooksAreJournalledAndCannotWrite(t *testing.T) {
	t.Parallel()
	r := start(t, production)
	readings := func() int {
		return len(must(r.archive.Search(r.ctx, recorder.Query{Chain: r.ownChain(), Kinds: []string{"book-read"}})))
	}
	readAs[api.Book](r, r.hire("dispatcher", "dispatcher"), "faults")
	want(t, "readings by staff", readings(), 0)
	for _, role := range []string{"investigator", "supervisor"} {
		reader := r.hire(role, role)
		readAs[api.Book](r, reader, "faults")
		readAs[api.Graph](r, reader, "graph")
		want(t, role+" writing", r.remark(reader, "1", books.Note{Book: "faults", Date: "2026-03-02", Text: "x"}), api.Forbidden)
	}
	want(t, "readings by others", readings(), 4)
	status, _ := r.getBook(r.hire("admin", "admin"), "faults")
	want(t, "an administrator", status, http.StatusForbidden)
}
