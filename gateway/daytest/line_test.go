package daytest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"runtime"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	signOnBefore = 15 * time.Minute
	longestShift = 8 * time.Hour
	// mostRounds is far more than the staff need to say all that one minute calls for.
	mostRounds = 100
)

// line is one line's trains and staff. One goroutine at a time works it.
type line struct {
	*day
	service
	ctx    context.Context
	book   *rulebook.Rulebook
	random *rand.Rand

	trains   []*train
	desks    []*person
	accounts []api.Sample
	// relief is when each desk's shift ends.
	relief map[string]time.Time
	// version grows with all that the staff do.
	version int
	// tried has what was set in motion, and counts what happened. sent has the id of every command given to the app.
	tried, counts map[string]int
	sent          []string
}

// failf ends the line's goroutine, and with this minute the day.
func (l *line) failf(format string, values ...any) {
	l.t.Helper()
	l.t.Errorf("line %s, %s: %s", l.book.Number, l.now.In(l.book.Location()).Format("15:04"), fmt.Sprintf(format, values...))
	runtime.Goexit()
}

func (l *line) check(err error) {
	if err != nil {
		l.t.Helper()
		l.failf("%v", err)
	}
}

// chance is true the first time, so that a short day has everything, and then once in so many.
func (l *line) chance(event string, oneIn int) bool {
	if l.random.IntN(oneIn) != 0 && l.tried[event] > 0 {
		return false
	}
	l.tried[event]++
	return true
}

// posts are the fixed ones that have to do with trains from end to end, dispatchers first.
func (l *line) posts() []string {
	return slices.DeleteFunc(slices.Clone(l.book.Posts), func(post string) bool {
		return !slices.ContainsFunc(stations(l.book), func(place string) bool {
			return l.book.Place(place).ReportedBy == post || l.book.Dispatcher(place) == post
		})
	})
}

func (l *line) importTimetable() {
	l.importing.Lock()
	defer l.importing.Unlock()
	l.request(l.signIn(admin), http.MethodPost, "/timetable", timetableCSV(l.book, l.trains), new(api.Imported))
}

func (l *line) open() {
	l.importTimetable()
	for _, post := range l.posts() {
		l.desks = append(l.desks, l.seat(l.hire(post, "")))
		l.relief[post] = l.now.Add(min(longestShift, l.length/3))
	}
}

func (l *line) staff() []*person {
	all := slices.Clone(l.desks)
	for _, t := range l.trains {
		all = append(all, t.crew...)
	}
	return all
}

func (l *line) holder(post string) *person {
	for _, p := range l.staff() {
		if p.post == post {
			return p
		}
	}
	l.failf("nobody is at %s", post)
	return nil
}

// minute lets everybody act until nobody has anything left to do.
func (l *line) minute() {
	l.weather()
	for _, t := range l.trains {
		l.run(t)
	}
	for round, before := 0, -1; l.version != before; round++ {
		if before = l.version; round > mostRounds {
			l.failf("the staff talk without end\n%s", l.describe())
		}
		for _, p := range l.staff() {
			if slices.Contains(l.staff(), p) { // they may have gone off duty in this round
				l.act(p)
			}
		}
	}
}

func (l *line) weather() {
	begins := (l.length * 5 / 12).Truncate(time.Minute)
	state := map[time.Duration]string{begins: "poor", begins + max(time.Hour, (l.length/8).Truncate(time.Minute)): "good"}[l.now.Sub(dayBegins)]
	if state != "" {
		desk := l.desks[0]
		if desk.socket == nil {
			l.regainLink(desk)
		}
		l.send(desk, l.command(desk, messaging.Step{Form: "visibility", Listener: rulebook.Log, Fields: fields{"state": state}}), messaging.OK)
	}
}

// run does for a train what no step leads to.
func (l *line) run(t *train) {
	if t.crew == nil && !t.ended && !l.now.Before(t.start.Add(-signOnBefore)) && l.hasRoom(t) {
		t.ready, t.crew = t.start.Add(l.delay()), []*person{l.seat(l.hire("driver:"+t.number, ""))}
		if l.conductors {
			t.crew = append(t.crew, l.seat(l.hire("conductor:"+t.number, "")))
		}
		if dispatcher := l.desks[0]; dispatcher.socket != nil && l.chance(transmissions, 6) {
			l.say(t.crew[0], dispatcher)
			l.say(dispatcher, t.crew[0])
		}
	}
	if !l.interlocked() {
		return
	}
	if l.signal(t); t.crew != nil && l.mayEnd(t) {
		// An interlocked line expects no report of the end of a run, and so offers none.
		l.end(t.crew[0], t, messaging.Step{Form: "terminate", Listener: l.book.Dispatcher(t.route[t.at]), Fields: fields{"place": t.route[t.at]}})
	}
}

func (l *line) mayEnd(t *train) bool {
	return t.home() && !l.now.Before(t.ready) && !slices.ContainsFunc(l.staff(), func(p *person) bool { return p.socket == nil })
}

func (l *line) end(p *person, t *train, step messaging.Step) {
	if p.knows().state.Trains[t.number].Key != "" {
		desk := l.desks[0]
		if keeper := l.book.Place(t.route[t.at]).ReportedBy; keeper != "" {
			desk = l.holder(keeper)
		}
		l.send(desk, l.command(desk, messaging.Step{Form: "key-return", Listener: t.crew[0].post, Fields: fields{"train": t.number}}), messaging.OK)
	}
	l.send(p, l.command(p, step), messaging.OK)
	for _, member := range t.crew {
		l.dismiss(member)
	}
	t.crew, t.ended = nil, true
}

func (l *line) changeDriver(t *train) {
	old := t.crew[0]
	l.dismiss(old)
	t.crew[0] = l.seat(l.hire(old.post, old.Name))
}

// handOver gives a desk to a successor, who accepts the list that they are shown.
func (l *line) handOver(old *person) {
	var offer api.Handover
	var shown api.Handovers
	next := l.hire(old.post, old.Name)
	l.request(old.client, http.MethodPost, "/handovers", api.OfferHandover{Post: old.post}, &offer)
	l.request(next.client, http.MethodGet, "/handovers", nil, &shown)
	if len(shown.Offers) != 1 || shown.Offers[0].Offer != offer.Offer {
		l.failf("%s was offered in entry %d, but the successor sees %+v", old.post, offer.Offer, shown.Offers)
	}
	l.request(next.client, http.MethodPost, "/handovers/accept", api.AcceptHandover{Post: old.post, Digest: shown.Offers[0].Digest}, new(api.Holder))
	l.dismiss(old)
	l.desks[slices.Index(l.desks, old)], l.relief[old.post] = l.seat(next), l.now.Add(longestShift)
}

func (l *line) quiet() bool {
	return !slices.ContainsFunc(l.trains, func(t *train) bool { return !t.ended }) &&
		!slices.ContainsFunc(l.desks, func(p *person) bool { return p.socket == nil })
}

// describe says where the trains are, and what each post is offered.
func (l *line) describe() (text string) {
	for _, t := range l.trains {
		if t.crew != nil {
			text += fmt.Sprintf("train %s: %s, out %t, at the signal %t\n", t.number, t.route[t.at], t.out, t.atSignal)
		}
	}
	for _, p := range l.staff() {
		for _, step := range p.steps {
			text += fmt.Sprintf("%s > %s: %s %v, asks %v, due %t %v\n", p.post, step.Listener, step.Form, step.Fields, step.Ask, step.Due, append(step.Reasons, step.Hold...))
		}
	}
	return text
}
