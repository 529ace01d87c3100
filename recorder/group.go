package recorder

import (
	"cmp"
	"errors"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

// group is the work of one transaction. Its results stay here until the commit
// has succeeded, so a failed group leaves nothing to undo.
type group struct {
	jobs     []*job
	audio    map[*Recording]format.Chunk
	probe    bool // write even with no work, to learn whether the disk is back
	gathered time.Time

	outcomes map[*job]outcome
	tracks   map[*Recording]*track
	seals    map[*Recording]Seal
	// orphans are the recordings whose chain has gone to another owner.
	orphans []*Recording
}

func newGroup(jobs []*job) *group {
	return &group{
		jobs:     jobs,
		audio:    map[*Recording]format.Chunk{},
		gathered: time.Now(),
		outcomes: map[*job]outcome{},
		tracks:   map[*Recording]*track{},
		seals:    map[*Recording]Seal{},
	}
}

func (g *group) write(to *journal) error {
	for _, j := range g.jobs {
		if err := g.writeJob(to, j); err != nil {
			return err
		}
	}
	for r := range g.audio {
		if _, sealed := g.seals[r]; sealed {
			continue
		}
		if _, err := g.writeAudio(to, r); err != nil {
			return err
		}
	}
	if g.probe {
		return to.exec(database.Touch())
	}
	return nil
}

func (g *group) writeJob(to *journal, j *job) error {
	if j.kind == KindTransmissionEnd {
		return g.writeEnd(to, j)
	}
	r, err := to.put(j.prepared, g.momentOf(j))
	if errors.Is(err, ErrDuplicateKey) || errors.Is(err, ErrNotOwner) {
		g.outcomes[j] = outcome{err: err}
		return nil
	}
	if err != nil {
		return err
	}
	g.outcomes[j] = outcome{entry: r.entry()}
	if j.recording == nil {
		return nil
	}
	g.tracks[j.recording] = newTrack(r)
	return to.exec("INSERT INTO transmissions (entry) VALUES (?)", r.id)
}

// momentOf times a job. While a transmission is open, the journal's time runs on from its start
// by the monotonic clock, so entries keep their place in the audio whatever the wall clock does.
func (g *group) momentOf(j *job) moment {
	at := moment{wall: j.wall}
	for _, r := range j.during {
		if t := cmp.Or(g.tracks[r], r.track); t != nil {
			if byAudio := time.Unix(0, t.start.header.Time).Add(j.steady - r.started); byAudio.After(at.audio) {
				at.audio = byAudio
			}
		}
	}
	return at
}

func (g *group) writeEnd(to *journal, j *job) error {
	t, err := g.writeAudio(to, j.recording)
	if t == nil || err != nil {
		return err
	}
	seal := t.seal(*cmp.Or(j.released, &j.steady)-j.recording.started, j.cut)
	seal.Details = j.details
	g.outcomes[j], g.seals[j.recording] = outcome{}, seal
	return to.putSeal(t.start, seal, j.tags, g.momentOf(j))
}

// writeAudio returns the recording's track with this group's chunk added, or nil if it cannot go on.
func (g *group) writeAudio(to *journal, r *Recording) (t *track, err error) {
	if t = g.tracks[r]; t == nil {
		if r.track != nil && !to.continues(r.track.start) {
			g.orphans = append(g.orphans, r)
			return nil, nil
		}
		if r.track == nil {
			return nil, nil
		}
		if t, err = r.track.clone(); err != nil {
			return nil, err
		}
		g.tracks[r] = t
	}
	chunk := g.audio[r]
	if len(chunk.Packets) == 0 && chunk.Dropped == 0 {
		return t, nil
	}
	stored := chunk.Encode()
	t.add(chunk, stored)
	if fresh := to.fresh(r.chain); fresh != nil {
		fresh.Audio = append(fresh.Audio, SegmentChunk{t.start.header.Number, t.start.hash[:], t.chunks, stored})
	}
	return t, to.exec("INSERT INTO chunks (entry, position, chunk) VALUES (?, ?, ?)", t.start.id, t.chunks, stored)
}
