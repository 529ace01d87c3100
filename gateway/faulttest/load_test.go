//go:build linux

package faulttest

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/radio"
)

const (
	busyLines = 3
	// thinking is the longest pause between a crew's steps.
	thinking = 60 * time.Millisecond
)

// load is the clients, and what they have been told.
type load struct {
	t          *testing.T
	gateways   []*process
	staleAfter time.Duration
	ctx        context.Context
	stop       context.CancelFunc
	running    sync.WaitGroup
	seats      uint64

	mu sync.Mutex
	history
	lines map[string]*progress
	// tapes has the hashes of the delivered seals that have audio.
	tapes map[string]bool
}

// progress has, by the gateways' clock, which is this machine's, when a line last decided and granted.
type progress struct {
	decided, granted time.Time
	failure          error
}

func startLoad(t *testing.T, gateways []*process, staleAfter time.Duration) *load {
	l := &load{t: t, gateways: gateways, staleAfter: staleAfter, lines: map[string]*progress{}, tapes: map[string]bool{}}
	l.ctx, l.stop = context.WithCancel(context.Background())
	t.Cleanup(l.finish)
	for i := range busyLines {
		l.lines[lineID(i)] = new(progress)
	}
	for i := range busyLines {
		for _, c := range []crew{
			{l.newSeat(i, "dispatcher:Alder"), l.newSeat(i, "driver:101"), "101", "Alder", "Cedar"},
			{l.newSeat(i, "station:Cedar"), l.newSeat(i, "driver:102"), "102", "Cedar", "Alder"},
		} {
			l.running.Go(c.work)
		}
	}
	l.running.Go(l.newSeat(0, "driver:901").chatter)
	return l
}

func (l *load) finish() {
	l.stop()
	l.running.Wait()
}

func (l *load) newSeat(line int, post string) *seat {
	l.seats++
	return &seat{load: l, line: lineID(line), post: post, random: rand.New(rand.NewPCG(*seed, l.seats))}
}

// crew is a desk and a driver who want their line's one section again and again, against the crew at its other end.
type crew struct {
	desk, driver    *seat
	train, from, to string
}

func (c crew) work() {
	defer c.desk.hangUp()
	defer c.driver.hangUp()
	for c.driver.connect() {
		c.expect(c.step(c.desk, "log", "stock", 0, "place", c.from))
		var permit api.Message
		for permit.Outcome != messaging.OK && c.desk.ctx.Err() == nil {
			permit = c.step(c.desk, c.driver.post, "permit", 0, "to", c.to)
		}
		c.expect(c.step(c.driver, c.desk.post, "readback", permit.Exchange, "to", c.to))
		c.report("departed", permit.Exchange, c.from)
		c.report("arrived", permit.Exchange, c.to)
		c.report("terminate", 0, c.to)
	}
}

// report is made again if it was kept during a hold, and so has freed nothing.
func (c crew) report(form string, exchange int, place string) {
	for {
		if message := c.step(c.driver, c.desk.post, form, exchange, "place", place); !message.Kept || message.Outcome == messaging.OK {
			c.expect(message)
			return
		}
	}
}

func (c crew) step(speaker *seat, listener, form string, exchange int, field, value string) api.Message {
	speaker.pause(time.Duration(speaker.random.Int64N(int64(thinking))))
	return speaker.say(api.Command{Listener: listener, Form: form, Exchange: exchange, Fields: map[string]string{"train": c.train, field: value}})
}

func (c crew) expect(message api.Message) {
	if message.Outcome != messaging.OK && c.desk.ctx.Err() == nil {
		c.desk.t.Errorf("%s, a %s, is %s: %v %v", message.Command.ID, message.Form, message.Outcome, message.Reasons, message.Alarms)
		c.desk.stop()
	}
}

// chatter talks on the open channel, so that most faults meet audio on its way.
func (s *seat) chatter() {
	for s.connect() {
		err := s.talk()
		s.hangUp()
		s.noteFailure(s.line, fmt.Errorf("voice: %w", err))
		s.pause(5 * retryPause)
	}
}

func (s *seat) talk() error {
	set, err := radio.New(true)
	if err != nil {
		return err
	}
	defer set.Close()
	briefly := func(do func(context.Context) error) error {
		ctx, cancel := context.WithTimeout(s.ctx, 2*s.staleAfter)
		defer cancel()
		return do(ctx)
	}
	err = briefly(func(ctx context.Context) error { return s.socket.ConnectRadio(ctx, set) })
	for err == nil {
		packets := make([][]byte, 10+s.random.IntN(20))
		for i := range packets {
			packets[i] = strconv.AppendUint([]byte{0xf8}, s.random.Uint64(), 16)
		}
		err = briefly(func(ctx context.Context) error { return s.socket.Talk(ctx, set, packets) })
		s.pause(2 * thinking)
	}
	return err
}

func markOf(number uint64, hash, kind string, body []byte) mark {
	var message struct{ Command struct{ ID string } }
	if kind == api.KindMessage {
		_ = json.Unmarshal(body, &message) // one that cannot be read names no command, and so counts as lost
	}
	return mark{number, hash, message.Command.ID}
}

func (l *load) answered(command api.Command, sent time.Time, entry api.Entry) {
	message, err := entry.Message()
	if err != nil || message.Command.ID != command.ID {
		l.t.Errorf("%s was answered with %s: %v", command.ID, entry.Body, err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	a := answer{mark{entry.Number, entry.Hash, command.ID}, entry.Line, command.Fields["train"], command.Form, message.Outcome == messaging.OK, sent, time.Now()}
	l.Answers = append(l.Answers, a)
	if p := l.lines[entry.Line]; entry.Number > 0 && entry.Time.After(p.decided) {
		if p.decided = entry.Time; a.OK && a.Form == "permit" {
			p.granted = entry.Time
		}
	}
}

func (l *load) newFeed(line string, after uint64) *feed {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.Feeds = append(l.Feeds, &feed{Line: line, After: after})
	return l.Feeds[len(l.Feeds)-1]
}

func (l *load) delivered(f *feed, entry api.Entry) {
	delivered := markOf(entry.Number, entry.Hash, entry.Kind, entry.Body)
	l.mu.Lock()
	defer l.mu.Unlock()
	f.Entries = append(f.Entries, delivered)
	var seal recorder.Seal
	if entry.Kind == api.KindTransmissionEnd && json.Unmarshal(entry.Body, &seal) == nil && seal.Packets > 0 {
		l.tapes[entry.Hash] = true
	}
}

func (l *load) noteFailure(line string, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lines[line].failure = err
}

// everyLine reports whether something holds for each busy line.
func (l *load) everyLine(holds func(progress) bool) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, p := range l.lines {
		if !holds(*p) {
			return false
		}
	}
	return true
}

func (l *load) transmissions() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return len(l.tapes)
}
