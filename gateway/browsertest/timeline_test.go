package browsertest

import (
	"bytes"
	"crypto/rand"
	_ "embed"

	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/needs"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

// deckScript gives a page the object "deck", which notes each sound that is scheduled.
//
//go:embed testdata/deck.js
var deckScript string

// longNight is a journal of the night on which the clocks go back. The permit is given at 02:59:50 in summer time,
// and read back wrongly 15 seconds later, at 02:00:05. The words are spoken an hour on, at the second 02:59:50.
type longNight struct {
	*site
	now     atomic.Int64
	samples []api.Sample
	// seven and stop are the numbers of the driver's and the dispatcher's transmissions.
	seven, stop uint64
}

var (
	permitGiven = time.Date(2026, 10, 25, 0, 59, 50, 0, time.UTC)
	sevenSaid   = permitGiven.Add(time.Hour)
	// stopSaid overlaps the driver's word, and began before its grant.
	stopSaid, stopEarly = sevenSaid.Add(400 * time.Millisecond), 160 * time.Millisecond
)

func (n *longNight) clock() time.Time { return time.Unix(0, n.now.Load()) }

func (n *longNight) serve() *gateway.Server {
	book, err := rulebook.Find(rulebook.Builtin(), line)
	check(n.t, err)
	server, err := gateway.Start(n.t.Context(), gateway.Config{
		Data: n.data, Listen: "127.0.0.1:0", Lines: []*rulebook.Rulebook{book}, Samples: n.samples, Now: n.clock,
	})
	check(n.t, err)
	n.url = server.URL()
	return server
}

func startLongNight(t *testing.T) *longNight {
	n := &longNight{site: &site{t: t, data: t.TempDir()}}
	n.chromium = needs.Program(t, "sudo apt-get install chromium", "chromium", "chromium-browser", "google-chrome")
	for _, role := range []string{"driver", "dispatcher", "investigator"} {
		n.samples = append(n.samples, api.Sample{Person: api.Person{ID: role, Name: "Minta " + role}, Roles: []string{role}})
	}
	n.now.Store(permitGiven.Add(-time.Minute).UnixNano())
	server := n.serve()
	n.exchange()
	check(t, server.Close())

	archive, err := recorder.Open(n.data, recorder.Options{Now: n.clock})
	check(t, err)
	seven := n.record(archive, sevenSaid, 0, "seven", api.Holder{Post: driverPost, Person: api.Person{ID: "sim", Name: "Minta Flóra", Simulated: true}})
	stop := n.record(archive, stopSaid, stopEarly, "stop", api.Holder{Post: dispatcherPost, Person: n.samples[1].Person})
	n.now.Add(int64(time.Second))
	for number, recording := range map[*uint64]*recorder.Recording{&n.seven: seven, &n.stop: stop} {
		recording.End(nil)
		seal, err := recording.Result()
		check(t, err)
		*number = seal.Transmission
	}
	n.addOddities(archive)
	check(t, archive.Close())
	server = n.serve()
	t.Cleanup(func() { check(t, server.Close()) })
	return n
}

// addOddities journals a kind that the page cannot know, and lets an entry and some audio expire.
func (n *longNight) addOddities(archive *recorder.Archive) {
	add := func(kind, data string) uint64 {
		entry, err := archive.Append(recorder.Draft{Chain: live.Chain(line), Kind: kind, Data: []byte(data)})
		check(n.t, err)
		return entry.Number
	}
	add("of-a-later-version", `{"post": 1, "text": {}}`)
	recording := n.record(archive, sevenSaid.Add(8*time.Second), 0, "over", api.Holder{Post: driverPost})
	recording.End(nil)
	seal, err := recording.Result()
	check(n.t, err)
	add(recorder.KindExpiry, fmt.Sprintf(`{"bodies": [{"first": %[1]d, "last": %[1]d}], "audio": [{"first": %[2]d, "last": %[2]d}]}`,
		add("of-an-earlier-version", `{}`), seal.Transmission))
	_, err = archive.Checkpoint(n.t.Context(), live.Chain(line))
	check(n.t, err)
	check(n.t, archive.Sweep(n.t.Context()))
}

func (n *longNight) exchange() {
	ctx, sockets := n.t.Context(), map[string]*client.Socket{}
	for _, post := range []string{dispatcherPost, driverPost} {
		signedIn, err := client.SignIn(ctx, n.url, api.SignIn{Sample: rulebook.PostKind(post)})
		check(n.t, err)
		sockets[post], err = signedIn.Connect(ctx, func(api.Frame) {})
		check(n.t, err)
		defer sockets[post].Close()
		_, err = sockets[post].Take(ctx, api.Take{Line: line, Post: post})
		check(n.t, err)
	}
	say := func(after time.Duration, command api.Command) int {
		n.now.Store(permitGiven.Add(after).UnixNano())
		command.ID = rand.Text()
		entry, err := sockets[command.Post].Send(ctx, command)
		check(n.t, err)
		message, err := entry.Message()
		check(n.t, err)
		return message.Exchange
	}
	say(-time.Minute, api.Command{Post: dispatcherPost, Listener: "log", Form: "stock", Fields: map[string]string{"train": "9721", "place": "Lenti"}})
	permit := say(0, api.Command{Post: dispatcherPost, Listener: driverPost, Form: "permit", Fields: map[string]string{"to": "Rédics"}})
	say(15*time.Second, api.Command{
		Post: driverPost, Listener: dispatcherPost, Form: "readback", Exchange: permit,
		Fields: map[string]string{"train": "9721", "to": "Bak", "limit": "station"},
	})
}

func (n *longNight) record(archive *recorder.Archive, at time.Time, early time.Duration, word string, by api.Holder) *recorder.Recording {
	file, err := os.ReadFile("testdata/words/" + word + ".opus")
	check(n.t, err)
	packets, err := oggopus.Read(bytes.NewReader(file))
	check(n.t, err)
	n.now.Store(at.UnixNano())
	recording := archive.Record(live.TransmissionDraft(line, api.Transmission{Holder: by}))
	for i, payload := range packets {
		recording.Write(recorder.Packet{Offset: time.Duration(i)*20*time.Millisecond - early, Sequence: uint16(i), Timestamp: uint32(i * 960), Payload: payload})
	}
	return recording
}

// played returns the transmissions whose playing has been journalled, by their numbers.
func (n *longNight) played() (numbers []string) {
	archive, err := recorder.OpenReadOnly(n.data)
	check(n.t, err)
	defer archive.Close()
	found, err := archive.Search(n.t.Context(), recorder.Query{Kinds: []string{api.KindPlayed}})
	check(n.t, err)
	for _, entry := range found {
		var access api.Access
		check(n.t, json.Unmarshal(entry.Data, &access))
		numbers = append(numbers, access.Details["transmission"])
	}
	return slices.Sorted(slices.Values(numbers))
}

// scheduled is a sound that a page has handed to the browser.
type scheduled struct {
	// At is the playhead's time, in ms, when its first sample is due.
	At      float64
	Samples []byte
}

func wantWordAt(t *testing.T, sounds []scheduled, word string, at time.Time) {
	t.Helper()
	spoken := speech(t, "words/"+word).envelope()
	for _, one := range sounds {
		heard := make(sound, len(one.Samples)/4)
		_, err := binary.Decode(one.Samples, binary.LittleEndian, heard)
		check(t, err)
		envelope := heard.envelope()
		length := min(len(envelope), len(spoken))
		if correlation(envelope[:length], spoken[:length]) < 0.95 {
			continue
		}
		if off := one.At - float64(at.UnixMilli()); math.Abs(off) > 40 {
			t.Errorf("%q is played %.0f ms from its time", word, off)
		}
		return
	}
	t.Errorf("%q is not among the %d sounds played", word, len(sounds))
}

func TestATrainNumberLeadsToTheRightWordsAtTheRightSecond(t *testing.T) {
	night := startLongNight(t)
	desk := night.open(investigator, equipment{script: deckScript})
	desk.write(id("search")+" [name=train]", "9721")
	desk.run(`s => Object.entries({day: "2026-10-25", around: "02:59"}).forEach(([name, value]) => document.querySelector(s)[name].value = value)`, id("search"))
	desk.click(id("search") + " [type=submit]")
	desk.see(id("twice"))
	for _, at := range []string{"2026-10-25T00:59:00.000Z", "2026-10-25T01:59:00.000Z"} {
		desk.see(id("timeline-at", "at="+at))
	}

	desk.click(id("results", "state=ready") + " " + id("result", "kind=conversation"))
	desk.wantText(id("comparison", "field=to", "state=wrong"), "Bak")
	desk.click(id("moment", "form=permit") + " " + id("moment-on-timeline"))
	desk.wantText(id("clock"), "02:59:50.02026-10-25 UTC+02:00")
	desk.wantText(id("line")+"[aria-current=true] "+id("words"), "Rédics állomásig")
	desk.see(id("handheld", "post="+driverPost) + " " + id("unconfirmed", "form=permit"))
	desk.do(chromedp.KeyEvent(kb.ArrowDown))
	desk.see(id("line", "outcome=mismatch") + "[aria-current=true]")
	desk.wantText(id("clock"), "02:00:05.02026-10-25 UTC+01:00")
	desk.see(id("lane", "post="+driverPost) + " " + id("mark", "look=wrong"))

	desk.click(id("view", "view=search"))
	desk.click(id("result-on-timeline", fmt.Sprint("number=", night.seven)))
	desk.see(id("lane", "post="+driverPost) + " " + id("synthetic"))
	desk.see(id("line", "kind=of-a-later-version"))
	desk.do(chromedp.KeyEvent("+++"))
	desk.see(id("clip", fmt.Sprint("number=", night.stop)) + " " + id("waveform"))
	desk.see(id("expired"))
	desk.see(id("audio-state", "state=expired"))
	if played := night.played(); played != nil {
		t.Errorf("waveforms were journalled as playbacks: %v", played)
	}

	desk.do(chromedp.KeyEvent(kb.ArrowLeft, chromedp.KeyModifiers(chromedp.ModifierShift)))
	desk.click(id("transport", "state=paused"))
	sounds := ask[[]scheduled](desk, "deck.sounds", 2)
	wantWordAt(t, sounds, "seven", sevenSaid)
	wantWordAt(t, sounds, "stop", stopSaid.Add(-stopEarly))
	desk.click(id("transport", "state=playing"))

	spoken := id("line", fmt.Sprint("number=", night.seven))
	desk.click(spoken + " " + id("transcripts") + " button")
	desk.write(spoken+" textarea", "hét")
	desk.click(id("lane", "post="+dispatcherPost) + " " + id("solo"))
	desk.click(id("skip"))
	desk.do(chromedp.KeyEvent(kb.Home))
	if typed := ask[string](desk, "s => document.querySelector(s).value", spoken+" textarea"); typed != "hét" {
		t.Errorf("after the playhead has moved, the transcript being typed reads %q", typed)
	}
	desk.click(id("transport", "state=paused"))
	desk.run("deck.sounds", 1)
	desk.click(id("view", "view=access"))
	desk.see(id("access-row", "kind=viewed"))
	desk.wantText(id("access")+" [name=kind]", "Fetched old entries")
	want := []string{fmt.Sprint(night.seven), fmt.Sprint(night.stop), fmt.Sprint(night.stop)}
	if played := night.played(); !slices.Equal(played, slices.Sorted(slices.Values(want))) {
		t.Errorf("journalled as played: %v, want %v", played, want)
	}
}
