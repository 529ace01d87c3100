package gateway

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/recorder"
)

const (
	tickEvery = 250 * time.Millisecond
	// probeEvery, probeLimit and a tick add up to less than the 2 s in which a dead disk must show.
	probeEvery = 3 * tickEvery
	probeLimit = 3 * tickEvery
	probeFile  = "disk-probe"
	// rosterEvery closes a removed person's sockets within 5 s.
	rosterEvery = 4 * time.Second
)

// pulse is the one timer of all calls. What may wait for the disk runs beside it.
func (s *Server) pulse() {
	ticker := time.NewTicker(tickEvery)
	defer ticker.Stop()
	var probing, reviewing atomic.Bool
	recording := true
	for elapsed := tickEvery; ; elapsed += tickEvery {
		select {
		case <-s.ctx.Done():
			return
		case <-ticker.C:
		}
		s.reviewHosts()
		for _, board := range s.boards {
			board.Tick()
		}
		if s.heartbeat().Recording != recording {
			recording = !recording
			s.beatAtOnce()
		}
		if elapsed%probeEvery == 0 {
			s.unlessRunning(&probing, s.disk.probe)
		}
		if elapsed%rosterEvery == 0 {
			s.unlessRunning(&reviewing, s.reviewRoster)
		}
	}
}

func (s *Server) unlessRunning(running *atomic.Bool, work func()) {
	if running.CompareAndSwap(false, true) {
		s.running.Go(func() {
			defer running.Store(false)
			work()
		})
	}
}

// recording is whether voice counts as recorded when a message is decided.
func (s *Server) recording() bool {
	return s.archive.AudioErr() == nil && (s.config.Rehearsal == nil || !s.config.Rehearsal.RecorderDown.Load())
}

func (s *Server) recorderErr() error { return errors.Join(s.archive.AudioErr(), s.disk.err()) }

// disk watches the data folder while nobody talks, when the recorder writes nothing and so can notice nothing.
type disk struct {
	dir     string
	began   atomic.Pointer[time.Time] // of the probe under way
	failure atomic.Pointer[error]
	// measuring is held while the free space is asked for.
	measuring sync.Mutex
}

func (d *disk) probe() {
	d.began.Store(new(time.Now()))
	d.failure.Store(new(d.write()))
	d.began.Store(nil)
}

func (d *disk) write() error {
	if !recorder.Exists(d.dir) {
		return errors.New("the archive is gone from the data folder")
	}
	file, err := os.OpenFile(filepath.Join(d.dir, probeFile), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString("Vétel rewrites this file to see that the disk works.\n")
	return errors.Join(err, file.Sync(), file.Close())
}

func (d *disk) err() error {
	if began := d.began.Load(); began != nil && time.Since(*began) > probeLimit {
		return errors.New("the disk does not answer")
	}
	if failure := d.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// unlessStuck measures something on the disk, or gives up. A disk that hangs keeps only one caller's goroutine.
func unlessStuck[Value any](turn *sync.Mutex, measure func() (Value, error)) (value Value, measured bool) {
	if !waitUntil(time.Now().Add(probeLimit), turn.TryLock) {
		return value, false
	}
	result, _ := within(probeLimit, func() *Value {
		defer turn.Unlock()
		if value, err := measure(); err == nil {
			return &value
		}
		return nil
	})
	if result == nil {
		return value, false
	}
	return *result, true
}

// within returns what work returns, or false if that takes too long. The work then goes on by itself.
func within[Result any](limit time.Duration, work func() Result) (result Result, done bool) {
	finished := make(chan Result, 1)
	go func() { finished <- work() }()
	timer := time.NewTimer(limit)
	defer timer.Stop()
	select {
	case result = <-finished:
		return result, true
	case <-timer.C:
		return result, false
	}
}
