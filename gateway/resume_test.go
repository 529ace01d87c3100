package gateway

import (
	"fmt"
	"net/http"
	"slices"
	"sync"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

func span(after, last uint64) (all []uint64) {
	for n := after + 1; n <= last; n++ {
		all = append(all, n)
	}
	return all
}

func TestResumeHasNoGapOrRepeat(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	write := func(count int) {
		for range count {
			desk.say("log", "visibility", "state=good")
		}
	}
	write(520) // more than one page
	head := r.head()
	watch := func(after *uint64) *user {
		u := r.connect(r.signIn("driver", "cab"))
		check(u.request(api.FrameWatch, api.Watch{Line: line23, After: after}))
		return u
	}
	watchers := map[uint64]*user{head - 100: watch(nil)}
	wantCode(t, desk.request(api.FrameWatch, api.Watch{Line: line23, After: new(head + 1)}), api.AheadOfJournal)

	var writer sync.WaitGroup
	writer.Go(func() { write(100) })
	for _, after := range []uint64{0, head - 500, head - 1, head} {
		watchers[after] = watch(&after)
	}
	writer.Wait()

	for after, u := range watchers {
		frames := u.drain()
		want(t, fmt.Sprint("entries after ", after), numbers(only[api.Entry](frames, api.FrameEntry)), span(after, r.head()))
		at := slices.IndexFunc(frames, func(f api.Frame) bool { return f.Type == api.FrameSnapshot })
		want(t, "entries before the snapshot", numbers(only[api.Entry](frames[:at], api.FrameEntry)), span(after, parse[api.Snapshot](frames[at].Data).Number))
	}
}

func TestTakingAPostWhileFollowingRepeatsNothing(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	driver.drain()
	after := r.head()
	check(driver.request(api.FrameTake, api.Take{Line: line23, Post: "driver:9723", After: &after}))
	want(t, "entries", numbers(only[api.Entry](driver.drain(), api.FrameEntry)), span(after, after+2))

	relief := r.connect(r.signIn("relief", "desk"))
	check(relief.request(api.FrameWatch, api.Watch{Line: line23, After: new(r.head())}))
	wantCode(t, relief.request(api.FrameTake, api.Take{Line: line23, Post: lenti}), api.PostHeld)
	desk.say("log", "visibility", "state=good")
	want(t, "entries after a refused take", numbers(only[api.Entry](relief.drain(), api.FrameEntry)), []uint64{r.head()})
}

// The fold is done on bare JSON, by the rule that docs/api.md gives a client.
func TestAClientsFoldEqualsTheSnapshot(t *testing.T) {
	t.Parallel()
	type tables = map[string]map[string]any
	r := start(t)
	desk := r.seat(lenti)
	permit := desk.permit()
	driver := r.seat(cab)
	state := await[struct{ State tables }](driver, api.FrameSnapshot, nil).State

	readBack := driver.command(lenti, "readback", "train=9721", "to=Rédics", "limit=station")
	for _, step := range []func(){
		func() { readBack.Exchange = must(desk.send(permit).Message()).Exchange },
		func() { driver.send(readBack) },
		func() { driver.say(lenti, "departed", "place=Lenti") },
		func() { driver.say(lenti, "arrived", "place=Rédics") },
		func() { driver.say(lenti, "terminate", "place=Rédics") },
		func() { driver.say(lenti, "arrived", "place=Bak") },
	} {
		step()
		for _, entry := range only[struct{ Body struct{ Effects tables } }](driver.drain(), api.FrameEntry) {
			for table, rows := range entry.Body.Effects {
				for key, row := range rows {
					if state[table][key] = row; row == nil {
						delete(state[table], key)
					}
				}
			}
		}
		want(t, "fold", state, parse[tables]([]byte(encode(must(driver.State(r.ctx, line23)).State))))
	}
	want(t, "alarms", len(state["alarms"]), 1)
	r.crash()
	want(t, "fold after a crash", state, parse[tables]([]byte(encode(r.snapshot().State))))
}

func TestALongBacklogIsJournalled(t *testing.T) {
	t.Parallel()
	r := start(t)
	var filling sync.WaitGroup
	for range longBacklog {
		filling.Go(func() {
			must(r.archive.Append(recorder.Draft{Chain: live.Chain(line23), Kind: "filler", Data: []byte("{}")}))
		})
	}
	filling.Wait()
	reads := func() []recorder.Entry {
		return must(r.archive.Search(r.ctx, recorder.Query{Kinds: []string{"backlog-read"}}))
	}
	for _, after := range []uint64{500, 0} {
		check(r.connect(r.signIn("driver", "cab")).socket.Watch(r.ctx, api.Watch{Line: line23, After: &after}))
	}
	r.eventually("the read is journalled", func() bool { return len(reads()) > 0 })
	var listed api.Accesses
	check(r.signIn("investigator", "office").Do(r.ctx, http.MethodGet, "/access?kind=backlog-read", nil, &listed))
	want(t, "listed for an investigator", len(listed.Accesses), 1)
	want(t, "the first", parse[struct{ Details map[string]string }](reads()[0].Data).Details, map[string]string{"line": line23, "after": "0"})
}
