package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/cmd/vetel-load/internal/history"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// clue is a message of the archive, from which a search takes its values.
type clue struct {
	api.Message
	at time.Time
}

func around(at time.Time, reach time.Duration) string {
	return url.Values{"from": {at.Add(-reach).Format(time.RFC3339)}, "to": {at.Add(reach).Format(time.RFC3339)}}.Encode()
}

// searchMix has equal shares. Only a search with a time is limited in time, and each asks for the usual 200 entries.
var searchMix = []struct {
	name string
	// allLines searches every line, and empty one that must find nothing.
	allLines, empty bool
	query           func(clue) string
}{
	{name: "train_and_time", query: func(c clue) string { return "train=" + c.Train + "&" + around(c.at, time.Hour) }},
	{name: "train", allLines: true, query: func(c clue) string { return "newest=true&train=" + c.Train }},
	{name: "time", query: func(c clue) string { return around(c.at, time.Hour) }},
	{name: "person", query: func(c clue) string { return "newest=true&person=" + url.QueryEscape(c.Person.Name) }},
	{name: "post_and_form", query: func(c clue) string { return "post=" + url.QueryEscape(c.Speaker) + "&form=" + c.Form }},
	{name: "place_and_day", query: func(c clue) string {
		return "place=" + url.QueryEscape(c.Fields["to"]) + "&" + around(c.at, 12*time.Hour)
	}},
	{name: "channel_and_train", query: func(c clue) string { return "channel=" + string(c.Channel) + "&train=" + c.Train }},
	{name: "thread", query: func(c clue) string { return "thread=" + strconv.Itoa(c.Thread) }},
	{name: "unusual", allLines: true, query: func(clue) string { return "newest=true&mark=refused,mismatch,alarm,correction,gap,emergency" }},
	{name: "emergencies", query: func(clue) string { return "newest=true&mark=emergency" }},
	{name: "common_words", allLines: true, query: func(c clue) string { return "words=" + url.QueryEscape(recorder.Fold(c.Fields["to"])) }},
	{name: "rare_words", query: func(c clue) string {
		return "words=" + url.QueryEscape(strings.Join([]string{c.Train, c.Fields["to"], c.Person.Name}, " "))
	}},
	{name: "tags_that_never_meet", empty: true, query: func(clue) string { return "form=readback&channel=app&kind=attempt" }},
	{name: "words_that_never_meet", empty: true, query: func(clue) string { return "words=sending+arrived" }},
}

// pick returns the first entry of the large line that meets a query after each of some random times.
func (r *archiveRun) pick(ctx context.Context, query recorder.Query) (picked []recorder.Entry, err error) {
	archive, err := recorder.OpenReadOnly(history.Data(r.Dir))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	dice := rand.New(rand.NewPCG(r.Seed, 0))
	for query.Chain, query.Limit = "line/"+r.Lines[0], 1; len(picked) < r.Requests; {
		query.From = r.From.Add(time.Duration(dice.Int64N(int64(r.To.Sub(r.From)))))
		found, err := archive.Search(ctx, query)
		if err != nil {
			return nil, err
		}
		picked = append(picked, found...)
	}
	return picked, nil
}

func (r *archiveRun) search(ctx context.Context) error {
	permits, err := r.pick(ctx, recorder.Query{Tags: []string{"form:permit", "outcome:ok"}})
	if err != nil {
		return err
	}
	each := make([]timing, min(len(searchMix), len(permits)))
	for i, permit := range permits {
		c := clue{at: permit.Time}
		if err := json.Unmarshal(permit.Data, &c.Message); err != nil {
			return err
		}
		sort := searchMix[i%len(searchMix)]
		path := r.linePath("/entries", nil) + sort.query(c)
		if sort.allLines {
			path = api.Root + "/entries?" + sort.query(c)
		}
		body, err := r.time(ctx, &each[i%len(searchMix)], path)
		if err != nil {
			return err
		}
		var found struct{ Entries []struct{} }
		if err := json.Unmarshal(body, &found); err != nil || (len(found.Entries) == 0) != sort.empty {
			return errors.Join(err, fmt.Errorf("%s found %d entries, which is wrong", path, len(found.Entries)))
		}
	}
	var all timing
	for _, t := range each {
		all.wall, all.cpu = append(all.wall, t.wall...), append(all.cpu, t.cpu...)
	}
	r.noteTiming("search", all, fmt.Sprintf("%d searches, in equal shares of the sorts below, each journalled; target p95 under 100", len(permits)))
	for i, t := range each {
		r.note("search_"+searchMix[i].name+"_ms", []float64{milliseconds(percentile(t.wall, 50)), milliseconds(percentile(t.cpu, 50))}, "median, and median processor time")
	}
	return nil
}
