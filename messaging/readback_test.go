package messaging

import (
	"maps"
	"slices"
	"testing"

	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// forEverySaying says each wording of each built-in line several times, with seeded values.
func forEverySaying(t *testing.T, check func(t *testing.T, s sampler, draft *turn)) {
	for _, book := range rulebook.Builtin() {
		t.Run(book.Number, func(t *testing.T) {
			t.Parallel()
			s := newSampler(book, 1)
			for i := range book.Forms {
				for _, wording := range slices.Repeat(book.Forms[i].Wording, 3) {
					draft, _ := NewLine(book).newTurn(sampleMorning)
					draft.form, draft.Form = &book.Forms[i], book.Forms[i].ID
					draft.Speaker, draft.Listener, draft.Fields = s.saying(draft.form, wording)
					said, err := book.Say(draft.form, draft.Speaker, draft.Listener, draft.Fields)
					if err != nil {
						t.Fatalf("%s %v: %v", draft.Form, draft.Fields, err)
					}
					draft.said, draft.Words, draft.Train = said, said.Words, draft.Fields["train"]
					check(t, s, draft)
				}
			}
		})
	}
}

func TestWhatIsRenderedIsUnderstoodAsTheSameMessage(t *testing.T) {
	forEverySaying(t, func(t *testing.T, s sampler, draft *turn) {
		want := fields{}
		for _, field := range filter(draft.said.Fields, func(field string) bool { return draft.Fields[field] != "" }) {
			want[field] = draft.Fields[field]
		}
		words := draft.Words[s.book.Language]
		got, err := s.book.Understand(words)
		if err != nil || got.Form != draft.Form || !maps.Equal(got.Fields, want) || got.Text != words || draft.Words["en"] == "" {
			t.Errorf("%q is %s %v, but was understood as %+v, %v", words, draft.Form, want, got, err)
		}
	})
}

func TestChangingOneSafetyFieldOfAnAnswerIsAMismatch(t *testing.T) {
	forEverySaying(t, func(t *testing.T, s sampler, draft *turn) {
		if draft.safetyFields() == nil || draft.Listener == rulebook.Log || draft.Listener == draft.Speaker {
			return
		}
		// Two witnesses, so that no one answer gives the message its effect.
		draft.message.Person = draft.Speaker
		exchange := draft.openReadBack([]string{"worker:8"}, []string{"worker:9"})
		line := NewLine(s.book)
		line.Apply(draft.before.Diff(draft.state))
		for form, post := range map[string]string{ReadBack: draft.Listener, Witness: "worker:8"} {
			answer := signedAt(Message{Speaker: post, Listener: draft.Speaker, Form: form, Exchange: exchange.Number}, sampleMorning)
			checkAnswers(t, s, line, exchange, answer)
		}
	})
}

func checkAnswers(t *testing.T, s sampler, line *Line, exchange ledger.Exchange, answer Message) {
	t.Helper()
	for _, changed := range append([]string{""}, exchange.Safety...) {
		answer.Fields = fields{}
		for _, field := range exchange.Safety {
			answer.Fields[field] = exchange.Fields[field]
		}
		want, wrong := OK, []string(nil)
		if changed != "" {
			want, wrong, answer.Fields[changed] = Mismatch, []string{changed}, s.otherValue(changed, exchange.Fields[changed])
		}
		entered, err := line.Decide(answer)
		if err != nil || entered.Outcome != want || !slices.Equal(entered.Mismatch, wrong) {
			t.Errorf("%s of %q with %v: %s %v %v, %v", answer.Form, exchange.Words["en"], answer.Fields, entered.Outcome, entered.Mismatch, entered.Reasons, err)
			continue
		}
		typed := answer
		typed.Form, typed.Fields, typed.Text = "", nil, entered.Words[s.book.Language]
		if d, err := line.Decide(typed); err != nil || d.Form != answer.Form || (d.Outcome == OK) != (want == OK) {
			t.Errorf("%s of %q typed as %q: %s %s %v, %v", answer.Form, exchange.Words["en"], typed.Text, d.Form, d.Outcome, d.Reasons, err)
		}
	}
}

func TestACorrectionNeedsASecondPerson(t *testing.T) {
	book, _ := rulebook.Find(rulebook.Builtin(), "23")
	line := NewLine(book)
	correction, err := line.Decide(signedAt(Message{
		Speaker: "dispatcher:Lenti", Listener: "station:Zalaegerszeg", Form: "track-correction", Fields: fields{"place": "Bak", "reason": "próba"},
	}, sampleMorning))
	if err != nil || !correction.Correction {
		t.Fatalf("%+v, %v", correction, err)
	}
	line.Apply(correction.Effects)
	for person, want := range map[string]Outcome{"dispatcher:Lenti": Refused, "someone else": OK} {
		d, err := line.Decide(Message{
			Speaker: "station:Zalaegerszeg", Listener: "dispatcher:Lenti", Person: person, Name: "Minta",
			Form: ReadBack, Exchange: correction.Exchange, Fields: fields{"place": "Bak"}, Time: sampleMorning,
		})
		if err != nil || d.Outcome != want || !d.Correction {
			t.Errorf("read back by %s: %+v, %v", person, d, err)
		}
	}
}
