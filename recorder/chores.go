package recorder

import "fmt"

// chore is a transaction other than a group of entries.
type chore struct {
	write func(*journal) error
	done  chan error
}

// do runs write in a transaction of its own on the writing goroutine, and returns once that is durable or
// undone. Entries wait meanwhile, so it must be short. Once the archive has stopped it gives ErrClosed.
func (a *Archive) do(write func(*journal) error) error {
	c := chore{write, make(chan error, 1)}
	select {
	case a.chores <- c:
		return <-c.done
	case <-a.stopped:
		return ErrClosed
	}
}

func (a *Archive) runChore(c chore) {
	if err := a.journal.transact(func() error { return c.write(a.journal) }); err != nil {
		c.done <- fmt.Errorf("the archive cannot be written: %w", err)
		return
	}
	a.announce()
	c.done <- nil
}
