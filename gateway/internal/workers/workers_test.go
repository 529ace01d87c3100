package workers

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

// The bubble also fails the test if a goroutine outlives the pool.
func TestTasksWaitForNoOtherAndFewGoroutinesStay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, end := context.WithCancel(t.Context())
		pool, release := New(ctx), make(chan struct{})
		var begun atomic.Int32
		for range 3 * mostIdle {
			pool.Go(func() { begun.Add(1); <-release })
		}
		if synctest.Wait(); begun.Load() != 3*mostIdle {
			t.Errorf("%d tasks have begun while all are stuck", begun.Load())
		}
		close(release)
		if synctest.Wait(); pool.idle.Load() != mostIdle {
			t.Errorf("%d goroutines wait, want %d", pool.idle.Load(), mostIdle)
		}
		end()
		synctest.Wait()
		pool.Go(func() { begun.Store(0) })
		if synctest.Wait(); begun.Load() != 0 {
			t.Error("a task after the end did not run")
		}
	})
}
