package recorder

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// The kinds of the two entries that enclose a transmission. Append refuses them.
const (
	KindTransmission    = "transmission"
	KindTransmissionEnd = "transmission-end"
)

const (
	audioMemory = 64 << 20
	// startReserve is memory that packets may not use, so that a transmission
	// is journalled even when its audio finds no room.
	startReserve      = 8 << 20
	packetOverhead    = 64
	recordingOverhead = 1024
)

var errNoRoom = errors.New("too many transmissions are waiting for the disk")

// Packet is one RTP packet of Opus.
type Packet struct {
	Offset    time.Duration // arrival, since the transmission began; negative if it came before
	Sequence  uint16
	Timestamp uint32 // RTP, 48 kHz
	Payload   []byte
}

// Recording is a transmission on its way to the disk. It is safe for concurrent use.
type Recording struct {
	archive *Archive
	done    chan struct{}
	chain   string
	started time.Duration // by archive.steady
	size    int
	track   *track // what is durable; nil until the start is. Only the writer sets it, under archive.mu.

	// Guarded by archive.mu.
	buffer   format.Chunk
	since    time.Time // nothing in buffer is older
	ended    bool
	released *time.Duration
	number   uint64
	seal     Seal
	err      error
}

// Record begins a transmission without waiting for the disk. It journals d as a
// KindTransmission entry, timed at this call, whose number names the transmission.
// If d is invalid or its key is taken, the recording is given up: see Result.
func (a *Archive) Record(d Draft) *Recording {
	d.Kind = KindTransmission
	p, err := prepare(d)
	r := &Recording{archive: a, chain: p.chain, done: make(chan struct{}), size: recordingOverhead + 2*len(p.stored)}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.room -= r.size
	switch {
	case err != nil:
		r.finish(Seal{}, err)
	case a.closed:
		r.finish(Seal{}, a.errClosed())
	case a.room < 0:
		r.finish(Seal{}, errNoRoom)
	default:
		start := &job{prepared: p, recording: r}
		a.enqueue(start)
		r.started = start.steady
		a.live[r] = struct{}{}
	}
	return r
}

// Write copies p and returns at once; a working disk has it within 200 ms. A packet
// that finds no room is counted in the seal. One written after End is ignored.
func (r *Recording) Write(p Packet) {
	a := r.archive
	a.mu.Lock()
	defer a.mu.Unlock()
	if r.ended || a.closed {
		return
	}
	if size := packetOverhead + len(p.Payload); a.room-size < startReserve {
		r.buffer.Dropped++
	} else {
		a.room -= size
		p.Payload = bytes.Clone(p.Payload)
		r.buffer.Packets = append(r.buffer.Packets, format.Packet(p))
	}
	if _, known := a.dirty[r]; known {
		return
	}
	if len(a.dirty) == 0 {
		a.wakeWriter()
	}
	a.dirty[r], r.since = struct{}{}, time.Now()
}

// Release notes that the talker has let go. Late packets may still be written, and the wait for them until End
// does not count in the seal's duration.
func (r *Recording) Release() {
	r.archive.mu.Lock()
	defer r.archive.mu.Unlock()
	_, steady := r.archive.readClock()
	r.released = &steady
}

// End has the transmission sealed, without waiting for the disk: a KindTransmissionEnd
// entry follows, with the start's tags and a Seal as its data. Further calls do nothing.
//
// details, JSON of up to 1 MiB, go into the seal, and tags are added to its entry. Neither can keep
// the audio from being sealed: bad details give way to an error, and tags that a Draft could not hold are left out.
func (r *Recording) End(details json.RawMessage, tags ...string) {
	how := ending{details: sealDetails(details), tags: slices.Clone(tags)}
	r.archive.mu.Lock()
	defer r.archive.mu.Unlock()
	r.end(how)
}

// Number is that of the transmission's entry, or 0 until the entry is durable.
func (r *Recording) Number() uint64 {
	r.archive.mu.Lock()
	defer r.archive.mu.Unlock()
	return r.number
}

// Done is closed when the transmission is sealed, or given up.
func (r *Recording) Done() <-chan struct{} { return r.done }

// Result waits for Done, then returns the durable seal or why the recording was given up.
func (r *Recording) Result() (Seal, error) {
	<-r.done
	return r.seal, r.err
}

// end needs archive.mu.
func (r *Recording) end(how ending) {
	if r.ended || r.archive.closed {
		return
	}
	r.ended, how.released = true, r.released
	r.archive.enqueue(&job{prepared: prepared{chain: r.chain, kind: KindTransmissionEnd}, recording: r, ending: how})
}

// discard frees the front of the buffer, which was gathered at the given time. It needs archive.mu.
func (r *Recording) discard(front format.Chunk, gathered time.Time) {
	if len(front.Packets) == 0 && front.Dropped == 0 {
		return
	}
	for _, p := range front.Packets {
		r.archive.room += packetOverhead + len(p.Payload)
	}
	r.buffer.Packets = slices.Clone(r.buffer.Packets[len(front.Packets):])
	r.buffer.Dropped -= front.Dropped
	r.since = gathered
	if len(r.buffer.Packets) == 0 && r.buffer.Dropped == 0 {
		r.buffer.Packets = nil
		delete(r.archive.dirty, r)
	}
}

// finish needs archive.mu.
func (r *Recording) finish(seal Seal, err error) {
	r.discard(r.buffer, r.since)
	r.archive.room += r.size
	delete(r.archive.live, r)
	r.ended, r.seal, r.err = true, seal, err
	close(r.done)
}

func (r *Recording) finished() bool {
	select {
	case <-r.done:
		return true
	default:
		return false
	}
}
