package phone

import (
	"cmp"
	"slices"
	"sync"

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
func (in incoming) handleShared() string {
	senders := in.likelySenders()
	replies := make([]string, len(senders))
	var relaying sync.WaitGroup // so that none waits for another's disk
	for i, sender := range senders {
		relaying.Go(func() { replies[i] = sender.relay() })
	}
	relaying.Wait()
	recorded, outcome := map[*Line]bool{}, "reply.shared"
	if in.Why == locked {
		outcome = "reply.locked"
	}
	for _, sender := range in.senders {
		note := incoming{PhoneIn: in.PhoneIn, line: sender.line}
		if !recorded[note.line] && note.record(eventShared) != nil {
			outcome = "reply.failed"
		}
		recorded[note.line] = true
	}
	return cmp.Or(append(replies, in.line.words.say(outcome))...)
}

// likelySender is a shared number's text, read as from one of its posts.
type likelySender struct {
	incoming
	urgent bool
	train  string
}

// relay returns a reply only for what is urgent. No desk is asked to confirm a report, since its train may be a guess.
func (s likelySender) relay() (reply string) {
	if s.urgent {
		return s.handle()
	}
	_, _ = s.line.live.Relay(actorOf(s.Holder), s.Command, origin(s.PhoneIn, true, nil)) // a failure shows in the text's own record
	return ""
}

// likelySenders has a post for each train and listener that may be meant, and of that train's own crew if it can.
func (in incoming) likelySenders() (chosen []likelySender) {
	for _, sender := range in.senders {
		sender.ID, sender.words, sender.mark = in.ID, in.words, in.mark
		next, passes := sender.asUnverified()
		twin := slices.IndexFunc(chosen, func(c likelySender) bool {
			return c.line == next.line && c.train == next.train && c.Command.Listener == next.Command.Listener
		})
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
	form := in.line.book.Form(trial.Form)
	report := form != nil && messaging.IsReport(form) && trial.Outcome != messaging.Refused
	return likelySender{in, trial.Urgent, trial.Train}, err == nil && (trial.Urgent || report)
}

// countSharedGuess holds a wrong code against every post of its number, also after a restart. It needs mu.
func (l *Line) countSharedGuess(in api.PhoneIn) {
	for post, h := range l.holders {
		if number, _ := l.numberOf(post); number == in.From {
			h.guesses[textOf(in.ID)] = in.At
		}
	}
}
