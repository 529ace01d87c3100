package phone

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	// shift is how long the number of a sign-on counts as today's.
	shift = 24 * time.Hour
	// telPrefix makes the id of someone who is not on the roster, and the device of a text, from a number.
	telPrefix = "tel:"
)

// holder is a post's holder since they took it.
type holder struct {
	api.Holder
	since time.Time
	// code is made from the hash of the entry in which they took the post.
	entry, code string
	// guesses has the time of each text with a wrong code.
	guesses map[string]time.Time
	// asked has every exchange that has awaited them. A text from before their time has no valid code.
	asked       map[int]ledger.Exchange
	rosterBegun int
	// hidden outlasts the connection, which a phone soon takes from a page that is out of sight.
	hidden bool
}

func (h *holder) note(exchange ledger.Exchange) {
	if messaging.AnswerOwed(exchange, h.Post) == "" {
		return
	}
	if h.asked == nil {
		h.asked = map[int]ledger.Exchange{}
	}
	h.asked[exchange.Number] = ledger.Exchange{Number: exchange.Number, Form: exchange.Form, Fields: exchange.Fields, Safety: exchange.Safety}
}

type signedNumber struct {
	Number string    `json:"number"`
	Given  time.Time `json:"given"`
}

// ReadRoster learns the roster's numbers, and who has left it. If it cannot be read, what is known stands.
func (s *Service) ReadRoster(ctx context.Context) {
	s.mu.Lock()
	s.rosterBegun++
	read := s.rosterBegun
	s.mu.Unlock()
	listed, err := s.config.People(ctx)
	people := make(map[string]staff.Person, len(listed))
	for _, person := range listed {
		people[person.ID] = person
	}
	defer s.lock()()
	if err == nil && read > s.rosterRead {
		s.people, s.rosterRead = people, read
	}
}

// numberOf returns the number of a post's holder, and where it is from. It needs mu.
func (l *Line) numberOf(post string) (number, source string) {
	h := l.holders[post]
	if h == nil || !l.service.on() {
		return "", ""
	}
	person := l.service.people[h.Person.ID]
	if !strings.HasPrefix(h.Person.ID, telPrefix) && l.service.rosterRead > h.rosterBegun && !l.fits(person, post) {
		return "", ""
	}
	switch signed, given := l.numbers[h.Person.ID]; {
	case given && l.service.config.Now().Sub(signed.Given) <= shift:
		return signed.Number, "sign-on"
	case person.Phone != "":
		return person.Phone, "roster"
	}
	return "", ""
}

// HasNumber reports whether a desk is shown a number for the person at a post.
func (l *Line) HasNumber(post string, person api.Person) bool {
	defer l.service.lock()()
	number, _ := l.numberOf(post)
	return number != "" || l.service.config.Listed(person.ID) != ""
}

func (l *Line) fits(person staff.Person, post string) bool {
	return slices.Contains(person.Roles, rulebook.PostKind(post)) && (len(person.Lines) == 0 || slices.Contains(person.Lines, l.book.ID))
}

// usableNumber is the only source of a number to send to. It needs mu.
func (l *Line) usableNumber(post string) (string, error) {
	switch number, _ := l.numberOf(post); {
	case number == "":
		return "", api.Errorf(api.NobodyThere, "no number is signed on or rostered for %s", post)
	case !l.service.config.Settings.Allows(number):
		return "", api.Errorf(api.NobodyThere, "the number of %s is outside the allowed countries", post)
	default:
		return number, nil
	}
}

// seat is a holder on a line.
type seat struct {
	line *Line
	*holder
}

// seatsOf returns the posts that a number holds, the one last taken first. It needs mu.
func (s *Service) seatsOf(number string) (seats []seat) {
	for _, l := range s.lines {
		for post, h := range l.holders {
			if own, _ := l.numberOf(post); own == number && own != "" {
				seats = append(seats, seat{l, h})
			}
		}
	}
	slices.SortFunc(seats, func(a, b seat) int { return cmp.Or(b.since.Compare(a.since), cmp.Compare(a.Post, b.Post)) })
	return seats
}

// Identify returns whose a number is, or only a line if several people on duty have it. Caller ID can be forged, so
// this proves nothing.
func (s *Service) Identify(number string) (line string, who api.Holder, known bool) {
	defer s.lock()()
	seats := s.seatsOf(number)
	if seats == nil {
		return "", who, false
	}
	if !isShared(seats) {
		who = seats[0].Holder
	}
	return seats[0].line.book.ID, who, true
}

// Dialable returns the number at which a post may be rung now, and counts that call against the rate limit.
func (s *Service) Dialable(line, post string) (number string, who api.Holder, err error) {
	l := s.Line(line)
	if !s.on() || l == nil {
		return "", who, errOff
	}
	defer s.lock()()
	if number, err = l.usableNumber(post); err != nil {
		return "", who, err
	}
	if !l.emergency.Stands() && !s.limits.allow(outgoing, number, s.config.Now()) {
		return "", who, api.Errorf(api.Unavailable, "%s", overLimit)
	}
	return number, l.holders[post].Holder, nil
}

// GiveNumber records a holder's number, typed in any usual way, and returns the post's code.
func (l *Line) GiveNumber(by, who api.Holder, typed string) (api.PhoneCode, error) {
	number, err := l.readNumber(typed)
	if err != nil {
		return api.PhoneCode{}, err
	}
	if err := l.live.Record(api.PhoneNumber{Holder: who, Number: number, By: by}); err != nil {
		return api.PhoneCode{}, err
	}
	defer l.service.lock()()
	if h := l.holders[who.Post]; h != nil && h.Holder == who {
		return api.PhoneCode{Post: who.Post, Number: number, Code: h.code}, nil
	}
	return api.PhoneCode{}, api.Errorf(api.PostHeld, "the post %s has changed hands meanwhile", who.Post)
}

func (l *Line) readNumber(typed string) (string, error) {
	if !l.service.on() {
		return "", errOff
	}
	if strings.TrimSpace(typed) == "" {
		return "", api.Errorf(api.MissingField, "a phone number is needed")
	}
	return l.book.Value("phone", typed)
}

// SignOn has a desk give a post to a plain phone. The person has no ID if they are not on the roster.
func (l *Line) SignOn(desk api.Holder, asked api.PhoneSignOn, person staff.Person) (code api.PhoneCode, err error) {
	post, err := l.book.Post(asked.Post)
	if err != nil {
		return code, err
	}
	number, err := l.readNumber(cmp.Or(asked.Number, person.Phone))
	switch {
	case err != nil:
	case !l.service.config.Settings.Allows(number):
		err = api.Errorf(api.BadField, "%s is outside the allowed countries", number)
	case person.ID == desk.Person.ID:
		err = api.Errorf(api.Forbidden, "nobody signs their own plain phone on")
	case person.ID != "" && !l.fits(person, post):
		err = api.Errorf(api.Forbidden, "%s may not hold the post %s on this line", person.Name, post)
	case person.ID != "":
	case calls.IsDesk(post):
		err = api.Errorf(api.Forbidden, "a desk is given only to a person of the roster")
	case strings.TrimSpace(asked.Name) == "":
		err = api.Errorf(api.MissingField, "a staff id or a name is needed")
	default:
		person.ID = telPrefix + number
		person.Name, err = l.book.Value("name", asked.Name)
	}
	if err != nil {
		return code, err
	}
	actor := live.Actor{Person: api.Person{ID: person.ID, Name: person.Name}, Device: api.PlainPhone}
	if err := l.live.Grant(actor, post, asked.TakeOver); err != nil {
		return code, err
	}
	return l.GiveNumber(desk, actor.At(post), number)
}

// SignOff has a plain phone leave its post. It frees no track.
func (l *Line) SignOff(typed string) error {
	if !l.service.on() {
		return errOff
	}
	post, err := l.book.Post(typed)
	if err != nil {
		return err
	}
	return l.live.Revoke(post, api.PlainPhone)
}
