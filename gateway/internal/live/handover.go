package live

import (
	"encoding/json"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/shift"
	"github.com/vetel-rail/vetel/recorder"
)

// handovers is the fold of how posts change hands. Snapshots keep it as JSON.
type handovers struct {
	// Offers wait for a successor, by post. They have no list: that is always the ledger's as it stands.
	Offers map[string]api.Handover `json:"offers,omitempty"`
	// Lost is by the id of the person who lost a post.
	Lost map[string]api.LostPost `json:"lost,omitempty"`
}

// foldHandover is given every entry. It needs mu.
func (l *Line) foldHandover(stored recorder.Entry) error {
	switch stored.Kind {
	case api.KindHandoverOffered, api.KindHandoverWithdrawn, api.KindPostTaken, api.KindPostLeft:
	default:
		return nil
	}
	var body struct {
		api.PostTaken
		Note string `json:"note"`
	}
	if err := json.Unmarshal(stored.Data, &body); err != nil {
		return err
	}
	h := &l.handovers
	delete(h.Offers, body.Post)
	switch stored.Kind {
	case api.KindHandoverOffered:
		put(&h.Offers, body.Post, api.Handover{Offer: stored.Number, Offered: stored.Time, By: body.Holder, Note: body.Note})
	case api.KindPostTaken:
		l.unseat(body.Holder)
		if from := body.From; from != nil && body.Handover == nil && !from.Person.Simulated {
			put(&h.Lost, from.Person.ID, api.LostPost{By: body.Holder, At: stored.Time})
		}
		delete(h.Lost, body.Person.ID)
	}
	return nil
}

func put[Value any](table *map[string]Value, key string, value Value) {
	if *table == nil {
		*table = map[string]Value{}
	}
	(*table)[key] = value
}

// Handovers returns the offers that stand, and the post that was taken over from a person.
func (l *Line) Handovers(person string) api.Handovers {
	l.mu.Lock()
	defer l.mu.Unlock()
	all := api.Handovers{Offers: []api.Handover{}}
	for _, post := range slices.Sorted(maps.Keys(l.handovers.Offers)) {
		offer, _ := l.offerOf(post)
		all.Offers = append(all.Offers, offer)
	}
	if lost, found := l.handovers.Lost[person]; found {
		all.Lost = &lost
	}
	return all
}

// offerOf needs mu.
func (l *Line) offerOf(post string) (offer api.Handover, stands bool) {
	if offer, stands = l.handovers.Offers[post]; stands {
		offer.Items = shift.List(l.ledger.State(), l.options.Emergency())
		offer.Digest = shift.Digest(offer.Offer, offer.Items)
	}
	return offer, stands
}

func (l *Line) offer(post string) (api.Handover, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.offerOf(post)
}

// OfferHandover offers a post, which its holder goes on working. A repeat changes nothing; another note replaces
// the offer.
func (l *Line) OfferHandover(by Actor, post, note string) (offer api.Handover, err error) {
	if utf8.RuneCountInString(note) > api.MaxText {
		return offer, api.Errorf(api.TooLarge, "the note is longer than %d characters", api.MaxText)
	}
	err = l.asHolder(by, post, func(holder api.Holder) error {
		var stands bool
		if offer, stands = l.offer(post); stands && offer.Note == note {
			return nil
		}
		x := index{words: []string{note}}
		x.holder(holder)
		_, err := l.record(x.draft(api.KindHandoverOffered), api.HandoverOffered{Holder: holder, Note: note})
		offer, _ = l.offer(post)
		return err
	})
	return offer, err
}

// WithdrawHandover takes a holder's offer back, if there is one.
func (l *Line) WithdrawHandover(by Actor, post string) error {
	return l.asHolder(by, post, func(holder api.Holder) (err error) {
		if _, stands := l.offer(post); stands {
			_, err = l.record(holderDraft(api.KindHandoverWithdrawn, holder), holder)
		}
		return err
	})
}

// asHolder writes in the line's turn, if the post is the actor's.
func (l *Line) asHolder(by Actor, post string, write func(api.Holder) error) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	if !l.Holds(by, post) {
		return api.Errorf(api.NotYourPost, "you do not hold the post %s on this device", post)
	}
	if err := write(by.At(post)); err != nil {
		return l.unavailable(err)
	}
	return nil
}

// AcceptHandover gives an offered post to the successor in one entry, which holds the list that they accepted.
// It is refused if the list is no longer the one with that digest. A repeat changes nothing.
func (l *Line) AcceptHandover(by Actor, post, digest string) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	// What has been delivered, or has fallen due, belongs on the list.
	if err := l.tend(); err != nil {
		return l.unavailable(err)
	}
	offer, stands := l.offer(post)
	switch {
	case stands && offer.By.Person.ID == by.Person.ID:
		return api.Errorf(api.Forbidden, "a handover must be accepted by another person")
	case l.Holds(by, post):
		return nil
	case !stands:
		return api.Errorf(api.NotFound, "the post %s is not offered: the offer was withdrawn, or someone else has the post", post)
	case digest != offer.Digest:
		return api.Errorf(api.Conflict, "the list has changed since it was shown; read it again")
	}
	return l.replaceHolder(by.At(post), &offer)
}
