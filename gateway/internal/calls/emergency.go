package calls

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

// The events of an emergency, besides Ended.
const (
	Raised   = "raised"
	Joined   = "joined"
	Receipts = "receipts"
)

// Emergency is a line's emergency, as a fold of its events. The zero value is a line without one.
type Emergency struct {
	state    api.Emergency
	receipts map[api.Holder]api.Receipt
}

// Stands reports whether there is an emergency.
func (e *Emergency) Stands() bool { return e.state.ID != "" }

// Ref names the present alert.
func (e *Emergency) Ref() api.EmergencyRef { return e.state.Ref() }

// Stops reports whether all trains are to stop.
func (e *Emergency) Stops() bool { return e.state.Stop }

// CalledBy reports whether a person raised or joined it.
func (e *Emergency) CalledBy(who api.Holder) bool {
	return slices.ContainsFunc(e.state.Callers, func(h api.Holder) bool { return h.Person.ID == who.Person.ID })
}

// Raise returns the event of a new emergency, or of joining this one. A caller who adds nothing makes none.
func (e *Emergency) Raise(by api.Holder, stop bool, newID func() string, now time.Time) (event api.EmergencyEvent, news bool) {
	event = api.EmergencyEvent{Event: Joined, EmergencyRef: e.Ref(), Unrecorded: now, By: by, Stop: stop}
	switch {
	case !e.Stands():
		event.Event, event.EmergencyRef = Raised, api.EmergencyRef{ID: newID(), Alert: 1}
	case stop && !e.Stops():
		// Who confirmed the first alert has not confirmed that trains must stop.
		event.Alert++
	case e.CalledBy(by):
		return event, false
	}
	return event, true
}

// Receive returns a holder's receipt with one more answer in it, and whether that is news.
func (e *Emergency) Receive(who api.Holder, ref api.EmergencyRef, confirmed bool, now time.Time) (api.Receipt, bool, error) {
	if err := e.check(ref); err != nil {
		return api.Receipt{}, false, err
	}
	before := e.receipts[who]
	receipt := api.Receipt{Holder: who, Got: cmp.Or(before.Got, now), Confirmed: before.Confirmed}
	if confirmed {
		receipt.Confirmed = cmp.Or(before.Confirmed, now)
	}
	return receipt, receipt != before, nil
}

// End returns the event that ends the emergency.
func (e *Emergency) End(by api.Holder, ref api.EmergencyRef, now time.Time) (api.EmergencyEvent, error) {
	if !IsDesk(by.Post) {
		return api.EmergencyEvent{}, api.Errorf(api.Forbidden, "only a desk or the controller may end an emergency")
	}
	return api.EmergencyEvent{Event: Ended, EmergencyRef: ref, Unrecorded: now, By: by}, e.check(ref)
}

func (e *Emergency) check(ref api.EmergencyRef) error {
	if !e.Stands() || ref != e.Ref() {
		return api.Errorf(api.NoCall, "alert %d of the emergency %q does not stand", ref.Alert, ref.ID)
	}
	return nil
}

// Apply folds an event in, whether it has just happened or is read from the journal.
func (e *Emergency) Apply(event api.EmergencyEvent) {
	switch {
	case event.Event != Raised && event.Event != Joined, event.ID == e.state.ID:
	case e.Stands(): // two gateways that were cut off from each other have had one each
		event.Event, event.EmergencyRef = Joined, api.EmergencyRef{ID: e.state.ID, Alert: e.state.Alert + 1}
	default:
		*e = Emergency{state: api.Emergency{ID: event.ID, Raised: event.Unrecorded}}
	}
	if event.ID != e.state.ID {
		return
	}
	if event.Alert > e.state.Alert {
		e.state.Alert, e.receipts = event.Alert, map[api.Holder]api.Receipt{}
	}
	switch event.Event {
	case Raised, Joined:
		e.state.Stop = e.state.Stop || event.Stop
		if !e.CalledBy(event.By) {
			e.state.Callers = append(slices.Clip(e.state.Callers), event.By)
		}
		e.receipts[event.By] = api.Receipt{Holder: event.By, Got: event.Unrecorded, Confirmed: event.Unrecorded}
	case Receipts:
		for _, receipt := range event.Receipts {
			e.receipts[receipt.Holder] = receipt
		}
	case Ended:
		*e = Emergency{}
	}
}

// For returns the emergency as one holder sees it, without the others' receipts.
func (e *Emergency) For(who api.Holder) api.Emergency {
	seen, own := e.state, e.receipts[who]
	seen.Got, seen.Confirmed = !own.Got.IsZero(), !own.Confirmed.IsZero()
	return seen
}

// Roll returns, by post, the receipt of each of these holders, and those of people without a post. A post's
// former holder has answered for nobody.
func (e *Emergency) Roll(holders map[string]api.Holder, online func(post string) bool) []api.Receipt {
	roll := make([]api.Receipt, 0, len(holders))
	posted := make(map[api.Holder]bool, len(holders))
	for _, post := range slices.Sorted(maps.Keys(holders)) {
		receipt := e.receipts[holders[post]]
		receipt.Holder = holders[post]
		posted[api.Holder{Person: receipt.Person, Device: receipt.Device}] = true
		receipt.Online = online(post)
		roll = append(roll, receipt)
	}
	for who, receipt := range e.receipts {
		if who.Post == "" && !posted[who] {
			roll = append(roll, receipt)
		}
	}
	slices.SortFunc(roll[len(holders):], func(a, b api.Receipt) int {
		return cmp.Or(cmp.Compare(a.Person.ID, b.Person.ID), cmp.Compare(a.Device, b.Device))
	})
	return roll
}
