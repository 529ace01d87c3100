package gateway

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
)

func (u *user) raise(stop bool) api.Emergency {
	return must(u.socket.RaiseEmergency(u.rig.ctx, api.Raise{Stop: stop}))
}

func (u *user) alerted() api.Emergency { return await[api.Emergency](u, api.FrameEmergency, nil) }

func (u *user) awaitEmergencyEntry(event string) api.EmergencyEvent {
	return parse[api.EmergencyEvent](await(u, api.FrameEntry, func(e api.Entry) bool {
		return e.Kind == api.KindEmergency && parse[api.EmergencyEvent](e.Body).Event == event
	}).Body)
}

func roll(receipts []api.Receipt) (lines []string) {
	for _, r := range receipts {
		lines = append(lines, fmt.Sprint(r.Post, " ", !r.Got.IsZero(), " ", !r.Confirmed.IsZero()))
	}
	return lines
}

func reasonCodes(entry api.Entry) (codes []string) {
	for _, reason := range must(entry.Message()).Reasons {
		codes = append(codes, reason.Code)
	}
	return codes
}

func TestAnEmergencyByOneWithoutAPostConnectsEveryoneOverTheirCalls(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver, station := r.seat(lenti), r.seat(cab), r.seat(terminus)
	deskSet, cabSet := desk.radio(), driver.radio()
	id := driver.ring(lenti)
	check(desk.socket.Answer(r.ctx, id))

	passer := r.connect(r.signIn("relief", "pocket"))
	wantCode(t, passer.request(api.FrameEmergency, nil), api.Malformed)
	raised := must(passer.socket.RaiseEmergency(r.ctx, api.Raise{Line: "23"}))
	for _, u := range []*user{desk, driver, station} {
		seen := u.alerted()
		want(t, "alert", []any{seen.Ref(), seen.Got, seen.Callers[0].Person.ID}, []any{raised.Ref(), false, "relief"})
		want(t, "sees the receipts", seen.Receipts != nil, u != driver)
	}
	desk.tell(deskSet, cabSet)
	must(desk.socket.Press(r.ctx))
	passerSet := passer.radio()
	want(t, "the caller's place", must(passer.socket.Press(r.ctx)), 0)
	r.speak(passerSet, deskSet)

	check(driver.socket.GotEmergency(r.ctx, raised.Ref()))
	check(desk.socket.ConfirmEmergency(r.ctx, raised.Ref()))
	wanted := []string{lenti + " true true", cab + " true false", terminus + " false false", " true true"}
	await(station, api.FrameEmergency, func(e api.Emergency) bool { return slices.Equal(roll(e.Receipts), wanted) })

	wantCode(t, driver.socket.EndEmergency(r.ctx, raised.Ref()), api.Forbidden)
	wantCode(t, passer.socket.EndEmergency(r.ctx, raised.Ref()), api.NotYourPost)
	check(station.socket.EndEmergency(r.ctx, raised.Ref()))
	await(driver, api.FrameEmergency, func(e api.Emergency) bool { return e.EndedBy != nil })
	want(t, "back on", driver.calls().Tuned, id)
	want(t, "journalled", roll(desk.awaitEmergencyEntry("ended").Receipts), wanted)
}

func TestAllStopJoinsTheEmergencyBarsPermitsAndOutlastsACrash(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	pending := must(desk.send(desk.permit()).Message())
	first := driver.raise(false)
	check(desk.socket.ConfirmEmergency(r.ctx, first.Ref()))
	second := desk.raise(true)
	want(t, "joined", []any{second.ID, second.Alert, len(second.Callers)}, []any{first.ID, 2, 2})
	want(t, "confirmed the stop", await(driver, api.FrameEmergency, func(e api.Emergency) bool { return e.Stop }).Confirmed, false)
	wantCode(t, driver.socket.ConfirmEmergency(r.ctx, first.Ref()), api.NoCall)
	check(driver.socket.GotEmergency(r.ctx, second.Ref()))
	desk.awaitEmergencyEntry("joined")
	desk.awaitEmergencyEntry("receipts")

	r.crash()
	desk, driver = r.seat(lenti), r.seat(cab)
	seen := driver.alerted()
	want(t, "after the crash", []any{seen.Ref(), seen.Stop, seen.Got, seen.Confirmed, seen.Unrecorded}, []any{second.Ref(), true, true, false, false})
	readBack := func() api.Entry {
		command := driver.command(lenti, "readback", "train=9721", "to=Rédics", "limit=station")
		command.Exchange = pending.Exchange
		return driver.send(command)
	}
	want(t, "a read-back", reasonCodes(readBack()), []string{"all-stop"})
	want(t, "a permit", reasonCodes(desk.send(desk.command(cab, "permit", "to=Rédics"))), []string{"all-stop"})
	check(desk.socket.EndEmergency(r.ctx, second.Ref()))
	want(t, "a read-back afterwards", reasonCodes(readBack()), nil)

	desk.awaitEmergencyEntry("ended")
	r.crash()
	want(t, "emergencies after another", only[api.Emergency](r.seat(cab).drain(), api.FrameEmergency), nil)
}

func TestAnEmergencyPassesABrokenJournalAndRedis(t *testing.T) {
	t.Parallel()
	redis := needs.Redis(t)
	r := start(t, func(c *Config) { c.Redis = redis.URL })
	desk, driver := r.seat(lenti), r.seat(cab)
	driver.socket.Close()
	redis.Stop()
	mend := r.breakJournal()

	head := r.head()
	driver = r.connect(driver.Client)
	must(driver.socket.Take(r.ctx, api.Take{Line: line23, Post: cab, After: &head}))
	driver.raise(true)
	want(t, "marked", desk.alerted().Unrecorded, true)
	r.advance(time.Minute)
	mend()
	await(desk, api.FrameEmergency, func(e api.Emergency) bool { return !e.Unrecorded })
	want(t, "delivered at", desk.awaitEmergencyEntry("raised").Unrecorded, dawn)
}

func BenchmarkEmergencyTo200(b *testing.B) {
	var posts []string
	for train := range 200 {
		posts = append(posts, fmt.Sprint("driver:", train+1))
	}
	r := start(b, staffed(posts...))
	desk := r.seat(lenti)
	var alerted sync.WaitGroup
	for _, post := range posts {
		var last string
		socket := must(r.signIn(post, "cab").Connect(r.ctx, func(frame api.Frame) {
			if frame.Type == api.FrameEmergency && parse[api.Emergency](frame.Data).ID != last {
				last = parse[api.Emergency](frame.Data).ID
				alerted.Done()
			}
		}))
		b.Cleanup(socket.Close)
		must(socket.Take(r.ctx, api.Take{Line: line23, Post: post}))
	}
	for b.Loop() {
		alerted.Add(len(posts))
		raised := desk.raise(true)
		alerted.Wait()
		b.StopTimer()
		check(desk.socket.EndEmergency(r.ctx, raised.Ref()))
		desk.awaitEmergencyEntry("ended")
		b.StartTimer()
	}
}

func TestAHiddenPageIsUnreachableInTheRoll(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, driver := r.seat(lenti), r.seat(cab)
	check(driver.request(api.FrameVisibility, api.Visibility{Hidden: true}))
	check(desk.request(api.FrameEmergency, api.Raise{}))
	online := map[string]bool{}
	for _, receipt := range await[api.Emergency](desk, api.FrameEmergency, nil).Receipts {
		online[receipt.Post] = receipt.Online
	}
	want(t, "the roll", online, map[string]bool{lenti: true, cab: false})
}
