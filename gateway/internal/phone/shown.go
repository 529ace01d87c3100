package phone

import (
	"fmt"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
)

// Received journals that a holder's app has shown every entry up to a number: once for each that was addressed to
// the post, unless that was over before they took it.
func (l *Line) Received(by api.Holder, number uint64) {
	defer l.service.lock()()
	h, now := l.holders[by.Post], l.service.config.Now()
	if h == nil {
		return
	}
	h.hidden = false
	theirs := func(a *attempt) bool { return a.ShownTo != nil && *a.ShownTo == by }
	for _, d := range l.deliveries {
		if d.Post != by.Post || d.Entry == 0 || d.Entry > number || slices.ContainsFunc(d.attempts, theirs) {
			continue
		}
		if !d.Since.Before(h.since) || l.matters(d, now) {
			l.begin(d, api.Attempt{Channel: api.ByApp, Status: reached, ShownTo: &by})
		}
	}
}

// SetHidden says whether the page of a post's holder is out of sight. Its messages then escalate at once.
func (l *Line) SetHidden(post string, hidden bool) {
	defer l.service.lock()()
	if h := l.holders[post]; h != nil {
		h.hidden = hidden
	}
}

// Unseen names, for each of these holders, the latest message or emergency that they should see and have not. One
// whose app is in sight has a few seconds to confirm it first.
func (l *Line) Unseen(holders []api.Holder) map[string]string {
	online := make(map[string]bool, len(holders))
	for _, h := range holders {
		online[h.Post] = h.Online
	}
	defer l.service.lock()()
	unseen, now := map[string]string{}, l.service.config.Now()
	for _, d := range l.deliveries {
		inSight, asked := online[d.Post]
		if asked && d.purpose != emergency && !d.reached && (!inSight || now.Sub(d.Since) >= urgentGrace) && l.matters(d, now) {
			unseen[d.Post] = d.ID
		}
	}
	for _, h := range holders {
		if !h.Online && l.emergency.Stands() && !l.emergency.For(h).Got {
			unseen[h.Post] += fmt.Sprint(l.emergency.Ref())
		}
	}
	return unseen
}
