package gateway

import (
	"errors"
	"strconv"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
)

// longBacklog is how many entries a socket may ask for before that is journalled, as a search is.
const longBacklog = 1000

// seat returns the post that this socket holds, if its person still has the right to it.
func (r request) seat() (*live.Line, api.Holder, error) {
	line, err := r.followed()
	if err != nil {
		return nil, api.Holder{}, err
	}
	holder, seated := line.Seat(r.socket)
	if !seated {
		return nil, holder, errNoPost
	}
	_, err = r.who.mayHold(line, holder.Post)
	return line, holder, err
}

func (r request) followed() (*live.Line, error) {
	line := r.line.Load()
	if line == nil {
		return nil, errNoPost
	}
	return r.server.line(r.who, line.Book.ID)
}

func (r request) take(asked api.Take) (any, error) {
	line, err := r.server.line(r.who, asked.Line)
	if err != nil {
		return nil, err
	}
	post, err := r.who.mayHold(line, asked.Post)
	if err != nil {
		return nil, err
	}
	after, err := line.Start(asked.After)
	if err != nil {
		return nil, err
	}
	// A socket that ended while this frame waited must not displace its successor.
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	// A new post waits for the disk, and an emergency must reach this socket meanwhile.
	if !line.Holds(r.who.actor(), post) {
		r.enterIfNowhere(line)
	}
	holder, err := line.Take(r.ctx, r.socket, r.who.actor(), post, asked.TakeOver)
	if err != nil {
		return nil, err
	}
	r.moveTo(line)
	radio, displaced := r.server.boards[line.Book.ID].Attach(r.socket, holder)
	return api.Seat{Holder: holder, Radio: radio}, errors.Join(r.follow(line, after), displaced)
}

func (r request) watch(asked api.Watch) (any, error) {
	line, err := r.server.line(r.who, asked.Line)
	if err != nil {
		return nil, err
	}
	after, err := line.Start(asked.After)
	if err != nil {
		return nil, err
	}
	r.moveTo(line)
	r.server.boards[line.Book.ID].Enter(r.socket, r.who.actor().At(""))
	return nil, r.follow(line, after)
}

func (r request) follow(line *live.Line, after uint64) error {
	if head := r.server.archive.Head(live.Chain(line.Book.ID)); head > after+longBacklog {
		r.noteLongBacklog(line, after)
	}
	err := line.Follow(r.ctx, r.socket, after)
	if err != nil {
		// Heartbeats without entries would make a stale screen look live.
		r.end(err)
	}
	return err
}

// noteLongBacklog does not wait for the journal: whoever comes back may be bringing an emergency.
func (r request) noteLongBacklog(line *live.Line, after uint64) {
	s := r.server
	s.running.Go(func() {
		if err := s.journal("backlog-read", r.who, map[string]string{"line": line.Book.ID, "after": strconv.FormatUint(after, 10)}); err != nil {
			s.config.Log.Error("the reading of a long backlog was not recorded", "by", r.who.person.ID, "line", line.Book.ID, "cause", err)
		}
	})
}

func (r request) enterIfNowhere(line *live.Line) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.line.CompareAndSwap(nil, line) {
		r.server.boards[line.Book.ID].Enter(r.socket, r.who.actor().At(""))
	}
}

// moveTo takes the socket off any other line. A post there stays with its holder, as after a lost connection.
func (r request) moveTo(line *live.Line) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if former := r.line.Swap(line); former != nil && former != line {
		r.server.boards[former.Book.ID].Remove(r.socket)
		former.Drop(r.socket)
	}
}

func (r request) leave(line *live.Line, _ api.Holder) (any, error) { return nil, line.Leave(r.socket) }

func (r request) command(command api.Command) (any, error) {
	line, err := r.followed()
	if err != nil {
		return nil, err
	}
	return submit(r.who, line, command)
}

func (r request) preview(command api.Command) (any, error) {
	line, _, err := r.seat()
	if err != nil {
		return nil, err
	}
	return line.Preview(r.who.actor(), command)
}

func (r request) steps(line *live.Line, holder api.Holder) (any, error) {
	return line.Steps(holder), nil
}
