package recorder

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
)

// flushEvery is how long audio gathers into a chunk, and the pause between retries.
const flushEvery = 100 * time.Millisecond

// job is an entry that waits for the disk: an Append, or a recording's start or end.
type job struct {
	prepared
	wall      time.Time     // by the archive's clock
	steady    time.Duration // by the same, without its steps back
	queued    time.Time     // by the system's, to measure the disk's lag
	reply     chan outcome  // for an Append
	recording *Recording    // for a start or an end
	during    []*Recording  // of its chain, and open when it was made
	ending
}

// ending is how a recording ended.
type ending struct {
	cut      bool
	released *time.Duration // by archive.steady, if that was earlier
	details  json.RawMessage
	tags     []string
}

type outcome struct {
	entry Entry
	err   error
}

// enqueue reads the clock under a.mu, which the caller holds, so that queue order is time order.
func (a *Archive) enqueue(j *job) {
	j.wall, j.steady = a.readClock()
	j.queued = time.Now()
	for r := range a.live {
		if r.chain == j.chain && (!r.ended || r == j.recording) {
			j.during = append(j.during, r)
		}
	}
	a.queue = append(a.queue, j)
	a.wakeWriter()
}

// readClock needs a.mu.
func (a *Archive) readClock() (wall time.Time, steady time.Duration) {
	wall = a.now()
	// The system's clock subtracts by its monotonic readings, and so leaves out steps forward too.
	if !a.lastWall.IsZero() {
		a.steady += max(wall.Sub(a.lastWall), 0)
	}
	a.lastWall = wall
	return wall, a.steady
}

func (a *Archive) wakeWriter() {
	select {
	case a.wake <- struct{}{}:
	default:
	}
}

// run is the writing goroutine. It sets a timer only while something waits.
func (a *Archive) run() {
	defer close(a.stopped)
	var flush <-chan time.Time
	for {
		due := false
		select {
		case <-a.stop:
			return
		case <-a.wake:
		case c := <-a.chores:
			a.runChore(c)
		case <-a.journal.log.folded:
			a.journal.finishFolding()
		case <-flush:
			flush, due = nil, true
		}
		if a.isClosed() {
			return
		}
		a.awaitCompany()
		began := time.Now()
		// Callers hear of a failure from Append and AudioErr.
		if err := a.commitWaiting(due); err != nil {
			began = time.Now()
		}
		if flush == nil && a.needsFlush() {
			flush = time.After(flushEvery - time.Since(began))
		}
	}
}

func (a *Archive) isClosed() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.closed
}

func (a *Archive) needsFlush() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return len(a.dirty) > 0 || a.failure != nil
}

// commitWaiting commits the queue as one group, with the buffered audio if that is due.
// When the group fails, each Append gets a try of its own, and recordings wait for a retry.
func (a *Archive) commitWaiting(due bool) error {
	g := a.gather(due)
	if g == nil {
		return nil
	}
	err := a.commit(g)
	a.journal.last = lastGroup{len(g.jobs), g.gathered}
	a.mu.Lock()
	a.failure = err
	if err == nil && !g.probe { // the backlog of a fault says nothing of the pace
		a.pace.committed(a.lag(), time.Now())
	}
	a.mu.Unlock()
	if err != nil {
		a.commitSingly(g.jobs, err)
		return err
	}
	a.settle(g)
	return nil
}

func (a *Archive) gather(due bool) *group {
	a.mu.Lock()
	defer a.mu.Unlock()
	failing := a.failure != nil
	if failing && !due && !slices.ContainsFunc(a.queue, func(j *job) bool { return j.recording == nil }) {
		return nil
	}
	g := newGroup(slices.Clone(a.queue))
	g.probe = failing
	if due || failing {
		for r := range a.dirty {
			g.audio[r] = r.buffer
		}
	}
	for _, j := range g.jobs {
		if j.kind == KindTransmissionEnd {
			g.audio[j.recording] = j.recording.buffer
		}
	}
	if len(g.jobs) == 0 && len(g.audio) == 0 && !g.probe {
		return nil
	}
	return g
}

func (a *Archive) commit(g *group) error {
	if err := a.journal.transact(func() error { return g.write(a.journal) }); err != nil {
		return fmt.Errorf("the archive cannot be written: %w", err)
	}
	return nil
}

// commitSingly keeps one draft, or a backlog of audio, from failing the others.
// Transmissions that began before an Append go with it, so they keep their place and time.
func (a *Archive) commitSingly(jobs []*job, err error) {
	var starts []*job
	for _, j := range jobs {
		if j.kind == KindTransmission {
			starts = append(starts, j)
		}
		if j.recording != nil {
			continue
		}
		g := newGroup(append(slices.Clone(starts), j))
		if !database.IsBusy(err) { // each further try would wait for the lock as long again
			err = a.commit(g)
		}
		if err != nil {
			a.answer(&group{outcomes: map[*job]outcome{j: {err: err}}})
			continue
		}
		a.settle(g)
		starts = nil
	}
}

// settle makes a committed group known: first to Head, then to watchers, then to its callers.
func (a *Archive) settle(g *group) {
	a.mu.Lock()
	for r, t := range g.tracks {
		r.number = t.start.header.Number
	}
	a.mu.Unlock()
	a.announce()
	a.answer(g)
}

// announce makes the heads that the last transaction moved known.
func (a *Archive) announce() {
	a.mu.Lock()
	for chain, t := range a.journal.tips {
		a.heads[chain] = t.number
	}
	for chain, s := range a.journal.moved {
		a.share(chain, s)
	}
	watchers, tap := a.watchers, a.replica.tap
	a.mu.Unlock()
	if tap != nil && len(a.journal.segments) > 0 {
		tap(a.journal.freshSegments())
	}
	for chain := range a.journal.moved {
		if _, grown := a.journal.tips[chain]; !grown {
			for _, watch := range watchers {
				watch(chain)
			}
		}
	}
	for chain := range a.journal.tips {
		for _, watch := range watchers {
			watch(chain)
		}
	}
}

func (a *Archive) answer(g *group) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for r, t := range g.tracks {
		r.track = t
		r.discard(g.audio[r], g.gathered)
	}
	for j, result := range g.outcomes {
		switch {
		case j.recording == nil:
			j.reply <- result
		case result.err != nil:
			j.recording.finish(Seal{}, result.err)
		case j.kind == KindTransmissionEnd:
			j.recording.finish(g.seals[j.recording], nil)
		}
	}
	for _, r := range g.orphans {
		if !r.finished() {
			r.finish(Seal{}, ErrNotOwner)
		}
	}
	a.queue = slices.DeleteFunc(a.queue, func(j *job) bool {
		_, answered := g.outcomes[j]
		return answered || j.recording != nil && j.recording.finished()
	})
}
