package gateway

import (
	"cmp"
	"crypto/x509"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/diskspace"
)

const (
	upkeepEvery = 5 * time.Second
	// usualDiskWarning is a percentage of the disk.
	usualDiskWarning = 10
	remindEvery      = 24 * time.Hour
)

var upkeepFeature = feature{run: (*Server).keepUp}

// keepUp warns of what will stop the gateway unless somebody acts: a disk that fills, and a certificate that ends.
func (s *Server) keepUp() {
	disk := diskspace.Warner{Log: s.config.Log, Percent: s.diskWarning()}
	watch := certificateWatch{server: s}
	if s.entrance.source != nil {
		watch.leaf = s.entrance.source.Leaf()
	}
	watch.start()
	s.every(upkeepEvery, func() {
		watch.start()
		if space, measured := s.diskSpace(); measured {
			disk.Note(space, s.config.Now())
		}
	})
}

func (s *Server) diskWarning() int { return cmp.Or(s.config.DiskWarning, usualDiskWarning) }

// diskSpace does not wait for a disk that hangs, and leaves only one call stuck on it.
func (s *Server) diskSpace() (diskspace.Space, bool) {
	return unlessStuck(&s.disk.measuring, func() (diskspace.Space, error) { return diskspace.Of(s.config.Data) })
}

// certificateWatch logs each change once, and reminds daily of a certificate near its end.
type certificateWatch struct {
	server   *Server
	running  atomic.Bool
	leaf     *x509.Certificate
	fault    string
	reminded time.Time
}

// start is not waited for at shutdown: an ACME order cannot be cancelled.
func (w *certificateWatch) start() {
	if w.server.entrance.source != nil && w.running.CompareAndSwap(false, true) {
		go func() {
			defer w.running.Store(false)
			w.review()
		}()
	}
}

func (w *certificateWatch) review() {
	source, log := w.server.entrance.source, w.server.config.Log
	before := w.fault
	w.fault = ""
	if err := source.Refresh(); err != nil {
		w.fault = err.Error()
	}
	leaf, now := source.Leaf(), w.server.config.Now()
	if w.server.ctx.Err() != nil {
		return
	}
	if w.fault != "" && w.fault != before {
		log.Error("no new HTTPS certificate can be had; any that is in use stays", "cause", w.fault)
	}
	if leaf == nil {
		return
	}
	if !leaf.Equal(w.leaf) {
		log.Info("a new HTTPS certificate is in use", "until", leaf.NotAfter)
		w.leaf, w.reminded = leaf, time.Time{}
	}
	// Renewal is usual with a third of the life left, so a fifth means that it has failed.
	warning := min(leaf.NotAfter.Sub(leaf.NotBefore)/5, 21*24*time.Hour)
	if leaf.NotAfter.Sub(now) < warning && now.Sub(w.reminded) >= remindEvery {
		log.Warn("the HTTPS certificate is at or near its end, after which no client can connect", "until", leaf.NotAfter)
		w.reminded = now
	}
}
