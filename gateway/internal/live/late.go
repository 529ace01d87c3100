package live

import (
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	// clockSlack is how far ahead of the gateway a report's own time may be and still be put into its words.
	clockSlack = time.Minute
	maxStages  = 6
)

// factActs tell what has happened, although they move no train.
var factActs = []string{"note", "boarded", "key-restore"}

// mayWait reports whether a form only tells a fact, and so is still true when it arrives late. What asks, orders,
// answers, or lets a crew act is never such a form.
func mayWait(form *rulebook.Form, post string) bool {
	var listeners []string
	for _, route := range form.Routes {
		if rulebook.Selects(route.From, post) {
			listeners = append(listeners, route.To...)
		}
	}
	switch {
	case messaging.IsReport(form):
		return true
	case !slices.Contains(factActs, form.Act) || form.Grants != "" || form.Needs != "":
		return false
	}
	return form.Urgent || !slices.ContainsFunc(listeners, func(to string) bool { return to != rulebook.Log && !calls.IsDesk(to) })
}

func (l *Line) checkMade(post string, command api.Command) error {
	if command.Made.IsZero() {
		return nil
	}
	if _, err := command.Made.MarshalJSON(); err != nil {
		return api.Errorf(api.Malformed, "made must be a time such as 2026-03-02T06:00:00+01:00")
	}
	if form := l.Book.Form(command.Form); form == nil || !mayWait(form, post) || command.Spoken != nil {
		return api.Errorf(api.Malformed, "only a report may have waited, and so say when it was made; %q is none", command.Form)
	}
	return nil
}

// timed returns a command's fields, with the time at which it was made unless it names another.
func (l *Line) timed(command api.Command, now time.Time) map[string]string {
	form := l.Book.Form(command.Form)
	if command.Made.IsZero() || command.Made.After(now.Add(clockSlack)) || form == nil || !form.Has("time") || command.Fields["time"] != "" {
		return command.Fields
	}
	fields := map[string]string{}
	maps.Copy(fields, command.Fields)
	fields["time"] = command.Made.In(l.Book.Location()).Format("15:04")
	return fields
}

// sameReport reports whether a command is a copy of an entry's report that waited. A text may have lost its accents.
func (l *Line) sameReport(first api.Entry, b api.Command) bool {
	earlier, err := first.Message()
	a := earlier.Command
	if err != nil || a.Made.IsZero() && b.Made.IsZero() {
		return false
	}
	for name, value := range a.Fields {
		x, errX := l.Book.Value(name, value)
		y, errY := l.Book.Value(name, b.Fields[name])
		if value != b.Fields[name] && (errX != nil || errY != nil || !l.Book.SameValue(name, x, y)) {
			return false
		}
	}
	alike := len(a.Fields) == len(b.Fields)
	a.Fields, b.Fields = nil, nil
	return alike && sameCommand(a, b)
}

// Answered returns the entry of a command that this person has sent before, by any channel.
func (l *Line) Answered(by Actor, command api.Command) (first api.Entry, repeated bool, err error) {
	return l.firstAnswer(api.Message{Command: command, Person: by.Person})
}

// Outlook returns the reports that a holder could make without a link. It plays the due ones on a copy of the ledger.
func (l *Line) Outlook(holder api.Holder) api.Outlook {
	outlook := api.Outlook{Reports: []string{}, Stages: [][]messaging.Step{}}
	for i, form := range l.Book.Forms {
		own := slices.ContainsFunc(form.Routes, func(r rulebook.Route) bool { return rulebook.Selects(r.From, holder.Post) })
		if own && mayWait(&l.Book.Forms[i], holder.Post) {
			outlook.Reports = append(outlook.Reports, form.ID)
		}
	}
	trial, now := messaging.NewLine(l.Book), l.now()
	trial.Apply(ledger.New().Diff(l.state()))
	for range maxStages {
		steps := slices.DeleteFunc(append([]messaging.Step{}, trial.Steps(holder.Post, holder.Person.Name, now)...), func(s messaging.Step) bool {
			return !slices.Contains(outlook.Reports, s.Form)
		})
		for i := range steps {
			steps[i].Words = nil // they quote the time of day
		}
		outlook.Stages = append(outlook.Stages, steps)
		due := slices.IndexFunc(steps, func(s messaging.Step) bool { return s.Due })
		if due < 0 || !play(trial, holder, steps[due], now) {
			break
		}
	}
	return outlook
}

func (l *Line) state() ledger.State {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.ledger.State()
}

func play(trial *messaging.Line, holder api.Holder, step messaging.Step, now time.Time) bool {
	decision, err := trial.Decide(messaging.Message{
		Speaker: holder.Post, Listener: step.Listener, Person: holder.Person.ID, Name: holder.Person.Name,
		Form: step.Form, Fields: step.Fields, Exchange: step.Exchange, Time: now, Channel: messaging.App,
	})
	trial.Apply(decision.Effects)
	return err == nil && decision.Outcome == messaging.OK
}
