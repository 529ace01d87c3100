// Package diskspace says how full a folder's disk is, and warns before it fills.
package diskspace

import (
	"log/slog"
	"time"
)

const (
	// floor is low on a disk of any size.
	floor       = 1 << 30
	repeatAfter = time.Hour
)

// Space is in bytes. Free is what this user may still write.
type Space struct{ Free, Size uint64 }

// Low reports whether less than this percentage, or less than 1 GiB, is free.
func (s Space) Low(percent int) bool { return s.Free < max(floor, s.Size/100*uint64(percent)) }

// Warner logs when space becomes low, hourly while it is, and when it no longer is.
type Warner struct {
	Log     *slog.Logger
	Percent int
	warned  time.Time
}

// Note takes a measurement.
func (w *Warner) Note(s Space, now time.Time) {
	switch low := s.Low(w.Percent); {
	case low && now.Sub(w.warned) >= repeatAfter:
		w.Log.Warn("the data folder's disk is filling up; once it is full, nothing is granted", "free_mib", s.Free>>20, "size_mib", s.Size>>20)
		w.warned = now
	// The margin keeps a disk that hovers at the mark from filling the log.
	case !w.warned.IsZero() && !(Space{s.Free / 11 * 10, s.Size}).Low(w.Percent):
		w.Log.Info("the data folder's disk has room again", "free_mib", s.Free>>20)
		w.warned = time.Time{}
	}
}
