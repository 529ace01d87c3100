package gateway

import (
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

func TestAHeldRangeOutlivesExpiryAndARestart(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	hour := func() (voice uint64) {
		r.advance(time.Hour)
		voice = r.recordTone(cab)
		for range live.SnapshotEvery {
			desk.say("log", "visibility", "state=good")
		}
		r.lines[line23].Tend()
		return voice
	}
	desk.send(desk.permit())
	gone, _, held, _, _ := hour(), hour(), hour(), hour(), hour()
	driver.drain()
	file := r.newCase("a")
	file.mark("1", 179, 181)
	replay := func(hours time.Duration) api.Stretch {
		at := dawn.Add(hours * time.Hour)
		return investigated[api.Stretch](r, r.signIn("investigator", "office"), timelineOf(at.Add(-time.Minute), at.Add(time.Minute)))
	}
	hear := func(voice uint64) string {
		return codeOf(errOf(r.signIn("investigator", "office").Audio(r.ctx, line23, voice)))
	}
	expire := func() {
		r.advance(100 * 24 * time.Hour)
		keeper := *r.proof.keeper
		keeper.Audio, keeper.Journal, keeper.TrustClockUntil = must(ParseKeep("30d")), must(ParseKeep("90d")), r.now()
		check(keeper.Tend(r.ctx))
		standing := r.snapshot()
		r.crash()
		want(t, "the line after a restart", encode(r.snapshot().State), encode(standing.State))
		want(t, "its holders", len(r.snapshot().Holders), 2)
	}
	before := replay(3)

	expire()
	want(t, "the held range", encode(replay(3)), encode(before))
	want(t, "audio", []string{hear(gone), hear(held)}, []string{api.Expired, ""})
	want(t, "an expired body", string(replay(1).Entries.Entries[0].Body), "null")
	want(t, "the state within what has expired", replay(1).Start, nil)
	want(t, "expired audio", must(recorder.Verify(r.ctx, r.config.Data)).ExpiredAudio, 4)

	file.by = r.signIn("investigator", "office")
	must(file.change(api.CaseChange{ID: "2", Action: api.ActionClose}))
	expire()
	want(t, "audio once the case is closed", hear(held), api.Expired)
	want(t, "all expired audio", must(recorder.Verify(r.ctx, r.config.Data)).ExpiredAudio, 5)
}

func TestATimelineHasTheVoiceThatWasJournalledAfterIt(t *testing.T) {
	t.Parallel()
	r := start(t)
	r.advance(2 * time.Hour)
	for _, spoken := range []time.Time{dawn.Add(time.Hour), dawn.Add(90 * time.Minute), {}} {
		tape := r.archive.Record(live.TransmissionDraft(line23, api.Transmission{Holder: api.Holder{Post: cab}, Kept: spoken}))
		tape.End(nil)
		must(tape.Result())
	}
	got := investigated[api.Stretch](r, r.signIn("investigator", "office"), timelineOf(dawn.Add(59*time.Minute), dawn.Add(61*time.Minute)))
	want(t, "the transmission and its seal", numbers(got.Related), []uint64{r.head() - 5, r.head() - 4})
}
