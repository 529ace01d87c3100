package messaging

import (
	"slices"

	"github.com/vetel-rail/vetel/messaging/internal/sentence"
	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// route returns the form's route between two posts for this train, preferring one that is always open.
func (t *turn) route(speaker, listener string) *rulebook.Route {
	return t.routeOf(t.form, speaker, listener)
}

func (t *turn) routeOf(form *rulebook.Form, speaker, listener string) (found *rulebook.Route) {
	for i, route := range form.Routes {
		if speaker != listener && rulebook.Selects(route.From, speaker) && rulebook.Selects(route.To, listener) &&
			(route.Direction == "" || route.Direction == t.train().Direction) && (found == nil || !route.CommsFailed) {
			found = &form.Routes[i]
		}
	}
	return found
}

func (t *turn) checkSpeaker(report bool) {
	wrong := func(cite, sentenceKey string, given values) {
		if report {
			t.doubt(sentenceKey, given)
		} else {
			t.refuse(cite, sentenceKey, given)
		}
	}
	switch route := t.route(t.Speaker, t.Listener); {
	case route == nil:
		wrong(t.form.Cite, "wrong-speaker", nil)
	case route.CommsFailed && !t.train().CommsFailed:
		wrong(t.form.Cite, "wrong-speaker.comms", nil)
	}
	spokesman := t.spokesman(t.train())
	onlySpokesman := slices.Contains([]string{vocabulary.Request, vocabulary.Permit, vocabulary.Arrived}, t.form.Act)
	for _, post := range []string{t.Speaker, t.Listener} {
		switch own := rulebook.PostTrain(post); {
		case own == "" || post == spokesman:
		case spokesman != "" && onlySpokesman:
			wrong(t.book.Rules[vocabulary.CrossingSpokesman].Cite, "wrong-speaker.spokesman", values{"post": sentence.Post(spokesman)})
		case own != t.Train && !t.isOwed():
			wrong(t.form.Cite, "wrong-speaker.other-train", values{"post": sentence.Post(post)})
		}
	}
}

// isOwed reports whether this message is a task of its speaker's. One that a conductor took on for the other train at
// a crossing outlasts the crossing.
func (t *turn) isOwed() bool {
	return slices.ContainsFunc(t.state.Tasks.Rows(), func(task ledger.Task) bool {
		return task.Form == t.form.ID && task.Speaker == t.Speaker && task.Listener == t.Listener && task.Train == t.Train
	})
}

// IsReport reports whether a form states a fact about track, which is never refused.
func IsReport(form *rulebook.Form) bool { return acts[form.Act].report }

func (t *turn) checkVerified(report bool) {
	switch {
	case t.message.Kept && report && !t.doubted:
		t.doubted = true
		t.raise("kept-report", nil)
	case !t.message.Unverified:
	case report:
		t.doubt("wrong-speaker.unverified", nil)
	case !t.Urgent:
		t.refuse("", "wrong-speaker.unverified", nil)
	}
}

// doubt raises one alarm for a report from the wrong speaker.
func (t *turn) doubt(sentenceKey string, given values) {
	if !t.doubted {
		t.doubted = true
		t.raise("wrong-speaker", values{"why": t.say(sentenceKey, given)})
	}
}

// reporter returns the post that watches a place, or "" where the crew must report.
func (t *turn) reporter(place string) string {
	if p := t.book.Place(place); p != nil && !t.state.Closed[place] {
		return p.ReportedBy
	}
	return ""
}

// secondHand reports whether the speaker is neither on the train nor at the place.
func (t *turn) secondHand(place string) bool {
	return rulebook.PostTrain(t.Speaker) == "" && t.reporter(place) != t.Speaker
}

func (t *turn) doubtReporter(place string) {
	reporter := sentence.Post(t.reporter(place))
	if t.reporter(place) == "" {
		reporter = sentence.Post("crew:" + t.Train)
	}
	t.doubt("wrong-speaker.reporter", values{"post": reporter})
}

// checkEnds applies on a line worked by line clear: the desk ahead grants, to the desk behind or, away from that
// desk, to the crew.
func (t *turn) checkEnds(train ledger.Train, granter, asker string) {
	if train.Position == (ledger.Position{}) {
		return
	}
	behind, ahead := t.book.Places[0], t.book.Places[len(t.book.Places)-1]
	if train.Direction == ledger.Even {
		behind, ahead = ahead, behind
	}
	if granter != ahead.ReportedBy {
		t.refuse(t.form.Cite, "wrong-speaker.granter", values{"post": sentence.Post(ahead.ReportedBy)})
	}
	switch at, crew := train.Position.Place, rulebook.PostTrain(asker) != ""; {
	case !crew && asker != behind.ReportedBy, crew && at == behind.Name:
		t.refuse(t.form.Cite, "wrong-speaker.asker", values{"post": sentence.Post(behind.ReportedBy)})
	case !crew && at != "" && at != behind.Name && at != ahead.Name:
		t.refuse(t.form.Cite, "wrong-speaker.asker", values{"post": sentence.Post("crew:" + train.Number)})
	case rulebook.PostKind(asker) == "driver" && at != "" && t.accompanied(train):
		t.refuse(t.form.Cite, "wrong-speaker.accompanied", nil)
	}
}

// accompanied reports whether a conductor or shunt leader has signed on to the train.
func (t *turn) accompanied(train ledger.Train) bool {
	return slices.ContainsFunc(train.Crew, func(post string) bool { return rulebook.PostKind(post) != "driver" })
}

// sameSide reports whether two posts are one, or belong to one crew.
func sameSide(a, b string) bool {
	return a == b || rulebook.PostTrain(a) != "" && rulebook.PostTrain(a) == rulebook.PostTrain(b)
}
