package messaging

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

func TestDueStepsAloneTakeOpposingTrainsToTheirEnds(t *testing.T) {
	for _, number := range []string{"23", "127", "35"} {
		book, _ := rulebook.Find(rulebook.Builtin(), number)
		for seed := range uint64(6) {
			t.Run(fmt.Sprintf("%s/seed %d", number, seed), func(t *testing.T) {
				t.Parallel()
				followDueSteps(t, newSampler(book, seed))
			})
		}
	}
}

func followDueSteps(t *testing.T, s sampler) {
	first, final := s.book.Places[0].Name, s.book.Places[len(s.book.Places)-1].Name
	starts, ends := fields{"9721": first, "9722": final}, fields{"9721": final, "9722": first}
	posts := append(slices.Clone(s.book.Posts), "driver:9721", "conductor:9721", "driver:9722", "conductor:9722")
	line, now := NewLine(s.book), sampleMorning
	for sent := 0; len(ends) > 0; sent++ {
		before := line.State()
		post, step, found := anyDueStep(s, line, posts, now)
		if !reflect.DeepEqual(line.State(), before) {
			t.Fatalf("asking for steps changed the ledger: %+v", before.Diff(line.State()))
		}
		if !found || sent > 500 {
			t.Fatalf("after %d messages no due step leads on: %+v", sent, line.state)
		}
		m := s.taking(line, post, step)
		if step.Form == "register" {
			m.Fields["place"], m.Fields["length"] = starts[step.Train], "48"
		}
		now = now.Add(time.Second)
		d, err := line.Decide(signedAt(m, now))
		if err != nil || d.Outcome != OK {
			t.Fatalf("%s took %+v: %s %v %v, %v", post, step, d.Outcome, d.Reasons, d.Alarms, err)
		}
		line.Apply(d.Effects)
		if d.Form == "terminate" {
			if d.Fields["place"] != ends[d.Train] {
				t.Fatalf("train %s ended at %s", d.Train, d.Fields["place"])
			}
			delete(ends, d.Train)
			posts = filter(posts, func(post string) bool { return rulebook.PostTrain(post) != d.Train })
		}
	}
	if len(line.state.Holds)+len(line.state.Permits)+len(line.state.Trains) > 0 {
		t.Errorf("the line is not empty: %+v", line.state)
	}
}

// anyDueStep lets the posts act in any order, each on the first step that is due and not held up.
func anyDueStep(s sampler, line *Line, posts []string, now time.Time) (string, Step, bool) {
	for _, i := range s.Perm(len(posts)) {
		for _, step := range line.Steps(posts[i], "Minta", now) {
			if step.Due && step.Reasons == nil && step.Hold == nil {
				return posts[i], step, true
			}
		}
	}
	return "", Step{}, false
}

// stepsAfter plays messages, each as speaker, listener, form and fields, and returns a post's steps with one form.
func stepsAfter(t *testing.T, number, post, form string, messages ...string) []Step {
	book, _ := rulebook.Find(rulebook.Builtin(), number)
	line := NewLine(book)
	for _, message := range messages {
		words := strings.Fields(message)
		m := Message{Person: words[0], Speaker: words[0], Listener: words[1], Form: words[2], Fields: fields{}, Name: "Minta", Time: sampleMorning}
		for _, field := range words[3:] {
			name, value, _ := strings.Cut(field, "=")
			m.Fields[name] = value
		}
		if m.Form == ReadBack {
			m.Exchange = line.state.Exchanges.Rows()[0].Number
		}
		d, err := line.Decide(m)
		if err != nil || d.Outcome != OK {
			t.Fatalf("%s: %s %v, %v", message, d.Outcome, d.Reasons, err)
		}
		line.Apply(d.Effects)
	}
	return filter(line.Steps(post, "Minta", sampleMorning), func(s Step) bool { return s.Form == form })
}

func TestACrewIsOfferedOneReportToItsOwnDistrict(t *testing.T) {
	const desk = "dispatcher:Zalaszentiván"
	running := desk + " log stock train=9102 place=Ötvös to=Zalabér-Batyk"
	for _, messages := range [][]string{{running}, {running, desk + " driver:9102 stop", "driver:9102 " + desk + " readback train=9102"}} {
		if steps := stepsAfter(t, "25", "driver:9102", "stopped", messages...); len(steps) != 1 || steps[0].Listener != desk {
			t.Errorf("after %q the steps are %+v", messages, steps)
		}
	}
}

func TestARequestEndsAtAPlannedCrossing(t *testing.T) {
	const desk = "dispatcher:Szeghalom"
	steps := stepsAfter(t, "127", desk, "request", desk+" log stock train=7422 place=Szeghalom",
		desk+" log crossing train=7421 other=7422 place=Körösladány")
	if len(steps) != 1 || steps[0].Fields["to"] != "Körösladány" {
		t.Errorf("the steps are %+v", steps)
	}
}
