package phone

import (
	"context"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
)

const (
	// urgentGrace is how long an app that seems connected has to confirm something urgent.
	urgentGrace = 5 * time.Second
	// A failure that may pass is tried again after retryAfter, up to maxTries attempts by one channel.
	retryAfter = 15 * time.Second
	maxTries   = 8
	// maxCalls is how often a phone is rung in vain. An emergency has one more.
	maxCalls = 2
	// resultWithin is how long an attempt may go without news before it counts as failed.
	resultWithin = 5 * time.Minute
)

// Tend queues the attempts that are due, and starts those whose turn it is. It waits for no carrier and no disk.
func (s *Service) Tend(ctx context.Context) {
	online := map[*Line]map[string]bool{}
	for _, l := range s.lines {
		if !l.live.Standing().Elsewhere && l.hasWork() {
			online[l] = map[string]bool{}
			for _, h := range l.live.Holders() {
				online[l][h.Post] = h.Online
			}
		}
	}
	defer s.lock()()
	now := s.config.Now()
	var jobs []job
	for l, connected := range online {
		for _, d := range l.deliveries {
			jobs = append(jobs, l.tend(d, connected[d.Post], now)...)
		}
	}
	s.dispatch(ctx, jobs)
}

func (l *Line) hasWork() bool {
	defer l.service.lock()()
	now := l.service.config.Now()
	return slices.ContainsFunc(l.deliveries, func(d *delivery) bool { return d.underWay() || !d.reached && l.matters(d, now) })
}

// underWay reports whether an attempt has no result yet.
func (d *delivery) underWay() bool {
	return slices.ContainsFunc(d.attempts, func(a *attempt) bool { return !a.over() })
}

// tend returns a delivery's attempts that wait for the carrier.
func (l *Line) tend(d *delivery, online bool, now time.Time) (jobs []job) {
	if d.reached && !d.underWay() {
		return nil
	}
	matters := l.matters(d, now)
	number, _ := l.usableNumber(d.Post)
	if matters && number != "" && !d.reached {
		for _, channel := range []string{api.BySMS, api.ByCall} {
			if at, left := l.due(d, channel, online); left && !now.Before(at) {
				l.queue(d, channel, number, nil)
			}
		}
	}
	for _, a := range d.attempts {
		switch waits := a.Status == queued && !a.sending; {
		case waits && (!matters || a.Number != number || d.reached && a.By == nil):
			l.update(d, a, cancelled, "", "")
		case waits:
			jobs = append(jobs, job{l, d, a})
		case !a.over() && now.Sub(a.At) > resultWithin:
			l.update(d, a, failed, "Twilio has reported no result", "")
		}
	}
	return jobs
}

// due returns when the next attempt by a channel is due, if one is left and none is under way.
func (l *Line) due(d *delivery, channel string, online bool) (at time.Time, left bool) {
	config := l.service.config
	last, tries, inVain := d.tried(channel)
	switch {
	case last == nil:
	case !last.over() || tries >= maxTries:
		return at, false
	case last.passing:
		return last.At.Add(retryAfter), true
	case last.Status == cancelled:
		return last.At, true
	default:
		return last.At.Add(config.CallAfter), channel == api.ByCall && (inVain < maxCalls || d.urgent && inVain == maxCalls)
	}
	wait := config.SMSAfter
	if h := l.holders[d.Post]; h != nil && (h.Device == api.PlainPhone || h.hidden && !online) || d.urgent && !online {
		wait = 0
	} else if d.urgent {
		wait = min(wait, urgentGrace)
	}
	if text, _, _ := d.tried(api.BySMS); channel == api.ByCall && !d.urgent && (text == nil || text.Status != failed) {
		wait += config.CallAfter
	}
	return d.Since.Add(wait), true
}

func (d *delivery) tried(channel string) (last *attempt, tries, inVain int) {
	for _, a := range d.attempts {
		if a.Channel == channel {
			if last, tries = a, tries+1; !a.passing && a.Status != cancelled {
				inVain++
			}
		}
	}
	return last, tries, inVain
}

func (l *Line) queue(d *delivery, channel, number string, by *api.Holder) {
	a := api.Attempt{Channel: channel, Number: number, Status: queued, By: by, Text: l.spoken(d)}
	if channel == api.BySMS {
		a.Text = l.written(d)
		a.Parts = carrier.Parts(a.Text)
	}
	l.begin(d, a)
}

func (l *Line) begin(d *delivery, a api.Attempt) {
	a.Delivery, a.Post, a.Entry, a.At, a.Try = d.ID, d.Post, d.Entry, l.service.config.Now(), 1
	for _, earlier := range d.attempts {
		a.Try = max(a.Try, earlier.Try+1)
	}
	d.advance(a)
	l.live.Note(a)
}

// update journals a later status of an attempt, and ignores any other. It needs mu.
func (l *Line) update(d *delivery, a *attempt, status, cause, ref string) {
	next := a.Attempt
	if next.Status, next.Cause, next.At = status, cause, l.service.config.Now(); ref != "" {
		next.Ref = ref
	}
	if d.advance(next) {
		l.live.Note(next)
	}
}

// Send queues an attempt that a desk has asked for, unless one by that channel is queued already.
func (l *Line) Send(by api.Holder, asked api.PhoneSend) error {
	if !l.service.on() {
		return errOff
	}
	if asked.Channel != api.BySMS && asked.Channel != api.ByCall {
		return api.Errorf(api.Malformed, "the channel must be %s or %s, not %q", api.BySMS, api.ByCall, asked.Channel)
	}
	defer l.service.lock()()
	d := l.delivery(asked.Delivery)
	if d == nil || !l.matters(d, l.service.config.Now()) {
		return api.Errorf(api.NotFound, "that message has been answered or withdrawn, or is too old to send")
	}
	number, err := l.usableNumber(d.Post)
	if last, _, _ := d.tried(asked.Channel); err == nil && (last == nil || last.Status != queued) {
		l.queue(d, asked.Channel, number, &by)
	}
	return err
}

// query names the attempt in its webhooks.
func (j job) query() string {
	return "?" + url.Values{"line": {j.line.book.ID}, "delivery": {j.delivery.ID}, "try": {strconv.Itoa(j.attempt.Try)}}.Encode()
}

// find returns the attempt that a webhook's query names. It needs mu.
func (s *Service) find(query url.Values) (j job, found bool) {
	if j.line = s.Line(query.Get("line")); j.line == nil {
		return j, false
	}
	if j.delivery = j.line.delivery(query.Get("delivery")); j.delivery == nil {
		return j, false
	}
	try, _ := strconv.Atoi(query.Get("try"))
	j.attempt = j.delivery.attempt(try)
	return j, j.attempt != nil
}
