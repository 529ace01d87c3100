package demo

import (
	"context"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	turnEvery = 250 * time.Millisecond
	// awayFor is how long a person may be gone before a colleague takes their post over.
	awayFor = 15 * time.Second
	// aloneFor is how long a dispatcher sits at an empty line before trains turn up.
	aloneFor = 4 * time.Second
)

// director decides which posts the colleagues hold, and gives each its turn. Only one goroutine uses it.
type director struct {
	url  string
	book *rulebook.Rulebook
	cast cast
	now  func() time.Time
	log  *slog.Logger

	observer   *client.Client
	colleagues map[string]*colleague
	// starts maps a train that a colleague is to sign on to its place.
	starts map[string]string
	// opposed holds the people's trains that have been given one coming the other way.
	opposed map[string]bool
	waits   waits
}

func newDirector(url string, book *rulebook.Rulebook, c cast, config gateway.Config) *director {
	return &director{
		url: url, book: book, cast: c, now: config.Now, log: config.Log,
		colleagues: map[string]*colleague{}, starts: map[string]string{}, opposed: map[string]bool{},
	}
}

func (d *director) run(ctx context.Context) {
	ticker := time.NewTicker(turnEvery)
	defer ticker.Stop()
	reported := ""
	for {
		if err := d.turn(ctx); err != nil && ctx.Err() == nil && err.Error() != reported {
			reported = err.Error()
			d.log.Warn("a simulated colleague could not act", "cause", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

// turn looks at the line once, and lets each colleague take at most one step.
func (d *director) turn(ctx context.Context) error {
	line, err := d.look(ctx)
	if err != nil {
		return err
	}
	d.waits.begin(d.now())
	d.planTrains(line)
	err = d.staffPosts(ctx, line)
	for _, post := range slices.Sorted(maps.Keys(d.colleagues)) {
		err = errors.Join(err, d.attend(ctx, d.colleagues[post]), d.act(ctx, d.colleagues[post], line))
	}
	d.answerRadio(ctx, line)
	return err
}

func (d *director) look(ctx context.Context) (view, error) {
	if d.observer == nil {
		observer, err := client.SignIn(ctx, d.url, api.SignIn{Sample: simulatedID("dispatcher"), Device: "demo"})
		if err != nil {
			return view{}, err
		}
		d.observer = observer
	}
	snapshot, err := d.observer.State(ctx, d.book.ID)
	if err != nil {
		d.observer = nil
	}
	return view{snapshot}, err
}

// planTrains sends a train against each person's first request, and gives a lone dispatcher something to do.
func (d *director) planTrains(line view) {
	known := func(train string) bool { return line.State.Trains[train].Registered }
	maps.DeleteFunc(d.starts, func(train, _ string) bool { return known(train) || line.personAt("driver:"+train) })
	maps.DeleteFunc(d.opposed, func(train string, _ bool) bool { return !known(train) })
	for _, request := range line.peoplesRequests() {
		if !d.opposed[request.Train] {
			d.opposed[request.Train] = true
			d.oppose(line, line.State.Trains[request.Train], request.Fields["to"])
		}
	}
	people := line.people(d.cast)
	alone := len(people) > 0 && !slices.ContainsFunc(people, func(h api.Holder) bool { return rulebook.PostTrain(h.Post) != "" })
	if alone && len(line.State.Trains) == 0 && len(d.starts) == 0 && d.waits.over("alone", aloneFor) {
		for _, t := range d.cast.Traffic {
			d.starts[t.Train] = t.Place
		}
	}
}

func (d *director) oppose(line view, train ledger.Train, place string) {
	if train.Position.Place == "" || d.book.Next(train.Position.Place, train.Direction) != place {
		return
	}
	track := d.book.Place(place).Enter[train.Direction.Opposite()]
	for _, hold := range line.State.Holds {
		if hold.Place == place && hold.Track == track {
			return
		}
	}
	for _, number := range d.cast.Opposing {
		n, _ := strconv.Atoi(number)
		if _, taken := line.State.Trains[number]; !taken && (n%2 == 1) != (train.Direction == ledger.Odd) {
			d.starts[number] = place
			return
		}
	}
}

// staffPosts puts a colleague at each post that the line needs and no person holds.
func (d *director) staffPosts(ctx context.Context, line view) (err error) {
	needed := slices.Clone(d.book.Posts)
	for number, train := range line.State.Trains {
		if train.Registered {
			needed = append(needed, "driver:"+number)
		}
	}
	for number := range d.starts {
		needed = append(needed, "driver:"+number)
	}
	// Whether a person is out of sight or gone shows only when a colleague tries to relieve them.
	for _, person := range line.people(d.cast) {
		if !slices.Contains(needed, person.Post) && d.cast.has(person.Post) {
			needed = append(needed, person.Post)
		}
	}
	for post, c := range d.colleagues {
		if c.lost() || !slices.Contains(needed, post) {
			c.dismiss(ctx)
			delete(d.colleagues, post)
		}
	}
	for _, post := range needed {
		holder, held := line.holder(post)
		// Someone on a plain phone is never connected, and is at their post all the same.
		present := holder.Online || holder.Device == api.PlainPhone
		if d.colleagues[post] != nil || held && !holder.Person.Simulated && (present || !d.waits.over("away "+post, awayFor)) {
			continue
		}
		c, failed := seat(ctx, d.url, d.book.ID, post)
		if failed == nil {
			d.colleagues[post] = c
		}
		d.waits.restart("away " + post)
		err = errors.Join(err, unlessYielded(failed))
	}
	return err
}

// unlessYielded drops the errors that only mean that a person has taken the post.
func unlessYielded(err error) error {
	if refusal, ok := errors.AsType[*api.Error](err); ok && (refusal.Code == api.PostHeld || refusal.Code == api.NotYourPost) {
		return nil
	}
	return err
}

func (d *director) dismissAll() {
	for _, c := range d.colleagues {
		c.disconnect()
	}
}

// waits times conditions across turns. One that is not asked about in a turn starts again.
type waits struct {
	now            time.Time
	earlier, since map[string]time.Time
}

func (w *waits) begin(now time.Time) {
	w.now, w.earlier, w.since = now, w.since, map[string]time.Time{}
}

// keep lets every wait run on through a turn in which it could not be asked about.
func (w *waits) keep() { maps.Copy(w.since, w.earlier) }

func (w *waits) restart(condition string) {
	delete(w.earlier, condition)
	delete(w.since, condition)
}

func (w *waits) over(condition string, wait time.Duration) bool {
	began, ok := w.earlier[condition]
	if !ok {
		began = w.now
	}
	w.since[condition] = began
	return w.now.Sub(began) >= wait
}

// view is the line as the director sees it in one turn.
type view struct{ api.Snapshot }

func (v view) holder(post string) (api.Holder, bool) {
	for _, holder := range v.Holders {
		if holder.Post == post {
			return holder, true
		}
	}
	return api.Holder{}, false
}

// people returns the real holders who have an app. A page that is out of sight is not online, so whoever a colleague
// could relieve counts until that has happened.
func (v view) people(c cast) []api.Holder {
	return slices.DeleteFunc(slices.Clone(v.Holders), func(h api.Holder) bool {
		return h.Person.Simulated || h.Device == api.PlainPhone || !h.Online && !c.has(h.Post)
	})
}

// has reports whether a colleague could hold a post.
func (c cast) has(post string) bool { return c.Colleagues[rulebook.PostKind(post)] != "" }

func (v view) personAt(post string) bool {
	holder, held := v.holder(post)
	return held && !holder.Person.Simulated
}

// peoplesRequests returns the open requests of real drivers for a permit.
func (v view) peoplesRequests() []ledger.Exchange {
	return slices.DeleteFunc(v.State.Exchanges.Rows(), func(e ledger.Exchange) bool {
		return !e.Asked || e.Fields["to"] == "" || rulebook.PostTrain(e.Speaker) == "" || !v.personAt(e.Speaker)
	})
}
