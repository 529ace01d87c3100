package phone

import (
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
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

// handleShared records a text under no name, on each line that it could be from. An order to stop or a report cannot
// wait to be sent again, so that goes through first, unverified.
func (in incoming) handleShared() (reply string) {
	for _, sender := range in.likelySenders() {
		if sender.urgent {
			reply = sender.handle()
		} else {
			// It only blocks track. No desk is asked to confirm it, since its train may be a guess.
			_, _ = sender.line.live.Relay(actorOf(sender.Holder), sender.Command, origin(sender.PhoneIn, true, nil)) // a failure shows below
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

// likelySender is a shared number's text, read as from one of its posts.
type likelySender struct {
	incoming
	urgent bool
	// train is what a report is about.
	train string
}

// likelySenders has one post on each line for an urgent text. For a report it has one for each train that may be
// meant, and of that train's own crew if it can.
func (in incoming) likelySenders() (chosen []likelySender) {
	for _, sender := range in.senders {
		sender.ID, sender.words, sender.mark = in.ID, in.words, in.mark
		next, passes := sender.asUnverified()
		twin := slices.IndexFunc(chosen, func(c likelySender) bool { return c.line == next.line && c.train == next.train })
		switch {
		case !passes:
		case twin < 0:
			chosen = append(chosen, next)
		case next.isCrew() && !chosen[twin].isCrew():
			chosen[twin] = next
		}
	}
	return chosen
}

func (s likelySender) isCrew() bool {
	return s.train != "" && rulebook.PostTrain(s.Holder.Post) == s.train
}

// asUnverified reports whether a text is urgent or a report.
func (in incoming) asUnverified() (likelySender, bool) {
	var err error
	if in.Command, err = in.reader.read(in.words); err != nil {
		return likelySender{}, false
	}
	in.Command.ID = in.ID
	in.aim()
	trial, err := in.line.live.Preview(actorOf(in.Holder), in.Command)
	if trial.Urgent {
		return likelySender{incoming: in, urgent: true}, err == nil
	}
	form := in.line.book.Form(trial.Form)
	return likelySender{incoming: in, train: trial.Train}, err == nil && form != nil && messaging.IsReport(form) && trial.Outcome != messaging.Refused
}

// countSharedGuess holds a wrong code against every post of its number, also after a restart. It needs mu.
func (l *Line) countSharedGuess(in api.PhoneIn) {
	for post, h := range l.holders {
		if number, _ := l.numberOf(post); number == in.From {
			h.guesses[textOf(in.ID)] = in.At
		}
	}
}
