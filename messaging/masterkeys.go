package messaging

import (
	"cmp"
	"maps"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// issueKey settles what was owed for that train number, or for that key.
func (t *turn) issueKey() {
	train := t.train()
	train.Key = t.Fields["key"]
	maps.DeleteFunc(t.state.Tasks, func(_ string, task ledger.Task) bool {
		return t.isOwedKey(task) || task.MasterKey != "" && task.MasterKey == train.Key
	})
	t.keep(train)
}

// returnKey takes one key back: that of an earlier train of this number if it is owed, and else the train's own.
func (t *turn) returnKey() {
	maps.DeleteFunc(t.state.Tasks, func(_ string, task ledger.Task) bool { return t.isOwedKey(task) })
	if train, known := t.state.Trains[t.Train]; known && t.before.Tasks.Where(t.isOwedKey) == nil {
		train.Key = ""
		t.keep(train)
	}
}

func (t *turn) isOwedKey(task ledger.Task) bool { return task.MasterKey != "" && task.Train == t.Train }

// oweKey keeps the master key of a train that has left the ledger, as a task of the desk that is to take it back.
func (t *turn) oweKey(train ledger.Train) {
	form, place := t.formFor(vocabulary.KeyReturn), train.Position.Place
	if form == nil || train.MasterKey() == "" {
		return
	}
	task := ledger.Task{Form: form.ID, Listener: "driver:" + train.Number, Train: train.Number, MasterKey: train.Key}
	for _, desk := range []string{t.reporter(place), t.book.Dispatcher(place)} {
		if t.routeOf(form, desk, task.Listener) != nil {
			task.Speaker = cmp.Or(task.Speaker, desk)
		}
	}
	if task.Speaker != "" {
		t.state.Tasks[taskKey(task)] = task
	}
}

// masterKeySteps offers a desk to hand the key to a train that has none, and to take it back from one that has come
// in at the desk's own station.
func (p *planner) masterKeySteps(train ledger.Train) {
	step := Step{Train: train.Number, Listener: "driver:" + train.Number}
	keeper, hasRun := p.reporter(train.Position.Place), train.LastArrival.Speaker != ""
	switch {
	case p.has(vocabulary.MasterKey) && train.Registered && train.Key == "":
		step.Due = !hasRun && (keeper == p.post || keeper == "" && rulebook.PostKind(p.post) == "dispatcher")
		p.offer(vocabulary.KeyIssue, step)
	case train.MasterKey() != "" && hasRun && keeper == p.post && p.settled(train, train.Position.Place):
		step.Due = p.nextSection(train).To == ""
		p.offer(vocabulary.KeyReturn, step)
	}
}
