package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// trainsAtOnce are in a line's ledger: one runs, and the others have signed on and wait at its start.
const trainsAtOnce = 3

// The places in a line's posts of its desks. The drivers follow.
const (
	dispatcher = iota
	station
	desks
)

// modelLine is the built-in line that is worked by a dispatcher's permits alone.
var modelLine = sync.OnceValue(func() *rulebook.Rulebook {
	books := rulebook.Builtin()
	return books[slices.IndexFunc(books, func(b *rulebook.Rulebook) bool { return b.Number == "23" })]
})

type fields = map[string]string

// saying is a message of the script, between two of the line's posts.
type saying struct {
	from, to int
	form     string
	fields   fields
	exchange int
}

type acknowledgement struct {
	number              uint64
	hash, form, outcome string
}

// workedLine is a line whose drivers take turns to run its whole length.
type workedLine struct {
	id     string
	posts  []*postHolder
	steps  string
	random *rand.Rand
	// These belong to work. script is what is to be said next, and warmUp how many messages were not measured.
	script       []saying
	turn, warmUp int
	acknowledged []acknowledgement

	mu sync.Mutex
	// measured is since when delays count, or zero.
	measured time.Time
	delays   []time.Duration
}

func newWorkedLine(n, drivers int, steps string) *workedLine {
	l := &workedLine{id: lineID(n), steps: steps, random: rand.New(rand.NewPCG(uint64(n), 0))}
	posts := slices.Clone(modelLine().Posts)
	for i := range drivers {
		posts = append(posts, fmt.Sprint("driver:", 19001+2*i))
	}
	for i, post := range posts {
		l.posts = append(l.posts, &postHolder{line: l, index: i, post: post, person: fmt.Sprintf("p%d-%d", n, i), answers: make(chan []byte, 1)})
	}
	return l
}

func (l *workedLine) train(driver int) string { return rulebook.PostTrain(l.posts[driver].post) }

// nextTurn signs a driver on, and runs the train that has waited longest. It leaves out the read-backs, which the
// gateway's answers call for.
func (l *workedLine) nextTurn() []saying {
	driver := func(turn int) int { return desks + turn%(len(l.posts)-desks) }
	sayings := l.signOn(driver(l.turn))
	if l.turn++; l.turn >= trainsAtOnce {
		sayings = append(sayings, l.run(driver(l.turn-trainsAtOnce))...)
	}
	return sayings
}

func (l *workedLine) signOn(driver int) []saying {
	return []saying{
		{from: driver, to: dispatcher, form: "register", fields: fields{"place": modelLine().Places[0].Name, "radio": strconv.Itoa(driver), "length": "48"}},
		{from: station, to: driver, form: "key-issue", fields: fields{"key": strconv.Itoa(driver)}},
	}
}

// run takes a train from one end to the other. The first section needs the two desks' line clear.
func (l *workedLine) run(driver int) (all []saying) {
	say := func(from, to int, form string, given fields) {
		given["train"] = l.train(driver)
		all = append(all, saying{from: from, to: to, form: form, fields: given})
	}
	report := func(form string, at rulebook.Place) {
		if at.ReportedBy == l.posts[dispatcher].post {
			say(dispatcher, station, form, fields{"place": at.Name})
		} else {
			say(driver, dispatcher, form, fields{"place": at.Name})
		}
	}
	places := slices.DeleteFunc(slices.Clone(modelLine().Places), func(p rulebook.Place) bool { return p.Halt })
	for i, next := range places[1:] {
		say(driver, dispatcher, "request", fields{"to": next.Name})
		if i == 0 {
			say(station, dispatcher, "request", fields{"to": next.Name})
			say(dispatcher, station, "permit", fields{"to": next.Name})
		}
		say(dispatcher, driver, "permit", fields{"to": next.Name})
		report("departed", places[i])
		report("arrived", next)
		if i == 0 {
			say(dispatcher, station, "arrival-passed-on", fields{"place": next.Name})
		}
	}
	say(dispatcher, driver, "key-return", fields{})
	say(driver, dispatcher, "terminate", fields{"place": places[len(places)-1].Name})
	return all
}

// work sends one message at a random moment of each period. A message waits for the answer to the one before, as
// it must, but its delay counts from when it was due: a stall is not hidden by the pause that it causes.
func (l *workedLine) work(ctx context.Context, began time.Time, period time.Duration, count int) error {
	for i := range count {
		if len(l.script) == 0 {
			l.script = l.nextTurn()
		}
		due := began.Add(period*time.Duration(i) + time.Duration(l.random.Int64N(int64(period))))
		if err := wait(ctx, time.Until(due)); err != nil {
			return err
		}
		readBack, err := l.send(ctx, l.script[0], due)
		switch {
		case err != nil:
			return fmt.Errorf("line %s: %w", l.id, err)
		case readBack != nil:
			l.script[0] = *readBack
		default:
			l.script = l.script[1:]
		}
	}
	return nil
}

// answer is what the generator needs of a command's entry.
type answer struct {
	Number uint64
	Hash   string
	Body   struct {
		Outcome  string
		Exchange int
		Fields   fields
		Effects  struct {
			Exchanges map[int]struct{ ReadBack []string }
		}
	}
}

// send returns the read-back that the message calls for, if any.
func (l *workedLine) send(ctx context.Context, s saying, due time.Time) (readBack *saying, err error) {
	speaker := l.posts[s.from]
	frame, err := speaker.ask(ctx, api.FrameCommand, api.Command{
		ID: commandID(s.to, due), Post: speaker.post, Listener: l.posts[s.to].post, Form: s.form, Fields: s.fields, Exchange: s.exchange,
	})
	var reply struct{ Data answer }
	if err == nil {
		err = json.Unmarshal(frame, &reply)
	}
	if err != nil {
		return nil, err
	}
	body := reply.Data.Body
	l.acknowledged = append(l.acknowledged, acknowledgement{reply.Data.Number, reply.Data.Hash, s.form, body.Outcome})
	owed := body.Effects.Exchanges[body.Exchange].ReadBack
	if owed == nil {
		return nil, nil
	}
	readBack = &saying{from: s.to, to: s.from, form: messaging.ReadBack, fields: fields{}, exchange: body.Exchange}
	for _, name := range owed {
		readBack.fields[name] = body.Fields[name]
	}
	return readBack, nil
}

func (l *workedLine) lastAcknowledged() uint64 { return l.acknowledged[len(l.acknowledged)-1].number }

func (l *workedLine) measureFrom(now time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.measured, l.warmUp = now, len(l.acknowledged)
}

// delivered notes that a message has just reached its listener.
func (l *workedLine) delivered(due time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.measured.IsZero() && !due.Before(l.measured) {
		l.delays = append(l.delays, time.Since(due))
	}
}
