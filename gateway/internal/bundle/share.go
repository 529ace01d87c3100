package bundle

import (
	"cmp"
	"context"
	"sync"
)

// A shared walk hands its entries on in batches, and runs only so far ahead of its slowest reader.
const (
	batchBytes   = 256 << 10
	batchesAhead = 4
	// entryCost is about what an entry takes in memory besides its bytes.
	entryCost = 512
)

// share walks a record once, with its audio, for readers that run side by side. Each may walk once, and must not
// change an entry. The error is the walk's own, or else that of the first reader in order, whichever failed sooner.
func share(ctx context.Context, record walk, readers []derivation) error {
	var running sync.WaitGroup
	queues, failures := make([]chan []entry, len(readers)), make([]error, len(readers))
	for i, read := range readers {
		queues[i] = make(chan []entry, batchesAhead)
		running.Go(func() {
			failures[i] = read(walkQueue(queues[i]))
			for range queues[i] { // a reader that stops early must not hold up the others
			}
		})
	}
	var batch []entry
	var size int
	send := func() {
		for _, queue := range queues {
			queue <- batch
		}
		batch, size = nil, 0
	}
	err := record(ctx, true, func(e entry) error {
		batch, size = append(batch, e), size+entryCost+len(e.raw.Header)+len(e.raw.Body)
		for _, chunk := range e.chunks {
			size += chunkCost(chunk)
		}
		if size >= batchBytes {
			send()
		}
		return nil
	})
	send()
	for _, queue := range queues {
		close(queue)
	}
	running.Wait()
	return cmp.Or(err, ctx.Err(), cmp.Or(failures...))
}

func walkQueue(queue <-chan []entry) walk {
	return func(_ context.Context, _ bool, visit func(entry) error) error {
		for batch := range queue {
			for _, e := range batch {
				if err := visit(e); err != nil {
					return err
				}
			}
		}
		return nil
	}
}
