package messaging

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// speak decides a message whose form is known.
func (t *turn) speak() (err error) {
	t.Form, t.Urgent = t.form.ID, t.form.Urgent
	t.endLapsedRuns()
	if missing, err := t.complete(); err != nil {
		return err
	} else if missing != nil {
		return &rulebook.Error{Code: rulebook.MissingField, Message: fmt.Sprintf("%s needs %s", t.Form, strings.Join(missing, ", "))}
	}
	if t.said, err = t.book.Say(t.form, t.Speaker, t.Listener, t.Fields); err != nil {
		return err
	}
	t.Words = t.said.Words
	behaviour := acts[t.form.Act]
	t.checkSpeaker(behaviour.report)
	t.checkVerified(behaviour.report)
	t.checkRecorded()
	t.checkAllStop()
	if behaviour.report {
		t.Thread = t.train().Thread
	}
	t.followProcedure()
	if behaviour.decide != nil {
		behaviour.decide(t)
	}
	if t.Exchange == 0 && t.safetyFields() != nil && t.Listener != rulebook.Log {
		t.openReadBack()
	}
	t.openMatter()
	if len(t.Reasons) == 0 && len(t.state.Exchanges[key(t.Exchange)].ReadBack) == 0 {
		t.stand(t.exchange())
	}
	return nil
}

// stand gives a message its effect, once nothing more is awaited for it.
func (t *turn) stand(exchange ledger.Exchange) {
	if confirm := acts[t.form.Act].confirm; confirm != nil {
		confirm(t, exchange)
	}
	if !t.doubted {
		t.closeMatter(exchange)
		t.addTasks(exchange)
	}
}

// checkRecorded keeps a spoken order, or its spoken read-back, from counting while voice is not recorded.
func (t *turn) checkRecorded() {
	behaviour := acts[t.form.Act]
	orders := len(t.form.ReadBack) > 0 && !t.form.Urgent && !behaviour.report && !behaviour.statement
	if orders && t.spokenUnrecorded() {
		t.refuse(t.form.Cite, "unrecorded", nil)
	}
}

func (t *turn) spokenUnrecorded() bool {
	return (t.message.Channel == Voice || t.message.Channel == Phone) && !t.message.Recorded
}

// complete fills the fields that the speaker need not give, and returns the required ones that are still missing.
func (t *turn) complete() (missing []string, err error) {
	fill := func(field, value string) {
		if t.form.Has(field) && t.Fields[field] == "" && value != "" {
			t.Fields[field] = value
		}
	}
	maps.Copy(t.Fields, t.form.Fixed)
	if fill("train", t.Train); t.form.Has("train") {
		t.Train = t.Fields["train"]
	}
	if t.form.Has("name") && t.Fields["name"] == "" {
		if t.Fields["name"], err = t.book.Value("name", t.message.Name); err != nil {
			return nil, err
		}
	}
	if t.form.Act == vocabulary.Order || t.form.Act == vocabulary.Revoke {
		t.Fields["order"] = key(t.state.Counters["order"] + 1)
	}
	train := t.train()
	fill("time", t.now.In(t.book.Location()).Format("15:04"))
	fill("desk", t.deskName())
	if train.Length > 0 {
		fill("length", strconv.Itoa(train.Length))
	}
	if t.form.Act == vocabulary.Request {
		fill("phone", train.Phone)
		fill("radio", train.Radio)
	}
	if t.form.Act == vocabulary.PossessionRequest && rulebook.PostKind(t.Speaker) == "worker" {
		fill("phone", t.message.Caller)
	}
	if t.form.Act == vocabulary.KeyRelease && t.Received == "" && t.Train == "" {
		for _, asked := range t.state.Exchanges.Where(t.asksForKeys) {
			fill("until", asked.Fields["until"])
		}
	}
	if t.Received == "" {
		fill("last", t.state.Last[sectionKey(t.nextSection(train))])
	}
	for _, field := range t.form.Fields {
		if fill(field, t.book.Fields[field].Default); field == "place" {
			fill(field, t.impliedPlace(train))
		}
		if t.Fields[field] == "" {
			missing = append(missing, field)
		}
	}
	return missing, nil
}

// deskName is the name of the listener's desk, or failing that the speaker's, as a value of the field "desk".
func (t *turn) deskName() string {
	for _, post := range []string{t.Listener, t.Speaker} {
		if _, name, _ := strings.Cut(post, ":"); t.form.Has("desk") && rulebook.IsDesk(post) {
			value, _ := t.book.Value("desk", name)
			return value
		}
	}
	return ""
}

// impliedPlace is the speaker's own place, or where the train stands. An arrival must always name its place, and so
// must any other report, unless its formula has no blank for it.
func (t *turn) impliedPlace(train ledger.Train) string {
	if acts[t.form.Act].report && (t.form.Act == vocabulary.Arrived || t.Received == "" && t.speaksOf("place")) {
		return ""
	}
	for _, place := range t.book.Places {
		if place.ReportedBy == t.Speaker && (t.Train == "" || acts[t.form.Act].report || !rulebook.IsDesk(t.Speaker)) {
			return place.Name
		}
	}
	return train.Position.Place
}

func (t *turn) speaksOf(field string) bool {
	return slices.ContainsFunc(t.form.Wording, func(w rulebook.Wording) bool { return strings.Contains(w.Text[t.book.Language], "{"+field) })
}
