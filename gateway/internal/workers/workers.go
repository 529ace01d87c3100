// Package workers runs short tasks on goroutines that have run others. A new goroutine has to grow its stack, which
// costs as much as a small task.
package workers

import (
	"context"
	"sync/atomic"
)

// mostIdle bounds the goroutines that wait for a task.
const mostIdle = 128

// Pool is safe for concurrent use.
type Pool struct {
	ended <-chan struct{}
	tasks chan func()
	idle  atomic.Int32
}

// New returns a pool that keeps no goroutine once ctx has ended. It still runs tasks then.
func New(ctx context.Context) *Pool { return &Pool{ended: ctx.Done(), tasks: make(chan func())} }

// Go is like the statement go: the task waits for no other.
func (p *Pool) Go(task func()) {
	select {
	case p.tasks <- task:
	default:
		go p.work(task)
	}
}

func (p *Pool) work(task func()) {
	growStack(0)
	for ; task != nil; task = p.next() {
		task()
	}
}

func (p *Pool) next() (task func()) {
	defer p.idle.Add(-1)
	if p.idle.Add(1) <= mostIdle {
		select {
		case task = <-p.tasks:
		case <-p.ended:
		}
	}
	return task
}

// growStack gives a new goroutine the stack that a task needs in one step, while there is little to copy.
//
//go:noinline
func growStack(at int) byte {
	var room [20 << 10]byte
	return room[at]
}
