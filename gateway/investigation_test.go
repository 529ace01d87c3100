package gateway

import (
	"net/url"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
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
		"limit=8":                        {1, 2, 3, 4, 5, 6, 7, 8},
	} {
		page := must(search(query))
		want(t, query, numbers(page.Entries), wanted)
		want(t, query+": more", page.More, false)
	}
	page := must(search("newest=true&limit=2"))
	want(t, "a page", []any{numbers(page.Entries), page.More}, []any{[]uint64{8, 7}, true})

	for _, query := range []string{"colour=red", "from=today", "after=-1", "before=x", "newest=maybe", "limit=0", "limit=1001", "train=9721&train=9722"} {
		want(t, query, codeOf(errOf(search(query))), api.Malformed)
	}
	wantCode(t, errOf(search("post=king")), api.UnknownPost)
}

var investigationRights = []rightsRow{
	{"GET /api/v1/lines/:line/entries", "", [5]string{out, no, no, yes, no}},
	{"GET /api/v1/lines/:line/transmissions/:number/audio", "", [5]string{out, no, no, api.NotFound, no}},
}
