package live

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

// announceEvery gathers the news of a crowded line's holders, which goes whole to each of them.
const announceEvery = 500 * time.Millisecond

// Take gives a post, spelt as the rulebook spells it, to an actor's connection. A holder who comes back needs
// no entry, and so is let in even while the disk is down or hangs. Success stops the connection's feed until
// Follow, which would otherwise repeat the entries made here.
func (l *Line) Take(ctx context.Context, f Follower, by Actor, post string, takeOver bool) (api.Holder, error) {
	holder := by.At(post)
	if l.comeBack(f, by, post) {
		return holder, nil
	}
	l.turn.Lock()
	last, paused, err := l.take(f, by, post, takeOver)
	l.turn.Unlock()
	if err != nil && paused {
		err = errors.Join(err, l.Follow(ctx, f, last))
	}
	return holder, err
}

func (l *Line) comeBack(f Follower, by Actor, post string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if earlier, seated := l.seatOf(f); !l.heldBy(post, by) || seated && earlier != post {
		return false
	}
	l.seat(f, by.At(post))
	return true
}

// take needs the turn.
func (l *Line) take(f Follower, by Actor, post string, takeOver bool) (last uint64, paused bool, err error) {
	holder := by.At(post)
	l.mu.Lock()
	held, err := l.heldBy(post, by), l.checkFree(post, by, takeOver)
	earlier, seated := l.seatOf(f)
	l.mu.Unlock()
	if err != nil {
		return 0, false, err
	}
	last, paused = l.pause(f)
	if !held {
		if err := l.recordTaken(holder, nil); err != nil {
			return last, paused, err
		}
	}
	if seated && earlier != post {
		if err := l.vacate(by.At(earlier)); err != nil {
			l.log.Error("a post that was left stays held", "post", earlier, "cause", err)
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.seats[earlier] == f {
		delete(l.seats, earlier)
	}
	l.seat(f, holder)
	return last, paused, nil
}

// TakeOver gives a post to an actor who has not connected yet, in place of one named person.
func (l *Line) TakeOver(by Actor, post, from string) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	l.mu.Lock()
	mine, err := l.heldBy(post, by), l.checkFree(post, by, l.holders[post].Person.ID == from)
	l.mu.Unlock()
	if mine || err != nil {
		return err
	}
	return l.replaceHolder(by.At(post), nil)
}

// replaceHolder gives a post to someone who has no connection to it. It needs the turn.
func (l *Line) replaceHolder(successor api.Holder, handover *api.Handover) error {
	if err := l.recordTaken(successor, handover); err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.announceHolders()
	return nil
}

// recordTaken journals a change of holder, with whom the post comes from. It needs the turn.
func (l *Line) recordTaken(holder api.Holder, handover *api.Handover) error {
	taken := api.PostTaken{Holder: holder, Handover: handover}
	var x index
	x.holder(holder)
	l.mu.Lock()
	if from, held := l.holders[holder.Post]; held {
		taken.From = &from
		x.holder(from)
	}
	l.mu.Unlock()
	if _, err := l.record(x.draft(api.KindPostTaken), taken); err != nil {
		return l.unavailable(err)
	}
	return nil
}

// unseat tells the connection at a post that it has gone. It needs mu, and is done as the entry is applied, so that
// no connection sits at a post that is another's.
func (l *Line) unseat(successor api.Holder) {
	if former, seated := l.seats[successor.Post]; seated {
		former.Displaced(successor)
		delete(l.seats, successor.Post)
	}
}

// seat needs mu.
func (l *Line) seat(f Follower, holder api.Holder) {
	if former, seated := l.seats[holder.Post]; seated && former != f {
		former.Displaced(holder)
	}
	l.seats[holder.Post] = f
	if l.followers[f] {
		l.followers[f] = false
	}
	l.announceHolders()
}

func (l *Line) checkFree(post string, by Actor, takeOver bool) error {
	holder, held := l.holders[post]
	_, online := l.seats[post]
	switch {
	case !held, holder.Person.ID == by.Person.ID, holder.Person.Simulated && !by.Person.Simulated:
		return nil
	case online && (!takeOver || by.Person.Simulated):
		return api.Errorf(api.PostHeld, "%s holds the post %s", holder.Person.Name, post)
	case !takeOver:
		return api.Errorf(api.PostAway, "%s holds the post %s and is not connected; it can be taken over", holder.Person.Name, post)
	}
	return nil
}

// Leave gives up the post that a connection holds, if any.
func (l *Line) Leave(f Follower) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	holder, seated := l.Seat(f)
	if !seated {
		return nil
	}
	return l.leave(holder)
}

// LeaveAll gives up every post of an actor. It frees no track.
func (l *Line) LeaveAll(by Actor) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	for _, post := range l.postsOf(by) {
		if err := l.leave(by.At(post)); err != nil {
			return err
		}
	}
	return nil
}

// Holds reports whether a post is an actor's, connected or not.
func (l *Line) Holds(by Actor, post string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.heldBy(post, by)
}

func (l *Line) postsOf(by Actor) []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.holders)), func(post string) bool { return !l.heldBy(post, by) })
}

func (l *Line) leave(holder api.Holder) error {
	if err := l.vacate(holder); err != nil {
		return l.unavailable(err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.seats, holder.Post)
	l.announceHolders()
	return nil
}

func (l *Line) vacate(holder api.Holder) error {
	_, err := l.record(holderDraft(api.KindPostLeft, holder), holder)
	return err
}

// Seat returns the post that a connection holds.
func (l *Line) Seat(f Follower) (api.Holder, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	post, seated := l.seatOf(f)
	return l.holders[post], seated
}

func (l *Line) seatOf(f Follower) (string, bool) {
	for post, seated := range l.seats {
		if seated == f {
			return post, true
		}
	}
	return "", false
}

func (l *Line) heldBy(post string, by Actor) bool {
	holder, held := l.holders[post]
	return held && holder.Person.ID == by.Person.ID && holder.Device == by.Device
}

func (l *Line) presence() []api.Holder {
	holders := make([]api.Holder, 0, len(l.holders))
	for _, post := range slices.Sorted(maps.Keys(l.holders)) {
		holder := l.holders[post]
		f, seated := l.seats[post]
		holder.Online = seated && !f.Hidden()
		holders = append(holders, holder)
	}
	return holders
}

// announceHolders needs mu.
func (l *Line) announceHolders() {
	switch {
	case l.announcing:
	case len(l.holders) <= crowd:
		l.sendHolders()
	default:
		l.announcing = true
		time.AfterFunc(announceEvery, func() {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.announcing = false
			l.sendHolders()
		})
	}
}

func (l *Line) sendHolders() {
	frame := Encode(api.FrameHolders, "", l.presence())
	for f, live := range l.followers {
		if live {
			f.Push(frame)
		}
	}
}
