package limit

import "context"

// Queue lets some work at once and some more wait, and turns the rest away.
type Queue struct {
	inside, working chan struct{}
}

// NewQueue returns a queue in which so many work and so many more may wait.
func NewQueue(working, waiting int) *Queue {
	return &Queue{inside: make(chan struct{}, working+waiting), working: make(chan struct{}, working)}
}

// Enter waits for a turn, which must be ended with Leave. It returns false at once if the queue is full, or when
// ctx ends.
func (q *Queue) Enter(ctx context.Context) bool {
	select {
	case q.inside <- struct{}{}:
	default:
		return false
	}
	select {
	case q.working <- struct{}{}:
		return true
	case <-ctx.Done():
		<-q.inside
		return false
	}
}

// Leave ends a turn.
func (q *Queue) Leave() {
	<-q.working
	<-q.inside
}
