package shelf_test

import (
	"encoding/json"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/shelf"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// busyDay journals 300 trains on line 23, each over four sections.
func busyDay(tb testing.TB) (*recorder.Archive, *rulebook.Rulebook, time.Time) {
	rules, err := rulebook.Find(rulebook.Builtin(), "23")
	check(tb, err)
	midnight := time.Date(2026, 3, 2, 0, 0, 0, 0, rules.Location())
	var elapsed atomic.Int64
	now := func() time.Time { return midnight.Add(time.Duration(elapsed.Load())) }
	archive, err := recorder.Open(tb.TempDir(), recorder.Options{Now: now})
	check(tb, err)
	tb.Cleanup(func() { check(tb, archive.Close()) })

	const desk = "dispatcher:Lenti"
	line, exchange := messaging.NewLine(rules), 0
	say := func(speaker, listener, form string, fields map[string]string) {
		elapsed.Add(int64(13 * time.Second))
		message := messaging.Message{Speaker: speaker, Listener: listener, Name: "Minta", Form: form, Fields: fields, Time: now(), Channel: messaging.App}
		if form == messaging.ReadBack {
			message.Exchange = exchange
		}
		decision, err := line.Decide(message)
		if check(tb, err); decision.Outcome != messaging.OK {
			tb.Fatalf("%s: %+v", form, decision)
		}
		line.Apply(decision.Effects)
		exchange = decision.Exchange
		body, err := json.Marshal(api.Message{Decision: decision})
		check(tb, err)
		_, err = archive.Append(recorder.Draft{Chain: live.Chain(rules.ID), Kind: api.KindMessage, Data: body})
		check(tb, err)
	}
	places := []string{"Bak", "Gutorfölde", "Csömödér-Páka", "Lenti", "Rédics"}
	for i := range 300 {
		train := strconv.Itoa(1001 + i)
		driver := "driver:" + train
		report := func(form, place string) {
			if fields := map[string]string{"train": train, "place": place}; place == "Lenti" {
				say(desk, "log", form, fields)
			} else {
				say(driver, desk, form, fields)
			}
		}
		say(desk, "log", "stock", map[string]string{"train": train, "place": places[0], "length": "48", "kind": []string{"passenger", "freight", "engine"}[i%3]})
		for at, to := range places[1:] {
			say(driver, desk, "request", map[string]string{"to": to})
			say(desk, driver, "permit", map[string]string{"to": to})
			say(driver, desk, messaging.ReadBack, map[string]string{"train": train, "to": to, "limit": "station"})
			report("departed", places[at])
			report("arrived", to)
		}
		report("terminate", places[4])
		slices.Reverse(places)
	}
	return archive, rules, midnight
}

func BenchmarkTheGraphOf300Trains(b *testing.B) {
	archive, rules, day := busyDay(b)
	head := archive.Head(live.Chain(rules.ID))
	send := func(b *testing.B, from *shelf.Shelf, upTo, after uint64) (size int) {
		check(b, from.Read(b.Context(), growing{archive, upTo}, rules, day, func(day *shelf.Day) {
			encoded, err := json.Marshal(day.Graph(after))
			check(b, err)
			size = len(encoded)
		}))
		return size
	}
	b.Run("first reading", func(b *testing.B) {
		for b.Loop() {
			b.ReportMetric(float64(send(b, &shelf.Shelf{}, head, 0)), "bytes")
		}
	})
	b.Run("each new entry", func(b *testing.B) {
		var kept *shelf.Shelf
		upTo, size := head, 0
		for b.Loop() {
			if upTo == head {
				b.StopTimer()
				kept, upTo = &shelf.Shelf{}, head-1000
				send(b, kept, upTo, 0)
				b.StartTimer()
			}
			size += send(b, kept, upTo+1, upTo)
			upTo++
		}
		b.ReportMetric(float64(size)/float64(b.N), "bytes")
	})
}
