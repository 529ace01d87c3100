package messaging

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/sentence"
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// The procedures that a rulebook builds from plain forms: requests and their grants, matters, and tasks.

// ask opens a request, in place of the speaker's earlier one of the same form about the same thing.
func (t *turn) ask() {
	t.closeExchanges(func(e ledger.Exchange) bool {
		return e.Form == t.Form && sameSide(e.Speaker, t.Speaker) && e.Listener == t.Listener && e.Train == t.Train &&
			e.Fields["place"] == t.Fields["place"] && e.Fields["item"] == t.Fields["item"]
	})
	t.checkListedCaller()
	t.openRequest()
}

// checkListedCaller takes a worker's request by phone, of the forms in the rule's own section, only from the number
// that is on file for that worker, and on a recorded call.
func (t *turn) checkListedCaller() {
	cite, on := t.rule(vocabulary.ListedCallers)
	if !on || cite != t.form.Cite || t.message.Channel != Phone || rulebook.PostKind(t.Speaker) != "worker" {
		return
	}
	switch plan := t.state.Plans[t.Speaker]; {
	case plan.Leader == "":
		t.refuse(cite, "wrong-speaker.no-plan", values{"post": sentence.Post(t.Speaker)})
	case t.message.Caller != plan.Phone:
		t.refuse(cite, "wrong-speaker.caller", nil)
	}
	if t.spokenUnrecorded() {
		t.refuse(cite, "unrecorded", nil)
	}
}

func (t *turn) deny() {
	denied := t.closeExchanges(func(e ledger.Exchange) bool {
		return e.Asked && e.Listener == t.Speaker && sameSide(e.Speaker, t.Listener) &&
			(t.Train == "" || e.Train == t.Train) && (t.message.Exchange == 0 || e.Number == t.message.Exchange)
	})
	if len(denied) == 0 {
		t.refuse(t.form.Cite, "no-request.deny", nil)
		return
	}
	t.Exchange, t.Thread = denied[0].Number, denied[0].Thread
}

// followProcedure ties a message to the request that it grants, the matter that it needs and the task that it does.
func (t *turn) followProcedure() {
	if t.form.Grants != "" {
		granted := t.closeExchanges(func(e ledger.Exchange) bool {
			return e.Form == t.form.Grants && e.Listener == t.Speaker && sameSide(e.Speaker, t.Listener) && t.sameSubject(e.Train, e.Fields)
		})
		if len(granted) == 0 {
			t.refuse(t.form.Cite, "no-request.form", values{"asked": t.book.Form(t.form.Grants).Title})
		} else {
			t.Thread = granted[0].Thread
		}
	}
	t.followMatter()
	t.warnOfBars()
	t.doTask()
}

// sameSubject is false only where this message and another both name a train, place or item, and differ in it.
func (t *turn) sameSubject(train string, fields map[string]string) bool {
	return agree(train, t.Train) && agree(fields["place"], t.Fields["place"]) && agree(fields["item"], t.Fields["item"])
}

func agree(a, b string) bool { return a == "" || b == "" || a == b }

// addTasks notes the messages that should follow one that now stands.
func (t *turn) addTasks(exchange ledger.Exchange) {
	party := func(name string) string {
		return cmp.Or(map[string]string{"speaker": exchange.Speaker, "listener": exchange.Listener}[name], t.postsFor([]string{name})[0])
	}
	for _, next := range t.form.Then {
		task := ledger.Task{
			Form: next.Form, Speaker: party(next.From), Listener: party(next.To), Thread: exchange.Thread, Check: next.Check,
		}
		form := t.book.Form(next.Form)
		if form.Has("train") {
			task.Train = exchange.Train
		}
		called := t.routeOf(form, task.Speaker, task.Listener) != nil && t.present(form, task.Listener)
		for field, value := range next.When {
			called = called && exchange.Fields[field] == value
		}
		if !called {
			continue
		}
		for _, field := range filter(next.Carry, func(field string) bool { return exchange.Fields[field] != "" }) {
			if task.Fields == nil {
				task.Fields = map[string]string{}
			}
			task.Fields[field] = exchange.Fields[field]
		}
		if next.Minutes > 0 {
			task.Due = t.now.Add(time.Duration(next.Minutes) * time.Minute)
		}
		t.state.Tasks[taskKey(task)] = task
	}
}

// present is false for an attendant who has not opened the matter that a form needs, such as being on duty.
func (t *turn) present(form *rulebook.Form, listener string) bool {
	return form.Needs == "" || rulebook.PostKind(listener) != "attendant" ||
		slices.ContainsFunc(t.state.Matters.Rows(), func(m ledger.Matter) bool { return m.Kind == form.Needs && m.Speaker == listener })
}

// distinguishing are the fields, beyond train, place and item, that keep two unchecked tasks of one form apart.
var distinguishing = []string{"from", "to", "order", "text"}

func taskKey(task ledger.Task) string {
	parts := []string{task.Form, task.Speaker, task.Listener, task.Train, task.Fields["place"], task.Fields["item"]}
	for _, field := range distinguishing {
		if !task.Check && task.Fields[field] != "" {
			parts = append(parts, task.Fields[field])
		}
	}
	return strings.Join(parts, " ")
}

// tasksDone returns the tasks that this message does. Of several that fit, it is those that it repeats exactly or,
// if it repeats none, the first.
func (t *turn) tasksDone() []ledger.Task {
	fitting := t.state.Tasks.Where(func(task ledger.Task) bool {
		return task.Form == t.Form && sameSide(task.Speaker, t.Speaker) && sameSide(task.Listener, t.Listener) &&
			t.sameSubject(task.Train, task.Fields)
	})
	exact := filter(fitting, func(task ledger.Task) bool {
		return task.Check || !slices.ContainsFunc(distinguishing, func(field string) bool {
			return task.Fields[field] != "" && !t.book.SameValue(field, task.Fields[field], t.Fields[field])
		})
	})
	if exact == nil && fitting != nil {
		return fitting[:1]
	}
	return exact
}

// doTask ends the tasks that this message does. One that is checked must be met in every field.
func (t *turn) doTask() {
	var wrong []string
	for _, task := range t.tasksDone() {
		t.Thread = cmp.Or(t.Thread, task.Thread)
		delete(t.state.Tasks, taskKey(task))
		wrong = filter(slices.Concat(t.form.Fields, t.form.Optional), func(field string) bool {
			return task.Check && task.Fields[field] != "" && !t.book.SameValue(field, task.Fields[field], t.Fields[field])
		})
	}
	if !acts[t.form.Act].report {
		t.Mismatch = wrong
	}
}
