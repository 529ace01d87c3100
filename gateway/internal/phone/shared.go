package phone

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
)

// isShared reports whether a number's posts are held by several people, as with the phone of a cab or a station.
func isShared(seats []seat) bool {
	return slices.ContainsFunc(seats, func(at seat) bool { return at.Person.ID != seats[0].Person.ID })
}

// fromAnyOf takes a text as nobody's, and hides what comes close to the code of any of them. It needs mu.
func (s *Service) fromAnyOf(seats []seat, head api.PhoneIn, text string) incoming {
	masked, words := text, text
	for _, at := range seats {
		masked, words = at.sift(masked).masked, at.sift(words).words
	}
	head.Text, words = s.maskCodes(masked), s.maskCodes(words)
	in := incoming{PhoneIn: head, line: seats[0].line, words: words}
	for _, at := range seats {
		in.senders = append(in.senders, at.sends(head, words))
	}
	return in
}

// handleShared records a text under no name, on each line that it could be from. Only an order to stop or a danger
// report cannot wait to be sent again: that goes through first, unverified, from a post that may send it.
func (in incoming) handleShared() (reply string) {
	warned := map[*Line]bool{}
	for _, sender := range in.senders {
		sender.ID, sender.words, sender.mark = in.ID, in.words, in.mark
		if !warned[sender.line] && sender.isUrgent() {
			warned[sender.line], reply = true, sender.handle()
		}
	}
	recorded, outcome := map[*Line]bool{}, "reply.shared"
	for _, sender := range in.senders {
		note := incoming{PhoneIn: in.PhoneIn, line: sender.line}
		if !recorded[note.line] && note.record(eventShared) != nil {
			outcome = "reply.failed"
		}
		recorded[note.line] = true
	}
	if reply != "" {
		return reply
	}
	return in.line.words.say(outcome)
}

func (in incoming) isUrgent() bool {
	var err error
	if in.Command, err = in.reader.read(in.words); err != nil {
		return false
	}
	in.aim()
	trial, err := in.line.live.Preview(actorOf(in.Holder), in.Command)
	return err == nil && trial.Urgent
}

// countSharedGuess holds a wrong code against every post of its number, also after a restart. It needs mu.
func (l *Line) countSharedGuess(in api.PhoneIn) {
	for post, h := range l.holders {
		if number, _ := l.numberOf(post); number == in.From {
			h.guesses[textOf(in.ID)] = in.At
		}
	}
}
