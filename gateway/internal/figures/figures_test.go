package figures

import (
	"context"
	"encoding/json"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

var (
	book = must(rulebook.Find(rulebook.Builtin(), "23"))
	noon = time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC)
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func TestPercentilesAreByNearestRankInBoundedMemory(t *testing.T) {
	t.Parallel()
	var hundred, all waits
	for n := range time.Duration(100) {
		hundred.add((100 - n) * time.Second)
	}
	for wait := time.Second; wait <= followFor; wait += time.Second {
		all.add(wait)
	}
	if got, want := hundred.times(), (api.Times{Count: 100, MedianSeconds: 50, P95Seconds: 95}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got, want := all.times(), (api.Times{Count: 86_400, MedianSeconds: 43_200, P95Seconds: 82_100}); got != want || len(all.bySeconds) > 2700 {
		t.Errorf("got %+v in %d counters, want %+v", got, len(all.bySeconds), want)
	}
}

// requests journals so many real requests at noon, each of which replaces the one before.
func requests(t testing.TB, count int) *recorder.Archive {
	archive := must(recorder.Open(t.TempDir(), recorder.Options{Now: func() time.Time { return noon }}))
	t.Cleanup(func() { must(0, archive.Close()) })
	line := messaging.NewLine(book)
	say := func(m messaging.Message) []byte {
		m.Name, m.Time = "Minta", noon
		decision := must(line.Decide(m))
		line.Apply(decision.Effects)
		return must(json.Marshal(api.Message{Decision: decision}))
	}
	say(messaging.Message{Speaker: "dispatcher:Lenti", Listener: "log", Form: "stock", Fields: map[string]string{"train": "9721", "place": "Bak"}})
	var writers sync.WaitGroup
	for n := range count {
		body := say(messaging.Message{Speaker: "driver:9721", Listener: "dispatcher:Lenti", Form: "request", Fields: map[string]string{"to": "Gutorfölde"}})
		writers.Go(func() {
			must(archive.Append(recorder.Draft{Chain: live.Chain(book.ID), Kind: api.KindMessage, Data: body}))
		})
		if n%pageSize == 0 {
			writers.Wait()
		}
	}
	writers.Wait()
	return archive
}

func measureDay(t testing.TB, archive *recorder.Archive, date string) api.Figures {
	return must(new(Memory).Measure(t.Context(), archive, []*rulebook.Rulebook{book}, must(ParsePeriod(date, date))))
}

func TestEveryPageIsReadAndExpiryIsOwnedUpTo(t *testing.T) {
	t.Parallel()
	archive := requests(t, pageSize+1)
	if got := measureDay(t, archive, "2026-03-02"); got.Total.Requests != pageSize+1 || got.Expired {
		t.Errorf("got %+v", got)
	}
	expiry := must(json.Marshal(recorder.Expiry{Bodies: recorder.Spans{{First: 2, Last: 3}}}))
	must(archive.Append(recorder.Draft{Chain: live.Chain(book.ID), Kind: recorder.KindExpiry, Data: expiry}))
	for date, want := range map[string]bool{"2026-03-01": false, "2026-03-02": true, "2026-03-03": false} {
		if got := measureDay(t, archive, date).Expired; got != want {
			t.Errorf("%s has expired: got %v, want %v", date, got, want)
		}
	}
}

// counted is a journal that counts the entries that it has given.
type counted struct {
	*recorder.Archive
	given int
}

func (c *counted) Search(ctx context.Context, q recorder.Query) ([]recorder.Entry, error) {
	found, err := c.Archive.Search(ctx, q)
	c.given += len(found)
	return found, err
}

func TestADayThatIsOverIsReadOnceUnlessItExpires(t *testing.T) {
	t.Parallel()
	journal, memory, chain := &counted{Archive: requests(t, 20)}, new(Memory), live.Chain(book.ID)
	measure := func(when string, requests int, read bool) {
		journal.given = 0
		got := must(memory.Measure(t.Context(), journal, []*rulebook.Rulebook{book}, must(ParsePeriod("2026-03-01", "2026-03-09"))))
		if got.Total.Requests != requests || got.Days[1].Requests != requests || journal.given > 10 != read {
			t.Errorf("%s: %d requests from %d entries", when, got.Total.Requests, journal.given)
		}
	}
	measure("on the day", 20, true)
	measure("on the day, again", 20, true)
	must(0, journal.Backfill([]recorder.Past{{Draft: recorder.Draft{Chain: chain, Kind: api.KindCall}, Time: noon.Add(2 * day)}}))
	measure("two days on", 20, true)
	measure("two days on, again", 20, false)

	expiry := must(json.Marshal(recorder.Expiry{Bodies: recorder.Spans{{First: 2, Last: 3}}}))
	must(journal.Append(recorder.Draft{Chain: chain, Kind: recorder.KindExpiry, Data: expiry}))
	must(journal.Checkpoint(t.Context(), chain))
	must(0, journal.Sweep(t.Context()))
	measure("after an expiry", 18, true)
}

func BenchmarkMeasure(b *testing.B) {
	const count = 20_000
	archive := requests(b, count)
	for b.Loop() {
		measureDay(b, archive, "2026-03-02")
	}
	b.ReportMetric(float64(count*b.N)/b.Elapsed().Seconds(), "messages/s")
}
