package recorder

import "time"

// A commit costs about as much as several entries. So while entries crowd in, a group waits for company.
const (
	// crowdedGroup is the size of a group that shows a crowd, and fullGroup one that need not wait.
	crowdedGroup = 3
	fullGroup    = 32
	// groupEvery is how long after the start of one group the next waits at most. It looks again after each companyPause.
	groupEvery   = 6 * time.Millisecond
	companyPause = time.Millisecond
)

// lastGroup is the size of the latest group, and when it was gathered.
type lastGroup struct {
	size  int
	began time.Time
}

// awaitCompany returns at once on a quiet archive, and otherwise when entries have stopped coming or time is up.
func (a *Archive) awaitCompany() {
	last := a.journal.last
	for before := -1; last.size >= crowdedGroup && time.Since(last.began) < groupEvery; time.Sleep(companyPause) {
		a.mu.Lock()
		waiting := len(a.queue)
		a.mu.Unlock()
		if waiting == before || waiting >= fullGroup {
			return
		}
		before = waiting
	}
}
