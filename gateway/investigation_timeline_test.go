package gateway

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

func timelineOf(from, to time.Time) string {
	return "LINE/timeline?from=" + from.Format(time.RFC3339) + "&to=" + to.Format(time.RFC3339)
}

func TestATimelineStartsFromTheLineAsItStood(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	desk.send(desk.permit())
	must(desk.socket.RaiseEmergency(r.ctx, api.Raise{Stop: true}))
	raised := await(desk, api.FrameEntry, func(e api.Entry) bool { return e.Kind == api.KindEmergency })
	before := r.snapshot()
	r.advance(2 * time.Hour)
	spoken := r.recordTone(cab)
	reader := r.signIn("investigator", "office")

	stretch := investigated[api.Stretch](r, reader, timelineOf(dawn.Add(119*time.Minute), dawn.Add(3*time.Hour)))
	want(t, "the state", encode(stretch.Start.State), encode(before.State))
	want(t, "the first entry", stretch.Entries.Entries[0].Number, stretch.Start.Number+1)
	want(t, "the voice", slices.Contains(numbers(stretch.Entries.Entries), spoken), true)
	want(t, "the emergency that stood", slices.Contains(numbers(stretch.Related), raised.Number), true)
	want(t, "the rulebook", investigated[rulebook.Rulebook](r, reader, "LINE/rulebooks/"+stretch.Start.Rulebook).Name, book23().Name)

	stretch = investigated[api.Stretch](r, reader, timelineOf(dawn, dawn.Add(time.Minute)))
	want(t, "from the beginning", string(stretch.Entries.Entries[0].Body), `{"hash":"`+book23().Hash()+`"}`)
	for _, query := range []string{"from=2026-03-02T06:00:00Z", "from=2026-03-02T06:00:00Z&to=2026-03-02T07:00:00Z&train=1"} {
		_, code := r.call(reader.Session.Token, http.MethodGet, "/lines/"+line23+"/timeline?"+query, "")
		want(t, query, code, api.Malformed)
	}
}

func TestNoClockReordersAReplay(t *testing.T) {
	t.Parallel()
	r := start(t)
	summer := time.Date(2026, 10, 25, 0, 50, 0, 0, time.UTC) // 02:50, ten minutes before the clocks go back
	r.advance(summer.Sub(dawn))
	desk := r.seat(lenti)
	var said []uint64
	// The second is at 02:10 in winter time. For the third and fourth the system clock is an hour behind.
	for i, step := range []time.Duration{0, 20 * time.Minute, -time.Hour, time.Minute, time.Hour} {
		r.advance(step)
		said = append(said, desk.send(desk.command("log", "stock", fmt.Sprint("train=", 9721+2*i), "place=Lenti")).Number)
	}
	reader := r.signIn("investigator", "office")

	stretch := investigated[api.Stretch](r, reader, timelineOf(summer, summer.Add(time.Hour)))
	messages := slices.DeleteFunc(stretch.Entries.Entries, func(e api.Entry) bool { return e.Kind != api.KindMessage })
	want(t, "the order", numbers(messages), said)
	want(t, "times never fall", slices.IsSortedFunc(messages, func(a, b api.Entry) int { return a.Time.Compare(b.Time) }), true)
	want(t, "the clock", stretch.Clock, []api.ClockReading{
		{Number: said[2], Wall: summer.Add(-40 * time.Minute)}, {Number: said[3], Wall: summer.Add(-39 * time.Minute)},
	})
	for query, wanted := range map[string][]uint64{
		"from=2026-10-25T02:00:00%2B02:00&to=2026-10-25T02:59:00%2B02:00":             said[:1],
		"from=2026-10-25T02:00:00%2B01:00&to=2026-10-25T02:59:00%2B01:00&newest=true": {said[4], said[3], said[2], said[1]},
	} {
		want(t, query, numbers(investigated[api.Found](r, reader, "/entries?kind=message&"+query).Entries.Entries), wanted)
	}
}

func TestEveryLookAndPlaybackIsJournalledButNoWaveform(t *testing.T) {
	t.Parallel()
	r := start(t)
	spoken := r.recordTone(cab)
	reader := r.signIn("investigator", "office")

	waveform := investigated[api.Waveforms](r, reader, fmt.Sprint("LINE/waveforms?transmissions=", spoken)).Waveforms[0]
	want(t, "start and length", []int64{waveform.StartMs, waveform.StepMs * int64(len(waveform.Peaks))}, []int64{-200, 1000})
	if quiet, loud := slices.Max(waveform.Peaks[:12]), slices.Min(waveform.Peaks[15:]); quiet > 1 || loud < 30 {
		t.Errorf("the peaks are %v, want silence and then a tone", waveform.Peaks)
	}
	investigated[api.Found](r, reader, "/entries?train=9721")
	investigated[api.Stretch](r, reader, timelineOf(dawn, dawn.Add(time.Hour)))
	must(reader.Audio(r.ctx, line23, spoken))

	var record []string
	for _, access := range investigated[api.Accesses](r, reader, "/access").Accesses {
		record = append(record, fmt.Sprint(access.Person.Name, " ", access.Kind, " ", access.Details))
	}
	want(t, "the record", record, []string{
		"Teszt Tekla searched map[record:access]",
		fmt.Sprintf("Teszt Tekla played map[line:%s transmission:%d]", line23, spoken),
		"Teszt Tekla viewed map[from:2026-03-02T05:00:00Z line:" + line23 + " to:2026-03-02T06:00:00Z]",
		"Teszt Tekla searched map[line:" + line23 + " train:9721]",
	})
	for path, wanted := range map[string]string{
		"/access?kind=signed-in": api.Malformed, "/access?train=1": api.Malformed,
		"/lines/" + line23 + "/waveforms?transmissions=1": api.NotFound, "/lines/" + line23 + "/waveforms?transmissions=x": api.NotFound,
	} {
		_, code := r.call(reader.Session.Token, http.MethodGet, path, "")
		want(t, path, code, wanted)
	}
}

func TestWhatHasExpiredIsShownAsExpired(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	permit, spoken := desk.send(desk.permit()).Number, r.recordTone(cab)
	r.lines[line23].Tend() // the line has read them before they go
	expiry := recorder.Expiry{Bodies: recorder.Spans{{First: permit, Last: permit}}, Audio: recorder.Spans{{First: spoken, Last: spoken}}}
	must(r.archive.Append(recorder.Draft{Chain: live.Chain(line23), Kind: recorder.KindExpiry, Data: []byte(encode(expiry))}))
	must(r.archive.Checkpoint(r.ctx, live.Chain(line23)))
	check(r.archive.Sweep(r.ctx))
	reader := r.signIn("investigator", "office")

	gone := investigated[api.Stretch](r, reader, timelineOf(dawn, dawn.Add(time.Hour))).Entries.Entries[permit-1]
	want(t, "the entry", []string{gone.Kind, string(gone.Body)}, []string{api.KindMessage, "null"})
	want(t, "the state after it", investigated[api.Stretch](r, reader, timelineOf(dawn.Add(time.Hour), dawn.Add(2*time.Hour))).Start, nil)
	want(t, "the waveform", investigated[api.Waveforms](r, reader, fmt.Sprint("LINE/waveforms?transmissions=", spoken)).Waveforms[0].Fault, api.Expired)
	wantCode(t, errOf(reader.Audio(r.ctx, line23, spoken)), api.Expired)
}
