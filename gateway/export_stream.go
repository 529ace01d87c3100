package gateway

import (
	"context"
	"io"
	"math"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/bundle"
)

const (
	// exportStall is how long a download may take nothing before it loses its turn.
	exportStall   = 2 * time.Minute
	progressEvery = 250 * time.Millisecond
)

// exporting lets one export be made at a time, so that live calls keep the other processors.
var exporting = make(chan struct{}, 1)

var errDownloadEnded = api.Errorf(api.Unavailable, "the download was broken off; ask for the export again")

// streamExport returns the ZIP as it is made. After a failure the reader fails too, so that the answer is cut off
// and no client takes it for whole.
func (s *Server) streamExport(t exportTicket, plan *bundle.Plan) io.ReadCloser {
	zip, pipe := io.Pipe()
	var done atomic.Uint64
	plan.Progress = func(share float64) { done.Store(math.Float64bits(share)) }
	written := make(chan error, 1)
	write := func() {
		defer context.AfterFunc(s.ctx, func() { pipe.CloseWithError(errDownloadEnded) })()
		written <- s.writeExport(plan, download{pipe})
	}
	watch := func() {
		for ticks := time.Tick(progressEvery); ; {
			select {
			case <-ticks:
				t.Done = math.Float64frombits(done.Load())
				_ = s.keepExport(s.ctx, t) // it has been logged, and only the bar suffers
			case err := <-written:
				s.endExport(t, err)
				pipe.CloseWithError(err)
				return
			}
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil {
		pipe.CloseWithError(errDownloadEnded)
		return zip
	}
	s.running.Go(write)
	s.running.Go(watch)
	return zip
}

func (s *Server) writeExport(plan *bundle.Plan, to io.Writer) error {
	select {
	case exporting <- struct{}{}:
		defer func() { <-exporting }()
	case <-s.ctx.Done():
		return errDownloadEnded
	}
	_, err := plan.Write(s.ctx, to)
	if err != nil && s.ctx.Err() != nil {
		return errDownloadEnded
	}
	return s.exportFault(err)
}

func (s *Server) endExport(t exportTicket, failure error) {
	if t.State, t.Done = api.ExportDone, 1; failure != nil {
		t.State, t.Done, t.Failure = api.ExportFailed, 0, s.explain(failure)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(s.ctx), time.Second)
	defer cancel()
	_ = s.keepExport(ctx, t) // it has been logged, and the ticket then lapses
}

// download fails once its client has left or stalls.
type download struct{ pipe *io.PipeWriter }

func (d download) Write(p []byte) (int, error) {
	defer time.AfterFunc(exportStall, func() { d.pipe.CloseWithError(errDownloadEnded) }).Stop()
	n, err := d.pipe.Write(p)
	if err != nil {
		return n, errDownloadEnded
	}
	return n, nil
}
