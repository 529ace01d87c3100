package gateway

import (
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

func TestSearchFilters(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab) // entries 2 and 3, after the rulebook
	permit := desk.permit()                    // 4
	r.advance(time.Minute)
	readBack := driver.command(lenti, "readback", "train=9721", "to=Bak", "limit=station")
	readBack.Exchange = must(desk.send(permit).Message()).Exchange // 5
	driver.send(readBack)                                          // 6
	r.advance(time.Minute - time.Second)
	desk.send(desk.command("driver:9722", "permit", "to=Lenti")) // 7
	driver.say(lenti, "danger", "text=kidőlt fűzfa")             // 8
	reader := r.signIn("investigator", "office")
	search := func(query string) (api.Entries, error) {
		return reader.Search(r.ctx, line23, must(url.ParseQuery(query)))
	}

	for query, wanted := range map[string][]uint64{
		"":                               {1, 2, 3, 4, 5, 6, 7, 8},
		"train=":                         {1, 2, 3, 4, 5, 6, 7, 8},
		"train=9722":                     {7},
		"post=Driver:9721":               {3, 5, 6, 8},
		"post=log":                       {4},
		"person=dispatcher":              {2, 4, 5, 7},
		"form=permit":                    {5, 7},
		"form=permit&outcome=refused":    {7},
		"outcome=mismatch":               {6},
		"thread=1":                       {5, 6},
		"kind=rulebook, post-taken":      {1, 2, 3},
		"words=KIDOLT fuz":               {8},
		`words=fuzfa" OR "vonat`:         nil,
		"from=2026-03-02T06:01:00+01:00": {5, 6, 7, 8},
		"to=2026-03-02T05:01:00Z":        {1, 2, 3, 4},
		"after=3&before=6":               {4, 5},
		"before=0":                       nil,
		"newest=true&after=5":            {8, 7, 6},
		"person=piroska PROBA":           {2, 4, 5, 7},
		"person=Minta":                   {3, 6, 8},
		"person=nobody":                  nil,
		"place=REDICS":                   {5},
		"place=Bak":                      {6},
		"channel=app&form=permit":        {5, 7},
		"channel=sms,phone":              nil,
		"mark=refused":                   {7},
		"mark=mismatch, emergency":       {6, 8},
		"limit=8":                        {1, 2, 3, 4, 5, 6, 7, 8},
	} {
		page := must(search(query))
		want(t, query, numbers(page.Entries), wanted)
		want(t, query+": more", page.More, false)
	}
	page := must(search("newest=true&limit=2"))
	want(t, "a page", []any{numbers(page.Entries), page.More}, []any{[]uint64{8, 7}, true})

	for _, query := range []string{
		"colour=red", "from=today", "after=-1", "before=x", "newest=maybe", "limit=0", "limit=1001", "train=9721&train=9722",
		"mark=odd", "channel=pigeon", "page=1", "from=2026-03-02T06:00:00Z&to=2026-03-02T05:00:00Z", "words=" + strings.Repeat("a+", 300),
	} {
		want(t, query, codeOf(errOf(search(query))), api.Malformed)
	}
	wantCode(t, errOf(search("post=king")), api.UnknownPost)
	wantCode(t, errOf(search("place=Atlantis")), api.UnknownPlace)
}

// investigated gets a route of the API, with "LINE" for the path of line 23.
func investigated[Answer any](r *rig, c *client.Client, path string) Answer {
	r.t.Helper()
	request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+api.Root+strings.Replace(path, "LINE", "/lines/"+line23, 1), nil))
	request.Header.Set("Authorization", "Bearer "+c.Session.Token)
	status, body := fetch(request)
	if status != http.StatusOK {
		r.t.Fatalf("%s: %d %s", path, status, body)
	}
	return parse[Answer](body)
}

// recordTone journals a second of tone from a post, without the packets at some places, and returns its number.
func (r *rig) recordTone(post string, lost ...int) uint64 {
	recording := r.archive.Record(live.TransmissionDraft(line23, api.Transmission{Holder: api.Holder{Post: post, Person: samples[4].Person}}))
	encoder, tone := must(oggopus.NewNarrowEncoder()), make([]float32, 160)
	for i := range 50 {
		for j := range tone {
			tone[j] = float32(i/25) * float32(math.Sin(float64(j)*math.Pi/8)) / 2 // silent for half a second
		}
		if payload := must(encoder.Encode(tone)); !slices.Contains(lost, i) {
			recording.Write(recorder.Packet{Offset: time.Duration(i*20-200) * time.Millisecond, Sequence: uint16(i), Timestamp: uint32(i * 960), Payload: payload})
		}
	}
	recording.End(nil)
	return must(recording.Result()).Transmission
}

func TestVoiceIsFoundWithItsLengthItsGapsAndItsTranscript(t *testing.T) {
	t.Parallel()
	r := start(t)
	whole, lossy := r.recordTone(cab), r.recordTone(lenti, 7)
	text := api.Transcribed{Line: line23, Transmission: whole, Text: "Kidőlt fűzfa a pályán", MachineMade: true}
	must(r.archive.Append(recorder.Draft{Chain: gatewayChain + "/other", Kind: "transcript", Tags: []string{"line:" + line23}, Words: text.Text, Data: []byte(encode(text))}))
	reader := r.signIn("investigator", "office")

	found := investigated[api.Found](r, reader, "LINE/entries?words=fuzfa&train=9721&newest=true")
	want(t, "through its transcript", []any{numbers(found.Entries.Entries), found.Transcribed}, []any{[]uint64{whole}, []api.Transcribed{text}})
	want(t, "its seal", parse[recorder.Seal](found.Related[0].Body).DurationMs, 800)
	for _, query := range []string{"words=fuzfa&train=9722", "words=fuzfa&kind=message", "words=tolgy"} {
		want(t, query, numbers(investigated[api.Found](r, reader, "LINE/entries?"+query).Entries.Entries), nil)
	}
	found = investigated[api.Found](r, reader, "LINE/entries?mark=gap")
	want(t, "a seal with loss, and its start", [][]uint64{numbers(found.Entries.Entries), numbers(found.Related)}, [][]uint64{{lossy + 1}, {lossy}})
}

func TestASearchOfAllLinesKeepsToOnesOwnAndLosesNothingBetweenPages(t *testing.T) {
	t.Parallel()
	books := rulebook.Builtin()[:3]
	r := start(t, func(c *Config) { c.Lines = books })
	var wanted []string
	for round := range 3 { // the clock stands still, so only numbers tell these apart
		for _, book := range books {
			stored := must(r.archive.Append(recorder.Draft{Chain: live.Chain(book.ID), Kind: "of-a-later-version", Tags: []string{"train:7"}}))
			if book != books[2] {
				wanted = append(wanted, fmt.Sprint(book.ID, stored.Number))
			}
		}
		r.advance(time.Duration(round) * time.Second)
	}
	reader := r.hire("i1", "investigator", books[0].ID, books[1].ID)
	for _, newest := range []string{"true", "false"} {
		var got []string
		for page := (api.Found{Entries: api.Entries{More: true}}); page.More; {
			page = investigated[api.Found](r, reader, "/entries?train=7&limit=2&newest="+newest+"&page="+page.Next)
			for _, entry := range page.Entries.Entries {
				got = append(got, fmt.Sprint(entry.Line, entry.Number))
			}
		}
		want(t, "newest="+newest, slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(wanted)))
	}

	investigated[api.Found](r, r.signIn("investigator", "office"), "/lines/"+books[2].ID+"/entries?words=not+theirs")
	want(t, "another line's searches", investigated[api.Accesses](r, reader, "/access?person=Tekla").Accesses, []api.Access{})
}
