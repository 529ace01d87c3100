package bundle

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/sheet"
)

var columns = []string{
	"entry", "local time", "offset", "UTC", "kind", "from", "to", "person", "train", "form", "outcome", "channel",
	"words", "words in English", "as typed", "seconds", "audio", "remark", "hash",
}

// told is what the table takes from a body of any kind. It is its own type, so that the table stays as it is while
// the gateway's types grow.
type told struct {
	Speaker, Post, Listener, Train, Form, Outcome, Channel, Event, Received, Text string
	To                                                                            []string
	Person                                                                        struct {
		Name      string
		Simulated bool
	}
	Words                    map[string]string
	Transmission, DurationMs uint64
}

func writeTable(ctx context.Context, record walk, s Summary, w io.Writer) error {
	table, zone := sheet.NewWriter(w), s.Location()
	_ = table.Row(sheet.Texts(columns...)...) // the next Row or Flush repeats a failure
	err := record(ctx, false, func(e entry) error {
		if e.withheld() {
			return nil
		}
		return table.Row(s.rowOf(s.lineOf(e), zone)...)
	})
	return cmp.Or(err, table.Flush())
}

func (s Summary) rowOf(l line, zone *time.Location) []sheet.Cell {
	var body told
	_ = json.Unmarshal(l.Body, &body) // a member of another shape is left empty
	local := l.Time.In(zone)
	row := append([]sheet.Cell{sheet.Number(float64(l.Number)), sheet.Time(local)}, sheet.Texts(
		"UTC"+local.Format("-07:00"), l.Time.Format("2006-01-02T15:04:05.000Z"), l.Kind,
		cmp.Or(body.Speaker, body.Post), cmp.Or(body.Listener, strings.Join(body.To, ", ")), body.Person.Name,
		body.Train, body.Form, cmp.Or(body.Outcome, body.Event), body.Channel,
		cmp.Or(body.Words[s.Language], body.Text), body.Words["en"], body.Received,
	)...)
	var seconds sheet.Cell
	if body.DurationMs > 0 {
		seconds = sheet.Number(float64(body.DurationMs) / 1000)
	}
	return append(row, seconds, sheet.Text(l.Audio), sheet.Text(remarkOn(l, body)), sheet.Text(l.Hash))
}

func remarkOn(l line, body told) string {
	var remarks []string
	if l.OutsideRange {
		remarks = append(remarks, "outside the range")
	}
	if body.Person.Simulated {
		remarks = append(remarks, "simulated person")
	}
	if body.Transmission != 0 {
		remarks = append(remarks, fmt.Sprint("of transmission ", body.Transmission))
	}
	if l.ExpiredBy != 0 {
		remarks = append(remarks, fmt.Sprint("content expired under entry ", l.ExpiredBy))
	}
	if l.AudioExpiredBy != 0 {
		remarks = append(remarks, fmt.Sprint("audio expired under entry ", l.AudioExpiredBy))
	}
	return strings.Join(remarks, ", ")
}
