package retention

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

const own, line = "gateway", "sample"

var dawn = time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type rig struct {
	*Keeper
	t       *testing.T
	dir     string
	elapsed atomic.Int64
	holds   []Hold
}

func newRig(t *testing.T, limits Limits) *rig {
	r := &rig{t: t, dir: t.TempDir()}
	now := func() time.Time { return dawn.Add(time.Duration(r.elapsed.Load())) }
	r.Keeper = &Keeper{
		Limits: limits, Archive: must(recorder.Open(r.dir, recorder.Options{Now: now})), OwnChain: own, Now: now,
		Log: slog.New(slog.DiscardHandler), Holds: func(context.Context) ([]Hold, error) { return r.holds, nil },
	}
	t.Cleanup(r.Archive.Abort)
	return r
}

// add journals an entry of the line a second after the last, and returns it.
func (r *rig) add(kind string, body any) recorder.Entry {
	r.elapsed.Add(int64(time.Second))
	must(0, r.append(live.Chain(line), kind, body))
	return must(r.Archive.Entries(r.t.Context(), live.Chain(line), r.Archive.Head(live.Chain(line))-1, 1))[0]
}

// talk records a transmission, during which meanwhile is called.
func (r *rig) talk(meanwhile func()) {
	r.elapsed.Add(int64(time.Second))
	tape := r.Archive.Record(recorder.Draft{Chain: live.Chain(line)})
	tape.Write(recorder.Packet{Payload: []byte{1}})
	meanwhile()
	r.elapsed.Add(int64(time.Second))
	tape.End(nil)
	must(tape.Result())
}

// crowd adds as many entries as a new client is sent.
func (r *rig) crowd() {
	var adding sync.WaitGroup
	for range 100 {
		adding.Go(func() { must(0, r.append(live.Chain(line), api.KindCall, nil)) })
	}
	adding.Wait()
}

func (r *rig) live(days int) {
	for range days {
		r.elapsed.Add(int64(day))
		must(0, r.Tend(r.t.Context()))
	}
}

func (r *rig) wantExpired(chain string, bodies, audio []uint64) {
	r.t.Helper()
	var gotBodies, gotAudio []uint64
	for _, e := range must(r.Archive.Entries(r.t.Context(), chain, 0, 0)) {
		if e.Expired {
			gotBodies = append(gotBodies, e.Number)
		}
		if _, err := r.Archive.Audio(r.t.Context(), chain, e.Number); errors.Is(err, recorder.ErrExpired) {
			gotAudio = append(gotAudio, e.Number)
		}
	}
	if !slices.Equal(gotBodies, bodies) || !slices.Equal(gotAudio, audio) {
		r.t.Fatalf("expired: bodies %v and audio %v; want %v and %v", gotBodies, gotAudio, bodies, audio)
	}
	must(recorder.Verify(r.t.Context(), r.dir))
}

// shift writes a line's entries, and returns the hold of entries 9 to 11.
func (r *rig) shift() Hold {
	r.add(api.KindRulebook, nil)
	r.add(api.KindTimetable, nil)
	r.add(api.KindMessage, nil)
	r.talk(func() {})                                       // 4, 5
	r.talk(func() { r.add(api.KindSnapshot, api.Saved{}) }) // 6, 7, 8
	hold := Hold{Line: line, From: r.add(api.KindMessage, nil).Time}
	r.talk(func() { // 10 to 13
		hold.To = r.add(api.KindMessage, nil).Time
		r.add(api.KindMessage, nil)
	})
	r.talk(func() {}) // 14, 15
	r.add(api.KindCall, nil)
	r.add(api.KindSnapshot, map[string]any{"parts": map[string]any{"line": map[string]int{"through": 15}}}) // 16 slipped in
	r.crowd()
	return hold
}

func TestAudioAndJournalExpireSeparatelyAndHoldsAreSpared(t *testing.T) {
	r, chain := newRig(t, Limits{Audio: 2 * day, Journal: 4 * day}), live.Chain(line)
	r.holds = []Hold{r.shift(), {"another", dawn, dawn.Add(day)}}
	r.live(1)
	r.wantExpired(chain, nil, nil)
	r.live(2)
	r.wantExpired(chain, nil, []uint64{4, 14})
	r.live(2)
	r.wantExpired(chain, []uint64{3, 4, 5, 12, 14, 15}, []uint64{4, 14})
	head := r.Archive.Head(chain)
	if r.live(1); r.Archive.Head(chain) != head {
		t.Error("an expiry was journalled with nothing left to expire")
	}
	r.holds = nil
	r.live(1)
	r.wantExpired(chain, []uint64{3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, []uint64{4, 6, 10, 14})
}

func TestKeptAudioKeepsItsEntries(t *testing.T) {
	r := newRig(t, Limits{Journal: day})
	r.shift()
	r.live(3)
	r.wantExpired(live.Chain(line), []uint64{3, 7, 9, 11, 12}, nil)
}

func TestTranscriptsFollowTheirTransmissionsAndCasesStay(t *testing.T) {
	r := newRig(t, Limits{Audio: day, Journal: 3 * day})
	r.holds = []Hold{r.shift()}
	must(0, r.append(own, api.KindCaseOpened, nil))
	must(0, r.append(own, api.KindPlayed, nil))
	must(0, r.append(own, api.KindTranscript, api.Transcript{Line: line, Transmission: 10}))
	r.elapsed.Add(int64(time.Second))
	r.live(2) // entries 4 and 5
	must(0, r.append(own, api.KindTranscript, api.Transcript{Line: line, Transmission: 4}))
	r.wantExpired(own, nil, nil)
	r.live(1)
	r.wantExpired(own, []uint64{2, 6}, nil)
}

func TestNothingExpiresWithoutLimitsOrWithoutTheHolds(t *testing.T) {
	r := newRig(t, Limits{})
	r.shift()
	if r.live(3); r.Archive.Head(own) != 0 {
		t.Error("a gateway without limits journalled something")
	}
	broken := errors.New("broken")
	r.Limits = Limits{Audio: day, Journal: day, TrustClockUntil: r.Now()}
	r.Holds = func(context.Context) ([]Hold, error) { return nil, broken }
	if err := r.Tend(t.Context()); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	r.wantExpired(live.Chain(line), nil, nil)
}

func TestAClockThatJumpsYearsAheadExpiresNothingEarly(t *testing.T) {
	r, chain := newRig(t, Limits{Audio: 5 * day}), live.Chain(line)
	r.talk(func() {})
	r.live(1)
	r.elapsed.Add(int64(3000 * day))
	r.live(3)
	r.wantExpired(chain, nil, nil)
	r.TrustClockUntil = r.Now()
	r.live(1)
	r.wantExpired(chain, nil, []uint64{1})
}
