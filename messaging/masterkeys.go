package messaging

import (
	"cmp"
	"maps"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// setKey gives the train a master key or, for none, takes its key back. Either settles what was owed for that train
// number, or for that key.
func (t *turn) setKey(masterKey string) {
	maps.DeleteFunc(t.state.Tasks, func(_ string, task ledger.Task) bool {
		return task.MasterKey != "" && (task.Train == t.Train || task.MasterKey == masterKey)
	})
	train, known := t.state.Trains[t.Train]
	if masterKey != "" {
		train, known = t.train(), true
	}
	if train.Key = masterKey; known {
		t.keep(train)
	}
}

// oweKey keeps the master key of a train that has ended on the ledger, as a task of the desk that is to take it back.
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
